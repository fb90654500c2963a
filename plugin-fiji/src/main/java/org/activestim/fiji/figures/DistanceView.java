package org.activestim.fiji.figures;

import java.nio.file.Path;
import java.util.Optional;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Vectors;
import org.activestim.results.DistanceProfile;

/** The mean effect against distance, over all pairs whether listed or not: a threshold would bias it. */
final class DistanceView extends View {
    DistanceView() {
        super("distance", "Effect against distance");
    }

    @Override
    Optional<String> obstacle(Scene scene) {
        return scene.fit.layout.isReal
                ? Optional.empty()
                : Optional.of(
                        "This fit holds no cell positions. Fit from a Suite2p folder or a stack to see distances.");
    }

    @Override
    void draw(Scene scene, Zoom zoom, Figure figure) {
        DistanceProfile profile = scene.fit.profile();
        double scale = scene.fit.layout.unitsPerPixel();
        double[] distances = profile.distancesPixels();
        Vectors.scale(distances, scale);
        figure.heading(title(), "All pairs, listed or not; 95% band across stimulated cells");
        Axes axes = new Axes(figure, 0, distances, profile.meanEffects(), profile.standardErrors());
        axes.shade(0, scene.connections().strayLightPixels() * scale, "reach of stray light");
        axes.curve(profile.meanEffects(), profile.standardErrors(), Figure.INK, "mean");
        axes.rule(scene.distancePixels(scene.stimulated(), scene.responder()) * scale, "chosen pair");
        axes.label("Sideways distance (" + scene.fit.layout.unit() + ")", "Effect");
    }

    @Override
    void writeTable(Scene scene, Path file) {
        DistanceProfile profile = scene.fit.profile();
        double microns = scene.fit.result.field().micronsPerPixel().orElse(Double.NaN);
        double[] distances = profile.distancesPixels();
        try (CsvWriter table =
                new CsvWriter(file, "distance_pixels", "distance_microns", "pairs", "mean_effect", "standard_error")) {
            for (int ring = 0; ring < distances.length; ring++) {
                table.row(
                        distances[ring],
                        distances[ring] * microns,
                        profile.pairCounts()[ring],
                        profile.meanEffects()[ring],
                        profile.standardErrors()[ring]);
            }
        }
    }
}
