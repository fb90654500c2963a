package org.activestim.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;

/** A single-precision copy in native memory, so that OpenBLAS can use it again and again without JNI copying it each time. */
final class NativeFloatMatrix implements LinearMap {
    private final FloatBuffer values;
    private final double unit;
    private final int rows;
    private final int columns;

    NativeFloatMatrix(Matrix matrix) {
        rows = matrix.rows();
        columns = matrix.columns();
        unit = SinglePrecision.unit(matrix);
        values = ByteBuffer.allocateDirect(Float.BYTES * matrix.values.length)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
        values.duplicate().put(SinglePrecision.narrowed(matrix, unit));
    }

    @Override
    public Matrix apply(boolean transpose, Matrix block) {
        int inner = transpose ? rows : columns;
        int width = block.columns();
        block.requireShape(inner, width);
        Matrix result = new Matrix(transpose ? columns : rows, width);
        if (width == 0) {
            return result;
        }
        // Each column has its own unit, since modes differ in size by many orders.
        double[] units = block.columnSquares();
        Arrays.setAll(units, column -> Math.sqrt(units[column]) + Double.MIN_NORMAL);
        float[] narrow =
                SinglePrecision.narrowed(block.copy().scaleColumns(Vectors.of(width, column -> 1 / units[column])), 1);
        float[] product = new float[result.values.length];
        try (NativeScratch scratch = NativeScratch.holding((narrow.length + product.length) / 2 + 2)) {
            FloatBuffer sums = scratch.copyOf(product);
            OpenBlasKernels.product(sums, values, transpose, scratch.copyOf(narrow), result.rows(), width, inner);
            sums.get(product);
        }
        for (int at = 0; at < product.length; at++) {
            result.values[at] = unit * product[at];
        }
        return result.scaleColumns(units);
    }
}
