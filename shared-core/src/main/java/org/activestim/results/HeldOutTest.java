package org.activestim.results;

import java.util.Arrays;
import java.util.Optional;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;

/**
 * How well a fit predicts groups that it never saw, against a model with no coupling, in which a cell that is not
 * targeted always gives its mean response. Only such cells are scored, each in units of its own variance.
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
        UntargetedResponses usual = new UntargetedResponses(training);
        int[] groups = heldOut.groupLabels();
        HeldOutTest test = new HeldOutTest(Arrays.stream(groups).max().orElse(-1) + 1);
        Matrix ofEachTarget = fitted.effects().transposed();
        double[] offset = fitted.offset();
        for (int trial = 0; trial < heldOut.count(); trial++) {
            Stimulus stimulus = heldOut.stimuli().get(trial);
            double[] predicted = stimulus.combineRows(ofEachTarget);
            Vectors.addScaled(predicted, 1, offset);
            double[] measured = heldOut.responses().row(trial);
            usual.standardise(predicted, stimulus);
            usual.standardise(measured, stimulus);
            test.add(groups[trial], predicted, measured);
        }
        return Vectors.sum(test.plainErrors) > 0 ? Optional.of(test) : Optional.empty();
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

    /** Whether the ratio lies two standard errors below 1. */
    public boolean beatsNoCoupling() {
        return errorRatio() + 2 * errorRatioStandardError() < 1;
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

    private void add(int group, double[] predicted, double[] measured) {
        for (int cell = 0; cell < measured.length; cell++) {
            double miss = measured[cell] - predicted[cell];
            if (!Double.isNaN(miss)) {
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
