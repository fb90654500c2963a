package org.activestim.fiji.figures;

import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.Optional;
import org.activestim.figure.XyPlot;
import org.activestim.formats.text.CsvWriter;
import org.activestim.linalg.Vectors;
import org.activestim.response.Activity;
import org.activestim.response.TriggeredTrace;

/** The responder's mean trace on the trials that lit the other cell of the pair, against its trace on the rest. */
final class TraceView extends View {
    TraceView() {
        super("traces", "Triggered traces");
    }

    @Override
    Optional<String> obstacle(Scene scene) {
        return whyNoTraces(scene);
    }

    static Optional<String> whyNoTraces(Scene scene) {
        if (!scene.fit.result.activity().isPresent()) {
            return Optional.of(
                    "This fit holds no traces. Fit from a Suite2p folder, a stack or a journal to see them.");
        }
        return scene.fit.wasTargeted(scene.stimulated())
                ? Optional.empty()
                : Optional.of("ROI " + scene.fit.number(scene.stimulated()) + " was never stimulated.");
    }

    @Override
    String fileName(Scene scene) {
        return name() + "-" + scene.fit.number(scene.stimulated()) + "-to-" + scene.fit.number(scene.responder());
    }

    @Override
    void draw(Scene scene, Zoom zoom, Figure figure) {
        Activity activity = activity(scene);
        TriggeredTrace lit = TriggeredTrace.whenTargeting(activity, scene.responder(), scene.stimulated());
        TriggeredTrace rest = TriggeredTrace.whenNotTargeting(activity, scene.responder(), scene.stimulated());
        double rate = activity.frameRateHertz().orElse(1);
        double[] times = lit.lagFrames();
        Vectors.scale(times, 1 / rate);
        Rectangle2D room = figure.heading(
                scene.pairName(scene.stimulated(), scene.responder()),
                "Fitted " + scene.describe(scene.stimulated(), scene.responder()));
        XyPlot plot = new XyPlot(
                        timeLabel(activity), "\u0394F/F of ROI " + scene.fit.number(scene.responder()) + ", 95% band")
                .holding(0, 0)
                .band(rest.trialCount() + " other trials", times, rest.means(), halfWidths(rest))
                .band(
                        lit.trialCount() + " with ROI " + scene.fit.number(scene.stimulated()) + " lit",
                        times,
                        lit.means(),
                        halfWidths(lit));
        scene.trial().ifPresent(trial -> plot.line("trial " + trial, times, lit.ofTrial(trial)));
        int light = activity.schedule().typicalLightFrames();
        if (light > 0) {
            plot.stripe("light", 0, light / rate);
        }
        plot.paint(figure.canvas, room);
    }

    @Override
    void writeTable(Scene scene, Path file) {
        Activity activity = activity(scene);
        TriggeredTrace lit = TriggeredTrace.whenTargeting(activity, scene.responder(), scene.stimulated());
        TriggeredTrace rest = TriggeredTrace.whenNotTargeting(activity, scene.responder(), scene.stimulated());
        double[] lags = lit.lagFrames();
        double[][] columns = {lit.means(), lit.standardErrors(), rest.means(), rest.standardErrors()};
        String[] header = {
            "stimulated_roi",
            "responder_roi",
            "frame",
            "seconds",
            "lit_mean",
            "lit_standard_error",
            "other_mean",
            "other_standard_error"
        };
        try (CsvWriter table = new CsvWriter(file, header)) {
            for (int at = 0; at < lags.length; at++) {
                table.row(
                        scene.fit.number(scene.stimulated()),
                        scene.fit.number(scene.responder()),
                        lags[at],
                        lags[at] / activity.frameRateHertz().orElse(Double.NaN),
                        columns[0][at],
                        columns[1][at],
                        columns[2][at],
                        columns[3][at]);
            }
        }
    }

    static String timeLabel(Activity activity) {
        return activity.frameRateHertz().isPresent() ? "Seconds from onset" : "Frames from onset";
    }

    private static double[] halfWidths(TriggeredTrace trace) {
        double[] errors = trace.standardErrors();
        return Vectors.of(errors.length, lag -> Scene.STANDARD_ERRORS_95 * errors[lag]);
    }

    static Activity activity(Scene scene) {
        return scene.fit.result.activity().orElseThrow(IllegalStateException::new);
    }
}
