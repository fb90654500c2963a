package org.activestim.linalg;

import org.activestim.task.Internal;

/**
 * Large operations at half the cost, where six digits are enough. Each operand is scaled to a largest entry near 1, so any
 * unit fits a float's range. Small operations are done in full precision, since they would gain nothing.
 */
@Internal
public final class SinglePrecision {
    /** The error of an eigenvalue, at most, as a share of the largest. */
    public static final double EIGENVALUE_ERROR = 3e-6;
    /** Below this in any dimension, the conversions cost what the arithmetic saves. */
    private static final int LEAST_SIDE = 384;

    private SinglePrecision() {}

    /** sum += factor * op(left) * right. */
    public static void addProduct(Matrix sum, double factor, Matrix left, boolean transposeLeft, Matrix right) {
        if (Math.min(Math.min(sum.rows(), sum.columns()), right.rows()) < LEAST_SIDE) {
            Algebra.addProduct(sum, factor, left, transposeLeft, right, false);
            return;
        }
        left.requireShape(transposeLeft ? right.rows() : sum.rows(), transposeLeft ? sum.rows() : right.rows());
        right.requireShape(right.rows(), sum.columns());
        double leftUnit = unit(left);
        double rightUnit = unit(right);
        double[] values = sum.data();
        float[] product = new float[values.length];
        Algebra.product(
                product,
                narrowed(left, leftUnit),
                transposeLeft,
                narrowed(right, rightUnit),
                false,
                sum.rows(),
                sum.columns(),
                right.rows());
        double scale = factor * leftUnit * rightUnit;
        for (int at = 0; at < values.length; at++) {
            values[at] += scale * product[at];
        }
    }

    /** op(left) * right. */
    public static Matrix product(Matrix left, boolean transposeLeft, Matrix right) {
        Matrix result = new Matrix(transposeLeft ? left.columns() : left.rows(), right.columns());
        addProduct(result, 1, left, transposeLeft, right);
        return result;
    }

    /** For many products with a few columns each. The matrix must not change meanwhile. */
    public static LinearMap hold(Matrix matrix) {
        return applies(Math.min(matrix.rows(), matrix.columns()))
                ? Algebra.kernels().hold(matrix)
                : LinearMap.of(matrix);
    }

    /** Whether {@link #eigen} is any less exact than {@link Algebra#eigen} at this size. */
    public static boolean applies(int size) {
        return size >= LEAST_SIDE;
    }

    public static Eigen eigen(Matrix symmetric) {
        symmetric.requireShape(symmetric.rows(), symmetric.rows());
        return applies(symmetric.rows()) ? Algebra.kernels().roughEigen(symmetric) : Algebra.eigen(symmetric);
    }

    static double unit(Matrix matrix) {
        double largest = Double.MIN_NORMAL;
        for (double value : matrix.values) {
            if (value > largest || -value > largest) {
                largest = Math.abs(value);
            }
        }
        return largest;
    }

    static float[] narrowed(Matrix matrix, double unit) {
        double[] values = matrix.values;
        double inverse = 1 / unit;
        float[] narrow = new float[values.length];
        for (int at = 0; at < narrow.length; at++) {
            // Adding and taking a tiny number clears what would be subnormal, on which processors are very slow.
            narrow[at] = (float) (values[at] * inverse + 1e-3 - 1e-3);
        }
        return narrow;
    }
}
