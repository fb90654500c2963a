package org.activestim.estimate.bayes.modes;

import org.activestim.estimate.bayes.data.FactorCovariance;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** The responders' side. The noise precision is diagonal minus low-rank, so Woodbury's identity keeps it linear. */
@Internal
public final class ResponderCovariance implements FactorCovariance {
    public final NoiseCovariance noise;
    private final double[] scales;

    public ResponderCovariance(NoiseCovariance noise, double[] scales) {
        this.noise = noise;
        this.scales = scales;
    }

    @Override
    public double[] scales() {
        return scales;
    }

    @Override
    public Matrix solve(Matrix targets, double[] strengths) {
        Matrix solution = new Matrix(strengths.length, scales.length);
        for (int mode = 0; mode < strengths.length; mode++) {
            double[] alone = variancesWithoutSharedNoise(strengths[mode]);
            double[] target = targets.column(mode);
            double[] mean = Vectors.of(alone.length, cell -> alone[cell] * target[cell]);
            if (noise.factorCount() > 0) {
                double[] shared =
                        noise.relief.times(inner(alone, strengths[mode]).solve(noise.relief.transposeTimes(mean)));
                for (int cell = 0; cell < mean.length; cell++) {
                    mean[cell] += strengths[mode] * alone[cell] * shared[cell];
                }
            }
            solution.setRow(mode, mean);
        }
        return solution.transposed();
    }

    @Override
    public Matrix variances(double[] strengths) {
        Matrix variances = new Matrix(strengths.length, scales.length);
        for (int mode = 0; mode < strengths.length; mode++) {
            double strength = strengths[mode];
            double[] alone = variancesWithoutSharedNoise(strength);
            double[] shared =
                    inner(alone, strength).whiten(noise.relief.transposed()).columnSquares();
            variances.setRow(
                    mode, Vectors.of(alone.length, cell -> alone[cell] * (1 + strength * alone[cell] * shared[cell])));
        }
        return variances.transposed();
    }

    /** Counts the few directions of the shared noise as undetermined, which saves a solve. */
    @Override
    public double spread(double strength) {
        return Vectors.dot(variancesWithoutSharedNoise(strength), noise.precisions);
    }

    @Override
    public Matrix moment(Matrix columns) {
        return columns.transposeTimes(noise.solve(columns));
    }

    private double[] variancesWithoutSharedNoise(double strength) {
        return Vectors.of(scales.length, cell -> 1 / (strength / noise.variances[cell] + 1 / scales[cell]));
    }

    private Cholesky inner(double[] alone, double strength) {
        Matrix scaled =
                noise.relief.copy().scaleRows(Vectors.of(alone.length, cell -> Math.sqrt(strength * alone[cell])));
        return Cholesky.of(Algebra.gram(scaled).scale(-1).addToDiagonal(1 + 1e-12));
    }
}
