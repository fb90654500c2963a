package org.activestim.fiji.figures;

import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import org.activestim.figure.FieldPlot;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Vectors;

/** The chosen cell's column of the matrix (whom it drives) or its row (who drives it), on the field of view. */
final class PartnerMap extends View {
    private final boolean outgoing;

    private PartnerMap(String name, String title, boolean outgoing) {
        super(name, title);
        this.outgoing = outgoing;
    }

    static View ofResponders() {
        return new PartnerMap("drives", "Whom it drives", true);
    }

    static View ofSenders() {
        return new PartnerMap("drivenby", "Who drives it", false);
    }

    @Override
    String fileName(Scene scene) {
        return name() + "-" + scene.fit.rois().label(scene.cell()).replace(' ', '-');
    }

    @Override
    Optional<String> obstacle(Scene scene) {
        if (outgoing
                ? scene.fit.axes().isTarget(scene.cell())
                : scene.fit.axes().isRecorded(scene.cell())) {
            return Optional.empty();
        }
        return Optional.of("In this experiment " + scene.fit.rois().name(scene.cell())
                + (outgoing ? " is recorded, but is no target." : " is stimulated, but not recorded."));
    }

    @Override
    void draw(Scene scene, Zoom zoom, Figure figure) {
        int chosen = scene.cell();
        Rectangle2D room = figure.heading(
                title(scene),
                outgoing && !scene.fit.wasTargeted(chosen)
                        ? "This cell was never stimulated, so the data say nothing here"
                        : scene.fadingNote());
        double[] effects = Vectors.of(
                scene.fit.rois().size(),
                cell -> isPartner(scene, cell)
                        ? scene.fit.effect(responder(scene, cell), stimulated(scene, cell))
                        : Double.NaN);
        FieldPlot map = new FieldPlot(scene.fit.layout, effects, scene.fit.colours)
                .fadedUnless(cell -> isSure(scene, cell))
                .about(chosen, scene.connections().strayLightPixels());
        if (chosen == (outgoing ? scene.stimulated() : scene.responder())) {
            int partner = outgoing ? scene.responder() : scene.stimulated();
            map.ring(partner).label(partner);
        }
        figure.showField(
                map, room, scene, zoom, cell -> spot(scene, stimulated(scene, cell), responder(scene, cell), cell));
    }

    @Override
    void writeTable(Scene scene, Path file) {
        OpenFit fit = scene.fit;
        String[] header = {
            "stimulated_roi", "responder_roi", "effect", "low_95", "high_95", "listed", "distance_pixels", "stray_light"
        };
        try (CsvWriter table = new CsvWriter(file, header)) {
            partners(scene).forEach(cell -> {
                int from = stimulated(scene, cell);
                int to = responder(scene, cell);
                double reach = Scene.STANDARD_ERRORS_95 * fit.deviation(to, from);
                table.row(
                        fit.axes().targetNumber(from),
                        fit.number(to),
                        fit.effect(to, from),
                        fit.effect(to, from) - reach,
                        fit.effect(to, from) + reach,
                        !fit.isTested() ? "" : isSure(scene, cell) ? "yes" : "no",
                        scene.distancePixels(from, to),
                        Double.isNaN(scene.distancePixels(from, to))
                                ? ""
                                : scene.mayBeStrayLight(from, to) ? "possible" : "no");
            });
        }
    }

    private static Spot spot(Scene scene, int from, int to, int cell) {
        return new Spot(
                scene.fit.axes().isTarget(from) && scene.fit.axes().isRecorded(to)
                        ? scene.pairName(from, to) + ": " + scene.describe(from, to)
                        : scene.fit.rois().name(cell),
                now -> now.withCell(cell),
                now -> now.withPair(from, to));
    }

    private String title(Scene scene) {
        String unit = scene.fit.rois().name(scene.cell());
        String title = outgoing ? "Whom " + unit + " drives" : "Who drives " + unit;
        String kind = outgoing || scene.fit.axes().isSquare() ? " cell" : " target";
        long listed = partners(scene).filter(cell -> isSure(scene, cell)).count();
        return scene.fit.isTested() && !scene.fit.result.isRejected()
                ? title + ": " + listed + kind + (listed == 1 ? "" : "s")
                : title;
    }

    private IntStream partners(Scene scene) {
        return IntStream.range(0, scene.fit.rois().size()).filter(cell -> isPartner(scene, cell));
    }

    private boolean isPartner(Scene scene, int cell) {
        return cell != scene.cell()
                && (outgoing
                        ? scene.fit.axes().isRecorded(cell)
                        : scene.fit.axes().isTarget(cell));
    }

    private boolean isSure(Scene scene, int partner) {
        return scene.isSure(responder(scene, partner), stimulated(scene, partner));
    }

    private int stimulated(Scene scene, int partner) {
        return outgoing ? scene.cell() : partner;
    }

    private int responder(Scene scene, int partner) {
        return outgoing ? partner : scene.cell();
    }
}
