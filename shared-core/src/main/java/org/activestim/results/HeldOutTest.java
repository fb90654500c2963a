package org.activestim.results;

import java.util.Arrays;
import java.util.Optional;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.SplitHalfFit;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Trials;
import org.activestim.results.checks.UntargetedResponses;
import org.activestim.task.Internal;

/**
 * How well a fit predicts groups that it never saw, against a model with no coupling. Both get every nuisance term, fitted
 * to the held-out trials themselves: an offset, the amount of light, drift, steps and covariates. So only the coupling can
 * make the difference. Only cells that are not lit are scored, each in units of its own variance.
 *
 * <p>The ratio is sum (measured - predicted)^2 / sum measured^2, once the nuisances are out of both. It takes
 * O(trials x cells x nuisances).
 */
public final class HeldOutTest {
    /** Predictions are binned by their size in each cell's standard deviations. */
    private static final double[] BIN_EDGES = {-1, -0.5, -0.25, -0.12, -0.05, 0, 0.05, 0.12, 0.25, 0.5, 1};

    private static final int LEAST_PER_BIN = 20;

    private final double[] fitErrors;
    private final double[] plainErrors;
    private final double[] binCounts = new double[BIN_EDGES.length + 1];
    private final double[] binPredicted = new double[binCounts.length];
    private final double[] binMeasured = new double[binCounts.length];
    private final double[] binSquares = new double[binCounts.length];

    private HeldOutTest(int groups) {
        fitErrors = new double[groups];
        plainErrors = new double[groups];
    }

    /** {@code fitted} must come from {@code training} alone. Empty when no response can be scored. */
    public static Optional<HeldOutTest> score(Connectivity fitted, Trials training, Trials heldOut) {
        Matrix ofEachTarget = fitted.effects().transposed();
        Matrix predicted = new Matrix(heldOut.count(), heldOut.cellCount());
        for (int trial = 0; trial < heldOut.count(); trial++) {
            predicted.setRow(trial, heldOut.stimuli().get(trial).combineRows(ofEachTarget));
        }
        return score(predicted, heldOut, new UntargetedResponses(training));
    }

    /** From trials x cells of what the coupling adds to each response; NaN where it is not to be scored. */
    @Internal
    public static Optional<HeldOutTest> score(Matrix predicted, Trials heldOut) {
        return score(predicted, heldOut, new UntargetedResponses(heldOut));
    }

    private static Optional<HeldOutTest> score(Matrix predicted, Trials heldOut, UntargetedResponses usual) {
        Matrix[] both = {predicted.copy(), heldOut.responses().copy()};
        boolean[][] scored = new boolean[heldOut.count()][heldOut.cellCount()];
        for (int trial = 0; trial < scored.length; trial++) {
            double[][] rows = {both[0].row(trial), both[1].row(trial)};
            usual.standardise(rows[0], heldOut.stimuli().get(trial));
            usual.standardise(rows[1], heldOut.stimuli().get(trial));
            for (int cell = 0; cell < rows[0].length; cell++) {
                scored[trial][cell] = Double.isFinite(rows[0][cell] + rows[1][cell]);
            }
            both[0].setRow(trial, rows[0]);
            both[1].setRow(trial, rows[1]);
        }
        Matrix nuisances = SplitHalfFit.nuisanceRegressors(heldOut);
        Cholesky solver = Cholesky.of(Algebra.gram(nuisances).addToDiagonal(1e-6 * (scored.length + 1)));
        for (Matrix values : both) {
            centre(values, scored);
            Algebra.addProduct(values, -1, nuisances, false, solver.solve(nuisances.transposeTimes(values)), false);
        }
        int[] groups = heldOut.groupLabels();
        HeldOutTest test = new HeldOutTest(Arrays.stream(groups).max().orElse(-1) + 1);
        for (int trial = 0; trial < scored.length; trial++) {
            test.add(groups[trial], both[0].row(trial), both[1].row(trial), scored[trial]);
        }
        return Vectors.sum(test.plainErrors) > 1e-6 ? Optional.of(test) : Optional.empty();
    }

    /** In place: about each cell's mean over its scored entries, and 0 for the others. */
    private static void centre(Matrix values, boolean[][] scored) {
        int cells = values.columns();
        double[] entries = values.data();
        double[] sums = new double[cells];
        double[] counts = new double[cells];
        for (int trial = 0; trial < scored.length; trial++) {
            for (int cell = 0; cell < cells; cell++) {
                sums[cell] += scored[trial][cell] ? entries[trial * cells + cell] : 0;
                counts[cell] += scored[trial][cell] ? 1 : 0;
            }
        }
        for (int trial = 0; trial < scored.length; trial++) {
            for (int cell = 0; cell < cells; cell++) {
                entries[trial * cells + cell] =
                        scored[trial][cell] ? entries[trial * cells + cell] - sums[cell] / counts[cell] : 0;
            }
        }
    }

    public int groupCount() {
        return fitErrors.length;
    }

    /** The fit's squared error over that of the model with no coupling; below 1 the coupling predicts something. */
    public double errorRatio() {
        return Vectors.sum(fitErrors) / Vectors.sum(plainErrors);
    }

    /** Taking groups as independent; NaN for a single group. */
    public double errorRatioStandardError() {
        double[] misses = fitErrors.clone();
        Vectors.addScaled(misses, -errorRatio(), plainErrors);
        return groupCount() < 2
                ? Double.NaN
                : Math.sqrt(Vectors.dot(misses, misses) * groupCount() / (groupCount() - 1)) / Vectors.sum(plainErrors);
    }

    /** Whether the ratio lies two standard errors below 1, or more of them where the groups are few. */
    public boolean beatsNoCoupling() {
        return errorRatio() + (2 + 3.0 / groupCount()) * errorRatioStandardError() < 1;
    }

    /** For responses binned by their prediction: the mean prediction. NaN for a bin with few. */
    public double[] binnedPredictions() {
        return binMeans(binPredicted);
    }

    /** The mean measured response in each bin. */
    public double[] binnedResponses() {
        return binMeans(binMeasured);
    }

    /** The standard errors of {@link #binnedResponses}, taking responses as independent. */
    public double[] binnedStandardErrors() {
        double[] means = binnedResponses();
        double[] squares = binMeans(binSquares);
        return Vectors.of(
                means.length, bin -> Math.sqrt(Math.max(0, squares[bin] - means[bin] * means[bin]) / binCounts[bin]));
    }

    private double[] binMeans(double[] sums) {
        return Vectors.of(sums.length, bin -> binCounts[bin] < LEAST_PER_BIN ? Double.NaN : sums[bin] / binCounts[bin]);
    }

    private void add(int group, double[] predicted, double[] measured, boolean[] scored) {
        for (int cell = 0; cell < measured.length; cell++) {
            double miss = measured[cell] - predicted[cell];
            if (scored[cell]) {
                fitErrors[group] += miss * miss;
                plainErrors[group] += measured[cell] * measured[cell];
                int found = Arrays.binarySearch(BIN_EDGES, predicted[cell]);
                int bin = found < 0 ? -found - 1 : found;
                binCounts[bin]++;
                binPredicted[bin] += predicted[cell];
                binMeasured[bin] += measured[cell];
                binSquares[bin] += measured[cell] * measured[cell];
            }
        }
    }
}
