package org.activestim.dynamics.regression;

import java.util.Arrays;
import java.util.Random;
import org.activestim.dynamics.frames.MatrixBlocks;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * Approximates the Gram matrix of the activity's k blocks, or of the stimuli's, as a Kronecker product:
 *
 * <pre>S_ab = L_ab C, with C the mean of S_aa over the lags, and L_ab in proportion to tr(C^-1 S_ab)</pre>
 *
 * That takes O(d^3) to invert and O(k d^2 r) to apply, and it holds what makes the low-rank problem stiff: successive
 * frames are nearly alike.
 */
final class KroneckerPreconditioner {
    private static final int POWER_STEPS = 3;
    private static final double LAG_DAMPING = 1e-3;

    private final int firstBlock;
    private final int order;
    private final Matrix whitener;
    private final Matrix cellInverse;
    private final Matrix lags;
    private final double directions;

    KroneckerPreconditioner(LaggedMoments moments, int firstBlock, double ridge) {
        this.firstBlock = firstBlock;
        order = moments.order;
        Matrix cells = new Matrix(moments.cells, moments.cells).addToDiagonal(ridge);
        for (int block = firstBlock; block < firstBlock + order; block++) {
            cells.addScaled(1.0 / order, moments.product(block, block));
        }
        whitener = Cholesky.of(cells).whiten(Matrix.identity(moments.cells));
        cellInverse = Algebra.gram(whitener);
        lags = Matrix.of(
                order,
                order,
                (row, column) -> cellInverse.dot(
                        moments.product(firstBlock + Math.min(row, column), firstBlock + Math.max(row, column))));
        directions = Math.max(Vectors.mean(lags.diagonal()), 1e-9);
        lags.scale(1 / directions).addToDiagonal(LAG_DAMPING);
    }

    /** How many independent directions these regressors span: for stimuli, at most the number of groups. */
    double directions() {
        return directions;
    }

    /** Writes each block's V: the strongest source directions of an approximate full-rank fit to the residuals. */
    void writeStart(Matrix[] sources, Matrix[] residuals, int rank, Random random) {
        Matrix lagInverse = Cholesky.of(lags).inverse();
        int cells = whitener.rows();
        for (int lag = 0; lag < order; lag++) {
            Matrix alone = new Matrix(cells, cells);
            for (int other = 0; other < order; other++) {
                alone.addScaled(lagInverse.get(lag, other), residuals[firstBlock + other]);
            }
            Matrix whitened = whitener.times(alone);
            Matrix strongest = Matrix.of(cells, Math.min(cells, rank + 5), (row, column) -> random.nextGaussian());
            for (int step = 0; step < POWER_STEPS; step++) {
                strongest = Algebra.svd(whitened.times(whitened.transposeTimes(strongest)))
                        .left();
            }
            sources[firstBlock + lag] = whitener.transposeTimes(MatrixBlocks.columns(strongest.copy(), 0, rank));
        }
    }

    /** In place: divides these blocks of a gradient by the approximate Hessian in V, at the given U. */
    void precondition(Matrix[] gradient, Matrix responders, LowRankPenalty penalty) {
        int rank = gradient[0].columns();
        Matrix overlaps = Algebra.gram(MatrixBlocks.columns(responders, firstBlock * rank, order * rank));
        Matrix hessian = Matrix.of(
                order * rank,
                order * rank,
                (row, column) -> lags.get(row / rank, column / rank) * overlaps.get(row, column));
        hessian.addToDiagonal(penalty.onSources[firstBlock] + 1e-9 * Vectors.mean(hessian.diagonal()) + 1e-100);
        Matrix joined = Matrix.sideBySide(Arrays.copyOfRange(gradient, firstBlock, firstBlock + order));
        Matrix step = cellInverse.times(joined).times(Cholesky.of(hessian).inverse());
        for (int lag = 0; lag < order; lag++) {
            gradient[firstBlock + lag] = MatrixBlocks.columns(step, lag * rank, rank);
        }
    }
}
