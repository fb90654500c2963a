package org.activestim.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.activestim.dynamics.ArModel;
import org.activestim.dynamics.Pulse;
import org.activestim.dynamics.PulseResponse;
import org.activestim.dynamics.Study;
import org.activestim.dynamics.Traces;
import org.activestim.linalg.Algebra;
import org.activestim.recording.Stimulus;
import org.activestim.results.FitResult;
import org.activestim.task.Progress;

/** The page for a model of a recording's dynamics. */
public final class DynamicsReport {
    private static final int RESPONSE_FRAMES = 45;

    private DynamicsReport() {}

    /** {@code unit} names what the traces measure. */
    public static Page of(
            Study study,
            FitResult result,
            OptionalDouble frameRateHertz,
            String unit,
            String subtitle,
            Progress progress) {
        Traces traces = study.traces();
        Page page = new Page("Population dynamics", subtitle)
                .headline(Numbers.count(traces.cellCount()), "cells")
                .headline(Numbers.count(traces.frameCount()), "frames")
                .headline(
                        study.chosen().name(),
                        "linear model of order " + study.model().order())
                .warnings(result.warnings());
        if (!study.compared().isEmpty()) {
            double explained = study.chosen().score().varianceExplained();
            page.headline(explained > 0 ? Numbers.percent(explained) : "none", "of held-out variance predicted");
            ModelComparison.addTo(page, study);
        }
        ModelComparison.addRankChoice(page, study);
        RecordingSection.addTo(page, traces, unit, study.settings().seed());
        ExampleCells.addTo(page, study, unit);
        addResponse(page, study, frameRateHertz, unit, progress);
        page.section("Connectivity from the dynamics")
                .text("Each column is the model's response to one trial that lights a single cell at full drive, summed"
                        + " over time. It has no error bars, and activity that cells share for other reasons"
                        + " can pass for coupling in it. For a causal map with uncertainties, use Fit.")
                .show(HeatMap.ofEffects(
                                "Summed response",
                                result.rois(),
                                result.connectivity().effects())
                        .unit("summed " + unit));
        page.section("How this was made")
                .show(Table.of("Settings", result.settings()), Table.of("The fit", findings(study, progress)));
        return page;
    }

    private static void addResponse(
            Page page, Study study, OptionalDouble frameRateHertz, String unit, Progress progress) {
        ArModel model = study.model();
        int[] onsets = study.traces().onsets();
        Stimulus group = study.traces().stimulus(onsets[0]);
        int frames = Math.max(model.pulse().litFrames(), model.pulse().hiddenFrames()) + RESPONSE_FRAMES;
        Section section = page.section("How activity unfolds after a stimulus")
                .text("The model's response, from rest, to the first of the recording's "
                        + Numbers.count(Arrays.stream(onsets)
                                .mapToObj(study.traces()::group)
                                .distinct()
                                .count()) + " groups. Predict gives the same for any group.");
        PredictionReport.show(
                section, model, group, PulseResponse.overTime(model, group, frames, progress), frameRateHertz, unit);
    }

    private static Map<String, String> findings(Study study, Progress progress) {
        Pulse pulse = study.model().pulse();
        double growth = study.model().growthPerFrame(progress);
        Map<String, String> findings = new LinkedHashMap<>();
        findings.put("Trials", Numbers.count(study.traces().onsets().length));
        findings.put("Frames lit in a trial", Numbers.count(pulse.litFrames()));
        findings.put("Frames hidden after each onset", Numbers.count(pulse.hiddenFrames()));
        findings.put("Frames fitted", Numbers.count(study.fittedFrames()));
        findings.put("Frames held out, and not in the saved model", Numbers.count(study.heldOutFrames()));
        findings.put(
                "Slowest pattern",
                growth < 1
                        ? "falls by a factor e in " + Numbers.brief(-1 / Math.log(growth)) + " frames"
                        : "grows: unstable");
        findings.put("Matrix library", Algebra.describeBackEnd());
        return findings;
    }
}
