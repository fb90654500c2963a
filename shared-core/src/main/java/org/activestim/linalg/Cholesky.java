package org.activestim.linalg;

import java.util.Optional;

/**
 * A positive definite matrix as L L', for solving and inverting.
 *
 * <p>Factorising takes O(n^3), and each right-hand side O(n^2).
 */
public final class Cholesky {
    private final Matrix lower;

    private Cholesky(Matrix lower) {
        this.lower = lower.freeze();
    }

    /** Empty when the matrix is not positive definite. */
    public static Optional<Cholesky> attempt(Matrix symmetric) {
        symmetric.requireShape(symmetric.rows(), symmetric.rows());
        Matrix lower =
                symmetric.rows() == 0 ? new Matrix(0, 0) : Algebra.kernels().cholesky(symmetric);
        return Optional.ofNullable(lower).map(Cholesky::new);
    }

    /** For a matrix that is positive definite by construction. */
    public static Cholesky of(Matrix symmetric) {
        return attempt(symmetric).orElseThrow(() -> new ArithmeticException("The matrix is not positive definite"));
    }

    public Matrix lower() {
        return lower;
    }

    /** L^-1 * right, so that right' (L L')^-1 right is the result's Gram matrix. */
    public Matrix whiten(Matrix right) {
        return triangular(false, right);
    }

    /** (L L')^-1 * right. */
    public Matrix solve(Matrix right) {
        return triangular(true, whiten(right));
    }

    public double[] solve(double[] right) {
        return solve(new Matrix(right.length, 1, right.clone())).data();
    }

    public Matrix inverse() {
        return lower.rows() == 0 ? new Matrix(0, 0) : Algebra.kernels().inverseFromCholesky(lower);
    }

    public double logDeterminant() {
        return 2 * Vectors.sum(Vectors.of(lower.rows(), index -> Math.log(lower.get(index, index))));
    }

    private Matrix triangular(boolean transpose, Matrix right) {
        right.requireShape(lower.rows(), right.columns());
        return right.values.length == 0 ? right.copy() : Algebra.kernels().solveTriangular(lower, transpose, right);
    }
}
