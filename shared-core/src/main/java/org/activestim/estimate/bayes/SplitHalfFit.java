package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.nuisance.NuisanceRegressors;
import org.activestim.estimate.bayes.sparse.PairScores;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** A fit of some of the trials, and what the others, which it never saw, say of its predictions and of its connections. */
@Internal
public final class SplitHalfFit {
    private final Posterior posterior;
    private final Observations held;
    private final Matrix predictions;
    private final Matrix effects;
    private final @Nullable PairScores scores;

    public SplitHalfFit(Trials trials, IntPredicate isTraining, IntPredicate isHeldOut, Progress progress) {
        posterior = new BayesEstimator().fit(trials, isTraining, true, progress);
        held = new Observations(trials, isHeldOut, posterior.trialTerms.seen.rings);
        effects = posterior.effectTerms.sum();
        predictions = predict();
        EffectResiduals residuals = held.cells.varying.length == 0
                ? null
                : Backfitting.from(posterior, held, null, posterior.effectTerms).measure();
        scores = residuals == null ? null : new PairScores(residuals, residuals.senders.gram.matrix);
    }

    private Matrix predict() {
        TrialTerms terms = posterior.trialTerms;
        InferredFiring expected = terms.firing.on(held, InferredFiring.History.none(held.cellCount()));
        Matrix input = terms.transmission.design(expected, held).times(effects);
        double[] whoever = terms.baseline.coefficients.row(NuisanceRegressors.AMOUNT);
        for (int trial = 0; trial < held.trialCount() && terms.baseline.regressors.knowsAmount; trial++) {
            double[] row = input.row(trial);
            Vectors.addScaled(
                    row,
                    held.isLit(trial)
                            ? Vectors.sum(held.aimed.valuesIn[trial]) - terms.baseline.regressors.usualAmount
                            : 0,
                    whoever);
            input.setRow(trial, row);
        }
        terms.saturation.at(input, held).addMeanTo(input, 1);
        for (int cell = 0; cell < held.cellCount(); cell++) {
            for (int trial : expected.lit[cell].trials) {
                if (trial >= 0) {
                    input.set(trial, cell, Double.NaN);
                }
            }
        }
        return input;
    }

    /** Of the training trials. */
    public Connectivity connectivity() {
        return posterior.connectivity();
    }

    /** The held-out trials that hold any response, in the order in which they happened. */
    public Trials heldOut() {
        return held.trials;
    }

    /** Those trials x cells: what the coupling adds to each response; NaN where aimed or stray light reached the cell. */
    public Matrix predictions() {
        return predictions;
    }

    /**
     * These effects on one responder as the held-out trials alone measure them, by least squares with all others held as
     * they are. Two rows: each one's departure from the training estimate, and its standard error, infinite if unmeasured.
     */
    public double[][] remeasure(int responder, int[] senders) {
        double[][] found = {new double[senders.length], Vectors.filled(senders.length, Double.POSITIVE_INFINITY)};
        PairScores pairs = scores;
        if (pairs == null) {
            return found;
        }
        PairScores.Row row = pairs.new Row(responder, new int[0], new double[0]);
        int[] places = IntStream.range(0, senders.length)
                .filter(place -> row.errors[senders[place]] > 0)
                .toArray();
        int[] measured = Arrays.stream(places).map(place -> senders[place]).toArray();
        Matrix correlations = Matrix.of(
                measured.length,
                measured.length,
                (one, other) -> pairs.gram[measured[one]][measured[other]]
                        * pairs.inverseRoots[measured[one]]
                        * pairs.inverseRoots[measured[other]]);
        Matrix covariance = Cholesky.of(correlations.addToDiagonal(1e-4)).inverse();
        double[] steps = covariance.times(Vectors.of(measured.length, at -> row.z(measured[at])));
        for (int at = 0; at < measured.length; at++) {
            found[0][places[at]] = steps[at] * row.errors[measured[at]];
            found[1][places[at]] = Math.sqrt(covariance.get(at, at)) * row.errors[measured[at]];
        }
        return found;
    }

    /** Trials x regressors: all that may move these trials' responses whoever is targeted. */
    public static Matrix nuisanceRegressors(Trials trials) {
        Observations seen = new Observations(trials, trial -> true, new DistanceRings(Rois.numbered(0)));
        Matrix columns = new NuisanceRegressors(seen).columns;
        Matrix all = new Matrix(trials.count(), columns.columns());
        IntStream.range(0, seen.trialCount()).forEach(trial -> all.setRow(seen.sources[trial], columns.row(trial)));
        return all;
    }
}
