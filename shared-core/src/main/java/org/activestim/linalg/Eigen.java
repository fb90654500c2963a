package org.activestim.linalg;

/** A symmetric matrix as V diag(values) V', largest value first. */
public final class Eigen {
    private final double[] values;
    private final Matrix vectors;

    /** From eigenvalues in any order and their eigenvectors as rows. */
    Eigen(double[] unordered, Matrix vectorRows) {
        int[] order = Indices.descending(unordered);
        values = Vectors.of(order.length, index -> unordered[order[index]]);
        vectors = vectorRows.selectRows(order).transposed().freeze();
    }

    /** From rising eigenvalues and their eigenvectors row after row, as LAPACK gives them. */
    Eigen(double[] rising, float[] vectorRows) {
        int size = rising.length;
        values = Vectors.of(size, index -> rising[size - 1 - index]);
        double[] columns = new double[vectorRows.length];
        for (int first = 0; first < size; first += Matrix.TILE) {
            int last = Math.min(first + Matrix.TILE, size);
            for (int entry = 0; entry < size; entry++) {
                for (int row = first; row < last; row++) {
                    columns[entry * size + size - 1 - row] = vectorRows[row * size + entry];
                }
            }
        }
        vectors = new Matrix(size, size, columns).freeze();
    }

    public double[] values() {
        return values.clone();
    }

    /** Orthonormal eigenvectors, one in each column. */
    public Matrix vectors() {
        return vectors;
    }
}
