package org.activestim.estimate.bayes;

import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.apache.commons.math3.special.Erf;

/**
 * Turns a residual into the Gaussian value that is as rare, among the residuals of all cells. Cells burst by themselves,
 * and among a million pairs some bursts fall on one sender's few trials; a sum of scores is not fooled by them.
 */
final class NormalScores {
    private static final int MOST_TRIALS = 400;
    private static final int BINS = 800;
    private static final double BINS_PER_DEVIATION = 20;

    private final double[] means;
    private final double[] binsPerUnit;
    private final double[] scoreOfBin = new double[BINS];

    /** Gaps, which are 0, and the targets' own responses are left out. */
    NormalScores(Matrix residuals, Observations seen, double[] noiseVariances, double centring) {
        means = residuals.columnMeans();
        Vectors.scale(means, centring);
        binsPerUnit = Vectors.of(means.length, cell -> BINS_PER_DEVIATION / Math.sqrt(noiseVariances[cell]));
        double[] counts = new double[BINS];
        int stride = (residuals.rows() + MOST_TRIALS - 1) / MOST_TRIALS;
        for (int trial = 0; trial < residuals.rows(); trial += stride) {
            double[] row = residuals.row(trial);
            Stimulus stimulus = seen.table.stimuli.get(trial);
            for (int target = 0; target < stimulus.size(); target++) {
                row[stimulus.cell(target)] = 0;
            }
            for (int cell = 0; cell < row.length; cell++) {
                counts[binOf(cell, row[cell])] += row[cell] == 0 ? 0 : 1;
            }
        }
        double total = Vectors.sum(counts);
        double below = 0;
        for (int bin = 0; bin < BINS; bin++) {
            double share = (below + counts[bin] / 2 + 0.5) / (total + 1);
            scoreOfBin[bin] = Math.sqrt(2) * Erf.erfInv(2 * share - 1);
            below += counts[bin];
        }
    }

    double of(int cell, double residual) {
        return scoreOfBin[binOf(cell, residual)];
    }

    private int binOf(int cell, double residual) {
        int bin = (int) (BINS / 2 + (residual - means[cell]) * binsPerUnit[cell]);
        return Math.max(0, Math.min(bin, BINS - 1));
    }
}
