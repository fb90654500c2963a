package org.activestim.workflow;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.activestim.dynamics.ReplayCurves;
import org.activestim.dynamics.ReplaySettings;
import org.activestim.formats.json.Json;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.formats.text.TextFile;
import org.activestim.report.ReplayReport;
import org.activestim.task.Progress;

/** Asks of a finished recording how much sooner an active order of its own trials would have taught the same. */
public final class Replay {
    /** Its files have names of their own, so that they can lie beside a fit's. */
    public static final String REPORT = "replay.html";

    private static final String CURVES = "replay.csv";
    private static final String SUMMARY = "replay.json";

    private Replay() {}

    /** Writes the results into {@code folder}, whole or not at all. */
    public static ReplayCurves run(
            TraceInputs inputs, ReplaySettings settings, Path folder, boolean overwrite, Progress progress) {
        try (OutputFolder out = OutputFolder.open(folder, overwrite, CURVES, REPORT, SUMMARY)) {
            TraceInputs.Loaded loaded = inputs.load(out, progress);
            RunNotes remarks = loaded.remarks;
            ReplayCurves curves = ReplayCurves.run(loaded.traces, settings, remarks);
            remarks.settings.put("splits", Integer.toString(settings.splits()));
            remarks.settings.put("rank", Integer.toString(curves.rank()));
            remarks.settings.put(
                    "ridge",
                    settings.ridge().isPresent()
                            ? Double.toString(settings.ridge().getAsDouble())
                            : "slight, scaled to the data");
            remarks.settings.put("seed", Long.toString(settings.seed()));
            writeCurves(curves, out.file(CURVES));
            Json.write(out.file(SUMMARY), summary(curves, remarks));
            TextFile.write(
                    out.file(REPORT),
                    ReplayReport.of(curves, remarks.briefSource(), remarks.settings, remarks.warnings())
                            .html());
            out.commit(progress);
            return curves;
        }
    }

    private static void writeCurves(ReplayCurves curves, Path file) {
        double[] trials = curves.trialCounts();
        try (CsvWriter csv = new CsvWriter(file, "split", "trials", "active_mse", "random_mse")) {
            for (int split = 0; split < curves.splits().size(); split++) {
                ReplayCurves.Pair pair = curves.splits().get(split);
                for (int point = 0; point < trials.length; point++) {
                    csv.row(split, (int) trials[point], pair.activeErrors()[point], pair.randomErrors()[point]);
                }
            }
        }
    }

    private static JsonObject summary(ReplayCurves curves, RunNotes remarks) {
        JsonObject summary = Json.versioned("activestim-replay", 1);
        summary.addProperty("groups", curves.groups());
        summary.add("trials", Json.array(curves.trialCounts()));
        summary.add("average", describe(curves.average()));
        summary.add("best", describe(curves.best()));
        summary.add("worst", describe(curves.worst()));
        summary.add("warnings", Json.array(remarks.warnings()));
        summary.add("settings", Json.object(remarks.settings));
        return summary;
    }

    private static JsonObject describe(ReplayCurves.Pair pair) {
        JsonObject figures = new JsonObject();
        figures.add("activeMse", Json.array(pair.activeErrors()));
        figures.add("randomMse", Json.array(pair.randomErrors()));
        figures.addProperty("errorRatio", pair.errorRatio());
        figures.addProperty("trialsSaved", pair.trialsSaved());
        return figures;
    }
}
