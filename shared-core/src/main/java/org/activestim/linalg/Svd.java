package org.activestim.linalg;

/** The thin singular value decomposition left * diag(values) * right', largest value first. */
public final class Svd {
    private final Matrix left;
    private final double[] values;
    private final Matrix right;

    Svd(Matrix left, double[] values, Matrix right) {
        this.left = left.freeze();
        this.values = values;
        this.right = right.freeze();
    }

    /** Left singular vectors, one in each column. */
    public Matrix left() {
        return left;
    }

    public double[] values() {
        return values.clone();
    }

    /** Right singular vectors, one in each column. */
    public Matrix right() {
        return right;
    }
}
