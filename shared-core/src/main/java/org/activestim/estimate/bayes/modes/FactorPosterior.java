package org.activestim.estimate.bayes.modes;

import org.activestim.estimate.bayes.data.FactorCovariance;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * The Gaussian posterior of one side's cells x modes matrix: its mean M, and the moments M' K M and E[(F - M)' K (F - M)] under
 * that side's metric K, which are all that the other side needs. Immutable.
 */
@Internal
public final class FactorPosterior {
    /** Both sides update the modes' priors, so each takes half a step. */
    private static final double PRIOR_DAMPING = 2;

    /** Without it, a mode that the data do not determine at all would get the prior 0 / 0. */
    private static final double PRIOR_INERTIA = 1;

    public final Matrix mean;

    /** mean' * metric * mean. */
    final Matrix moment;

    /** What the uncertainty adds to that moment. */
    final Matrix spread;

    /** The prior covariance of a row, for a cell of unit scale. */
    final Matrix prior;

    FactorPosterior(Matrix mean, Matrix moment, Matrix spread, Matrix prior) {
        this.mean = mean;
        this.moment = moment;
        this.spread = spread;
        this.prior = prior;
    }

    /** This factor times {@code change}. */
    FactorPosterior times(Matrix change) {
        return new FactorPosterior(
                mean.times(change), congruent(moment, change), congruent(spread, change), congruent(prior, change));
    }

    /** With the moment taken under another side's metric. */
    FactorPosterior on(FactorCovariance side) {
        return new FactorPosterior(mean, side.moment(mean), spread, prior);
    }

    /** With further modes, which are certain and independent of the others. */
    FactorPosterior plus(Matrix columns, double[] priorVariances, FactorCovariance side) {
        int known = mean.columns();
        int all = known + columns.columns();
        Matrix joined = Matrix.sideBySide(mean, columns);
        return new FactorPosterior(
                joined,
                side.moment(joined),
                Matrix.of(all, all, (row, column) -> Math.max(row, column) < known ? spread.get(row, column) : 0),
                Matrix.of(
                        all,
                        all,
                        (row, column) -> Math.max(row, column) < known
                                ? prior.get(row, column)
                                : row == column ? priorVariances[row - known] : 0));
    }

    /** The axes in which this factor's prior is the identity and its posterior has independent columns. */
    Axes axes(Matrix otherMoment) {
        Eigen eigen = Algebra.eigen(prior);
        double[] values = eigen.values();
        Matrix root = eigen.vectors()
                .copy()
                .scaleColumns(Vectors.of(values.length, mode -> Math.sqrt(Math.max(values[mode], 0))));
        return new Axes(root, otherMoment);
    }

    /**
     * The posterior given the other factor, expressed in {@code axes}. The mean allows for the other factor's
     * uncertainty, as in variational Bayes. The variance does not (the Thouless-Anderson-Palmer correction): counting
     * it there too makes intervals narrow and kills weak modes that the data do show.
     */
    static FactorPosterior given(FactorPosterior other, Matrix targets, Axes axes, FactorCovariance side) {
        Axes full = new Axes(axes.change, other.moment.copy().addScaled(1, other.spread));
        Matrix[] solved = side.solveWithMoment(targets.times(full.change), full.strengths);
        Matrix mean = solved[0].timesTranspose(full.rotation);
        double[] spreads = Vectors.of(axes.strengths.length, mode -> side.spread(axes.strengths[mode]));
        return new FactorPosterior(
                mean,
                congruent(solved[1], full.rotation.transposed()),
                Matrix.ofDiagonal(spreads),
                learntPrior(mean, spreads, axes, side));
    }

    /** MacKay's update: the size that the data gave each mode over the number of entries that they determine. */
    private static Matrix learntPrior(Matrix mean, double[] spreads, Axes axes, FactorCovariance side) {
        double[] scales = side.scales();
        double[] determined = Vectors.of(spreads.length, mode -> spreads[mode] * axes.strengths[mode]);
        double[] steps =
                Vectors.of(spreads.length, mode -> 1 / Math.sqrt(PRIOR_DAMPING * (determined[mode] + PRIOR_INERTIA)));
        return Algebra.gram(mean.copy().scaleRows(Vectors.of(scales.length, cell -> 1 / Math.sqrt(scales[cell]))))
                .addScaled(-1, Matrix.ofDiagonal(determined))
                .scaleRows(steps)
                .scaleColumns(steps)
                .addToDiagonal(1);
    }

    private static Matrix congruent(Matrix symmetric, Matrix change) {
        return change.transposeTimes(symmetric.times(change));
    }

    /** A basis for the modes: change' * moment * change = diag(strengths), with change = root * rotation. */
    static final class Axes {
        final Matrix rotation;
        final Matrix change;
        final double[] strengths;

        Axes(Matrix root, Matrix moment) {
            Eigen eigen = Algebra.eigen(congruent(moment, root));
            double[] values = eigen.values();
            rotation = eigen.vectors();
            change = root.times(rotation);
            strengths = Vectors.of(values.length, mode -> Math.max(values[mode], 0));
        }
    }
}
