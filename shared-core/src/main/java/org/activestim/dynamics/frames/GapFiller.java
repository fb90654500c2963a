package org.activestim.dynamics.frames;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Parallel;

/**
 * Fills a missing value with the cell's forecast from its own past, {@code y(t) = c + sum over s of a_s y(t - s)} with
 * up to 4 lags, fitted by least squares to unstimulated frames. It takes time linear in frames and cells. Interpolating
 * would put the next recorded frame into its own regressors, and holding the last value would bias the decay.
 */
final class GapFiller {
    private static final int MOST_LAGS = 4;
    private static final int MOST_SAMPLES = 6000;
    private static final int FEWEST_SAMPLES = 30;
    private static final double FARTHEST_DEVIATIONS = 50;

    private final FrameSeries traces;
    private final CellStatistics statistics;
    private final int lags;

    private GapFiller(FrameSeries traces, CellStatistics statistics, int lags) {
        this.traces = traces;
        this.statistics = statistics;
        this.lags = lags;
    }

    /** Every frame without gaps, learning only from {@code targets}. Complete frames share the traces' storage. */
    static float[][] fill(FrameSeries traces, CellStatistics statistics, int[] targets, int order) {
        float[][] filled = new float[traces.frameCount()][];
        Arrays.setAll(filled, traces::row);
        if (!IntStream.range(0, filled.length).allMatch(traces::isComplete)) {
            new GapFiller(traces, statistics, Math.min(order, MOST_LAGS)).fillGaps(filled, targets);
        }
        return filled;
    }

    private void fillGaps(float[][] filled, int[] targets) {
        int[] clean = Arrays.stream(targets)
                .filter(frame -> IntStream.rangeClosed(frame - lags, frame).noneMatch(traces::isLost))
                .toArray();
        int count = Math.min(clean.length, MOST_SAMPLES);
        int[] samples = Indices.of(count, sample -> clean[(int) ((long) sample * clean.length / count)]);
        double[][] weights = new double[traces.cellCount()][];
        Parallel.forEach(weights.length, cell -> weights[cell] = forecaster(cell, samples));
        for (int frame = 0; frame < filled.length; frame++) {
            if (!traces.isComplete(frame)) {
                filled[frame] = filled[frame].clone();
                for (int cell = 0; cell < weights.length; cell++) {
                    if (Float.isNaN(filled[frame][cell])) {
                        filled[frame][cell] = (float) forecast(filled, frame, cell, weights[cell]);
                    }
                }
            }
        }
    }

    private double forecast(float[][] filled, int frame, int cell, double[] weights) {
        double mean = statistics.means[cell];
        double excess = weights[lags];
        for (int lag = 0; lag < Math.min(lags, frame); lag++) {
            excess += weights[lag] * (filled[frame - 1 - lag][cell] - mean);
        }
        double limit = FARTHEST_DEVIATIONS * statistics.deviations[cell];
        return mean + Math.max(-limit, Math.min(limit, excess));
    }

    /** One weight for each lag, then a constant. With too little to learn from, it holds the last value. */
    private double[] forecaster(int cell, int[] samples) {
        Matrix gram = new Matrix(lags + 1, lags + 1);
        double[] cross = new double[lags + 1];
        double[] past = Vectors.filled(lags + 1, 1);
        for (int frame : samples) {
            double next = traces.value(frame, cell) - statistics.means[cell];
            boolean usable = !Double.isNaN(next);
            for (int lag = 0; lag < lags; lag++) {
                past[lag] = traces.value(frame - 1 - lag, cell) - statistics.means[cell];
                usable &= !Double.isNaN(past[lag])
                        && traces.stimulus(frame - 1 - lag).driveOf(cell) == 0;
            }
            if (usable) {
                Vectors.addScaled(cross, next, past);
                gram.addOuterProduct(1, past, past);
            }
        }
        double[] hold = Vectors.of(lags + 1, lag -> lag == 0 ? 1 : 0);
        if (gram.get(lags, lags) < FEWEST_SAMPLES) {
            return hold;
        }
        for (int lag = 0; lag < lags; lag++) {
            gram.add(lag, lag, 1e-6 * gram.get(lag, lag));
        }
        return Cholesky.attempt(gram).map(factor -> factor.solve(cross)).orElse(hold);
    }
}
