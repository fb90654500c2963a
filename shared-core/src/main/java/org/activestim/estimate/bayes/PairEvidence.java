package org.activestim.estimate.bayes;

import java.util.Optional;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.data.NullTail;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.firing.DirectResponses;
import org.activestim.estimate.bayes.sparse.PairScores;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;
import org.activestim.task.Progress;

/**
 * Each pair's effect with no prior on that pair: h[i, j] + pull[i, j] / G[j, j], the least-squares step from the fit with
 * all else held. Its variance is noise[i] / G[j, j] + sum over k of (G[j, k] / G[j, j])^2 var(h[i, k]), since senders that
 * were lit together pass their doubt to one another. Tests use these, so that no prior can create what they look for.
 */
@Internal
public final class PairEvidence {
    /** Responders x senders. The diagonal holds each cell's own response. */
    private final Matrix effects;

    private final Matrix errors;
    private final DirectResponses direct;
    private final double[] successRates;
    private final double[] uses;
    private final NullTail tail;

    /** Empty when no response ever varied. */
    public static Optional<PairEvidence> of(Trials trials, Progress progress) {
        Posterior posterior = new BayesEstimator().fit(trials, progress);
        return posterior.trialTerms.seen.cells.varying.length == 0
                ? Optional.empty()
                : Optional.of(new PairEvidence(posterior));
    }

    private PairEvidence(Posterior posterior) {
        Observations seen = posterior.trialTerms.seen;
        int cells = seen.cellCount();
        EffectResiduals residuals =
                Backfitting.from(posterior, seen, null, posterior.effectTerms).measure();
        Matrix gram = residuals.senders.gram.matrix;
        PairScores scores = new PairScores(residuals, gram);
        Connectivity fit = posterior.connectivity();
        Matrix doubts = fit.uncertainty().orElseThrow(IllegalStateException::new);
        Matrix inherited = Matrix.of(cells, cells, (row, sender) -> row == sender ? 0 : doubts.get(row, sender))
                .squareEntries()
                .times(Matrix.of(
                                cells,
                                cells,
                                (other, sender) -> other == sender
                                        ? 0
                                        : gram.get(other, sender) * Math.pow(scores.inverseRoots[sender], 2))
                        .squareEntries());
        effects = fit.effects().copy();
        errors = Matrix.of(
                cells, cells, (row, sender) -> row == sender ? doubts.get(row, row) : Double.POSITIVE_INFINITY);
        for (int responder : seen.cells.varying) {
            PairScores.Row row = scores.new Row(responder, new int[0], new double[0]);
            for (int sender = 0; sender < cells; sender++) {
                double error = row.errors[sender];
                if (error > 0) {
                    effects.add(responder, sender, row.z(sender) * error);
                    errors.set(responder, sender, Math.sqrt(error * error + inherited.get(responder, sender)));
                }
            }
        }
        direct = posterior.trialTerms.firing.direct;
        double[] rates = posterior.findings().successRates;
        successRates = Vectors.of(cells, cell -> direct.isVisible(cell) ? rates[cell] : 1);
        uses = residuals.exposures.uses;
        tail = residuals.tail;
    }

    public double effect(int responder, int sender) {
        return effects.get(responder, sender);
    }

    /** Infinite for a pair that was never measured. */
    public double error(int responder, int sender) {
        return errors.get(responder, sender);
    }

    /** Whether the pair was measured, and its sender is not known to ignore the light. */
    public boolean isInformative(int responder, int sender) {
        return responder != sender && Double.isFinite(errors.get(responder, sender)) && !direct.isSilent(sender);
    }

    /** Whether the cell's own response to the light stands clear of the noise. */
    public boolean showsOwnResponse(int cell) {
        return direct.isVisible(cell) && direct.means[cell] > 0;
    }

    /** Whether the cell was recorded while it was aimed at. */
    public boolean wasSeenLit(int cell) {
        return direct.precisions[cell] > 0;
    }

    /** 1 where the cell's firing cannot be read. */
    public double successRate(int sender) {
        return successRates[sender];
    }

    /** The logarithm of how much likelier than under a Gaussian it is that noise, with its bursts, gives this z. */
    public double logExcess(int sender, double z) {
        return tail.logExcess(z, uses[sender]);
    }
}
