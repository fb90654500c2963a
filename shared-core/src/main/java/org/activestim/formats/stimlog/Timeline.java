package org.activestim.formats.stimlog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Verdict;

/** Puts events on the frames of the recording, in order, and applies the shifts. */
final class Timeline {
    private static final double NEGLIGIBLE_FRAMES = 0.05;
    private static final double MOST_ROUNDING_FRAMES = 0.25;
    private static final double COINCIDENCE = 1e-3;
    private static final double TINY_FRAMES = 1e-6;

    private Timeline() {}

    static StimulusLog of(List<LogEvent> events, LogSource source, LogContext reading) {
        int shiftTrials = source.shiftsTrials() ? 0 : reading.options.shiftTrials();
        SortedMap<Long, List<LogEvent>> byFrame = byFrame(events);
        Limits.TRIALS.check(reading.file, byFrame.size());
        long[] onsets = byFrame.keySet().stream()
                .mapToLong(frame -> frame + reading.options.shiftFrames())
                .toArray();
        int frames = reading.recording.frameCount();
        int[] inside = Indices.where(onsets.length, trial -> onsets[trial] >= 0 && onsets[trial] < frames);
        if (inside.length < onsets.length) {
            String problem = "the " + frames + " frames of the recording (the onsets run from frame " + onsets[0]
                    + " to " + onsets[onsets.length - 1] + ")";
            String cure = source.cureForOnsetsOutside(reading)
                    .orElse(
                            "Check that the log belongs to it, and counts frames of one plane or seconds from its start.");
            if (inside.length == 0) {
                throw reading.refusal("no trial lies within " + problem + ". " + cure);
            }
            reading.note((onsets.length - inside.length) + " of " + onsets.length + " trials lie outside " + problem
                    + " and were left out. " + cure);
        }
        List<List<LogEvent>> trials = new ArrayList<>(byFrame.values());
        int[] kept = IntStream.of(inside)
                .filter(trial -> (long) trial - shiftTrials >= 0 && (long) trial - shiftTrials < trials.size())
                .toArray();
        if (kept.length == 0) {
            throw reading.refusal("shifttrials=" + shiftTrials + " leaves none of its " + trials.size() + " trials.");
        }
        TargetMatcher matcher = new TargetMatcher(events, reading);
        List<Stimulus> stimuli = new ArrayList<>();
        for (int trial : kept) {
            stimuli.add(matcher.match(trials.get(trial - shiftTrials)));
        }
        matcher.report();
        int[] onsetFrames = IntStream.of(kept).map(trial -> (int) onsets[trial]).toArray();
        int[] durations = IntStream.of(kept)
                .map(trial -> duration(trials.get(trial), reading))
                .toArray();
        noteOverlaps(onsetFrames, durations, reading);
        StimulusLog log = new StimulusLog(onsetFrames, durations, stimuli, reading.notes).withUnits(reading.units);
        for (Verdict doubt : reading.doubts) {
            log = log.withDoubt(doubt);
        }
        List<String> names = reading.options.covariates();
        if (names.isEmpty()) {
            return log;
        }
        // Like a duration, a covariate belongs to the moment, so it stays with its onset when groups are shifted.
        IntFunction<double[]> ofLine = source.covariates(reading);
        Matrix values = Matrix.of(
                kept.length,
                names.size(),
                (trial, column) -> trials.get(kept[trial]).stream()
                        .mapToDouble(event -> ofLine.apply(event.line)[column])
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN));
        for (int column = 0; column < names.size(); column++) {
            if (Arrays.stream(values.column(column)).allMatch(Double::isNaN)) {
                throw reading.refusal("has no value in the column " + FileErrors.quote(names.get(column))
                        + ". Fill it in, or take it out of covariates.");
            }
        }
        return log.withContext(log.context().withCovariates(names, values));
    }

    private static SortedMap<Long, List<LogEvent>> byFrame(List<LogEvent> events) {
        boolean rounded = cameFromFrames(events);
        SortedMap<Long, List<LogEvent>> byFrame = new TreeMap<>();
        for (LogEvent event : events) {
            double onset = rounded ? Math.rint(event.onsetFrames) : event.onsetFrames;
            long frame = (long) Math.max(-1e15, Math.min(1e15, Math.floor(onset + TINY_FRAMES)));
            byFrame.computeIfAbsent(frame, first -> new ArrayList<>(1))
                    .add(onset > event.onsetFrames ? event.at(onset) : event);
        }
        return byFrame;
    }

    /** Times nearer the starts of frames than chance allows were worked out from frames: 3.333 s at 30 Hz is frame 100. */
    private static boolean cameFromFrames(List<LogEvent> events) {
        double[] onsets = events.stream()
                .mapToDouble(event -> event.onsetFrames)
                .distinct()
                .toArray();
        double worst = Arrays.stream(onsets)
                .map(onset -> Math.abs(onset - Math.rint(onset)))
                .max()
                .orElse(0);
        return worst <= NEGLIGIBLE_FRAMES
                || (worst <= MOST_ROUNDING_FRAMES && Math.pow(2 * worst, onsets.length) < COINCIDENCE);
    }

    /** Every frame that any of the light falls in. */
    private static int duration(List<LogEvent> together, LogContext reading) {
        int longest = StimulusLog.UNKNOWN_DURATION;
        for (LogEvent event : together) {
            if (!Double.isNaN(event.durationFrames)) {
                double late = event.onsetFrames - Math.floor(event.onsetFrames + TINY_FRAMES);
                double end = event.durationFrames + (event.clocked && event.durationFrames > 0 ? late : 0);
                longest = Math.max(longest, (int) Math.min(Math.ceil(end - TINY_FRAMES), Limits.FRAMES.most()));
            }
        }
        return reading.options.durationFrames().orElse(longest);
    }

    private static void noteOverlaps(int[] onsets, int[] durations, LogContext reading) {
        long overlaps = IntStream.range(1, onsets.length)
                .filter(trial -> onsets[trial - 1] + durations[trial - 1] > onsets[trial])
                .count();
        if (overlaps > 0) {
            reading.note(
                    overlaps + " of " + onsets.length + " trials start while the light of the one before is still on."
                            + " Check that durations are in frames, and that the rows of one trial share one onset.");
        }
    }
}
