package org.activestim.dynamics;

import java.util.Arrays;
import java.util.Random;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.task.Internal;

/**
 * The singular values of the demeaned activity Y / sqrt(frames), and of the same with each cell's frames shuffled by
 * themselves, as in figure 1c of Wagenmaker, Mi et al. (2024). A missing value counts as its cell's mean. From an even
 * sample of frames, it takes O(frames x d^2 + d^3).
 */
@Internal
public final class ActivitySpectrum {
    private static final int MOST_FRAMES = 4000;

    /** Largest first: the standard deviation of the activity along each pattern. */
    public final double[] measured;

    public final double[] shuffled;
    public final int frameCount;

    public ActivitySpectrum(Traces traces, Random random) {
        int[] recorded = Indices.where(traces.frameCount(), frame -> !traces.isLost(frame));
        frameCount = Math.min(recorded.length, MOST_FRAMES);
        // One frame from each stretch, at random, since a fixed stride could lock on to the trials.
        int[] frames = Indices.of(
                frameCount, at -> recorded[(int) ((at + random.nextDouble()) * recorded.length / frameCount)]);
        Matrix activity = Matrix.of(frameCount, traces.cellCount(), (at, cell) -> traces.value(frames[at], cell));
        for (int cell = 0; cell < activity.columns(); cell++) {
            double[] trace = activity.column(cell);
            double mean =
                    Arrays.stream(trace).filter(Double::isFinite).average().orElse(0);
            for (int at = 0; at < frameCount; at++) {
                activity.set(at, cell, Double.isNaN(trace[at]) ? 0 : trace[at] - mean);
            }
        }
        measured = singularValues(activity);
        for (int at = frameCount - 1; at > 0; at--) {
            for (int cell = 0; cell < activity.columns(); cell++) {
                int other = random.nextInt(at + 1);
                double value = activity.get(other, cell);
                activity.set(other, cell, activity.get(at, cell));
                activity.set(at, cell, value);
            }
        }
        shuffled = singularValues(activity);
    }

    private static double[] singularValues(Matrix activity) {
        return Arrays.stream(Algebra.eigen(Algebra.gram(activity)).values())
                .map(squares -> Math.sqrt(Math.max(squares, 0) / activity.rows()))
                .toArray();
    }
}
