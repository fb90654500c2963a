package org.activestim.estimate.bayes;

import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.PairExposures;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * The first trials of a long experiment, reduced to G and X'P z. Their firing and nuisance terms stay as they were, while
 * the effects go on learning from them, so a refit costs the same however many there are. Immutable.
 */
final class FrozenTrials {
    final int count;

    final DesignGram gram;
    final PairExposures exposures;
    final InferredFiring.History firing;
    /** Of one response, scaled up to stand for a complete one. */
    final NoiseCovariance noise;

    private final double[] pullVariances;
    private final Matrix cross;

    /** {@code residuals} are about {@code effects}, and cover all the first {@code count} trials. */
    FrozenTrials(int count, EffectResiduals residuals, Matrix effects, NoiseCovariance noise) {
        this.noise = noise;
        this.count = count;
        pullVariances = residuals.noise.variances;
        gram = residuals.senders.gram;
        exposures = residuals.exposures;
        firing = residuals.firing.history();
        cross = residuals.pulls.copy().addScaled(1, pullsOf(effects));
    }

    /** The noise of these trials' pulls together with those of later ones, which are {@code laterShare} of all. */
    NoiseCovariance pooled(NoiseCovariance later, double laterShare) {
        return later.withPrivateTimes(Vectors.of(
                pullVariances.length,
                cell -> laterShare + (1 - laterShare) * pullVariances[cell] / later.variances[cell]));
    }

    /** Adds the pulls of these trials' residuals about {@code effects}. */
    void addPullsTo(Matrix pulls, Matrix effects) {
        pulls.addScaled(1, cross).addScaled(-1, pullsOf(effects));
    }

    /** Under each responder's own S G S, as its connections are sampled; under G itself their steps would overshoot. */
    private Matrix pullsOf(Matrix effects) {
        return exposures.pullsOf(gram, effects.copy());
    }
}
