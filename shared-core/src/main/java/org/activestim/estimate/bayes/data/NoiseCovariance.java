package org.activestim.estimate.bayes.data;

import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * The covariance of one trial's noise: diag(variances) + loadings * loadings'. Its inverse is by Woodbury's identity.
 * Cost: cells x factors^2.
 */
@Internal
public final class NoiseCovariance {
    public final double[] variances;

    /** Cells x shared factors. */
    public final Matrix loadings;

    /** The precision is diag(1 / variances) - relief * relief'. */
    public final Matrix relief;

    /** The diagonal of the precision. */
    public final double[] precisions;

    private final double[] inverses;
    private final Matrix scoring;

    public NoiseCovariance(double[] variances, Matrix loadings) {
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

    public static NoiseCovariance privateOnly(double[] variances) {
        return new NoiseCovariance(variances, new Matrix(variances.length, 0));
    }

    public int factorCount() {
        return loadings.columns();
    }

    /** Each cell's private and shared variance together. */
    public double[] marginalVariances() {
        double[] sums = loadings.transposed().columnSquares();
        Vectors.addScaled(sums, 1, variances);
        return sums;
    }

    public NoiseCovariance withPrivateTimes(double[] factors) {
        return new NoiseCovariance(Vectors.of(factors.length, cell -> variances[cell] * factors[cell]), loadings);
    }

    public NoiseCovariance times(double factor) {
        return new NoiseCovariance(
                Vectors.of(variances.length, cell -> variances[cell] * factor),
                loadings.copy().scale(Math.sqrt(factor)));
    }

    /** Each entry less what the other cells in its row predict of it. Its variance is then 1 / precision. */
    public Matrix givenOtherCells(Matrix rows) {
        Matrix result = rows.copy();
        if (factorCount() > 0) {
            Algebra.addProduct(result.scaleColumns(inverses), -1, rows.times(relief), false, relief, true);
            result.scaleColumns(Vectors.of(precisions.length, cell -> 1 / precisions[cell]));
        }
        return result;
    }

    /** In place: each diagonal entry becomes what the other cells in its row predict of it. */
    public void imputeDiagonal(Matrix square) {
        IntStream.range(0, square.rows()).forEach(cell -> square.set(cell, cell, 0));
        Matrix shared = square.times(relief);
        for (int cell = 0; cell < square.rows() && factorCount() > 0; cell++) {
            square.set(cell, cell, Vectors.dot(shared.row(cell), relief.row(cell)) / precisions[cell]);
        }
    }

    /** The precision times a block of columns. */
    public Matrix solve(Matrix columns) {
        Matrix result = columns.copy().scaleRows(inverses);
        Algebra.addProduct(result, -1, relief, false, relief.transposeTimes(columns), false);
        return result;
    }

    /** The expected value of each factor, for each row of residuals. */
    public Matrix scores(Matrix residuals) {
        return residuals.timesTranspose(scoring);
    }
}
