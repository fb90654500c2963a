package org.activestim.design;

import java.util.List;
import java.util.Random;
import org.activestim.recording.Stimulus;

/**
 * Solves the A-optimal design, min tr((V' L V)^-1) for L the mean of u u', by Frank-Wolfe. Each step moves towards the
 * vertex u that maximises u' M u, where M = V (V' L V)^-2 V' is minus the gradient. With steps of 1 / n every vertex
 * visited has the same weight, so playing the vertices as they are found plays the design itself, free of sampling
 * noise, and each can respect the limits of its own trial.
 */
abstract class FrankWolfePlanner implements Planner {
    private static final int MOST_POWER_STEPS = 6;

    private final int cellCount;
    private final int[] pool;
    private final int starts;

    /** Vertices use only the cells of {@code pool}; the hard search for the best is begun {@code starts} times. */
    FrankWolfePlanner(int cellCount, int[] pool, int starts) {
        this.cellCount = cellCount;
        this.pool = pool;
        this.starts = starts;
    }

    /** M u, for every cell. */
    abstract double[] pull(Stimulus stimulus);

    /** u' M u. */
    abstract double gain(Stimulus stimulus);

    /** Fills an empty group with a vertex from which to climb. */
    abstract Stimulus start(GroupBuilder empty, Random random);

    @Override
    public final Stimulus propose(Eligibility allowed, Random random) {
        Stimulus best = Stimulus.BLANK;
        double bestGain = 0;
        for (int attempt = 0; attempt < starts; attempt++) {
            Stimulus vertex = climb(start(new GroupBuilder(allowed, pool, cellCount), random), allowed);
            double gain = gain(vertex);
            if (gain > bestGain) {
                best = vertex;
                bestGain = gain;
            }
        }
        return best;
    }

    @Override
    public final int choose(List<Stimulus> candidates, Random random) {
        int first = random.nextInt(candidates.size()); // so that ties do not favour the top of the list
        int best = first;
        double bestGain = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < candidates.size(); step++) {
            int index = (first + step) % candidates.size();
            double gain = gain(candidates.get(index));
            if (gain > bestGain) {
                best = index;
                bestGain = gain;
            }
        }
        return best;
    }

    /** Power iteration that keeps the top entries. */
    private Stimulus climb(Stimulus from, Eligibility allowed) {
        Stimulus vertex = from;
        for (int step = 0; step < MOST_POWER_STEPS; step++) {
            Stimulus higher = new GroupBuilder(allowed, pool, cellCount).fillBy(pull(vertex));
            if (gain(higher) <= gain(vertex)) {
                break;
            }
            vertex = higher;
        }
        return vertex;
    }
}
