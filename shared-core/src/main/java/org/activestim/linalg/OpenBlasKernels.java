package org.activestim.linalg;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;

/**
 * OpenBLAS and its LAPACK. LAPACK is called column by column on our row-by-row storage, which it reads as the
 * transpose: that saves its own transposing copies.
 */
final class OpenBlasKernels implements Kernels {
    private static final int ROW_MAJOR = 101;
    private static final int COLUMN_MAJOR = 102;
    private static final int PLAIN = 111;
    private static final int TRANSPOSED = 112;
    private static final int LOWER = 122;
    private static final int NON_UNIT = 131;
    private static final int LEFT = 141;
    private static final byte OUR_LOWER = 'U';
    private static final int FEWEST_BAND_ROWS = 256;

    /** Throws a linkage error unless BLAS and LAPACK both load and answer rightly. */
    OpenBlasKernels() {
        Matrix probe = new Matrix(2, 2, new double[] {2, 1, 1, 2});
        if (!(Math.abs(eigen(gram(probe)).values()[0] - 9) < 1e-9)) {
            throw new UnsatisfiedLinkError("OpenBLAS gives wrong results on this processor");
        }
    }

    @Override
    public String name() {
        return "OpenBLAS";
    }

    @Override
    public void useThreads(int count) {
        openblas.blas_set_num_threads(count);
    }

    @Override
    public void addProduct(
            Matrix sum, double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight) {
        int inner = transposeLeft ? left.rows() : left.columns();
        if (NativeScratch.suits(sum, left, right)) {
            addThroughScratch(sum, factor, left, transposeLeft, right, transposeRight, 0, left.rows());
            return;
        }
        // Two tall operands with the same rows, such as trials, go through in bands of those rows.
        int band = transposeLeft && transposeRight
                ? 0
                : NativeScratch.rowsThatFit(transposeLeft ? sum : right, left, transposeLeft ? right : sum);
        if (band >= FEWEST_BAND_ROWS && band < left.rows()) {
            for (int from = 0; from < left.rows(); from += band) {
                addThroughScratch(
                        sum,
                        factor,
                        left,
                        transposeLeft,
                        right,
                        transposeRight,
                        from,
                        Math.min(band, left.rows() - from));
            }
            return;
        }
        openblas.cblas_dgemm(
                ROW_MAJOR,
                form(transposeLeft),
                form(transposeRight),
                sum.rows(),
                sum.columns(),
                inner,
                factor,
                left.values,
                left.columns(),
                right.values,
                right.columns(),
                1,
                sum.values,
                sum.columns());
    }

    /** The part of the product that comes from {@code count} stored rows of {@code left}. */
    private static void addThroughScratch(
            Matrix sum,
            double factor,
            Matrix left,
            boolean transposeLeft,
            Matrix right,
            boolean transposeRight,
            int from,
            int count) {
        int sumFrom = transposeLeft ? 0 : from;
        int sumRows = transposeLeft ? sum.rows() : count;
        boolean rightInBands = transposeLeft && !transposeRight;
        int rightRows = rightInBands ? count : right.rows();
        try (NativeScratch scratch =
                NativeScratch.holding(sumRows * sum.columns() + count * left.columns() + rightRows * right.columns())) {
            DoubleBuffer result = scratch.copyOf(sum, sumFrom, sumRows);
            openblas.cblas_dgemm(
                    ROW_MAJOR,
                    form(transposeLeft),
                    form(transposeRight),
                    sumRows,
                    sum.columns(),
                    transposeLeft ? count : left.columns(),
                    factor,
                    scratch.copyOf(left, from, count),
                    left.columns(),
                    scratch.copyOf(right, rightInBands ? from : 0, rightRows),
                    right.columns(),
                    1,
                    result,
                    sum.columns());
            result.get(sum.values, sumFrom * sum.columns(), sumRows * sum.columns());
        }
    }

    @Override
    public void product(
            float[] result,
            float[] left,
            boolean transposeLeft,
            float[] right,
            boolean transposeRight,
            int rows,
            int columns,
            int inner) {
        openblas.cblas_sgemm(
                ROW_MAJOR,
                form(transposeLeft),
                form(transposeRight),
                rows,
                columns,
                inner,
                1,
                left,
                transposeLeft ? rows : inner,
                right,
                transposeRight ? inner : columns,
                0,
                result,
                columns);
    }

    /** result = op(left) * right. */
    static void product(
            FloatBuffer result,
            FloatBuffer left,
            boolean transposeLeft,
            FloatBuffer right,
            int rows,
            int columns,
            int inner) {
        openblas.cblas_sgemm(
                ROW_MAJOR,
                form(transposeLeft),
                PLAIN,
                rows,
                columns,
                inner,
                1,
                left,
                transposeLeft ? rows : inner,
                right,
                columns,
                0,
                result,
                columns);
    }

    @Override
    public LinearMap hold(Matrix matrix) {
        return matrix.values.length < Integer.MAX_VALUE / Float.BYTES
                ? new NativeFloatMatrix(matrix)
                : LinearMap.of(matrix);
    }

    @Override
    public Matrix gram(Matrix matrix) {
        int size = matrix.columns();
        Matrix gram = new Matrix(size, size);
        if (NativeScratch.suits(matrix, gram)) {
            try (NativeScratch scratch = NativeScratch.holding(matrix.values.length + gram.values.length)) {
                DoubleBuffer result = scratch.copyOf(gram, 0, size);
                openblas.cblas_dsyrk(
                        ROW_MAJOR,
                        LOWER,
                        TRANSPOSED,
                        size,
                        matrix.rows(),
                        1,
                        scratch.copyOf(matrix, 0, matrix.rows()),
                        size,
                        0,
                        result,
                        size);
                result.get(gram.values);
            }
            return gram.mirrorLower();
        }
        openblas.cblas_dsyrk(
                ROW_MAJOR, LOWER, TRANSPOSED, size, matrix.rows(), 1, matrix.values, size, 0, gram.values, size);
        return gram.mirrorLower();
    }

    @Override
    public Eigen eigen(Matrix symmetric) {
        int size = symmetric.rows();
        Matrix vectorRows = symmetric.copy();
        double[] values = new double[size];
        int status =
                openblas.LAPACKE_dsyevd(COLUMN_MAJOR, (byte) 'V', (byte) 'L', size, vectorRows.values, size, values);
        return converged(status) ? new Eigen(values, vectorRows) : new EjmlKernels().eigen(symmetric);
    }

    @Override
    public Eigen roughEigen(Matrix symmetric) {
        int size = symmetric.rows();
        double unit = SinglePrecision.unit(symmetric);
        float[] vectorRows = SinglePrecision.narrowed(symmetric, unit);
        float[] values = new float[size];
        int status = openblas.LAPACKE_ssyevd(COLUMN_MAJOR, (byte) 'V', (byte) 'L', size, vectorRows, size, values);
        return converged(status)
                ? new Eigen(Vectors.of(size, index -> unit * values[index]), vectorRows)
                : eigen(symmetric);
    }

    @Override
    public Svd svd(Matrix matrix) {
        int rows = matrix.rows();
        int columns = matrix.columns();
        int rank = Math.min(rows, columns);
        double[] values = new double[rank];
        Matrix left = new Matrix(rows, rank);
        Matrix rightRows = new Matrix(rank, columns);
        int status = openblas.LAPACKE_dgesdd(
                COLUMN_MAJOR,
                (byte) 'S',
                columns,
                rows,
                matrix.values.clone(),
                columns,
                values,
                rightRows.values,
                columns,
                left.values,
                rank);
        return converged(status) ? new Svd(left, values, rightRows.transposed()) : new EjmlKernels().svd(matrix);
    }

    @Override
    public @Nullable Matrix cholesky(Matrix symmetric) {
        int size = symmetric.rows();
        Matrix lower = symmetric.copy();
        if (openblas.LAPACKE_dpotrf(COLUMN_MAJOR, OUR_LOWER, size, lower.values, size) != 0) {
            return null;
        }
        for (int row = 0; row < size; row++) {
            Arrays.fill(lower.values, row * size + row + 1, (row + 1) * size, 0);
        }
        return lower;
    }

    @Override
    public Matrix solveTriangular(Matrix lower, boolean transpose, Matrix right) {
        Matrix solution = right.copy();
        openblas.cblas_dtrsm(
                ROW_MAJOR,
                LEFT,
                LOWER,
                form(transpose),
                NON_UNIT,
                right.rows(),
                right.columns(),
                1,
                lower.values,
                lower.rows(),
                solution.values,
                right.columns());
        return solution;
    }

    @Override
    public Matrix inverseFromCholesky(Matrix lower) {
        Matrix inverse = lower.copy();
        check(openblas.LAPACKE_dpotri(COLUMN_MAJOR, OUR_LOWER, lower.rows(), inverse.values, lower.rows()));
        return inverse.mirrorLower();
    }

    private static int form(boolean transpose) {
        return transpose ? TRANSPOSED : PLAIN;
    }

    /** Divide and conquer now and then gives up on a matrix of exactly low rank, which EJML's QR iteration solves. */
    private static boolean converged(int status) {
        check(Math.min(status, 0));
        return status == 0;
    }

    private static void check(int status) {
        if (status != 0) {
            throw new ArithmeticException("LAPACK failed with status " + status);
        }
    }
}
