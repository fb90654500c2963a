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

    public double[] values() {
        return values.clone();
    }

    /** Orthonormal eigenvectors, one in each column. */
    public Matrix vectors() {
        return vectors;
    }
}
