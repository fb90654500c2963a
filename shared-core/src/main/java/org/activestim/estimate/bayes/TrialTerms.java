package org.activestim.estimate.bayes;

import java.util.function.Function;
import java.util.function.IntPredicate;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.NoiseShape;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.estimate.bayes.firing.FiringTransmission;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.nuisance.FactorAnalysis;
import org.activestim.estimate.bayes.nuisance.GroupMisfit;
import org.activestim.estimate.bayes.nuisance.NuisanceBaseline;
import org.activestim.estimate.bayes.nuisance.NuisanceRegressors;
import org.activestim.estimate.bayes.nuisance.ResponseSaturation;
import org.activestim.estimate.bayes.nuisance.SharedNoise;
import org.activestim.estimate.bayes.planning.TargetReadiness;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** The terms that work trial by trial, for one set of observations. Immutable. */
final class TrialTerms {
    /** How firing is passed on is learnt in these rounds: once there are effects to judge by, and while they settle. */
    private static final int FIRST_TRANSMISSION_ROUND = 2;

    private static final int LAST_TRANSMISSION_ROUND = 5;

    final Observations seen;
    final NuisanceBaseline baseline;
    final ResponseSaturation saturation;
    final GroupMisfit misfit;
    final NoiseCovariance noise;
    final InferredFiring firing;
    final FiringTransmission transmission;

    /** The firing that the effects act on. */
    final DesignMatrix design;

    private TrialTerms(
            Observations seen,
            NuisanceBaseline baseline,
            ResponseSaturation saturation,
            GroupMisfit misfit,
            NoiseCovariance noise,
            InferredFiring firing,
            FiringTransmission transmission) {
        this.seen = seen;
        this.baseline = baseline;
        this.saturation = saturation;
        this.misfit = misfit;
        this.noise = noise;
        this.firing = firing;
        this.transmission = transmission;
        design = transmission.design(firing, seen);
    }

    /** Before any effect is known: the baseline, the misfit and the direct responses. */
    static TrialTerms start(Observations seen) {
        NoiseCovariance noise = NoiseCovariance.privateOnly(Vectors.of(seen.cellCount(), seen.cells::variance));
        TrialTerms blank = new TrialTerms(
                seen,
                NuisanceBaseline.start(seen, false),
                ResponseSaturation.NONE,
                GroupMisfit.none(seen),
                noise,
                InferredFiring.start(seen),
                FiringTransmission.WHOLE);
        if (seen.cells.varying.length == 0) {
            return blank;
        }
        TrialResiduals residuals =
                blank.residuals(new Matrix(seen.trialCount(), seen.cellCount()), ResponseSaturation.NONE);
        NuisanceBaseline baseline = relearn(blank.baseline, residuals);
        InferredFiring firing = residuals.replace(blank.firing, blank.firing.learn(residuals));
        double[] squares = residuals.values.columnSquares();
        double[] variances = Vectors.of(
                squares.length,
                cell -> seen.cells.varies(cell)
                        ? (squares[cell] + noise.variances[cell]) / seen.cells.count(cell)
                        : noise.variances[cell]);
        return new TrialTerms(
                seen,
                baseline,
                ResponseSaturation.NONE,
                blank.misfit.learn(residuals),
                NoiseCovariance.privateOnly(variances),
                firing,
                FiringTransmission.WHOLE);
    }

    /** Every target is then taken to fire, and nothing else. */
    TrialTerms withIdealRig() {
        return new TrialTerms(seen, baseline, saturation, misfit, noise, firing.withoutSearch(), transmission);
    }

    /** What has been learnt of the cells and the rig, on other trials, with a baseline and a misfit of their own. */
    TrialTerms carriedTo(Observations other, InferredFiring.History frozen, Matrix effects) {
        double[] variances = Vectors.of(
                other.cellCount(),
                cell -> !other.cells.varies(cell) || !seen.cells.varies(cell)
                        ? other.cells.variance(cell)
                        : noise.variances[cell]);
        TrialTerms carried = new TrialTerms(
                other,
                NuisanceBaseline.start(other, true),
                ResponseSaturation.NONE,
                GroupMisfit.none(other),
                new NoiseCovariance(variances, noise.loadings),
                firing.on(other, frozen),
                transmission);
        TrialResiduals residuals = carried.residuals(carried.design.times(effects), ResponseSaturation.NONE);
        NuisanceBaseline learnt = relearn(carried.baseline, residuals);
        return new TrialTerms(
                other,
                learnt,
                ResponseSaturation.NONE,
                carried.misfit.learn(residuals),
                carried.noise,
                carried.firing,
                transmission);
    }

    private static NuisanceBaseline relearn(NuisanceBaseline baseline, TrialResiduals residuals) {
        NuisanceBaseline learnt = baseline.learn(residuals);
        residuals.takeOut(learnt.minus(baseline));
        return learnt;
    }

    /** Shared noise and misfit stay in them. */
    private TrialResiduals residuals(Matrix input, ResponseSaturation bends) {
        TrialResiduals residuals = new TrialResiduals(seen, input, firing.weights(noise), noise, misfit.ratio);
        residuals.takeOut(baseline);
        residuals.takeOut(firing);
        residuals.takeOut(bends);
        if (baseline.regressors.knowsAmount) {
            int[] amount = {NuisanceRegressors.AMOUNT};
            Algebra.addProduct(
                    input,
                    1,
                    baseline.regressors.columns.selectColumns(amount),
                    false,
                    baseline.coefficients.selectRows(amount),
                    false);
        }
        return residuals;
    }

    /** The result of one pass over the trials. */
    static final class Pass {
        final TrialTerms terms;

        /** Private noise alone. */
        final TrialResiduals residuals;

        final SharedNoise shared;
        final NoiseShape shape;

        private Pass(TrialTerms terms, TrialResiduals residuals, SharedNoise shared, NoiseShape shape) {
            this.terms = terms;
            this.residuals = residuals;
            this.shared = shared;
            this.shape = shape;
        }
    }

    /**
     * Each term learns in turn.
     *
     * @param effects senders x responders, with a zero diagonal
     * @param analysisFor makes the noise's estimator, given the degrees of freedom that these terms take from each cell
     */
    Pass pass(Matrix effects, int round, Function<double[], FactorAnalysis> analysisFor) {
        Matrix input = design.times(effects);
        TrialResiduals residuals = residuals(baseline.regressors.knowsAmount ? input.copy() : input, saturation);
        NuisanceBaseline newBaseline = relearn(baseline, residuals);
        ResponseSaturation newSaturation = residuals.replace(saturation, saturation.learn(residuals));
        GroupMisfit newMisfit =
                residuals.takeOut(GroupMisfit.none(seen, newSaturation.isPresent() ? ResponseSaturation.KNOTS : 0)
                        .learn(residuals));
        double misfitFreedom = newMisfit.degreesOfFreedom(0);
        // The groups' misfits, where they are fitted, have already used up what the baseline's constants would.
        double[] fitted = Vectors.of(
                seen.cellCount(),
                cell -> Math.max(newBaseline.degreesOfFreedom(cell), misfitFreedom)
                        + newSaturation.degreesOfFreedom(cell)
                        + firing.degreesOfFreedom(cell));
        SharedNoise shared = residuals.takeOut(new SharedNoise(noise, analysisFor.apply(fitted)).learn(residuals));
        residuals = residuals.under(residuals.weights, shared.covariance);
        NoiseShape shape = NoiseShape.of(residuals);
        FiringTransmission newTransmission =
                round >= FIRST_TRANSMISSION_ROUND && round <= LAST_TRANSMISSION_ROUND && !firing.rig.isIdeal()
                        ? transmission.learn(firing, residuals, effects)
                        : transmission;
        InferredFiring newFiring = residuals.replace(firing, firing.learn(residuals, shape, effects::get));
        TrialTerms terms = new TrialTerms(
                seen, newBaseline, newSaturation, newMisfit, shared.covariance, newFiring, newTransmission);
        if (terms.design != design) {
            seen.clearGaps(residuals.values.addScaled(1, input).addScaled(-1, terms.design.times(effects)));
            residuals = residuals.under(newFiring.weights(shared.covariance), shared.covariance);
        }
        return new Pass(terms, residuals, shared, shape);
    }

    /** With the baseline and the saturation that suit these final effects. */
    TrialTerms settledOn(Matrix effects) {
        TrialResiduals residuals = residuals(design.times(effects), saturation);
        NuisanceBaseline learnt = relearn(baseline, residuals);
        return new TrialTerms(
                seen,
                learnt,
                saturation == ResponseSaturation.NONE ? saturation : saturation.learn(residuals),
                misfit,
                noise,
                firing,
                transmission);
    }

    /** For the trials that come next. {@code isMarked} tells the cells that show the opsin's marker. */
    TargetReadiness readiness(IntPredicate isMarked) {
        return new TargetReadiness(seen, firing, transmission, isMarked);
    }
}
