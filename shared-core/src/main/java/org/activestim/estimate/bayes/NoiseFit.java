package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Krylov;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * Learns the noise from residuals. A shared factor is a principal component that stands above the Marchenko-Pastur
 * edge and does not follow the stimuli: one that does follow them is connectivity that is not yet fitted.
 */
final class NoiseFit {
    private static final int MOST_FACTORS = 64;
    private static final int SPARE_FACTORS = 8;
    private static final int KRYLOV_DEPTH = 4;
    private static final double EDGE_MARGIN = 1.05;
    private static final double LEAST_PRIVATE_SHARE = 0.02;
    private static final double BORROWED_TRIALS = 2;

    private final Matrix residuals;
    private final Matrix unseen;
    private final SendSide send;
    private final ObservedCells observed;
    private final Random random;

    /**
     * @param residuals trials x cells, partly centred
     * @param unseen further rows that stand for the noise which the fitted modes absorbed
     */
    NoiseFit(Matrix residuals, Matrix unseen, SendSide send, ObservedCells observed, Random random) {
        this.residuals = residuals;
        this.unseen = unseen;
        this.send = send;
        this.observed = observed;
        this.random = random;
    }

    /** A better model than {@code earlier}, given how many parameters each cell's own responses were used to fit. */
    Noise improve(Noise earlier, double[] fittedParameters) {
        int trials = residuals.rows();
        Matrix loadings = loadings(earlier);
        double[] shared = loadings.transposed().columnSquares();
        double[] squares = residuals.columnSquares();
        Vectors.addScaled(squares, 1, unseen.columnSquares());
        double[] freedom = Vectors.of(
                squares.length,
                cell -> Math.max(observed.count(cell) - fittedParameters[cell] - loadings.columns(), 0.5));
        double[] logs = Vectors.of(squares.length, cell -> {
            double own = Math.max(squares[cell] - trials * shared[cell], LEAST_PRIVATE_SHARE * squares[cell]);
            return Math.log(Math.max(own / trials * observed.count(cell) / freedom[cell], observed.noiseFloor(cell)));
        });
        double typical = Vectors.median(
                Arrays.stream(observed.varying).mapToDouble(cell -> logs[cell]).toArray());
        double[] variances = Vectors.of(
                logs.length,
                cell -> observed.varies(cell)
                        ? Math.exp((freedom[cell] * logs[cell] + BORROWED_TRIALS * typical)
                                / (freedom[cell] + BORROWED_TRIALS))
                        : observed.silentVariance());
        return new Noise(variances, loadings);
    }

    private Matrix loadings(Noise earlier) {
        int cells = residuals.columns();
        int trials = residuals.rows();
        int most = Math.min(MOST_FACTORS, Math.min(observed.varying.length, trials) / 3);
        double[] roots = Vectors.of(cells, cell -> Math.sqrt(earlier.variances[cell]));
        double[] whitening = Vectors.of(cells, cell -> 1 / (roots[cell] * Math.sqrt(trials)));
        double edge = EDGE_MARGIN * Math.pow(1 + Math.sqrt((double) observed.varying.length / trials), 2);
        Matrix vectors = earlier.loadings.copy().scaleRows(whitening);
        double[] values;
        do {
            int added = Math.min(
                    Math.max(SPARE_FACTORS, vectors.columns() - earlier.factorCount()), most - vectors.columns());
            Matrix start = Matrix.sideBySide(
                    vectors, Matrix.of(cells, Math.max(added, 0), (row, column) -> random.nextGaussian()));
            Eigen eigen = Krylov.largest(block -> covarianceTimes(block, whitening), start, KRYLOV_DEPTH);
            values = Arrays.stream(eigen.values()).filter(value -> value > edge).toArray();
            vectors = eigen.vectors()
                    .selectColumns(IntStream.range(0, values.length).toArray());
            if (values.length < start.columns()) {
                break;
            }
        } while (values.length < most);
        double[] found = values;
        Matrix scores = residuals
                .times(vectors.copy().scaleRows(whitening))
                .scaleColumns(Vectors.of(found.length, factor -> 1 / Math.sqrt(found[factor])));
        return vectors.scaleRows(roots)
                .scaleColumns(Vectors.of(found.length, factor -> Math.sqrt(found[factor] - 1)))
                .times(spontaneousMixtures(scores, found, edge));
    }

    private Matrix covarianceTimes(Matrix block, double[] whitening) {
        Matrix scaled = block.copy().scaleRows(whitening);
        Matrix product = residuals.transposeTimes(residuals.times(scaled));
        Algebra.addProduct(product, 1, unseen, true, unseen.times(scaled), false);
        return product.scaleRows(whitening);
    }

    /**
     * The mixtures of unit time courses that do not follow the stimuli. A driven one has more of its energy in the
     * most stimulated directions than chance gives. Doubt counts as noise, which costs power but invents nothing.
     */
    private Matrix spontaneousMixtures(Matrix scores, double[] variances, double edge) {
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
        Matrix along = send.directions.transposeTimes(send.table.centredTransposeTimes(scores, send.centring));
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
