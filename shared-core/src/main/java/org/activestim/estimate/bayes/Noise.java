package org.activestim.estimate.bayes;

import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** The covariance of one trial's noise: diag(variances) + loadings * loadings'. */
final class Noise {
    final double[] variances;

    /** Cells x shared factors. */
    final Matrix loadings;

    /** The precision is diag(1 / variances) - relief * relief'. */
    final Matrix relief;

    /** The diagonal of the precision. */
    final double[] precisions;

    private final double[] inverses;
    private final Matrix scoring;

    Noise(double[] variances, Matrix loadings) {
        this.variances = variances;
        this.loadings = loadings;
        inverses = Vectors.of(variances.length, cell -> 1 / variances[cell]);
        Matrix weighted = loadings.copy().scaleRows(inverses);
        Cholesky inner = Cholesky.of(loadings.transposeTimes(weighted).addToDiagonal(1));
        Matrix reliefRows = inner.whiten(weighted.transposed());
        relief = reliefRows.transposed();
        scoring = inner.solve(weighted.transposed());
        double[] relieved = reliefRows.columnSquares();
        precisions =
                Vectors.of(variances.length, cell -> Math.max(inverses[cell] - relieved[cell], 1e-9 * inverses[cell]));
    }

    static Noise privateOnly(double[] variances) {
        return new Noise(variances, new Matrix(variances.length, 0));
    }

    int factorCount() {
        return loadings.columns();
    }

    /** The precision times a block of columns. */
    Matrix solve(Matrix columns) {
        Matrix result = columns.copy().scaleRows(inverses);
        Algebra.addProduct(result, -1, relief, false, relief.transposeTimes(columns), false);
        return result;
    }

    /** The expected value of each factor, for each row of residuals. */
    Matrix scores(Matrix residuals) {
        return residuals.timesTranspose(scoring);
    }
}
