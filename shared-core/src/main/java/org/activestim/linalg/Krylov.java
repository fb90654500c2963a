package org.activestim.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The largest eigenvalues of a symmetric matrix that is known only by its products, without a cubic step.
 *
 * <p>It solves B' A B v = value v in the orthonormal basis B of X, A X, A^2 X and so on, at one product for each block.
 */
public final class Krylov {
    private static final double LOST_SHARE = 1e-12;

    private Krylov() {}

    /**
     * Block Lanczos. Gives at most as many pairs as {@code start} has columns, after {@code depth} calls of
     * {@code product}, which multiplies the matrix by a block of columns.
     */
    public static Eigen largest(UnaryOperator<Matrix> product, Matrix start, int depth) {
        List<Matrix> blocks = new ArrayList<>();
        List<Matrix> images = new ArrayList<>();
        Matrix next = start;
        for (int step = 0; step < depth; step++) {
            Matrix block = orthonormal(orthonormal(next, blocks), blocks); // once is not enough in floating point
            if (block.columns() == 0) {
                break;
            }
            next = product.apply(block);
            blocks.add(block);
            images.add(next);
        }
        if (blocks.isEmpty()) {
            return new Eigen(new double[0], new Matrix(0, start.rows()));
        }
        Matrix basis = Matrix.sideBySide(blocks.toArray(new Matrix[0]));
        Eigen small = Algebra.eigen(basis.transposeTimes(Matrix.sideBySide(images.toArray(new Matrix[0]))));
        int[] wanted =
                IntStream.range(0, Math.min(start.columns(), basis.columns())).toArray();
        double[] values = small.values();
        return new Eigen(
                Vectors.of(wanted.length, index -> values[index]),
                basis.times(small.vectors().selectColumns(wanted)).transposed());
    }

    /** An orthonormal basis of what {@code block} adds to the earlier blocks. */
    private static Matrix orthonormal(Matrix block, List<Matrix> earlier) {
        Matrix rest = block.copy();
        double[] squares = Algebra.gram(rest).diagonal();
        rest.scaleColumns(Vectors.of(squares.length, index -> squares[index] > 0 ? 1 / Math.sqrt(squares[index]) : 0));
        for (Matrix known : earlier) {
            Algebra.addProduct(rest, -1, known, false, known.transposeTimes(rest), false);
        }
        Eigen overlap = Algebra.eigen(Algebra.gram(rest));
        double[] values = overlap.values();
        int[] kept = Indices.where(values.length, index -> values[index] > LOST_SHARE);
        return rest.times(overlap.vectors().selectColumns(kept))
                .scaleColumns(Vectors.of(kept.length, index -> 1 / Math.sqrt(values[index])));
    }
}
