package org.activestim.estimate.bayes.nuisance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.PiecewiseLinear;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Sums that saturate, or need a threshold: z = input + bend(input), a single-index model. A cell's bend is a linear spline
 * with three knots, under a Gaussian prior on its changes of slope, and is made orthogonal to the input: the effects stay
 * the mean slopes over the groups that were used. The prior's width is chosen by five-fold cross-validation over groups, and
 * is zero unless the gain is clear. Cost: trials x the cells with much input.
 */
@Internal
public final class ResponseSaturation implements ModelTerm<TrialResiduals> {
    public static final ResponseSaturation NONE = new ResponseSaturation(new Bend[0], new Matrix(0, 0));

    private static final double[] WIDTHS = {0.15, 0.4, 1};
    private static final int FOLDS = 5;
    private static final int LEAST_GROUPS = 20;
    public static final int KNOTS = 3;

    /** No bend could show in a cell whose input has less than this share of its noise's variance. */
    private static final double LEAST_INPUT = 0.2;

    private static final double LEAST_Z = 3;

    /** For each cell, or empty. */
    private final @Nullable Bend[] bends;

    private final Matrix prediction;

    /** A line through these points, continued beyond its ends. */
    public static final class Bend {
        public final double[] inputs;
        public final double[] values;

        Bend(double[] inputs, double[] values) {
            this.inputs = inputs;
            this.values = values;
        }

        /** The variance of the slope about 1, over inputs that are Gaussian. */
        public double slopeVariance() {
            double[] shares = {0.16, 0.34, 0.34, 0.16};
            return Vectors.dot(
                    shares,
                    Vectors.of(
                            shares.length,
                            part -> Math.pow(
                                    (values[part + 1] - values[part]) / (inputs[part + 1] - inputs[part]), 2)));
        }
    }

    private ResponseSaturation(@Nullable Bend[] bends, Matrix prediction) {
        this.bends = bends;
        this.prediction = prediction;
    }

    public boolean isPresent() {
        return this != NONE;
    }

    @Nullable
    public Bend of(int cell) {
        return cell < bends.length ? bends[cell] : null;
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        if (this != NONE) {
            sum.addScaled(factor, prediction);
        }
    }

    @Override
    public double degreesOfFreedom(int responder) {
        return of(responder) == null ? 0 : KNOTS;
    }

    @Override
    public ResponseSaturation learn(TrialResiduals residuals) {
        Observations seen = residuals.seen;
        if (seen.groups.count() < LEAST_GROUPS) {
            return NONE;
        }
        double[] means = residuals.input.columnMeans();
        double[] squares = residuals.input.columnSquares();
        SplineSums[] splines = Arrays.stream(seen.cells.varying)
                .filter(cell -> squares[cell] / seen.trialCount() - means[cell] * means[cell]
                        > LEAST_INPUT * residuals.noise.variances[cell])
                .parallel()
                .mapToObj(cell -> new SplineSums(cell, residuals, this))
                .filter(spline -> spline.spread > 0)
                .toArray(SplineSums[]::new);
        double width = 0;
        double best = 0;
        for (double candidate : WIDTHS) {
            double[] gains = Arrays.stream(splines)
                    .mapToDouble(spline -> spline.heldOutGain(candidate))
                    .toArray();
            // Under no bend a cell's gain has a mean below 0, and a spread of at most that of a chi-square.
            if (Vectors.sum(gains) > Math.max(best, LEAST_Z * Math.sqrt(2.0 * KNOTS * gains.length))) {
                best = Vectors.sum(gains);
                width = candidate;
            }
        }
        if (width == 0) {
            return NONE;
        }
        @Nullable Bend[] learnt = new Bend[seen.cellCount()];
        for (SplineSums spline : splines) {
            learnt[spline.cell] = spline.bend(width);
        }
        return new ResponseSaturation(learnt, NONE.prediction).at(residuals.input, seen);
    }

    /** The same bends, predicting for other inputs. */
    public ResponseSaturation at(Matrix input, Observations seen) {
        return this == NONE
                ? NONE
                : new ResponseSaturation(bends, Matrix.of(input.rows(), input.columns(), (trial, cell) -> {
                    Bend bend = bends[cell];
                    return bend != null && seen.isLit(trial)
                            ? PiecewiseLinear.bendAt(bend.inputs, bend.values, input.get(trial, cell))
                            : 0;
                }));
    }

    /** One cell's normal equations, fold by fold, in the regressors 1, t and three hinges of t, its standardised input. */
    private static final class SplineSums {
        private static final int TERMS = KNOTS + 2;

        final int cell;
        final double spread;
        private final double centre;
        private final double[] range = {-KNOTS / 2.0, KNOTS / 2.0};
        private final double[][] sums = new double[FOLDS + 1][TERMS * (TERMS + 1)];

        SplineSums(int cell, TrialResiduals residuals, ResponseSaturation old) {
            this.cell = cell;
            Observations seen = residuals.seen;
            double[] inputs = residuals.input.column(cell);
            double[] weights = residuals.weights.of(cell);
            double noise = residuals.noise.variances[cell]
                    + Vectors.dot(residuals.noise.loadings.row(cell), residuals.noise.loadings.row(cell));
            for (int trial = 0; trial < weights.length; trial++) {
                double repeats = seen.groups.sizes[seen.groups.groupOf[trial]];
                weights[trial] *= seen.isLit(trial) ? 1 / (noise * (1 + residuals.misfitRatio * repeats)) : 0;
            }
            centre = Vectors.dot(weights, inputs) / Vectors.sum(weights);
            spread = Math.sqrt(Vectors.dot(
                            weights, Vectors.of(inputs.length, trial -> Math.pow(inputs[trial] - centre, 2)))
                    / Vectors.sum(weights));
            for (int trial = 0; trial < weights.length && spread > 0; trial++) {
                if (weights[trial] > 0) {
                    double t = (inputs[trial] - centre) / spread;
                    range[0] = Math.min(range[0], t);
                    range[1] = Math.max(range[1], t);
                    double response =
                            residuals.values.get(trial, cell) + (old == NONE ? 0 : old.prediction.get(trial, cell));
                    add(sums[seen.groups.groupOf[trial] % FOLDS], regressors(t), response, weights[trial]);
                }
            }
            IntStream.range(0, FOLDS).forEach(fold -> Vectors.addScaled(sums[FOLDS], 1, sums[fold]));
        }

        private static double[] regressors(double t) {
            return new double[] {1, t, t > -1 ? t + 1 : 0, t > 0 ? t : 0, t > 1 ? t - 1 : 0};
        }

        private static void add(double[] sums, double[] regressors, double response, double weight) {
            for (int row = 0, at = 0; row < TERMS; row++) {
                for (int column = 0; column < TERMS; column++) {
                    sums[at++] += weight * regressors[row] * regressors[column];
                }
                sums[at++] += weight * regressors[row] * response;
            }
        }

        /** By Gauss-Jordan elimination, which beats a library call at this size. A width of 0 gives the straight line. */
        private double[] solve(double[] equations, double width) {
            double[] rows = equations.clone();
            int step = TERMS + 1;
            for (int term = 0; term < TERMS; term++) {
                rows[term * step + term] +=
                        term < 2 ? 1e-9 * sums[FOLDS][0] : 1 / Math.pow(Math.max(width, 1e-9) * spread, 2);
            }
            for (int pivot = 0; pivot < TERMS; pivot++) {
                for (int row = 0; row < TERMS; row++) {
                    double factor = row == pivot ? 0 : rows[row * step + pivot] / rows[pivot * step + pivot];
                    for (int column = pivot; column < step; column++) {
                        rows[row * step + column] -= factor * rows[pivot * step + column];
                    }
                }
            }
            return Vectors.of(TERMS, term -> rows[term * step + TERMS] / rows[term * step + term]);
        }

        /** The fall in the held-out chi-square against a straight line. */
        double heldOutGain(double width) {
            double gain = 0;
            for (int fold = 0; fold < FOLDS; fold++) {
                double[] others = sums[FOLDS].clone();
                Vectors.addScaled(others, -1, sums[fold]);
                gain += explained(sums[fold], solve(others, width)) - explained(sums[fold], solve(others, 0));
            }
            return gain;
        }

        private static double explained(double[] equations, double[] solution) {
            double sum = 0;
            for (int row = 0; row < TERMS; row++) {
                sum += solution[row]
                        * (2 * equations[row * (TERMS + 1) + TERMS]
                                - Vectors.dot(equations, row * (TERMS + 1), solution, 0, TERMS));
            }
            return sum;
        }

        Bend bend(double width) {
            double[] coefficients = solve(sums[FOLDS], width);
            Vectors.addScaled(coefficients, -1, solve(sums[FOLDS], 0));
            double[] knots = {range[0], -1, 0, 1, range[1]};
            return new Bend(
                    Vectors.of(knots.length, knot -> centre + spread * knots[knot]),
                    Vectors.of(knots.length, knot -> Vectors.dot(coefficients, regressors(knots[knot]))));
        }
    }
}
