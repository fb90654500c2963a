package org.activestim.estimate.bayes.nuisance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.RepeatedGroups;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/**
 * What happens whoever is targeted: z = F b, with b[k, i] ~ N(0, noise[i] / ridge[k]) and F from
 * {@link NuisanceRegressors}. Each ridge is learnt from all cells (automatic relevance determination, as in scikit-learn), so
 * a nuisance that is absent costs next to nothing. The effects are estimated with b integrated out, through
 * P = V^-1 - V^-1 F (F'V^-1 F + ridge)^-1 F'V^-1. Cost: trials x cells x regressors.
 */
@Internal
public final class NuisanceBaseline implements ModelTerm<TrialResiduals> {
    /** Below this completeness, a cell's own trials may differ too much from the average trial to stand for it. */
    private static final double PATCHY = 0.7;

    /** A prior this many times wider than the standard error is as good as flat. */
    private static final double FLAT = 1e6;

    /** Priors are flat until the effects are roughly known. */
    private static final int RIDGE_ROUND = 2;

    /** After that they follow the offset's, when its change is worth an eigendecomposition. */
    private static final double NOTICEABLE_LOG_CHANGE = 0.4;

    /** A slow regressor whose variance over the cells is this many standard errors above the noise gets so much wider a prior. */
    private static final double CLEAR_ERRORS = 3.5;

    private static final double LOOSENING = 20;
    /** In squared standard errors: more than a prior that was loosened by chance. */
    private static final double CLEAR_WIDTH = 1.25 * LOOSENING;

    public final NuisanceRegressors regressors;

    /** Regressors x cells. */
    public final Matrix coefficients;

    public final Projection projection;
    private final int rounds;

    private NuisanceBaseline(NuisanceRegressors regressors, Matrix coefficients, Projection projection, int rounds) {
        this.regressors = regressors;
        this.coefficients = coefficients.freeze();
        this.projection = projection;
        this.rounds = rounds;
    }

    /** Each cell's mean. Where the effects are roughly known already, the priors are learnt sooner. */
    public static NuisanceBaseline start(Observations seen, boolean effectsAreKnown) {
        NuisanceRegressors regressors = new NuisanceRegressors(seen);
        Matrix coefficients = new Matrix(regressors.columns.columns(), seen.cellCount());
        coefficients.setRow(NuisanceRegressors.OFFSET, seen.cells.means);
        return new NuisanceBaseline(
                regressors,
                coefficients,
                new Projection(seen, regressors.columns, Vectors.filled(coefficients.rows(), FLAT), 0),
                effectsAreKnown ? RIDGE_ROUND - 1 : 0);
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        Algebra.addProduct(sum, factor, regressors.columns, false, coefficients, false);
    }

    /** What this adds to an earlier fit of the same trials; one product in place of two. */
    public NuisanceBaseline minus(NuisanceBaseline earlier) {
        return new NuisanceBaseline(
                regressors, coefficients.copy().addScaled(-1, earlier.coefficients), projection, rounds);
    }

    /** Whether some regressor moves the cells clearly, or may: true until the priors are learnt. */
    public boolean hasNuisances() {
        return IntStream.range(0, projection.widths.length)
                .anyMatch(row -> projection.information.get(row, row) > 0
                        ? projection.widths[row] > CLEAR_WIDTH
                        : row == NuisanceRegressors.OFFSET);
    }

    @Override
    public double degreesOfFreedom(int responder) {
        return projection.freedom;
    }

    @Override
    public NuisanceBaseline learn(TrialResiduals residuals) {
        Observations seen = residuals.seen;
        Projection used = residuals.misfitRatio == projection.misfitRatio
                ? projection
                : new Projection(seen, regressors.columns, projection.widths, residuals.misfitRatio);
        Matrix pulls = used.decorrelated
                .transposeTimes(residuals.weights.weigh(residuals.values.copy()))
                .scaleColumns(residuals.weights.inverseCompleteness());
        Algebra.addProduct(pulls, 1, used.information, false, coefficients, false);
        if (rounds >= RIDGE_ROUND) {
            double[] widths = likeliestWidths(used, pulls, residuals);
            double before = used.widths[NuisanceRegressors.OFFSET];
            double change = Math.log((1 + widths[NuisanceRegressors.OFFSET]) / (1 + before));
            used = rounds == RIDGE_ROUND || Math.abs(change) > NOTICEABLE_LOG_CHANGE
                    ? new Projection(seen, regressors.columns, widths, used.misfitRatio)
                    : used;
        }
        Matrix learnt = used.covariance.times(pulls);
        double[] ridges = used.ridges;
        Parallel.forEach(seen.cellCount(), cell -> {
            if (!seen.cells.varies(cell) || residuals.weights.completeness[cell] < PATCHY) {
                double[] own =
                        seen.cells.varies(cell) ? ofPatchyCell(cell, residuals, ridges) : coefficients.column(cell);
                IntStream.range(0, own.length).forEach(row -> learnt.set(row, cell, own[row]));
            }
        });
        return new NuisanceBaseline(regressors, learnt, used, rounds + 1);
    }

    /** The variance of each coefficient over the cells, in squared standard errors, or what any one cell clearly needs. */
    private static double[] likeliestWidths(Projection now, Matrix pulls, TrialResiduals residuals) {
        int[] cells = residuals.seen.cells.varying;
        double[] marginal = residuals.noise.marginalVariances();
        Matrix loose = Cholesky.of(now.information
                        .copy()
                        .addScaled(1, Matrix.ofDiagonal(now.ridges(Vectors.filled(pulls.rows(), 100)))))
                .inverse();
        Matrix free = loose.times(pulls);
        double chance = 2 * Math.log(cells.length + 1.0) + 12;
        return Vectors.of(pulls.rows(), row -> {
            double[] squares = Vectors.of(
                    cells.length,
                    at -> Math.pow(free.get(row, cells[at]), 2)
                            * residuals.weights.completeness[cells[at]]
                            / (marginal[cells[at]] * loose.get(row, row)));
            double excess = Math.max(Vectors.mean(squares) - 1, 0) + Math.sqrt(2.0 / cells.length);
            double largest = Arrays.stream(squares).max().orElse(0);
            // Drift has the same shape in many cells, so what shrinking left of it would add up to a false mode.
            boolean isClearDrift =
                    row > NuisanceRegressors.AMOUNT && excess > CLEAR_ERRORS * Math.sqrt(2.0 / cells.length);
            double width = Math.max(
                            isClearDrift ? LOOSENING * Math.max(excess, 1) : excess, largest > chance ? largest / 4 : 0)
                    * loose.get(row, row)
                    * now.information.get(row, row);
            return Math.min(width + 1 / FLAT, FLAT);
        });
    }

    private double[] ofPatchyCell(int cell, TrialResiduals residuals, double[] ridges) {
        double[] weights = residuals.weights.of(cell);
        int[] present = IntStream.range(0, weights.length)
                .filter(trial -> weights[trial] > 0)
                .toArray();
        double[] roots = Vectors.of(present.length, row -> Math.sqrt(weights[present[row]]));
        Matrix rows = regressors.columns.selectRows(present).scaleRows(roots);
        Matrix information = Algebra.gram(rows);
        double[] pull = rows.transposeTimes(
                Vectors.of(present.length, row -> roots[row] * residuals.values.get(present[row], cell)));
        Vectors.addScaled(pull, 1, information.times(coefficients.column(cell)));
        // A cell seen only for a while cannot fix the slow terms; one trial's worth of prior keeps them in bounds.
        double[] firm = Vectors.of(ridges.length, row -> ridges[row] + (row == NuisanceRegressors.OFFSET ? 0 : 1));
        return Cholesky.of(information.addScaled(1, Matrix.ofDiagonal(firm))).solve(pull);
    }

    /** The operator P, for one set of priors and one ratio of misfit to noise. */
    public static final class Projection {
        final double misfitRatio;

        /** Regressors x regressors: the posterior covariance of b, in units of the noise. */
        public final Matrix covariance;

        private final RepeatedGroups groups;
        private final double[] widths;
        private final double[] ridges;
        private final Matrix decorrelated;
        private final Matrix information;
        private final double freedom;

        private Projection(Observations seen, Matrix columns, double[] widths, double misfitRatio) {
            groups = seen.groups;
            this.widths = widths;
            this.misfitRatio = misfitRatio;
            decorrelated = groups.decorrelate(columns.copy(), misfitRatio);
            information = columns.transposeTimes(decorrelated);
            ridges = ridges(widths);
            covariance = Cholesky.of(information.copy().addScaled(1, Matrix.ofDiagonal(ridges)))
                    .inverse();
            freedom = covariance.dot(information);
        }

        private double[] ridges(double[] priorWidths) {
            return Vectors.of(
                    priorWidths.length,
                    row -> information.get(row, row) > 0 ? information.get(row, row) / priorWidths[row] : FLAT * FLAT);
        }

        /** X'PX. */
        public DesignGram gram(DesignMatrix design) {
            Matrix shared = design.transposeTimes(decorrelated);
            Matrix gram = groups.gram(design, misfitRatio);
            Algebra.addProduct(gram, -1, shared.times(covariance), false, shared, true);
            double width = Math.max(widths[NuisanceRegressors.OFFSET], widths[NuisanceRegressors.LIGHT]);
            return new DesignGram(gram, design, width / (1 + width));
        }

        /** X'P times responses, given as residuals about {@code coefficients}, which this uses up. */
        public Matrix pulls(DesignMatrix design, Matrix residuals, Matrix coefficients) {
            Matrix unsettled = decorrelated
                    .transposeTimes(residuals)
                    .addScaled(-1, coefficients.copy().scaleRows(ridges));
            Matrix pulls = design.transposeTimes(groups.decorrelate(residuals, misfitRatio));
            Algebra.addProduct(
                    pulls, -1, design.transposeTimes(decorrelated), false, covariance.times(unsettled), false);
            return pulls;
        }
    }
}
