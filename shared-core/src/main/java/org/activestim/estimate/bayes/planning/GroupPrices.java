package org.activestim.estimate.bayes.planning;

import java.util.HashMap;
import java.util.Map;
import org.activestim.task.Internal;

/**
 * What one trial would take from the senders' variance: the sum of its targets' gains, less a cost for each pair of them. The
 * costs are the second-order term of tr(W (G + prior^-1)^-1) in the off-diagonal O of G, (gain[j] blur[k] + gain[k] blur[j])
 * times the rise of O[j, k]^2; the pairs whose responder is lit; and the stray light that each puts on the other, which makes
 * aiming at both teach that much less. Cost: cells for each target that is considered.
 */
@Internal
public final class GroupPrices {
    /** The higher terms of the series take back part of the second. With a half, simulated modes were learnt fastest. */
    private static final double DAMPING = 0.5;

    /** Each target's gain when it is alone. */
    public final double[] gains;
    /** The drive at which a target that is always ready would teach as much. */
    public final double[] efficacies;

    private final double[] blurs;
    private final CoStimulation together;
    private final TargetReadiness readiness;
    private final LitLosses litLosses;
    private final Map<Integer, double[]> costs = new HashMap<>();

    /** Adds, for each other cell, the gain that is lost because this one and it are lit together. */
    interface LitLosses {
        void addTo(double[] losses, int cell);
    }

    GroupPrices(
            double[] gains,
            double[] efficacies,
            double[] blurs,
            CoStimulation together,
            TargetReadiness readiness,
            LitLosses litLosses) {
        this.gains = gains;
        this.efficacies = efficacies;
        this.blurs = blurs;
        this.together = together;
        this.readiness = readiness;
        this.litLosses = litLosses;
    }

    /** Of giving each other cell with this one. Callers do not change the array. */
    public double[] costsBeside(int cell) {
        return costs.computeIfAbsent(cell, this::computeCosts);
    }

    private double[] computeCosts(int cell) {
        double[] row = together.row(cell);
        double own = efficacies[cell];

        for (int other = 0; other < row.length; other++) {
            double both = own * efficacies[other];
            // Gains are for the efficacies squared.
            row[other] = DAMPING
                    * (2 * row[other] + both)
                    * (gains[cell] * blurs[other] * efficacies[other] / own
                            + gains[other] * blurs[cell] * own / efficacies[other]);
        }
        litLosses.addTo(row, cell);
        int[] near = readiness.neighbours(cell);
        for (int place = 0; place < near.length; place++) {
            row[near[place]] += Math.min(2 * readiness.reach(cell, place), 1) * (gains[cell] + gains[near[place]]);
        }
        row[cell] = 0;
        return row;
    }
}
