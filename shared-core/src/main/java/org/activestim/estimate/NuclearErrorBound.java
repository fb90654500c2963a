package org.activestim.estimate;

import java.util.Arrays;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Krylov;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * Theorem 1 of Wagenmaker, Mi et al. (2024), for z = H u under noise of variance 1. With probability 1 - 2 delta, the
 * Frobenius error of the estimate within the truth's nuclear ball is at most
 *
 * <pre>4 / (1 - mu) sqrt(T + 2 log(d^2 / delta) / l) + 4 sqrt(L) / l (2 sqrt(d) + sqrt(2 log(1 / delta)))</pre>
 *
 * For stimuli X, S = X'X and the r right singular vectors V of H: T is the design criterion, l the least nonzero eigenvalue
 * of S or V'SV, L the largest of S across V, and mu the largest cosine between the spans of X V and X V_perp. Given the
 * eigenvectors of S, it takes O(d^2 r).
 */
@Internal
public final class NuclearErrorBound {
    /** The bound holds in 95% of experiments. */
    private static final double DELTA = 0.025;

    private static final double ROUNDING = 1e-9;
    private static final int KRYLOV_DEPTH = 40;

    private NuclearErrorBound() {}

    /**
     * Infinite where mu is 1, as it usually is with fewer distinct groups than cells.
     *
     * @param values the nonzero eigenvalues of S, largest first
     * @param directions V in the basis of their eigenvectors: values x r
     */
    public static double of(double[] values, Matrix directions, int cellCount, double criterion) {
        if (values.length == 0) {
            return Double.POSITIVE_INFINITY;
        }
        // In this basis X V is `along`. What X V_perp cannot reach is S^(-1/2) times the part of V that S spans.
        Matrix along = directions.copy().scaleRows(Vectors.of(values.length, at -> Math.sqrt(values[at])));
        Matrix beyond = directions
                .times(vectorsAbove(Algebra.gram(directions), 1 - ROUNDING))
                .scaleRows(Vectors.of(values.length, at -> 1 / Math.sqrt(values[at])));
        double floor = ROUNDING * values[0];
        Matrix cosines = orthonormal(beyond, 0).transposeTimes(orthonormal(along, floor));
        double squaredSine = Arrays.stream(Algebra.eigen(Algebra.gram(cosines)).values())
                .min()
                .orElse(1);
        if (squaredSine < ROUNDING) {
            return Double.POSITIVE_INFINITY;
        }
        double mu = Math.sqrt(Math.max(0, 1 - squaredSine));
        double least = Arrays.stream(Algebra.eigen(Algebra.gram(along)).values())
                .filter(value -> value > floor)
                .reduce(values[values.length - 1], Math::min);
        double across = Krylov.largest(
                        block -> block.copy().scaleRows(values).addScaled(-1, along.times(along.transposeTimes(block))),
                        Matrix.of(values.length, 1, (row, column) -> 2 + Math.sin(row)),
                        KRYLOV_DEPTH)
                .values()[0];
        return 4 / (1 - mu) * Math.sqrt(criterion + 2 * Math.log(Math.pow(cellCount, 2) / DELTA) / least)
                + 4
                        * Math.sqrt(Math.max(across, 0))
                        / least
                        * (2 * Math.sqrt(cellCount) + Math.sqrt(-2 * Math.log(DELTA)));
    }

    private static Matrix vectorsAbove(Matrix symmetric, double floor) {
        Eigen eigen = Algebra.eigen(symmetric);
        double[] values = eigen.values();
        return eigen.vectors().selectColumns(Indices.where(values.length, at -> values[at] > floor));
    }

    private static Matrix orthonormal(Matrix columns, double floor) {
        Matrix basis = columns.times(vectorsAbove(Algebra.gram(columns), floor));
        return basis.scaleColumns(Arrays.stream(basis.columnSquares())
                .map(squares -> 1 / Math.sqrt(squares))
                .toArray());
    }
}
