package org.activestim.response;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.activestim.linalg.Vectors;

/** One cell's mean dF/F around the onsets of chosen trials, each measured from its own level before the onset. */
public final class TriggeredTrace {
    private static final double BEFORE_SECONDS = 0.3;
    private static final double AFTER_SECONDS = 1.5;

    private final int framesBefore;
    private final int trialCount;
    private final double[] means;
    private final double[] standardErrors;

    private TriggeredTrace(int framesBefore, int trialCount, double[] means, double[] standardErrors) {
        this.framesBefore = framesBefore;
        this.trialCount = trialCount;
        this.means = means;
        this.standardErrors = standardErrors;
    }

    /** Over the trials that targeted {@code stimulated}. */
    public static TriggeredTrace whenTargeting(Activity activity, int responder, int stimulated) {
        return of(
                activity,
                responder,
                trial -> activity.schedule().stimuli().get(trial).driveOf(stimulated) > 0,
                stimulated);
    }

    /** The control for {@link #whenTargeting}: the trials that did not target {@code stimulated}. */
    public static TriggeredTrace whenNotTargeting(Activity activity, int responder, int stimulated) {
        return of(
                activity,
                responder,
                trial -> activity.schedule().stimuli().get(trial).driveOf(stimulated) == 0,
                stimulated);
    }

    /** Trials that lit the responder itself are left out, unless it is the cell in question. */
    private static TriggeredTrace of(Activity activity, int responder, IntPredicate chosen, int stimulated) {
        Schedule schedule = activity.schedule();
        int light = schedule.typicalLightFrames();
        int longest = light + (int) Math.ceil(AFTER_SECONDS * activity.framesPerSecond());
        int after = Math.min(longest, schedule.typicalIntervalFrames(longest));
        int before = (int) Math.max(1, Math.min(after - light, Math.ceil(BEFORE_SECONDS * activity.framesPerSecond())));
        double[] sums = new double[before + after];
        double[] squares = new double[sums.length];
        int[] counts = new int[sums.length];
        int trials = 0;
        for (int trial = 0; trial < schedule.count(); trial++) {
            if (!chosen.test(trial)
                    || (responder != stimulated && schedule.stimuli().get(trial).driveOf(responder) > 0)) {
                continue;
            }
            int first = schedule.onsetFrame(trial) - before;
            double[] values = Vectors.of(sums.length, lag -> activity.value(responder, first + lag));
            double level = Arrays.stream(values, 0, before)
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN);
            trials += Double.isNaN(level) ? 0 : 1;
            for (int lag = 0; lag < values.length; lag++) {
                double change = values[lag] - level;
                if (!Double.isNaN(change)) {
                    sums[lag] += change;
                    squares[lag] += change * change;
                    counts[lag]++;
                }
            }
        }
        double[] means = Vectors.of(sums.length, lag -> sums[lag] / counts[lag]);
        double[] errors = Vectors.of(
                sums.length,
                lag -> Math.sqrt(Math.max(0, squares[lag] - sums[lag] * means[lag]) / (counts[lag] - 1) / counts[lag]));
        return new TriggeredTrace(before, trials, means, errors);
    }

    public int trialCount() {
        return trialCount;
    }

    /** Frames from the onset, for each mean. */
    public double[] lagFrames() {
        return Vectors.of(means.length, lag -> lag - framesBefore);
    }

    /** NaN where no trial has a value, as with the light on. */
    public double[] means() {
        return means.clone();
    }

    /** NaN where fewer than two trials have a value. */
    public double[] standardErrors() {
        return standardErrors.clone();
    }
}
