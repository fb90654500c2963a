package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.modes.ModeVariances;
import org.activestim.estimate.bayes.planning.SenderDoubt;
import org.activestim.estimate.bayes.planning.TargetReadiness;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;

/**
 * The error that a fit would report after further trials. Better known senders make each trial say more about the
 * responders and the other way round, so the two sides are iterated to their fixed point, mode by mode. Cost: one
 * eigendecomposition of the senders.
 */
public final class ErrorEvolution {
    private static final int ITERATIONS = 12;

    private ErrorEvolution() {}

    /** The expected relative error off the diagonal once {@code further} trials are in. */
    public static double after(Posterior posterior, List<Stimulus> further) {
        double energy = posterior.summedVariance + posterior.squaredEffects;
        if (further.isEmpty() || !(energy > 0)) {
            return posterior.expectedError();
        }
        ModeVariances modes = posterior.modes;
        SenderCovariance now = modes.senders;
        TargetReadiness readiness = posterior.trialTerms.readiness(cell -> false);
        List<Stimulus> fired = further.stream().map(readiness::give).collect(Collectors.toList());
        int cells = now.gram.cellCount();
        SenderCovariance later = new SenderCovariance(now.gram.followedBy(DesignMatrix.of(fired, cells)), now.scales());
        SenderDoubt pairs = posterior.pairDoubts.onto(cell -> true).doubt;
        double inModes = Math.max(posterior.summedVariance - Vectors.sum(pairs.variances), 0);
        double modeShare = modes.send.strengths.length > 0 ? modeVariance(modes, later) / modeVariance(modes, now) : 1;
        double left = inModes * Math.min(modeShare, 1) + pairVariance(pairs, now, later);
        return Math.sqrt(left / energy);
    }

    /** Works in the senders' axes, where a mode's responders have the prior variance priors[mode] * scale. */
    private static double modeVariance(ModeVariances modes, SenderCovariance senders) {
        double[] scales = modes.responders.scales();
        double[] precisions = modes.responders.noise.precisions;
        double[] ones = Vectors.filled(scales.length, 1);
        Matrix seconds = modes.secondMomentsOfResponders();
        double[] receiveEnergy = seconds.transposeTimes(ones);
        double[] receiveInformation = seconds.transposeTimes(precisions);
        double[] sendEnergy = modes.send.means.columnSquares();
        Vectors.addScaled(sendEnergy, 1, modes.send.variances.transposeTimes(ones));
        double[] known = senders.moment(modes.send.means).diagonal();
        double[] lengths = senders.directions.columnSquares();
        double[] exposures = Vectors.of(scales.length, cell -> senders.gram.exposure(cell));
        double[] before = Vectors.of(scales.length, cell -> modes.senders.gram.exposure(cell));
        Vectors.addScaled(exposures, -1, before);
        double[] added = modes.send.variances.transposeTimes(exposures);
        double total = 0;
        for (int mode = 0; mode < known.length; mode++) {
            double prior = receiveInformation[mode] / Vectors.dot(scales, precisions);
            double strength = modes.send.strengths[mode];
            double drive = known[mode] + modes.senders.spread(strength) + added[mode];
            double receiveLeft = 0;
            for (int iteration = 0; iteration < ITERATIONS; iteration++) {
                double moment = Math.max(drive - senders.spread(strength), known[mode]);
                double[] variances =
                        Vectors.of(scales.length, cell -> 1 / (moment * precisions[cell] + 1 / (prior * scales[cell])));
                receiveLeft = Vectors.sum(variances);
                strength = Math.max(
                        receiveInformation[mode] - Vectors.dot(variances, precisions), modes.send.strengths[mode]);
            }
            double sendLeft = Vectors.sum(senders.scales());
            for (int direction = 0; direction < lengths.length; direction++) {
                double evidence = senders.exposures[direction] * strength;
                sendLeft -= lengths[direction] * evidence / (1 + evidence);
            }
            total += receiveEnergy[mode] * sendLeft + receiveLeft * Math.max(sendEnergy[mode] - sendLeft, 0);
        }
        return total;
    }

    /** Senders that are always given together cannot be told apart, so only the directions that are tested improve. */
    private static double pairVariance(SenderDoubt pairs, SenderCovariance now, SenderCovariance later) {
        double[] added = later.gram.exposures();
        Vectors.addScaled(added, -1, now.gram.exposures());
        double tested = Arrays.stream(later.gram.exposures())
                .filter(exposure -> exposure > 0)
                .count();
        double open = tested > 0 ? Math.min((later.exposures.length + 1) / tested, 1) : 1;
        return Vectors.sum(Vectors.of(
                added.length,
                cell -> pairs.variances[cell]
                        * (1 - open + open / (1 + pairs.eases[cell] * Math.max(added[cell], 0) / open))));
    }
}
