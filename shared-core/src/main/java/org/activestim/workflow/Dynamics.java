package org.activestim.workflow;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.activestim.dynamics.ArModel;
import org.activestim.dynamics.Holdout;
import org.activestim.dynamics.ModelSettings;
import org.activestim.dynamics.PulseResponse;
import org.activestim.dynamics.SavedModel;
import org.activestim.dynamics.Study;
import org.activestim.estimate.Connectivity;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.TextFile;
import org.activestim.report.DynamicsReport;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/** From traces to a tested model of their dynamics, the connectivity that it implies, and a report. */
public final class Dynamics {
    /** A mode that takes longer than this to fall by a factor e is more likely drift than a response. */
    private static final int SLOWEST_DECAY_FRAMES = 200;

    private Dynamics() {}

    /** Writes the results into {@code folder}, whole or not at all.  */
    public static Study run(
            TraceInputs inputs, ModelSettings settings, Path folder, boolean overwrite, Progress progress) {
        try (OutputFolder out = OutputFolder.open(
                folder,
                overwrite,
                SavedModel.FILE,
                ResultFolder.CONNECTIVITY,
                ResultFolder.REPORT,
                ResultFolder.SUMMARY)) {
            TraceInputs.Loaded loaded = inputs.load(out, progress);
            RunNotes remarks = loaded.remarks;
            OptionalInt window = loaded.windowFrames;
            int blind = loaded.traces.pulse().hiddenFrames() + 1;
            if (window.isPresent() && window.getAsInt() <= blind) {
                throw new BadInputException("window is " + window.getAsInt() + ", so it ends before any response can be"
                        + " seen. Give more than " + blind + " frames.");
            }
            Study study = Study.run(loaded.traces, settings, remarks);
            SavedModel saved = study.toSave(loaded.frameRateHertz, remarks);
            describe(study, remarks.settings);
            Connectivity connectivity = connectivity(saved, window, remarks);
            FitResult result = FitResult.of(connectivity)
                    .field(loaded.field)
                    .settings(remarks.settings)
                    .warnings(remarks.warnings())
                    .build();
            String report = DynamicsReport.of(
                            study, result, loaded.frameRateHertz, loaded.unit, remarks.briefSource(), remarks)
                    .html();
            remarks.step("Writing the results", 0);
            saved.write(out.file(SavedModel.FILE));
            ResultFolder.write(result, DynamicsSummary.figures(study), out);
            DynamicsSummary.writeCellErrors(study, out);
            TextFile.write(out.file(ResultFolder.REPORT), report);
            out.commit(progress);
            return study;
        }
    }

    private static Connectivity connectivity(SavedModel saved, OptionalInt window, RunNotes remarks) {
        ArModel model = saved.model();
        if (window.isPresent()) {
            remarks.settings.put("window", window.getAsInt() + " frames");
            Connectivity summed = PulseResponse.summedOver(model, window.getAsInt() - 1, remarks);
            if (!Double.isFinite(summed.effects().frobeniusNorm())) {
                throw new BadInputException(
                        "The model is unstable and runs away within the window. Give a shorter window.");
            }
            return summed;
        }
        if (!model.isStable(remarks)) {
            remarks.settings.put("window", "one trial");
            remarks.warn(
                    "An unstable model's response has no total, so its connectivity is summed over one trial only.");
            return saved.trialResponse(remarks);
        }
        remarks.settings.put("window", "the whole response");
        if (model.growthPerFrame(remarks) > Math.exp(-1.0 / SLOWEST_DECAY_FRAMES)) {
            remarks.warn(
                    "The model's slowest pattern lasts more than " + SLOWEST_DECAY_FRAMES + " frames. It may be drift,"
                            + " and may dominate the connectivity, which sums the whole response. Set window to limit the sum.");
        }
        return PulseResponse.total(model, remarks);
    }

    private static void describe(Study study, Map<String, String> used) {
        ModelSettings settings = study.settings();
        OptionalInt rank = study.model().rank();
        boolean chosen = !study.rankErrors().isEmpty();
        used.put("order", Integer.toString(settings.order()));
        used.put("rank", rank.isPresent() ? rank.getAsInt() + (chosen ? " (cross-validated)" : "") : "full");
        used.put(
                "shrinkage",
                study.shrinkage() + (chosen && !settings.shrinkage().isPresent() ? " (cross-validated)" : ""));
        used.put(
                "ridge",
                settings.ridge().isPresent()
                        ? Double.toString(settings.ridge().getAsDouble())
                        : "slight, scaled to the data");
        used.put("holdout", settings.holdout().name().toLowerCase(Locale.ROOT));
        if (settings.holdout() != Holdout.NONE) {
            used.put(
                    "ranks",
                    Arrays.stream(settings.comparedRanks())
                            .mapToObj(Integer::toString)
                            .collect(Collectors.joining(", ")));
            used.put("gruunits", Integer.toString(settings.gruUnits()));
            used.put("grusteps", Integer.toString(settings.gruSteps()));
        }
        used.put("seed", Long.toString(settings.seed()));
    }
}
