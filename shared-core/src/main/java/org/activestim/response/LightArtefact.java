package org.activestim.response;

import java.util.Arrays;
import java.util.Optional;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Internal;

/**
 * Where the stimulation light really shows: a run of frames, near the logged onsets, in which cells that are not
 * targeted all brighten or darken and then recover faster than calcium can.
 */
@Internal
public final class LightArtefact {
    private static final int MOST_CELLS = 64;
    private static final int MOST_TRIALS = 128;
    private static final int MOST_LAG_FRAMES = 120;
    private static final double LEAST_DEFLECTION_IN_NOISE = 0.5;
    private static final double LEAST_STANDARD_ERRORS = 6;

    /** The first spoilt frame and the one after the last, counted from the logged onset. */
    final int startFrame;

    final int endFrame;

    private LightArtefact(int startFrame, int endFrame) {
        this.startFrame = startFrame;
        this.endFrame = endFrame;
    }

    /** By how many frames the logged light starts and ends beside the artefact; infinite where none shows. */
    public static double misfitFrames(Recording recording, StimulusLog log) {
        double logged = Sampling.median(Vectors.of(
                log.count(), trial -> log.stimulus(trial).isBlank() ? Double.NaN : log.durationFrames(trial)));
        return find(recording, log)
                .map(light -> Math.abs(light.startFrame) + Math.abs(light.endFrame - logged))
                .orElse(Double.POSITIVE_INFINITY);
    }

    static Optional<LightArtefact> find(Recording recording, StimulusLog log) {
        if (log.count() == 0 || recording.frameCount() < 2) {
            return Optional.empty();
        }
        Schedule schedule = new Schedule(log.onsetFrames(), new int[log.count()], log.stimuli());
        int reach = Math.min(MOST_LAG_FRAMES, schedule.typicalIntervalFrames(MOST_LAG_FRAMES)) + 2;
        double[] profile = profile(recording, log, reach);
        // Long light can fill most of a trial, so the level before the onset is the other candidate for darkness.
        double level = Sampling.median(profile.clone());
        int logged = log.durationFrames(log.count() / 2);
        if (2 * logged >= reach - 2 && logged < reach - 2) {
            level = Sampling.median(Arrays.copyOfRange(profile, reach + logged, 2 * reach - 2));
        }
        double rest = level;
        double[] deflection =
                Vectors.of(profile.length, lag -> Double.isNaN(profile[lag]) ? 0 : Math.abs(profile[lag] - rest));
        double samples = (double) Math.min(MOST_CELLS, recording.cellCount()) * Math.min(MOST_TRIALS, log.count());
        return nearestRun(
                deflection, reach, Math.max(LEAST_DEFLECTION_IN_NOISE, LEAST_STANDARD_ERRORS / Math.sqrt(samples)));
    }

    /** For each frame, the mean over a sample of cells of their departure from their usual level, in units of noise. */
    static double[] commonSignal(Recording recording) {
        double[] sums = new double[recording.frameCount()];
        int[] counts = new int[sums.length];
        int[] frames = Sampling.evenly(Math.max(0, sums.length - 1), 400);
        for (int cell : Sampling.evenly(recording.cellCount(), MOST_CELLS)) {
            float[] trace = recording.fluorescence(cell);
            double noise = DeltaFOverF.noise(trace, frames);
            double level = Sampling.median(Vectors.of(frames.length, index -> trace[frames[index]]));
            for (int frame = 0; frame < sums.length && noise > 0; frame++) {
                if (Float.isFinite(trace[frame])) {
                    sums[frame] += (trace[frame] - level) / noise;
                    counts[frame]++;
                }
            }
        }
        return Vectors.of(sums.length, frame -> sums[frame] / counts[frame]);
    }

    /** The frames to treat as lit when the log gives no duration. */
    int lightFrames() {
        return startFrame >= -1 && startFrame <= 2 ? Math.max(0, endFrame) : endFrame - startFrame;
    }

    private static Optional<LightArtefact> nearestRun(double[] deflection, int reach, double least) {
        double peak = Arrays.stream(deflection).max().orElse(0);
        double partial = Math.max(least, 0.08 * peak);
        LightArtefact nearest = null;
        for (int start = 2; peak >= 2 * least && start < deflection.length; start++) {
            if (deflection[start] < peak / 2 || deflection[start - 1] >= peak / 2) {
                continue;
            }
            int end = start;
            while (end < deflection.length && deflection[end] >= peak / 2) {
                end++;
            }
            if (end + 1 < deflection.length && deflection[end + 1] < 0.3 * deflection[end - 1]) {
                // Light that starts or stops within a frame spoils only some of its rows.
                int first = start - (deflection[start - 1] - deflection[start - 2] > partial ? 1 : 0) - reach;
                int last = end + (deflection[end] - deflection[end + 1] > partial ? 1 : 0) - reach;
                if (nearest == null || Math.abs(first) < Math.abs(nearest.startFrame)) {
                    nearest = new LightArtefact(first, last);
                }
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** For each lag from {@code -reach}, the median over trials of the untargeted cells' mean, in units of noise. */
    private static double[] profile(Recording recording, StimulusLog log, int reach) {
        int[] trials = Sampling.evenly(log.count(), MOST_TRIALS);
        int[] frames = Sampling.evenly(recording.frameCount() - 1, 400);
        double[][] sums = new double[2 * reach + 1][trials.length];
        int[][] counts = new int[sums.length][trials.length];
        for (int cell : Sampling.evenly(recording.cellCount(), MOST_CELLS)) {
            float[] trace = recording.fluorescence(cell);
            double noise = DeltaFOverF.noise(trace, frames);
            double level = Sampling.median(Vectors.of(frames.length, index -> trace[frames[index]]));
            for (int index = 0; index < trials.length && noise > 0; index++) {
                int first = log.onsetFrame(trials[index]) - reach;
                boolean targeted = log.stimulus(trials[index]).driveOf(cell) > 0;
                for (int lag = Math.max(0, -first);
                        !targeted && lag < Math.min(sums.length, trace.length - first);
                        lag++) {
                    if (Float.isFinite(trace[first + lag])) {
                        sums[lag][index] += (trace[first + lag] - level) / noise;
                        counts[lag][index]++;
                    }
                }
            }
        }
        return Vectors.of(
                sums.length,
                lag -> Sampling.median(Vectors.of(trials.length, index -> sums[lag][index] / counts[lag][index])));
    }
}
