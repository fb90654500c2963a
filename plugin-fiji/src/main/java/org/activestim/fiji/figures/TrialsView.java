package org.activestim.fiji.figures;

import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.Optional;
import org.activestim.figure.TrialRaster;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Vectors;
import org.activestim.response.Activity;
import org.activestim.response.TriggeredTrace;

/** The single trials behind the mean of {@link TraceView}, which show whether a few of them make it. */
final class TrialsView extends View {
    TrialsView() {
        super("trials", "Single trials");
    }

    @Override
    Optional<String> obstacle(Scene scene) {
        Optional<String> noTraces = TraceView.whyNoTraces(scene);
        return noTraces.isPresent() || lit(scene).trialCount() > 0
                ? noTraces
                : Optional.of("No measured trial lit the one cell of this pair without the other.");
    }

    @Override
    String fileName(Scene scene) {
        return name() + "-" + scene.fit.number(scene.stimulated()) + "-to-" + scene.fit.number(scene.responder());
    }

    @Override
    void draw(Scene scene, Zoom zoom, Figure figure) {
        Activity activity = TraceView.activity(scene);
        TriggeredTrace lit = lit(scene);
        double[] times = lit.lagFrames();
        Vectors.scale(times, 1 / activity.frameRateHertz().orElse(1));
        Rectangle2D room = figure.heading(
                title() + ": " + scene.pairName(scene.stimulated(), scene.responder()),
                "A row for each of the " + lit.trialCount() + " trials with "
                        + scene.fit.rois().name(scene.stimulated()) + " lit. Yellow: not measured");
        TrialRaster raster =
                new TrialRaster(lit.trials(), lit::ofTrial, times, TraceView.timeLabel(activity), "\u0394F/F");
        Rectangle2D whole = zoom.whole(TrialRaster.frameIn(room));
        raster.paint(figure.canvas, room, whole, scene.trial());
        figure.respond(TrialRaster.frameIn(room), point -> {
            int trial = raster.trialAt(point.getY(), whole);
            return Optional.of(new Spot(
                    "Trial " + trial + ", at frame " + activity.schedule().onsetFrame(trial)
                            + ". Click to draw it beside the mean.",
                    now -> now.withTrial(trial),
                    now -> now.withTrial(trial)));
        });
    }

    @Override
    void writeTable(Scene scene, Path file) {
        TriggeredTrace lit = lit(scene);
        double[] lags = lit.lagFrames();
        double rate = TraceView.activity(scene).frameRateHertz().orElse(Double.NaN);
        try (CsvWriter table = new CsvWriter(file, "trial", "frame", "seconds", "dff")) {
            for (int trial : lit.trials()) {
                double[] values = lit.ofTrial(trial);
                for (int at = 0; at < lags.length; at++) {
                    table.row(trial, lags[at], lags[at] / rate, values[at]);
                }
            }
        }
    }

    private static TriggeredTrace lit(Scene scene) {
        return TriggeredTrace.whenTargeting(TraceView.activity(scene), scene.responder(), scene.stimulated());
    }
}
