package org.activestim.estimate.bayes.nuisance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.ResponseWeights;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * Spontaneous activity that cells share: z[n] = L s[n] + private noise, with s ~ N(0, I), as in factor analysis. The term
 * predicts L times the posterior mean of s, and holds each cell's private variance. Cost: trials x cells x factors.
 */
@Internal
public final class SharedNoise implements ModelTerm<TrialResiduals> {
    /** Of one response that counts in full. */
    public final NoiseCovariance covariance;

    private final Matrix scores;
    private final FactorAnalysis analysis;

    /** It predicts nothing yet, but {@code analysis} will start from {@code covariance}. */
    public SharedNoise(NoiseCovariance covariance, FactorAnalysis analysis) {
        this(covariance, new Matrix(0, 0), analysis);
    }

    private SharedNoise(NoiseCovariance covariance, Matrix scores, FactorAnalysis analysis) {
        this.covariance = covariance;
        this.scores = scores;
        this.analysis = analysis;
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        if (scores.columns() > 0) {
            Algebra.addProduct(sum, factor, scores, false, covariance.loadings, true);
        }
    }

    @Override
    public double degreesOfFreedom(int responder) {
        return covariance.factorCount();
    }

    @Override
    public SharedNoise learn(TrialResiduals residuals) {
        Matrix whole = residuals.values.copy();
        addMeanTo(whole, 1);
        ResponseWeights weights = residuals.weights;
        // Filled in and scaled up, the rows stand for complete ones whose private noise is larger.
        SharedNoise guess = scored(covariance, whole, weights);
        Matrix complete = whole.copy();
        guess.addMeanTo(complete, -1);
        weights.weigh(complete).scaleColumns(weights.inverseCompleteness());
        guess.addMeanTo(complete, 1);
        NoiseCovariance learnt = analysis.improve(covariance.withPrivateTimes(weights.inverseCompleteness()), complete)
                .withPrivateTimes(weights.completeness);
        return scored(learnt, whole, weights);
    }

    /** A first guess from the responses that count fills in the others for the second. */
    private SharedNoise scored(NoiseCovariance noise, Matrix residuals, ResponseWeights weights) {
        if (noise.factorCount() == 0) {
            return new SharedNoise(noise, analysis);
        }
        Matrix filled = weights.weigh(residuals.copy());
        Matrix guesses = noise.scores(filled);
        double[] information = noise.loadings.transposed().columnSquares();
        Arrays.setAll(information, cell -> information[cell] / noise.variances[cell]);
        double total = Vectors.sum(information) + noise.factorCount();
        double[][] loadings = IntStream.range(0, filled.columns())
                .mapToObj(noise.loadings::row)
                .toArray(double[][]::new);
        for (int trial = 0; trial < filled.rows(); trial++) {
            int[] cells = weights.exceptions.cellsIn[trial];
            double[] counted = weights.exceptions.valuesIn[trial];
            double left = total;
            for (int entry = 0; entry < cells.length; entry++) {
                left -= (1 - counted[entry]) * information[cells[entry]];
            }
            double[] guess = guesses.row(trial);
            double gain = Math.min(total / left, 2);
            for (int entry = 0; entry < cells.length; entry++) {
                filled.add(
                        trial, cells[entry], (1 - counted[entry]) * gain * Vectors.dot(guess, loadings[cells[entry]]));
            }
        }
        return new SharedNoise(noise, noise.scores(filled), analysis);
    }
}
