package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.Optional;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.NullTail;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.PairExposures;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.firing.FiringFailures;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.modes.LowRankModes;
import org.activestim.estimate.bayes.nuisance.FactorAnalysis;
import org.activestim.estimate.bayes.nuisance.NuisanceBaseline;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One fit by backfitting (as in gam(), Chambers and Hastie 1991), in rounds. A round passes once over the trials, in which
 * the {@link TrialTerms} learn, sums what they leave into the pulls X'P r, the score of the effects' likelihood, and lets
 * the {@link EffectTerms} learn from those. This is the only place where the fit's state changes. Cost of a round: trials x
 * cells x (group + regressors), and at most cells^3.
 */
final class Backfitting {

    private static final String ACTIVITY = "Fitting the connectivity";
    private static final int MOST_CYCLES = 5;

    private static final double RUNAWAY = 25;

    private final Observations seen;
    private final @Nullable FrozenTrials frozen;
    private TrialTerms trialTerms;
    private EffectTerms effectTerms;

    private final RoundSchedule schedule;
    /** The sum of {@link #effectTerms}. */
    private Matrix effects;
    /** For {@link RobustPulls}. */
    private double settledKept = Double.NaN;
    /** In a refit that leaves the modes and faint effects as they are, the decomposition that they were last sought in. */
    private @Nullable SenderCovariance carried;

    /** Each is remade only when what it was made from has changed. */
    private DesignGram gram;

    private DesignMatrix gramDesign;
    private NuisanceBaseline.Projection gramProjection;
    private @Nullable SenderCovariance senders;

    private Backfitting(
            RoundSchedule.Kind kind,
            TrialTerms trialTerms,
            EffectTerms effectTerms,
            Matrix effects,
            @Nullable FrozenTrials frozen) {
        seen = trialTerms.seen;
        schedule = new RoundSchedule(kind, seen);
        this.trialTerms = trialTerms;
        this.effectTerms = effectTerms;
        this.effects = effects;
        this.frozen = frozen;
        gramDesign = trialTerms.design;
        gramProjection = trialTerms.baseline.projection;
        gram = gramProjection.gram(gramDesign);
    }

    static Backfitting fromScratch(Observations seen, RoundSchedule.Kind kind) {
        TrialTerms start = TrialTerms.start(seen);
        return new Backfitting(
                kind,
                kind == RoundSchedule.Kind.CAUTIOUS ? start.withIdealRig() : start,
                EffectTerms.none(seen),
                new Matrix(seen.cellCount(), seen.cellCount()),
                null);
    }

    /** {@code seen} are the trials after the frozen ones. */
    static Backfitting from(Posterior earlier, Observations seen, @Nullable FrozenTrials frozen, EffectTerms effects) {
        InferredFiring.History history = frozen == null ? InferredFiring.History.none(seen.cellCount()) : frozen.firing;
        Matrix sum = effects.sum();
        Backfitting fit = new Backfitting(
                RoundSchedule.Kind.WARM, earlier.trialTerms.carriedTo(seen, history, sum), effects, sum, frozen);
        fit.settledKept = seen.trialCount() < earlier.trialCount() ? earlier.keptShare : Double.NaN;
        if (fit.schedule.skipsSearch(
                effects, earlier.trialCount(), seen.trialCount() + (frozen == null ? 0 : frozen.gram.trialCount))) {
            fit.carried = earlier.modes.senders;
        }
        return fit;
    }

    /** What one pass over the trials found. */
    static final class Evidence {
        final EffectResiduals residuals;
        final RobustPulls robust;

        private Evidence(EffectResiduals residuals, RobustPulls robust) {
            this.residuals = residuals;
            this.robust = robust;
        }
    }

    /**
     * Empty if the effects ran away.
     *
     * @param trialsAtLastFreshStart for the posterior to remember
     */
    Optional<Posterior> run(int trialsAtLastFreshStart, Progress progress) {
        if (seen.cells.varying.length == 0) {
            return Optional.of(untaught(true, trialsAtLastFreshStart));
        }
        boolean cautious = schedule.kind == RoundSchedule.Kind.CAUTIOUS;
        for (; ; schedule.advance()) {
            progress.step(ACTIVITY, schedule.fractionDone(0));
            double[] noiseBefore = trialTerms.noise.variances;
            Evidence evidence = pass(schedule.round(), true);
            learnDenseTerms(evidence, progress);
            RoundSchedule.Contents contents = contents(evidence);
            boolean endsControl = schedule.endsControl(contents, effectTerms.modes);
            boolean settled = endsControl || schedule.isSettled(contents, effectTerms, noiseFall(noiseBefore));
            boolean last = settled || schedule.isOutOfRounds();
            effectTerms = cautious
                    ? effectTerms.withoutSparse(evidence.residuals)
                    : last ? effectTerms.summarised(evidence.residuals) : effectTerms.drawSparse(evidence.residuals);
            if (endsControl && effectTerms.sparse.isPresent()) { // it has found effects after all
                last = false;
                effectTerms = effectTerms.resumed();
            }
            effects = effectTerms.sum();
            if (hasRunAway()) {
                return Optional.empty();
            }
            if (last) {
                progress.step(ACTIVITY, 1);
                return Optional.of(new Posterior(
                        endsControl ? trialTerms : trialTerms.settledOn(effects),
                        effectTerms,
                        evidence.residuals.senders,
                        evidence,
                        frozen,
                        settled && !cautious,
                        trialsAtLastFreshStart));
            }
        }
    }

    /** With the effects at their prior. */
    Posterior untaught(boolean converged, int trialsAtLastFreshStart) {
        return new Posterior(trialTerms, effectTerms, senders(), null, frozen, converged, trialsAtLastFreshStart);
    }

    private void learnDenseTerms(Evidence evidence, Progress progress) {
        progress.step(ACTIVITY, schedule.fractionDone(0.5));
        if (carried != null) {
            effectTerms = effectTerms.learnSurroundAlone(evidence.residuals);
            return;
        }
        effectTerms = effectTerms.learnModes(evidence.residuals, schedule.growsModes(), schedule.round() == 1);
        schedule.learnt(effectTerms.modes);
        if (schedule.isFresh() && contents(evidence) == RoundSchedule.Contents.TEXTBOOK) {
            refineModes(evidence.residuals, progress);
        }
        effectTerms = effectTerms.learnFaint(evidence.residuals);
    }

    private RoundSchedule.Contents contents(Evidence evidence) {
        if (effectTerms.sparse.isPresent()
                || effectTerms.faint.isPresent()
                || !trialTerms.firing.rig.isIdeal()
                || Arrays.stream(evidence.residuals.exposures.honesty).anyMatch(share -> share < 0.7)) {
            return RoundSchedule.Contents.RICH;
        }
        boolean isWhite = trialTerms.noise.factorCount() == 0
                && !trialTerms.saturation.isPresent()
                && evidence.robust.tail == NullTail.GAUSSIAN;
        return isWhite ? RoundSchedule.Contents.TEXTBOOK : RoundSchedule.Contents.PLAIN;
    }

    /** The modes and their scales settle on the pulls alone, which is far cheaper than further passes. */
    private void refineModes(EffectResiduals residuals, Progress progress) {
        boolean isFirst = schedule.round() == 1;
        for (int cycle = 0; cycle < (isFirst ? 1 : MOST_CYCLES); cycle++) {
            LowRankModes modes = effectTerms.modes;
            if (modes.factors.count() == 0
                    || (schedule.kind == RoundSchedule.Kind.CONTROL && modes.rank == 0)
                    || (modes.movement <= RoundSchedule.SETTLED && !modes.roomForMore)) {
                return;
            }
            progress.step(ACTIVITY, schedule.fractionDone(0.75));
            if (isFirst || modes.movement > 2 * RoundSchedule.SETTLED) {
                residuals.rescale(senders());
            }
            effectTerms = effectTerms.refineModes(residuals, isFirst);
        }
    }

    /**
     * Whether one effect alone would give far more than any responder ever did. Steps assume that all responders saw much
     * the same trials, which fails for a few cells that are nearly always lit together or missing.
     */
    private boolean hasRunAway() {
        double limit = RUNAWAY
                * Arrays.stream(seen.cells.varying)
                        .mapToDouble(cell -> seen.cells.variance(cell) + Math.pow(seen.cells.means[cell], 2))
                        .max()
                        .orElse(0);
        double[] values = effects.data();
        for (int sender = 0, at = 0; sender < seen.cellCount(); sender++) {
            double[] drives = trialTerms.design.valuesOf[sender];
            double meanSquare = Vectors.dot(drives, drives) / seen.trialCount();
            for (int responder = 0; responder < seen.cellCount(); responder++, at++) {
                if (!(values[at] * values[at] * meanSquare <= limit)) {
                    return true;
                }
            }
        }
        return false;
    }

    private double noiseFall(double[] before) {
        double[] noise = trialTerms.noise.variances;
        return Arrays.stream(seen.cells.varying)
                .mapToDouble(cell -> Math.log(before[cell] / noise[cell]))
                .average()
                .orElse(0);
    }

    /** One pass with the effects held as they are. It spares the eigendecomposition, so no effect can learn from it. */
    EffectResiduals measure() {
        return pass(0, false).residuals;
    }

    /** These trials together with those frozen before, which make the first {@code count} of the experiment. */
    FrozenTrials freeze(int count) {
        EffectResiduals residuals = measure();
        return new FrozenTrials(
                count,
                residuals,
                effects,
                trialTerms.noise.withPrivateTimes(
                        trialTerms.firing.weights(trialTerms.noise).inverseCompleteness()));
    }

    private Evidence pass(int round, boolean learnsEffects) {
        double share = frozen == null ? 1 : (double) seen.trialCount() / (seen.trialCount() + frozen.gram.trialCount);
        double own = learnsEffects ? share : 0;
        TrialTerms.Pass pass = trialTerms.pass(
                effects,
                round,
                fitted -> new FactorAnalysis(
                        seen,
                        Vectors.of(
                                fitted.length,
                                cell -> fitted[cell]
                                        + own * effectTerms.degreesOfFreedom(cell, seen.cells.varying.length)),
                        effectTerms.modes.factors.absorbedNoise().scale(Math.sqrt(own)),
                        learnsEffects && frozen == null ? () -> senders == null ? senders() : senders : null,
                        trialTerms.design,
                        frozen == null ? null : frozen.noise,
                        1 - share));
        trialTerms = pass.terms;
        if (trialTerms.design != gramDesign || trialTerms.baseline.projection != gramProjection) {
            gramDesign = trialTerms.design;
            gramProjection = trialTerms.baseline.projection;
            gram = gramProjection.gram(gramDesign);
            senders = null;
        }
        PairExposures exposures = PairExposures.of(
                seen, trialTerms.design, pass.residuals.weights, schedule.kind == RoundSchedule.Kind.CAUTIOUS);
        RobustPulls robust = new RobustPulls(pass, exposures, gram, effects, round == 1, settledKept);
        NoiseCovariance noise = robust.noise;
        if (frozen != null) {
            frozen.addPullsTo(robust.pulls, effects);
            exposures = frozen.exposures.plus(frozen.gram, exposures, gram);
            noise = frozen.pooled(noise, share);
        }
        if (trialTerms.firing.rig.failures != FiringFailures.NONE) {
            noise.imputeDiagonal(robust.pulls); // firing that was read from a response cannot explain it
        }
        SenderCovariance covariance = learnsEffects ? senders() : SenderCovariance.undecomposed(wholeGram());
        double spare = robust.fromGroups
                ? seen.groups.lackOfFitFreedom
                : Math.max(
                        covariance.gram.trialCount
                                - trialTerms.baseline.degreesOfFreedom(0)
                                - covariance.exposures.length,
                        0);
        return new Evidence(
                new EffectResiduals(
                        robust.pulls,
                        covariance,
                        noise,
                        exposures,
                        seen,
                        trialTerms.firing,
                        robust.tail,
                        spare,
                        schedule.isHurried),
                robust);
    }

    private DesignGram wholeGram() {
        return frozen == null ? gram : frozen.gram.plus(gram);
    }

    private SenderCovariance senders() {
        double[] scales = effectTerms.modes.senderScales.variances;
        if (senders == null || (carried == null && senders.scales() != scales)) {
            senders = carried != null ? carried.carriedTo(wholeGram()) : new SenderCovariance(wholeGram(), scales);
        }
        return senders;
    }
}
