package org.activestim.linalg;

import org.jspecify.annotations.Nullable;

/** The seam between ActiveStim and a linear-algebra library. Shapes are checked, and not empty, on arrival. */
interface Kernels {
    String name();

    /** The most threads that one operation may take from now on, in a library that has any. */
    default void useThreads(int count) {}

    /** sum += factor * op(left) * op(right). */
    void addProduct(
            Matrix sum, double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight);

    /** result = op(left) * op(right), in single precision, for a rows x columns result. */
    void product(
            float[] result,
            float[] left,
            boolean transposeLeft,
            float[] right,
            boolean transposeRight,
            int rows,
            int columns,
            int inner);

    /** matrix' * matrix. */
    Matrix gram(Matrix matrix);

    Eigen eigen(Matrix symmetric);

    /** To single precision at least. */
    default Eigen roughEigen(Matrix symmetric) {
        return eigen(symmetric);
    }

    /** For many products, to single precision at least. The matrix must not change meanwhile. */
    default LinearMap hold(Matrix matrix) {
        return LinearMap.of(matrix);
    }

    Svd svd(Matrix matrix);

    /** The lower triangle L with L L' = symmetric, or null when it is not positive definite. */
    @Nullable
    Matrix cholesky(Matrix symmetric);

    /** op(lower)^-1 * right. */
    Matrix solveTriangular(Matrix lower, boolean transpose, Matrix right);

    /** (lower * lower')^-1. */
    Matrix inverseFromCholesky(Matrix lower);
}
