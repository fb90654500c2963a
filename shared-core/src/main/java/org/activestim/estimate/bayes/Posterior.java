package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.firing.FiringFailures;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.modes.ModeVariances;
import org.activestim.estimate.bayes.modes.ResponderCovariance;
import org.activestim.estimate.bayes.nuisance.NuisanceRegressors;
import org.activestim.estimate.bayes.nuisance.ResponseSaturation;
import org.activestim.estimate.bayes.planning.PairDoubts;
import org.activestim.estimate.bayes.sparse.SparseConnections;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** What the trials so far say about the connectivity. Immutable, so one thread can read it while another refits. */
public final class Posterior {
    /** A pair's own scatter is weighed against this many trials of its responder's usual noise. */
    private static final double BORROWED_TRIALS = 5;

    final TrialTerms trialTerms;
    final EffectTerms effectTerms;
    final ModeVariances modes;
    final @Nullable FrozenTrials frozen;
    final int trialsAtLastFreshStart;

    /** Senders x responders: what the fit leaves of the pulls. */
    final Matrix residualPulls;

    final PairDoubts pairDoubts;
    /** As {@link RobustPulls#kept}. */
    final double keptShare;

    /** Sums over the pairs off the diagonal. */
    final double squaredEffects;

    final double summedVariance;

    private final Connectivity connectivity;
    private final double[] light;

    /** What the mean amount of light adds to each cell's input. */
    private final double[] usualInputs;

    private final boolean heavyTails;
    private final boolean converged;

    /** {@code evidence} is null when the trials have taught nothing of the effects. */
    Posterior(
            TrialTerms trialTerms,
            EffectTerms effectTerms,
            SenderCovariance senders,
            Backfitting.@Nullable Evidence evidence,
            @Nullable FrozenTrials frozen,
            boolean converged,
            int trialsAtLastFreshStart) {
        this.trialTerms = trialTerms;
        this.effectTerms = effectTerms;
        this.frozen = frozen;
        this.converged = converged;
        this.trialsAtLastFreshStart = trialsAtLastFreshStart;
        Observations seen = trialTerms.seen;
        int cells = seen.cellCount();
        ModeVariances learnt = effectTerms.modes.variances;
        modes = learnt != null
                ? learnt
                : new ModeVariances(
                        effectTerms.modes.factors,
                        new ResponderCovariance(trialTerms.noise, effectTerms.modes.responderScales.variances),
                        senders);
        residualPulls = evidence == null ? new Matrix(cells, cells) : evidence.residuals.pulls;
        keptShare = evidence == null ? Double.NaN : evidence.robust.kept;
        heavyTails = evidence != null && evidence.robust.tail.allowsForBursts();
        Matrix variances = new Matrix(cells, cells);
        effectTerms.faint.addVarianceTo(variances);
        effectTerms.sparse.addVarianceTo(variances);
        if (senders.exposures.length == 0 || evidence == null) {
            Arrays.fill(variances.data(), seen.cells.typicalVariance());
        }
        pairDoubts = new PairDoubts(variances, modes.responders.noise, seen);
        effectTerms.modes.addVarianceTo(variances);
        effectTerms.surround.addVarianceTo(variances);
        Matrix means = effectTerms.sum();
        Matrix coefficients = trialTerms.baseline.coefficients;
        double[] whoever = coefficients.row(NuisanceRegressors.AMOUNT);
        addAmountAndFiringDoubt(means, variances, whoever, senders.gram);
        Matrix effects = means.transposed();
        Matrix uncertainty = variances.transposed();
        Matrix probabilities = evidence == null ? new Matrix(cells, cells) : judgePairs(evidence, effects, uncertainty);
        StrayLightLeaks.discount(probabilities, effects, trialTerms);
        addDoubtInMeanSlopes(effects, uncertainty);
        double[] sums = finish(effects, uncertainty);
        squaredEffects = sums[0];
        summedVariance = sums[1];
        usualInputs = Vectors.of(cells, cell -> whoever[cell] * trialTerms.baseline.regressors.usualAmount);
        // Without blanks, the response to any light cannot be told from the offset.
        boolean hasBlanks = IntStream.range(0, seen.trialCount()).anyMatch(trial -> !seen.isLit(trial));
        double[] offset = coefficients.row(NuisanceRegressors.OFFSET);
        light = coefficients.row(NuisanceRegressors.LIGHT);
        Vectors.addScaled(hasBlanks ? light : offset, -1, usualInputs);
        connectivity =
                new Connectivity(seen.trials.rois(), effects, uncertainty, offset).withProbabilities(probabilities);
    }

    /** Effects are per aiming, so the doubt in a sender's mean firing is doubt in all of its effects. */
    private void addAmountAndFiringDoubt(Matrix means, Matrix variances, double[] whoever, DesignGram gram) {
        InferredFiring firing = trialTerms.firing;
        boolean knowsAmount = trialTerms.baseline.regressors.knowsAmount;
        double amountDoubt = knowsAmount
                ? trialTerms.baseline.projection.covariance.get(NuisanceRegressors.AMOUNT, NuisanceRegressors.AMOUNT)
                : 0;
        double[] noise = modes.responders.noise.marginalVariances();
        for (int sender = 0; sender < whoever.length; sender++) {
            double relative = firing.rig.failures != FiringFailures.NONE && firing.direct.isVisible(sender)
                    ? Math.pow(trialTerms.transmission.trial / firing.direct.means[sender], 2)
                            * firing.direct.variances[sender]
                    : 0;
            if ((knowsAmount || relative > 0) && gram.meanDrive[sender] > 0) {
                for (int responder : trialTerms.seen.cells.varying) {
                    means.add(sender, responder, whoever[responder]);
                    variances.add(
                            sender,
                            responder,
                            amountDoubt * noise[responder] + relative * Math.pow(means.get(sender, responder), 2));
                }
            }
        }
    }

    /**
     * Gives the probabilities, and widens the variances. Where groups show that the model misfits, its priors are not trusted
     * to narrow an interval: none is narrower than that of the pair's own least-squares estimate.
     */
    private Matrix judgePairs(Backfitting.Evidence evidence, Matrix effects, Matrix variances) {
        EffectResiduals residuals = evidence.residuals;
        if (!evidence.robust.fromGroups) {
            Matrix probabilities = PairProbabilities.of(effectTerms, residuals, effects, (responder, sender) -> 0);
            widenWhereScattered(variances, probabilities, evidence.robust.scores);
            return probabilities;
        }
        double[] noise = residuals.noise.marginalVariances();
        double[] exposures = residuals.senders.gram.exposures();
        Matrix.Entries least = (responder, sender) -> {
            double exposure = exposures[sender] * Math.pow(residuals.exposures.roots[responder][sender], 2);
            return exposure > 0.1 ? noise[responder] / exposure : 0;
        };
        for (int responder : residuals.cells.varying) {
            for (int sender = 0; sender < noise.length; sender++) {
                variances.set(
                        responder, sender, Math.max(variances.get(responder, sender), least.at(responder, sender)));
            }
        }
        return PairProbabilities.of(effectTerms, residuals, effects, least);
    }

    /**
     * Under saturation an effect is a mean slope over the groups that happened to be given. Were they a sample, its
     * variance would be the slope's over their number; the factor 4 is what made two halves of real cultures agree.
     */
    private void addDoubtInMeanSlopes(Matrix effects, Matrix variances) {
        if (!trialTerms.saturation.isPresent()) {
            return;
        }
        Observations seen = trialTerms.seen;
        double[] groups = Vectors.of(
                effects.rows(),
                sender -> Arrays.stream(seen.aimed.trialsOf[sender])
                        .map(trial -> seen.groups.groupOf[trial])
                        .distinct()
                        .count());
        for (int responder : seen.cells.varying) {
            ResponseSaturation.Bend bend = trialTerms.saturation.of(responder);
            double spread = bend == null ? 0 : bend.slopeVariance();
            for (int sender = 0; sender < groups.length; sender++) {
                variances.add(
                        responder,
                        sender,
                        4 * spread / (groups[sender] + 4) * Math.pow(effects.get(responder, sender), 2));
            }
        }
    }

    /** A connection may add noise of its own, so its variance follows the scatter on its sender's trials (a sandwich). */
    private void widenWhereScattered(Matrix variances, Matrix probabilities, Matrix scores) {
        Observations seen = trialTerms.seen;
        DesignMatrix design = trialTerms.design;
        SparseConnections.Summary sparse = effectTerms.sparse.summary().orElseThrow(IllegalStateException::new);
        double[] squares = scores.columnSquares();
        for (int responder : seen.cells.varying) {
            double usual = squares[responder] / seen.cells.count(responder);
            for (int sender = 0; sender < squares.length && usual > 0; sender++) {
                if (probabilities.get(responder, sender) > 0.5
                        && Math.abs(sparse.signedChances.get(responder, sender)) > 0.5) {
                    double scatter = BORROWED_TRIALS * usual;
                    double exposure = BORROWED_TRIALS;
                    for (int use = 0; use < design.trialsOf[sender].length; use++) {
                        double weight = seen.has(design.trialsOf[sender][use], responder)
                                ? Math.pow(design.valuesOf[sender][use], 2)
                                : 0;
                        scatter += weight * Math.pow(scores.get(design.trialsOf[sender][use], responder), 2);
                        exposure += weight;
                    }
                    variances.add(
                            responder,
                            sender,
                            Math.max(scatter / exposure / usual - 1, 0) * sparse.variances.get(responder, sender));
                }
            }
        }
    }

    /** Puts in the direct responses and takes roots. Returns the squared effects and the variance off the diagonal. */
    private double[] finish(Matrix effects, Matrix variances) {
        int cells = effects.rows();
        MatrixLayout layout = trialTerms.seen.trials.rois().layout();
        double[] means = effects.data();
        double[] doubts = variances.data();
        double[] sums = new double[2];
        for (int responder = 0; responder < cells; responder++) {
            means[responder * (cells + 1)] =
                    layout.isRecorded(responder) ? trialTerms.firing.direct.means[responder] : 0;
            doubts[responder * (cells + 1)] = trialTerms.firing.direct.variances[responder];
            for (int sender = 0, at = responder * cells; sender < cells; sender++, at++) {
                if (responder != sender && layout.isRecorded(responder) && layout.isTarget(sender)) {
                    sums[0] += means[at] * means[at];
                    sums[1] += doubts[at];
                }
                doubts[at] = Math.sqrt(doubts[at]);
            }
        }
        return sums;
    }

    /** The posterior mean and standard deviation of every effect, and each pair's probability of connection. */
    public Connectivity connectivity() {
        return connectivity;
    }

    /** For predictions that take in the response to any light, stray light and saturation. */
    @Internal
    public ResponseModel responseModel() {
        return ResponseModel.of(connectivity, light, trialTerms, usualInputs);
    }

    @Internal
    public FitFindings findings() {
        return new FitFindings(trialTerms, effectTerms, heavyTails, converged);
    }

    /** The number of modes that stand clear of the noise. */
    public int rank() {
        return effectTerms.modes.rank;
    }

    /** The number of patterns of spontaneous activity that were told apart from connectivity. */
    public int sharedNoiseFactors() {
        return trialTerms.noise.factorCount();
    }

    /** Each cell's private noise variance in one trial; 0 for a cell whose response never varied. */
    public double[] noiseVariances() {
        double[] noise = trialTerms.noise.variances;
        return Vectors.of(noise.length, cell -> trialTerms.seen.cells.varies(cell) ? noise[cell] : 0);
    }

    /** The number of trials that held any response. */
    public int trialCount() {
        return modes.senders.gram.trialCount;
    }

    /** Whether the last round moved the estimate by only a small share of its uncertainty. */
    public boolean converged() {
        return converged;
    }

    /** The model's own guess at its relative Frobenius error off the diagonal: 1 when nothing is known. */
    public double expectedError() {
        return summedVariance > 0 ? Math.sqrt(summedVariance / (summedVariance + squaredEffects)) : 1;
    }
}
