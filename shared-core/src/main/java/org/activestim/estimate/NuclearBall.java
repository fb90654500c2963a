package org.activestim.estimate;

import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.BadInputException;

/**
 * The matrices whose singular values s sum to at most a radius. The nearest one to U diag(s) V' is
 *
 * <pre>U diag(max(s - shift, 0)) V', with the least shift at which these sum to the radius</pre>
 *
 * which projects s onto the l1 ball (Duchi et al., 2008). For m x n with m at least n, it takes O(m n^2).
 */
final class NuclearBall {
    private NuclearBall() {}

    static double checkedRadius(double radius) {
        if (!(radius >= 0 && Double.isFinite(radius))) {
            throw new BadInputException("The radius must be 0 or more, not " + radius + ".");
        }
        return radius;
    }

    /** The nearest matrix in the ball. The smaller Gram matrix gives it several times faster than an SVD. */
    static Matrix project(Matrix matrix, double radius) {
        if (radius == 0) {
            return new Matrix(matrix.rows(), matrix.columns());
        }
        if (matrix.rows() < matrix.columns()) {
            return project(matrix.transposed(), radius).transposed();
        }
        Eigen eigen = Algebra.eigen(Algebra.gram(matrix));
        double[] squares = eigen.values();
        double[] values = Vectors.of(squares.length, index -> Math.sqrt(Math.max(squares[index], 0)));
        if (Vectors.sum(values) <= radius) {
            return matrix.copy();
        }
        int kept = 0;
        double sum = 0;
        while (kept < values.length && values[kept] > (sum + values[kept] - radius) / (kept + 1)) {
            sum += values[kept++];
        }
        double shift = (sum - radius) / kept;
        Matrix directions =
                eigen.vectors().selectColumns(IntStream.range(0, kept).toArray());
        return matrix.times(directions)
                .scaleColumns(Vectors.of(kept, index -> 1 - shift / values[index]))
                .timesTranspose(directions);
    }

    /** The largest singular value. */
    static double operatorNorm(Matrix matrix) {
        Matrix tall = matrix.rows() < matrix.columns() ? matrix.transposed() : matrix;
        double[] squares = Algebra.eigen(Algebra.gram(tall)).values();
        return squares.length == 0 ? 0 : Math.sqrt(Math.max(squares[0], 0));
    }
}
