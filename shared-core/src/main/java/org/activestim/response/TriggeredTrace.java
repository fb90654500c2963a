package org.activestim.response;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** One cell's mean dF/F around the onsets of chosen trials, each measured from its own level before the onset. */
public final class TriggeredTrace {
    private static final double BEFORE_SECONDS = 0.3;
    private static final double AFTER_SECONDS = 1.5;

    private final int framesBefore;
    private final int[] trials;
    private final IntFunction<double[]> changesOfTrial;
    private final double[] means;
    private final double[] standardErrors;

    private TriggeredTrace(
            int framesBefore,
            int[] trials,
            IntFunction<double[]> changesOfTrial,
            double[] means,
            double[] standardErrors) {
        this.framesBefore = framesBefore;
        this.trials = trials;
        this.changesOfTrial = changesOfTrial;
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
        IntStream.Builder trials = IntStream.builder();
        IntFunction<double[]> changesOfTrial = trial -> {
            int first = schedule.onsetFrame(trial) - before;
            double[] values = Vectors.of(before + after, lag -> activity.value(responder, first + lag));
            double level = Arrays.stream(values, 0, before)
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN);
            return Vectors.of(values.length, lag -> values[lag] - level);
        };
        for (int trial = 0; trial < schedule.count(); trial++) {
            if (!chosen.test(trial)
                    || schedule.isOmitted(trial)
                    || (responder != stimulated && schedule.stimuli().get(trial).driveOf(responder) > 0)) {
                continue;
            }
            double[] changes = changesOfTrial.apply(trial);
            if (Arrays.stream(changes).anyMatch(change -> !Double.isNaN(change))) {
                trials.add(trial);
            }
            for (int lag = 0; lag < changes.length; lag++) {
                double change = changes[lag];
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
        return new TriggeredTrace(before, trials.build().toArray(), changesOfTrial, means, errors);
    }

    public int trialCount() {
        return trials.length;
    }

    /** The trials in the mean, ascending. */
    @Internal
    public int[] trials() {
        return trials.clone();
    }

    /** One trial's own trace, at the same lags. */
    @Internal
    public double[] ofTrial(int trial) {
        return changesOfTrial.apply(trial);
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
