package org.activestim.linalg;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.FMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_FDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** Pure Java, so it runs wherever OpenBLAS does not load. */
final class EjmlKernels implements Kernels {
    @Override
    public String name() {
        return "EJML";
    }

    @Override
    public void addProduct(
            Matrix sum, double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight) {
        // EJML's plain product is the one that the JIT vectorises, so transposing first pays.
        CommonOps_DDRM.multAdd(
                factor,
                view(transposeLeft ? left.transposed() : left),
                view(transposeRight ? right.transposed() : right),
                view(sum));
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
        CommonOps_FDRM.mult(
                operand(left, transposeLeft, rows, inner),
                operand(right, transposeRight, inner, columns),
                FMatrixRMaj.wrap(rows, columns, result));
    }

    @Override
    public Matrix gram(Matrix matrix) {
        Matrix gram = new Matrix(matrix.columns(), matrix.columns());
        addProduct(gram, 1, matrix, true, matrix, false);
        return gram.mirrorLower();
    }

    @Override
    public Eigen eigen(Matrix symmetric) {
        int size = symmetric.rows();
        EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
        check(solver.decompose(view(symmetric.copy())));
        Matrix vectorRows = new Matrix(size, size);
        for (int index = 0; index < size; index++) {
            vectorRows.setRow(index, solver.getEigenVector(index).data);
        }
        return new Eigen(Vectors.of(size, index -> solver.getEigenvalue(index).real), vectorRows);
    }

    @Override
    public Svd svd(Matrix matrix) {
        SingularValueDecomposition_F64<DMatrixRMaj> solver =
                DecompositionFactory_DDRM.svd(matrix.rows(), matrix.columns(), true, true, true);
        check(solver.decompose(view(matrix.copy())));
        DMatrixRMaj left = solver.getU(null, false);
        DMatrixRMaj values = solver.getW(null);
        DMatrixRMaj right = solver.getV(null, false);
        SingularOps_DDRM.descendingOrder(left, false, values, right, false);
        return new Svd(copy(left), copy(values).diagonal(), copy(right));
    }

    @Override
    public @Nullable Matrix cholesky(Matrix symmetric) {
        CholeskyDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.chol(symmetric.rows(), true);
        return solver.decompose(view(symmetric.copy())) ? copy(solver.getT(null)) : null;
    }

    @Override
    public Matrix solveTriangular(Matrix lower, boolean transpose, Matrix right) {
        Matrix solutions = right.transposed();
        for (int index = 0; index < solutions.rows(); index++) {
            double[] solution = solutions.row(index);
            if (transpose) {
                TriangularSolver_DDRM.solveTranL(lower.values, solution, lower.rows());
            } else {
                TriangularSolver_DDRM.solveL(lower.values, solution, lower.rows());
            }
            solutions.setRow(index, solution);
        }
        return solutions.transposed();
    }

    @Override
    public Matrix inverseFromCholesky(Matrix lower) {
        Matrix inverse = lower.copy();
        TriangularSolver_DDRM.invertLower(inverse.values, lower.rows());
        return gram(inverse);
    }

    private static FMatrixRMaj operand(float[] values, boolean transpose, int rows, int columns) {
        return transpose
                ? CommonOps_FDRM.transpose(FMatrixRMaj.wrap(columns, rows, values), null)
                : FMatrixRMaj.wrap(rows, columns, values);
    }

    private static DMatrixRMaj view(Matrix matrix) {
        return DMatrixRMaj.wrap(matrix.rows(), matrix.columns(), matrix.values);
    }

    private static Matrix copy(DMatrixRMaj matrix) {
        return Matrix.of(matrix.numRows, matrix.numCols, matrix::unsafe_get);
    }

    private static void check(boolean converged) {
        if (!converged) {
            throw new ArithmeticException("The decomposition did not converge");
        }
    }
}
