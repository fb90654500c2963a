package org.activestim.results.analysis;

import java.util.Arrays;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Least squares for y[i, j] = slope x[i, j] + f(distance) + sender[j] + responder[i], where f is a broken line in the
 * logarithm of distance. The controls are taken out of x and y, and the slope's variance allows for pairs that share a cell.
 *
 * <p>The controls are removed by backfitting, a few sweeps that are each linear in the pairs.
 */
@Internal
public final class PairRegression {
    /** What x describes. A control that would absorb x itself is left out. */
    public enum Subject {
        PAIR,
        DISTANCE,
        SENDER,
        RESPONDER
    }

    private static final int SWEEPS = 12;

    /** With less of its variance left than this, x is one of the controls in disguise. */
    private static final double LEAST_LEFT = 1e-3;

    private static final double LEAST_CELLS = 3;

    private final PairSample pairs;
    private final Subject subject;
    private final Cholesky knotGram;
    private final double[] left;
    private final double squares;
    private final double cells;
    private final boolean isTestable;

    PairRegression(PairSample pairs, double[] x, Subject subject) {
        this.pairs = pairs;
        this.subject = subject;
        Matrix gram = new Matrix(PairSample.KNOTS, PairSample.KNOTS);
        for (int at = 0; at < x.length; at++) {
            int knot = pairs.knots[at];
            double far = pairs.alongBand[at];
            gram.add(knot, knot, (1 - far) * (1 - far));
            gram.add(knot, knot + 1, far * (1 - far));
            gram.add(knot + 1, knot, far * (1 - far));
            gram.add(knot + 1, knot + 1, far * far);
        }
        knotGram = Cholesky.of(gram.addToDiagonal(1e-6));
        left = controlled(x);
        squares = Vectors.dot(left, left);
        double[] weights = Vectors.of(x.length, at -> left[at] * left[at]);
        cells = Math.min(effectiveCount(pairs.senders, weights), effectiveCount(pairs.responders, weights));
        double mean = Vectors.mean(x);
        double whole = Arrays.stream(x).map(value -> Math.pow(value - mean, 2)).sum();
        isTestable = squares > LEAST_LEFT * whole && whole > 0 && cells >= LEAST_CELLS;
    }

    /** How many cells really carry the slope, which sets the degrees of freedom. */
    private double effectiveCount(int[] cellOfPair, double[] weights) {
        double[] byCell = PairSample.sums(cellOfPair, pairs.rois.size(), weights);
        return squares * squares / Vectors.dot(byCell, byCell);
    }

    /** What the controls leave of these values. */
    double[] controlled(double[] values) {
        double[] rest = values.clone();
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            if (subject != Subject.SENDER) {
                removeMeans(rest, pairs.senders);
            }
            if (subject != Subject.RESPONDER) {
                removeMeans(rest, pairs.responders);
            }
            if (subject != Subject.DISTANCE) {
                removeDistance(rest);
            }
        }
        return rest;
    }

    private void removeMeans(double[] values, int[] cellOfPair) {
        double[] sums = PairSample.sums(cellOfPair, pairs.rois.size(), values);
        int[] counts = new int[sums.length];
        for (int cell : cellOfPair) {
            counts[cell]++;
        }
        for (int at = 0; at < values.length; at++) {
            values[at] -= sums[cellOfPair[at]] / counts[cellOfPair[at]];
        }
    }

    private void removeDistance(double[] values) {
        double[] pulls = new double[PairSample.KNOTS];
        for (int at = 0; at < values.length; at++) {
            pulls[pairs.knots[at]] += (1 - pairs.alongBand[at]) * values[at];
            pulls[pairs.knots[at] + 1] += pairs.alongBand[at] * values[at];
        }
        double[] heights = knotGram.solve(pulls);
        for (int at = 0; at < values.length; at++) {
            double near = heights[pairs.knots[at]];
            values[at] -= near + pairs.alongBand[at] * (heights[pairs.knots[at] + 1] - near);
        }
    }

    /** {@code rest} is y, {@link #controlled}. */
    IntervalEstimate slope(double[] rest) {
        if (!isTestable) {
            return IntervalEstimate.UNKNOWN;
        }
        double slope = Vectors.dot(left, rest) / squares;
        double[] residuals = Vectors.of(rest.length, at -> rest[at] - slope * left[at]);
        double variance = Math.max(
                pairs.varianceOfSum(Vectors.of(rest.length, at -> left[at] * residuals[at])), usualVariance(residuals));
        double error = Math.sqrt(variance * cells / (cells - 1)) / squares;
        TDistribution student = new TDistribution(null, cells - 1);
        double reach = student.inverseCumulativeProbability(1 - IntervalEstimate.LEVEL / 2) * error;
        return new IntervalEstimate(
                slope,
                slope - reach,
                slope + reach,
                error > 0 ? 2 * student.cumulativeProbability(-Math.abs(slope) / error) : 1);
    }

    /** Clear effects are rare, so the few pairs that carry x may hold none, and seem to have no scatter at all. */
    private double usualVariance(double[] residuals) {
        int count = residuals.length;
        double[] scatter =
                PairSample.sums(pairs.knots, PairSample.KNOTS, Vectors.of(count, at -> residuals[at] * residuals[at]));
        double[] sizes = PairSample.sums(pairs.knots, PairSample.KNOTS, Vectors.filled(count, 1));
        return Vectors.sum(
                Vectors.of(count, at -> left[at] * left[at] * scatter[pairs.knots[at]] / sizes[pairs.knots[at]]));
    }
}
