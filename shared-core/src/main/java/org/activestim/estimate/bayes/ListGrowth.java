package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.planning.TargetReadiness;
import org.activestim.estimate.bayes.sparse.SparseConnections;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;
import org.apache.commons.math3.special.Erf;

/**
 * By what factor further trials would lengthen the list of connections. For single connections it is the ratio of the
 * expected discoveries, sum over senders of connections x P(|z| > t), under the learnt sizes and with t set for a false
 * share of 5%. For pairs in the modes, the posterior mean is a martingale: it will move by as much variance as it loses.
 * Connections too faint to show yet are unknown, so a far forecast errs low. Cost: cells^2 once, then cells for a forecast.
 */
@Internal
public final class ListGrowth {
    private static final double FALSE_SHARE = 0.05;
    /** Where a pair in the modes becomes likelier than not, in its standard deviations. */
    private static final double LISTED_Z = 2.2;

    private static final double BIN_Z = 0.1;
    private static final int BINS = 80;

    private final Posterior posterior;
    private final double[] connectionsBySender;
    private final double[] modePairsByZ = new double[BINS];
    /** Of the pairs that are likelier than not, the share that are single connections. */
    private final double singleShare;

    public ListGrowth(Posterior posterior) {
        this.posterior = posterior;
        Connectivity fit = posterior.connectivity();
        int cells = fit.rois().size();
        Matrix chances = posterior
                .effectTerms
                .sparse
                .summary()
                .map(summary -> summary.signedChances)
                .orElse(null);
        Matrix probabilities = fit.probabilities().orElseThrow(IllegalStateException::new);
        Matrix deviations = fit.uncertainty().orElseThrow(IllegalStateException::new);
        connectionsBySender = new double[cells];
        double likely = Double.MIN_NORMAL;
        double single = 0;
        for (int responder : posterior.trialTerms.seen.cells.varying) {
            for (int sender = 0; sender < cells && chances != null; sender++) {
                double chance = Math.abs(chances.get(responder, sender));
                double z = Math.abs(fit.effects().get(responder, sender) / deviations.get(responder, sender));
                connectionsBySender[sender] += chance;
                modePairsByZ[(int) Math.min(z / BIN_Z, BINS - 1)] += sender != responder && chance < 0.5 ? 1 : 0;
                likely += probabilities.get(responder, sender) > 0.5 ? 1 : 0;
                single += probabilities.get(responder, sender) > 0.5 && chance > 0.5 ? 1 : 0;
            }
        }
        singleShare = single / likely;
    }

    /** @param expectedError once {@code further} are in, as {@link ErrorEvolution} gives it */
    public double factorAfter(List<Stimulus> further, double expectedError) {
        double[] now = posterior.modes.senders.gram.exposures();
        double[] later = now.clone();
        TargetReadiness readiness = posterior.trialTerms.readiness(cell -> false);
        for (Stimulus group : further) {
            Stimulus fired = readiness.give(group);
            for (int target = 0; target < fired.size(); target++) {
                later[fired.cell(target)] += Math.pow(fired.drive(target), 2)
                        * readiness.meanSquare(fired.cell(target))
                        * (1 - (double) fired.size() / now.length);
            }
        }
        double ofSingles = singleShare > 0 ? discoveries(later) / discoveries(now) : 1;
        double varianceLeft = Math.min(Math.pow(expectedError / posterior.expectedError(), 2), 1 - 1e-9);
        double ofModes = (clearInModes(varianceLeft) + 1) / (clearInModes(1 - 1e-9) + 1);
        return further.isEmpty() ? 1 : singleShare * ofSingles + (1 - singleShare) * ofModes;
    }

    private double discoveries(double[] exposures) {
        SparseConnections.Prior prior = posterior.effectTerms.sparse.prior().orElseThrow(IllegalStateException::new);
        int[] responders = posterior.trialTerms.seen.cells.varying;
        double[] precisions = posterior.modes.responders.noise.precisions;
        double noise = Vectors.median(Arrays.stream(responders)
                .mapToDouble(cell -> 1 / (Math.sqrt(precisions[cell]) * prior.units[cell]))
                .toArray());
        double[] errors = Vectors.of(
                exposures.length,
                sender -> noise / (posterior.trialTerms.firing.rates[sender] * Math.sqrt(exposures[sender] + 1e-9)));
        double pairs = (double) responders.length
                * IntStream.range(0, errors.length)
                        .filter(sender -> exposures[sender] > 0 && !posterior.trialTerms.firing.direct.isSilent(sender))
                        .count();
        double threshold = 3;
        double found = 0;
        for (int step = 0; step < 3; step++) {
            double z = threshold;
            found = Vectors.dot(
                    connectionsBySender, Vectors.of(errors.length, sender -> prior.slab.power(z, errors[sender])));
            threshold = Math.sqrt(2) * Erf.erfcInv(Math.min(FALSE_SHARE * (found + 1) / (pairs + 1), 1));
        }
        return found + Double.MIN_NORMAL;
    }

    private double clearInModes(double varianceLeft) {
        double limit = LISTED_Z * Math.sqrt(varianceLeft);
        double spread = Math.sqrt(2 * (1 - varianceLeft));
        return Vectors.dot(modePairsByZ, Vectors.of(BINS, bin -> {
            double z = (bin + 0.5) * BIN_Z;
            return (Erf.erfc((limit - z) / spread) + Erf.erfc((limit + z) / spread)) / 2;
        }));
    }
}
