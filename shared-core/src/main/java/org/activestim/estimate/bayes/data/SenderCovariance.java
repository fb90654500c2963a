package org.activestim.estimate.bayes.data;

import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.LinearMap;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The senders' posterior covariance, (strength * G + diag(1 / scales))^-1, for any strength: a generalised
 * eigendecomposition makes both G and the prior diagonal. It is the fit's one cubic step, in the smaller of the numbers
 * of cells and of distinct trials.
 */
@Internal
public final class SenderCovariance implements FactorCovariance {
    private static final double UNTESTED_SHARE = 1e-4;

    public final DesignGram gram;

    /** Cells x tested directions; each has unit prior variance. */
    public final Matrix directions;
    /** The same, for products with a few columns. */
    public final LinearMap basis;

    /** How much stimulation each direction had, largest first. */
    public final double[] exposures;

    private final double[] scales;

    public SenderCovariance(DesignGram gram, double[] scales) {
        this.gram = gram;
        this.scales = scales;
        double[] roots = Vectors.of(scales.length, cell -> Math.sqrt(scales[cell]));
        Matrix scaled = gram.matrix.copy().scaleRows(roots).scaleColumns(roots);
        Matrix span = span(gram.rows, roots);
        Eigen eigen =
                span == null ? SinglePrecision.eigen(scaled) : Algebra.eigen(span.transposeTimes(scaled.times(span)));
        double[] values = eigen.values();
        double floor = UNTESTED_SHARE
                * Vectors.mean(Vectors.of(
                        scales.length,
                        cell -> scales[cell]
                                * (gram.exposure(cell) + gram.trialCount * Math.pow(gram.meanDrive[cell], 2))));
        double rounding = span == null && SinglePrecision.applies(values.length)
                ? SinglePrecision.EIGENVALUE_ERROR * values[0]
                : 0;
        int[] tested = IntStream.range(0, values.length)
                .filter(index -> values[index] > Math.max(floor, rounding))
                .toArray();
        exposures = Vectors.of(tested.length, index -> values[index]);
        Matrix vectors = eigen.vectors().selectColumns(tested);
        directions = (span == null ? vectors : span.times(vectors)).scaleRows(roots);
        basis = SinglePrecision.hold(directions);
    }

    private SenderCovariance(DesignGram gram, SenderCovariance earlier) {
        this.gram = gram;
        scales = earlier.scales;
        directions = earlier.directions;
        basis = earlier.basis;
        exposures = earlier.exposures;
    }

    /** A later G with this decomposition, which then serves only for rough work such as guessing at hidden modes. */
    public SenderCovariance carriedTo(DesignGram later) {
        return new SenderCovariance(later, this);
    }

    private SenderCovariance(DesignGram gram) {
        this.gram = gram;
        scales = Vectors.filled(gram.cellCount(), 1);
        exposures = new double[0];
        directions = new Matrix(gram.cellCount(), 0);
        basis = LinearMap.of(directions);
    }

    /** The prior, for work that needs G alone. */
    public static SenderCovariance undecomposed(DesignGram gram) {
        return new SenderCovariance(gram);
    }

    /** An orthonormal basis of the scaled rows, if they are few enough for that to save work. */
    private static @Nullable Matrix span(@Nullable DesignMatrix design, double[] roots) {
        int[] distinct = design == null ? new int[0] : design.distinctTrials();
        if (design == null || 2 * distinct.length > roots.length) {
            return null;
        }
        return RepeatedGroups.basis(design.rows(distinct).scaleColumns(roots).transposed());
    }

    @Override
    public double[] scales() {
        return scales;
    }

    @Override
    public Matrix solve(Matrix targets, double[] strengths) {
        return basis.times(coordinates(targets, strengths));
    }

    /** The moment comes from the coordinates, in which G is diagonal. */
    @Override
    public Matrix[] solveWithMoment(Matrix targets, double[] strengths) {
        Matrix along = coordinates(targets, strengths);
        Matrix means = basis.times(along);
        return new Matrix[] {
            means,
            Algebra.gram(along.scaleRows(Vectors.of(exposures.length, direction -> Math.sqrt(exposures[direction]))))
        };
    }

    private Matrix coordinates(Matrix targets, double[] strengths) {
        Matrix along = basis.transposeTimes(targets);
        double[] values = along.data();
        for (int direction = 0, at = 0; direction < exposures.length; direction++) {
            for (double strength : strengths) {
                values[at++] /= 1 + exposures[direction] * strength;
            }
        }
        return along;
    }

    @Override
    public Matrix variances(double[] strengths) {
        Matrix squares = directions.copy().squareEntries();
        double[] tested = squares.times(Vectors.filled(exposures.length, 1));
        Matrix left = squares.times(Matrix.of(
                exposures.length,
                strengths.length,
                (direction, mode) -> 1 / (1 + exposures[direction] * strengths[mode])));
        return Matrix.of(
                left.rows(),
                left.columns(),
                (cell, mode) -> left.get(cell, mode) + Math.max(scales[cell] - tested[cell], 0));
    }

    @Override
    public double spread(double strength) {
        double sum = 0;
        for (double exposure : exposures) {
            sum += exposure / (1 + exposure * strength);
        }
        return sum;
    }

    @Override
    public Matrix moment(Matrix columns) {
        return columns.transposeTimes(gram.matrix.times(columns));
    }

    /** Per direction, the weight that makes every well-tested direction equally noisy and fades the barely tested. */
    public double[] whitening() {
        double typical = Vectors.median(exposures);
        return Vectors.of(exposures.length, direction -> 1 / Math.sqrt(exposures[direction] + typical));
    }
}
