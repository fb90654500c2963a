package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** What each cell's responses look like before any fit. A cell that never varies, or is never seen, is silent. */
@Internal
public final class ObservedCells {
    /** With less, a fit of noise-free data takes its own last misfit for structured noise, and stops short. */
    private static final double LEAST_NOISE_SHARE = 1e-5;

    private static final double SILENCE = 1e12;

    /** The cells that are not silent. */
    public final int[] varying;

    public final double[] means;
    private final double[] counts;
    private final double[] variances;
    private final double typicalVariance;
    private final double trialCount;

    ObservedCells(Matrix responses) {
        int cells = responses.columns();
        counts = new double[cells];
        means = new double[cells];
        variances = new double[cells];
        for (int trial = 0; trial < responses.rows(); trial++) {
            double[] row = responses.row(trial);
            for (int cell = 0; cell < cells; cell++) {
                double value = row[cell];
                if (Double.isFinite(value)) {
                    double step = value - means[cell];
                    counts[cell]++;
                    means[cell] += step / counts[cell];
                    variances[cell] += step * (value - means[cell]);
                }
            }
        }
        Arrays.setAll(variances, cell -> variances[cell] / Math.max(counts[cell] - 1, 1));
        trialCount = responses.rows();
        varying = IntStream.range(0, cells).filter(this::varies).toArray();
        typicalVariance = varying.length == 0
                ? 1
                : Vectors.median(Vectors.of(varying.length, index -> variances[varying[index]]));
    }

    public boolean varies(int cell) {
        return variances[cell] > 1e-24 * means[cell] * means[cell];
    }

    public double count(int cell) {
        return counts[cell];
    }

    public double trialCount() {
        return trialCount;
    }

    public double typicalVariance() {
        return typicalVariance;
    }

    /** A first guess at the noise: all of the variance. */
    public double variance(int cell) {
        return varies(cell) ? variances[cell] : silentVariance();
    }

    /** Keeps the arithmetic finite on noise-free data. */
    public double noiseFloor(int cell) {
        return LEAST_NOISE_SHARE * variance(cell);
    }

    /** So much noise that a silent cell teaches nothing and keeps its priors. */
    public double silentVariance() {
        return SILENCE * typicalVariance;
    }
}
