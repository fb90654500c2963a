package org.activestim.dynamics.regression;

import java.util.Arrays;
import org.activestim.dynamics.frames.MatrixBlocks;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/**
 * The low-rank model's penalised squared error, as a function of the source factors V alone:
 *
 * <pre>L(V) = min over D, U of sum over t of |y(t) - sum over blocks b of (diag(D_b) + U_b V_b') x_b(t)|^2 + penalty</pre>
 *
 * Given V, the rest is linear: each cell regresses on the features V'x, which all cells share, and on its own past. So
 * D and U are solved for exactly (variable projection). The value and the gradient each take O(k^2 d^2 r), however long
 * the recording is.
 */
@Internal
public final class LowRankLoss {
    /** For each block, cells x rank. */
    final Matrix[] sources;
    /** Cells x (blocks x rank): every block's U side by side. */
    final Matrix responders;

    final double[][] diagonals;
    public final double value;

    private final LaggedMoments moments;
    private final LaggedMoments.Response response;
    private final LowRankPenalty penalty;
    private final int rank;
    /** For each block, its products with all the shared features: cells x (blocks x rank). */
    private final Matrix[] withFeatures;

    public LowRankLoss(
            LaggedMoments moments, LaggedMoments.Response response, LowRankPenalty penalty, Matrix[] sources) {
        this.moments = moments;
        this.response = response;
        this.penalty = penalty;
        this.sources = sources;
        rank = sources[0].columns();
        int blocks = moments.blocks;
        withFeatures = new Matrix[blocks];
        Arrays.setAll(withFeatures, this::productsWithFeatures);
        Matrix whitener = Cholesky.of(featureGram()).whiten(Matrix.identity(blocks * rank));
        Matrix[] own = new Matrix[blocks];
        Arrays.setAll(own, block -> withFeatures[block].timesTranspose(whitener));
        Matrix[] targets = new Matrix[blocks];
        Arrays.setAll(targets, block -> response.cross[block].transposeTimes(sources[block]));
        Matrix weights = Matrix.sideBySide(targets).timesTranspose(whitener);
        diagonals = new double[blocks][moments.cells];
        double[] explained = new double[moments.cells];
        Parallel.forEach(moments.cells, cell -> explained[cell] = solveCell(cell, own, weights));
        responders = weights.times(whitener);
        value = response.sumOfSquares
                - Vectors.sum(explained)
                + Vectors.sum(Vectors.of(
                        blocks, block -> penalty.onSources[block] * sources[block].dot(withOwnFeatures(block))));
    }

    Matrix responders(int block) {
        return MatrixBlocks.columns(responders, block * rank, rank);
    }

    /** Half the gradient of {@link #value} in each block's V. */
    public Matrix[] gradient(Matrix[] workspace) {
        Parallel.forEach(moments.blocks, block -> writeDiagonalResidual(block, workspace[block]));
        Matrix[] gradient = new Matrix[moments.blocks];
        for (int block = 0; block < gradient.length; block++) {
            Matrix own = responders(block);
            gradient[block] = withFeatures[block]
                    .times(responders.transposeTimes(own))
                    .addScaled(penalty.onSources[block], withOwnFeatures(block));
            Algebra.addProduct(gradient[block], -1, workspace[block], false, own, false);
            Algebra.addProduct(gradient[block], penalty.ridges[block], sources[block], false, Algebra.gram(own), false);
        }
        return gradient;
    }

    /** Writes a block's products with what the diagonals leave unexplained, source x responder. */
    void writeDiagonalResidual(int block, Matrix residual) {
        int cells = moments.cells;
        double[] sum = residual.data();
        Arrays.fill(sum, 0);
        // Products with earlier blocks are stored responder x source, so they are summed that way and turned once.
        for (int other = 0; other < block; other++) {
            double[] product = moments.product(other, block).data();
            for (int responder = 0; responder < cells; responder++) {
                subtractScaled(sum, product, responder * cells, cells, diagonals[other][responder]);
            }
        }
        MatrixBlocks.transposeInPlace(residual);
        residual.addScaled(1, response.cross[block]);
        for (int other = block; other < moments.blocks; other++) {
            double[] product = moments.product(block, other).data();
            for (int source = 0; source < cells; source++) {
                subtractWeighted(sum, product, source * cells, diagonals[other]);
            }
        }
    }

    private static void subtractScaled(double[] sum, double[] term, int start, int length, double factor) {
        for (int index = start; index < start + length; index++) {
            sum[index] -= factor * term[index];
        }
    }

    private static void subtractWeighted(double[] sum, double[] term, int start, double[] factors) {
        for (int index = 0; index < factors.length; index++) {
            sum[start + index] -= factors[index] * term[start + index];
        }
    }

    private Matrix withOwnFeatures(int block) {
        return MatrixBlocks.columns(withFeatures[block], block * rank, rank);
    }

    private Matrix productsWithFeatures(int block) {
        Matrix[] parts = new Matrix[moments.blocks];
        Arrays.setAll(
                parts,
                other -> block <= other
                        ? moments.product(block, other).times(sources[other])
                        : moments.product(other, block).transposeTimes(sources[other]));
        return Matrix.sideBySide(parts);
    }

    private Matrix featureGram() {
        int size = moments.blocks * rank;
        Matrix gram = new Matrix(size, size);
        for (int block = 0; block < moments.blocks; block++) {
            Matrix rows = sources[block].transposeTimes(withFeatures[block]);
            System.arraycopy(rows.data(), 0, gram.data(), block * rank * size, rank * size);
            Matrix overlaps = Algebra.gram(sources[block]);
            for (int row = 0; row < rank; row++) {
                gram.add(block * rank + row, block * rank + row, penalty.onResponders[block]);
                for (int column = 0; column < rank; column++) {
                    gram.add(
                            block * rank + row,
                            block * rank + column,
                            penalty.ridges[block] * overlaps.get(row, column));
                }
            }
        }
        return gram;
    }

    /**
     * Finds one cell's diagonal entries by the Schur complement, turns its row of {@code weights} from products with
     * the whitened features into weights on them, and returns the sum of squares explained.
     */
    private double solveCell(int cell, Matrix[] own, Matrix weights) {
        int blocks = moments.blocks;
        double[] shared = weights.row(cell);
        double[][] rows = new double[blocks][];
        double[][] schur = new double[blocks][blocks];
        double[] right = new double[blocks];
        for (int block = 0; block < blocks; block++) {
            rows[block] = own[block].row(cell);
            right[block] = response.cross[block].get(cell, cell) - Vectors.dot(rows[block], shared);
            for (int other = 0; other <= block; other++) {
                schur[block][other] = moments.ownProduct(block, other, cell) - Vectors.dot(rows[block], rows[other]);
            }
            schur[block][block] += penalty.ridges[block];
        }
        double[] diagonal = solveSmall(schur, right);
        double explained = Vectors.dot(shared, shared) + Vectors.dot(diagonal, right);
        for (int block = 0; block < blocks; block++) {
            diagonals[block][cell] = diagonal[block];
            Vectors.addScaled(shared, -diagonal[block], rows[block]);
        }
        weights.setRow(cell, shared);
        return explained;
    }

    /** Cholesky in place on a lower triangle: thousands of tiny systems would spend their time calling LAPACK. */
    private static double[] solveSmall(double[][] lower, double[] right) {
        double[] solution = right.clone();
        for (int row = 0; row < right.length; row++) {
            for (int column = 0; column <= row; column++) {
                double rest = lower[row][column] - Vectors.dot(lower[row], 0, lower[column], 0, column);
                if (column < row) {
                    lower[row][column] = rest / lower[column][column];
                } else {
                    lower[row][row] = rest > 0 ? Math.sqrt(rest) : Double.POSITIVE_INFINITY;
                }
            }
            solution[row] = (solution[row] - Vectors.dot(lower[row], 0, solution, 0, row)) / lower[row][row];
        }
        for (int row = right.length - 1; row >= 0; row--) {
            solution[row] /= lower[row][row];
            for (int column = 0; column < row; column++) {
                solution[column] -= lower[row][column] * solution[row];
            }
        }
        return solution;
    }
}
