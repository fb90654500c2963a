package org.activestim.dynamics.frames;

import java.util.Arrays;
import org.activestim.linalg.Matrix;
import org.activestim.task.Internal;

/** Arithmetic on lists of matrices, and the moves between a list and one wide matrix. */
@Internal
public final class MatrixBlocks {
    private static final int TILE = 32;

    private MatrixBlocks() {}

    public static Matrix columns(Matrix matrix, int first, int count) {
        Matrix part = new Matrix(matrix.rows(), count);
        for (int row = 0; row < matrix.rows(); row++) {
            System.arraycopy(matrix.data(), row * matrix.columns() + first, part.data(), row * count, count);
        }
        return part;
    }

    public static Matrix[] zeros(int count, int rows, int columns) {
        Matrix[] zeros = new Matrix[count];
        Arrays.setAll(zeros, index -> new Matrix(rows, columns));
        return zeros;
    }

    public static Matrix[] copy(Matrix[] parts) {
        return Arrays.stream(parts).map(Matrix::copy).toArray(Matrix[]::new);
    }

    /** In place: sum += factor * term. */
    public static Matrix[] addScaled(Matrix[] sum, double factor, Matrix[] term) {
        for (int part = 0; part < sum.length; part++) {
            sum[part].addScaled(factor, term[part]);
        }
        return sum;
    }

    public static double dot(Matrix[] left, Matrix[] right) {
        double sum = 0;
        for (int part = 0; part < left.length; part++) {
            sum += left[part].dot(right[part]);
        }
        return sum;
    }

    public static void transposeInPlace(Matrix square) {
        double[] data = square.data();
        int size = square.rows();
        for (int first = 0; first < size; first += TILE) {
            int last = Math.min(first + TILE, size);
            for (int column = 0; column < last; column++) {
                for (int row = Math.max(first, column + 1); row < last; row++) {
                    double below = data[row * size + column];
                    data[row * size + column] = data[column * size + row];
                    data[column * size + row] = below;
                }
            }
        }
    }
}
