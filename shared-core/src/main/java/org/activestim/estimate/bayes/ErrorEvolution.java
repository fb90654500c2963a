package org.activestim.estimate.bayes;

import java.util.ArrayList;
import java.util.List;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;

/**
 * The error that a fit would report after further trials. Better known senders make each trial say more about the
 * responders and the other way round, so the two sides are iterated to their fixed point, mode by mode.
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
        SendSide now = modes.senders;
        List<Stimulus> all = new ArrayList<>(now.table.stimuli);
        all.addAll(further);
        double centring = all.size() / (further.size() + Math.max(now.table.trialCount(), 1) / now.centring);
        SendSide later = new SendSide(new StimulusTable(all, now.table.cellCount), Math.min(centring, 1), now.scales());
        double inModes = Math.min(modes.total(Vectors.filled(now.table.cellCount, 1)), posterior.summedVariance);
        double modeShare = inModes > 0 ? modeVariance(modes, later) / modeVariance(modes, now) : 0;
        double loneShare = loneVariance(posterior, later) / loneVariance(posterior, now);
        double left = inModes * Math.min(modeShare, 1) + (posterior.summedVariance - inModes) * Math.min(loneShare, 1);
        return Math.sqrt(left / energy);
    }

    /** Works in the senders' axes, where a mode's responders have the prior variance priors[mode] * scale. */
    private static double modeVariance(ModeVariances modes, SendSide senders) {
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
        double[] exposures = Vectors.of(scales.length, cell -> senders.table.exposure(cell, senders.centring));
        double[] before = Vectors.of(scales.length, cell -> modes.senders.table.exposure(cell, modes.senders.centring));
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

    /** Directions that no group tests keep the prior's variance. */
    private static double loneVariance(Posterior posterior, SendSide senders) {
        int cells = senders.table.cellCount;
        double tested = senders.exposures.length;
        double now = exposurePerDirection(posterior.modes.senders);
        double precision =
                Vectors.dot(posterior.state.receiveScales.expected, posterior.state.noise.precisions) / cells;
        double left = posterior.lonePrior.varianceLeft(1 / (precision * now), now / exposurePerDirection(senders));
        return tested * left + (cells - tested) * posterior.lonePrior.variance();
    }

    private static double exposurePerDirection(SendSide senders) {
        double total = Vectors.sum(
                Vectors.of(senders.table.cellCount, cell -> senders.table.exposure(cell, senders.centring)));
        return Math.max(total / Math.max(senders.exposures.length, 1), 1e-3);
    }
}
