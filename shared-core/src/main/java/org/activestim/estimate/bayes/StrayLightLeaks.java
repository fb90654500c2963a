package org.activestim.estimate.bayes;

import org.activestim.estimate.bayes.firing.StrayLight;
import org.activestim.linalg.Matrix;

/**
 * A neighbour's firing is inferred, never known, so a part of its effects may stay with the target whose light it caught.
 * That leak is taken to have the standard deviation (0.05 + 0.35 * reach) * effect, and a pair that is no larger than the
 * leaks onto its responder loses its probability. The constants cover the leaks seen in a spiking network.
 */
final class StrayLightLeaks {
    private static final double LEAST_LEAK = 0.05;
    private static final double LEAK_PER_REACH = 0.35;

    private StrayLightLeaks() {}

    /** Both matrices are responders x senders. */
    static void discount(Matrix probabilities, Matrix effects, TrialTerms terms) {
        StrayLight stray = terms.firing.rig.stray;
        int[][] neighbours = terms.seen.rings.neighbours;
        for (int responder = 0; responder < neighbours.length && stray != StrayLight.NONE; responder++) {
            for (int sender = 0; sender < neighbours.length; sender++) {
                double variance = 0;
                for (int place = 0;
                        place < neighbours[sender].length && probabilities.get(responder, sender) > 0.1;
                        place++) {
                    double reach = stray.reach(sender, place);
                    variance += reach > 0
                            ? Math.pow(
                                    (LEAST_LEAK + LEAK_PER_REACH * reach)
                                            * effects.get(responder, neighbours[sender][place]),
                                    2)
                            : 0;
                }
                if (variance > 0) {
                    double kept = 1 - Math.exp(-Math.pow(effects.get(responder, sender), 2) / (4 * variance));
                    probabilities.set(responder, sender, kept * probabilities.get(responder, sender));
                }
            }
        }
    }
}
