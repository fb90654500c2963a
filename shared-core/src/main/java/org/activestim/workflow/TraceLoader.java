package org.activestim.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.TrialUnits;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;
import org.activestim.response.Activity;
import org.activestim.response.ResponseSettings;
import org.activestim.response.Responses;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** The way from traces to trials: read each recording with its log, align the two, then join them all and measure. */
final class TraceLoader {
    private TraceLoader() {}

    static Experiment load(Inputs inputs, RunNotes remarks, @Nullable Consumer<LogPictures> viewer) {
        List<Supplier<LoggedRecording>> sources = LoggedRecording.of(inputs, remarks, viewer);
        List<AlignedRecording> recordings = new ArrayList<>();
        for (Supplier<LoggedRecording> source : sources) {
            AlignedRecording aligned = new AlignedRecording(source.get(), inputs.response, remarks);
            aligned.warnings.forEach(
                    warning -> remarks.warn(sources.size() > 1 ? aligned.name + ": " + warning : warning));
            recordings.add(aligned);
        }
        if (inputs.journals.isEmpty()) {
            remarks.settings.putAll(inputs.log.describe());
        } else {
            checkWhatCameWithJournals(inputs, recordings.get(0), remarks);
        }
        Experiment experiment = measure(recordings, inputs.response, remarks);
        remarks.settings.putAll(settingsOf(experiment.trials().units()));
        return experiment;
    }

    private static Experiment measure(List<AlignedRecording> recordings, ResponseSettings settings, RunNotes remarks) {
        AlignedRecording first = recordings.get(0);
        List<String> names = each(recordings, recording -> recording.name);
        Combination combination = new Combination(names, remarks);
        int[] shared = combination.sharedCells(each(recordings, recording -> recording.activity.rois()));
        Activity joined = Activity.join(each(
                recordings,
                recording -> recording.activity.select(SharedCells.cellsOf(recording.activity.rois(), shared))));
        int[] usable = UsableCells.of(
                joined,
                recordings.stream()
                        .flatMapToInt(recording -> Arrays.stream(recording.artefactRoiNumbers))
                        .toArray(),
                remarks);
        if (usable.length == 0) {
            throw new BadInputException(
                    first.name + ": every cell's trace is flat or empty. Extract the traces again.");
        }
        Activity activity = joined.select(usable);
        Responses responses = Responses.measure(activity, settings, remarks);
        if (settings.windowFrames().orElse(0) > responses.windowFrames()) {
            remarks.warn(
                    "window was cut to " + responses.windowFrames() + " frames, because the next trial begins then.");
        }
        List<Trials> parts = new ArrayList<>();
        int start = 0;
        for (AlignedRecording recording : recordings) {
            int end = start + recording.context.count();
            Trials own = recordings.size() == 1
                    ? responses.trials()
                    : responses.trials().select(IntStream.range(start, end).toArray());
            TrialUnits units = recording.units.withResponses(
                    settings.weighting().name().toLowerCase(Locale.ROOT),
                    responses.windowFrames(),
                    activity.schedule().typicalLightFrames(),
                    recording.activity.frameRateHertz().orElse(Double.NaN),
                    recording.neuropilCoefficient);
            Verdict verdict = recording.verdict;
            parts.add(own.withContext(recording.context)
                    .withUnits(units)
                    .withVerdict(
                            recordings.size() == 1
                                    ? verdict
                                    : new Verdict(
                                            verdict.level(),
                                            recording.name + ": " + verdict.reason(),
                                            verdict.nextStep())));
            start = end;
        }
        Trials trials = combination.join(parts);
        Segmentation cells = first.segmentation.select(
                SharedCells.cellsOf(first.segmentation.cells(), activity.rois().numbers()));
        return new Experiment(trials, cells, activity.withStimuli(trials.stimuli()), remarks);
    }

    private static void checkWhatCameWithJournals(Inputs inputs, AlignedRecording first, Progress progress) {
        inputs.keysForLogs().forEach(key -> progress.warn(key + " has no effect here: a journal needs no log."));
        if (!inputs.suite2p.isEmpty()) {
            Rois given =
                    Experiment.segmentationOf(inputs.suite2p, Progress.SILENT).cells();
            Combination.requirePositionsOf(
                    first.segmentation.cells(),
                    first.name,
                    given,
                    inputs.suite2p.get(0).toString(),
                    progress);
            progress.warn("suite2p has no effect here: a journal holds its own cells and traces.");
        }
    }

    /** The keys with the values that were used, also where the data chose them. */
    private static Map<String, String> settingsOf(TrialUnits units) {
        Map<String, String> keys = new LinkedHashMap<>();
        keys.put("framerate", units.frameRateHertz() > 0 ? Numbers.brief(units.frameRateHertz()) + " Hz" : "unknown");
        keys.put("duration", (int) units.lightFrames() + " frames");
        keys.put("window", (int) units.windowFrames() + " frames");
        keys.put("neuropil", Numbers.brief(units.neuropilCoefficient()));
        keys.put("response", units.response());
        return keys;
    }

    private static <T> List<T> each(List<AlignedRecording> recordings, Function<AlignedRecording, T> part) {
        return recordings.stream().map(part).collect(Collectors.toList());
    }
}
