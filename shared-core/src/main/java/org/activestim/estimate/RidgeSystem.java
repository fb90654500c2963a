package org.activestim.estimate;

import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * Minimises |Z - U W|^2 + ridge * |W - D - centre|^2 over the weights W and the direct responses D, which are free.
 * One inverse serves all responders, because freeing a responder's own weight changes it by rank one.
 *
 * <p>The inverse takes O(senders^3), and a solve O(senders^2 x cells).
 */
final class RidgeSystem {
    private static final double UNDETERMINED = 1e-9;

    private final int[] freed;
    private final double ridge;
    private final Matrix inverse;

    /** Unless it {@code freesDiagonal}, D is zero. */
    RidgeSystem(NormalEquations regression, double ridge, boolean freesDiagonal) {
        freed = freesDiagonal ? regression.senders() : new int[0];
        this.ridge = ridge;
        inverse = Cholesky.of(regression.gram().copy().addToDiagonal(ridge)).inverse();
    }

    /** A sender's mean sum of squared drives: the natural unit of a ridge. It is 1 where that would be zero. */
    static double unit(NormalEquations regression) {
        double mean = Vectors.mean(regression.gram().diagonal());
        return mean > UNDETERMINED ? mean : 1;
    }

    double ridge() {
        return ridge;
    }

    /** W, for a centre of zero. */
    Matrix solve(Matrix cross) {
        return solve(cross, new Matrix(cross.rows(), cross.columns()));
    }

    /** W. Its entries for the direct responses are D plus those of {@code centre}. */
    Matrix solve(Matrix cross, Matrix centre) {
        Matrix weights = inverse.times(cross.copy().addScaled(ridge, centre));
        for (int row = 0; row < freed.length; row++) {
            int cell = freed[row];
            double determined = 1 - ridge * inverse.get(row, row);
            if (determined > UNDETERMINED) {
                double pull = ridge * (weights.get(row, cell) - centre.get(row, cell)) / determined;
                for (int other = 0; other < freed.length; other++) {
                    weights.add(other, cell, pull * inverse.get(row, other));
                }
            }
        }
        return weights;
    }
}
