package org.activestim.estimate.bayes.nuisance;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.ObservedCells;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Krylov;
import org.activestim.linalg.LinearMap;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Learns covariance = diag(private) + L L' from residuals. A shared factor is a principal component of the whitened
 * residuals that stands above the edge of Marchenko and Pastur (1967), (1 + sqrt(cells / trials))^2 and does not
 * follow the stimuli: one that does follow them is connectivity that is not yet fitted. Cost: trials x cells x
 * factors, by block Lanczos.
 */
@Internal
public final class FactorAnalysis {
    private static final int MOST_FACTORS = 64;
    private static final int SPARE_FACTORS = 8;
    private static final int KRYLOV_DEPTH = 4;
    private static final double EDGE_MARGIN = 1.05;
    private static final double LEAST_PRIVATE_SHARE = 0.02;
    private static final double BORROWED_TRIALS = 2;

    private final ObservedCells observed;
    private final double[] freedom;
    private final double samples;
    private final Matrix unseen;
    private final @Nullable Supplier<SenderCovariance> senders;
    private final @Nullable DesignMatrix design;
    /** What earlier trials gave, and their share of all the trials. */
    private final @Nullable NoiseCovariance past;

    private final double pastShare;

    /**
     * For residuals of trials.
     *
     * @param fitted how many parameters each cell's own responses were used to fit
     * @param unseen further rows that stand for the noise which the fitted modes absorbed
     * @param senders null where the effects are known well enough that no pattern left can be theirs
     * @param past the noise of earlier trials, which is pooled with that of these: a factor learnt from a few hundred trials of
     *     thousands of cells misses enough of the shared activity for the rest to pass for modes
     */
    public FactorAnalysis(
            Observations seen,
            double[] fitted,
            Matrix unseen,
            @Nullable Supplier<SenderCovariance> senders,
            DesignMatrix design,
            @Nullable NoiseCovariance past,
            double pastShare) {
        this.past = past;
        this.pastShare = pastShare;
        observed = seen.cells;
        freedom = Vectors.of(fitted.length, cell -> 1 - fitted[cell] / Math.max(seen.cells.count(cell), 1));
        samples = seen.trialCount();
        this.unseen = unseen;
        this.senders = senders;
        this.design = design;
    }

    /** For rows that no effect can have moved, and that are worth so many independent samples. */
    public FactorAnalysis(Observations seen, double samples) {
        observed = seen.cells;
        freedom = Vectors.filled(seen.cellCount(), 1);
        this.samples = samples;
        unseen = new Matrix(0, seen.cellCount());
        senders = null;
        design = null;
        past = null;
        pastShare = 0;
    }

    /** A better model than {@code earlier}. */
    public NoiseCovariance improve(NoiseCovariance earlier, Matrix residuals) {
        int trials = residuals.rows();
        Matrix loadings = loadings(earlier, residuals);
        double[] shared = loadings.transposed().columnSquares();
        double[] squares = residuals.columnSquares();
        Vectors.addScaled(squares, 1, unseen.columnSquares());
        double[] left = Vectors.of(squares.length, cell -> Math.max(samples * freedom[cell] - loadings.columns(), 0.5));
        double[] before = past == null ? shared : past.marginalVariances();
        double[] logs = Vectors.of(squares.length, cell -> {
            double recent = (squares[cell] / trials - shared[cell]) * samples / left[cell];
            double least = LEAST_PRIVATE_SHARE * squares[cell] / trials * samples / left[cell];
            double own = recent + pastShare * (before[cell] - shared[cell] - recent);
            return Math.log(Math.max(Math.max(own, least), observed.noiseFloor(cell)));
        });
        double typical = Vectors.median(
                Arrays.stream(observed.varying).mapToDouble(cell -> logs[cell]).toArray());
        double[] variances = Vectors.of(
                logs.length,
                cell -> observed.varies(cell)
                        ? Math.exp(
                                (left[cell] * logs[cell] + BORROWED_TRIALS * typical) / (left[cell] + BORROWED_TRIALS))
                        : observed.silentVariance());
        return new NoiseCovariance(variances, loadings);
    }

    private Matrix loadings(NoiseCovariance earlier, Matrix residuals) {
        Random random = new Random(1); // only starts the iteration
        int cells = residuals.columns();
        int trials = residuals.rows();
        int most = Math.min(MOST_FACTORS, Math.min(observed.varying.length, (int) samples) / 3);
        double[] roots = Vectors.of(cells, cell -> Math.sqrt(earlier.variances[cell]));
        double[] whitening = Vectors.of(cells, cell -> 1 / (roots[cell] * Math.sqrt(trials)));
        double edge = EDGE_MARGIN
                * (pastShare + (1 - pastShare) * Math.pow(1 + Math.sqrt(observed.varying.length / samples), 2));
        LinearMap rows = SinglePrecision.hold(residuals);
        Matrix vectors = earlier.loadings.copy().scaleRows(whitening);
        double[] values;
        do {
            int added = Math.min(
                    Math.max(SPARE_FACTORS, vectors.columns() - earlier.factorCount()), most - vectors.columns());
            Matrix start = Matrix.sideBySide(
                    vectors,
                    Matrix.of(
                            cells,
                            Math.max(added, 0),
                            (cell, column) -> observed.varies(cell) ? random.nextGaussian() : 0));
            Eigen eigen = Krylov.largest(block -> covarianceTimes(rows, trials, block, whitening), start, KRYLOV_DEPTH);
            values = Arrays.stream(eigen.values()).filter(value -> value > edge).toArray();
            vectors = eigen.vectors()
                    .selectColumns(IntStream.range(0, values.length).toArray());
            if (values.length < start.columns()) {
                break;
            }
        } while (values.length < most);
        double[] found = values;
        Matrix scores = rows.times(vectors.copy().scaleRows(whitening))
                .scaleColumns(Vectors.of(found.length, factor -> 1 / Math.sqrt(found[factor])));
        return vectors.scaleRows(roots)
                .scaleColumns(Vectors.of(found.length, factor -> Math.sqrt(found[factor] - 1)))
                .times(spontaneousMixtures(scores, found, edge));
    }

    private Matrix covarianceTimes(LinearMap residuals, int trials, Matrix block, double[] whitening) {
        Matrix scaled = block.copy().scaleRows(whitening);
        Matrix product = residuals.transposeTimes(residuals.times(scaled));
        Algebra.addProduct(product, 1, unseen, true, unseen.times(scaled), false);
        if (past != null) {
            double weight = pastShare * trials;
            Algebra.addProduct(
                    product.scale(1 - pastShare),
                    weight,
                    past.loadings,
                    false,
                    past.loadings.transposeTimes(scaled),
                    false);
            product.addScaled(weight, scaled.scaleRows(past.variances));
        }
        return product.scaleRows(whitening);
    }

    /**
     * The mixtures of unit time courses that do not follow the stimuli. A driven one has more of its energy in the
     * most stimulated directions than chance gives. Doubt counts as noise, which costs power but invents nothing.
     */
    private Matrix spontaneousMixtures(Matrix scores, double[] variances, double edge) {
        if (senders == null || design == null || scores.columns() == 0) {
            return Matrix.identity(scores.columns());
        }
        SenderCovariance send = senders.get();
        int trials = scores.rows();
        double[] whitening = send.whitening();
        double total = Vectors.sum(send.exposures);
        double ifNoise = 0;
        double ifDriven = 0;
        double squares = 0;
        for (int direction = 0; direction < whitening.length; direction++) {
            double weight = send.exposures[direction] * whitening[direction] * whitening[direction];
            ifNoise += weight / trials;
            ifDriven += weight * send.exposures[direction] / total;
            squares += weight * weight / trials;
        }
        double chance = Math.sqrt(2 * Math.max(squares - ifNoise * ifNoise, 0) / trials);
        double clearly = (2 + Math.sqrt(scores.columns())) * chance + 1e-9;
        Matrix along = send.basis.transposeTimes(design.transposeTimes(scores));
        Eigen energy = Algebra.eigen(Algebra.gram(along.scaleRows(whitening)));
        double[] values = energy.values();
        double[] mixed = energy.vectors().copy().squareEntries().transposeTimes(variances);
        double[] kept = new double[values.length];
        for (int mixture = 0; mixture < kept.length; mixture++) {
            double excess = values[mixture] - ifNoise;
            double driven = excess > clearly ? excess / Math.max(ifDriven - ifNoise, 1e-9) : 0;
            double spontaneous = mixed[mixture] * (1 - driven);
            kept[mixture] =
                    driven < 0.5 && spontaneous > edge ? Math.sqrt((spontaneous - 1) / (mixed[mixture] - 1)) : 0;
        }
        return energy.vectors()
                .copy()
                .scaleColumns(kept)
                .selectColumns(IntStream.range(0, kept.length)
                        .filter(mixture -> kept[mixture] > 0)
                        .toArray());
    }
}
