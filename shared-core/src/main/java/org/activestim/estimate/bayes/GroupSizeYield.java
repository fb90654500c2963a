package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.firing.FiringFailures;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.firing.OpsinFatigue;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * What a trial teaches of single pairs, by the size k of its group: k * rested^2 * (1 - k / live) * (1 - lit) / (1 + k * blur).
 * The live cells take turns, so larger groups leave them less rested; cells that are nearly always given cannot be told apart;
 * the lit share of the cells is lost as responders; and each target's unknown effects blur the others'.
 */
@Internal
public final class GroupSizeYield {
    /** The cells that are taken to fire when they are aimed at. */
    public final int liveTargets;

    private final OpsinFatigue fatigue;
    /** The stray light that one target puts on all its neighbours together. */
    private final double stray;

    private final double blur;
    private final int cellCount;
    private final boolean losesLitCells;

    public GroupSizeYield(Posterior posterior, IntPredicate mayTarget) {
        InferredFiring firing = posterior.trialTerms.firing;
        int[][] neighbours = posterior.trialTerms.seen.rings.neighbours;
        cellCount = neighbours.length;
        fatigue = firing.rig.fatigue;
        losesLitCells = firing.rig.failures != FiringFailures.NONE;
        int[] live = IntStream.range(0, cellCount)
                .filter(cell -> mayTarget.test(cell) && !firing.direct.isSilent(cell))
                .toArray();
        liveTargets = live.length;
        stray = Arrays.stream(live)
                .mapToDouble(cell ->
                        Vectors.sum(Vectors.of(neighbours[cell].length, place -> firing.rig.stray.reach(cell, place))))
                .average()
                .orElse(0);
        double[] blurs = posterior.pairDoubts.onto(cell -> true).doubt.blurs;
        blur = Arrays.stream(live).mapToDouble(cell -> blurs[cell]).average().orElse(0);
    }

    /** In arbitrary units; 0 for a group of all live cells or more. */
    public double of(int groupSize) {
        double rate = Math.min((double) groupSize / Math.max(liveTargets, 1), 1);
        double load = 1 / Math.expm1(1 / (rate * fatigue.recoveryIntervals))
                + stray * groupSize / cellCount / Math.expm1(1 / fatigue.recoveryIntervals);
        double rested = 1 / (1 + fatigue.depth * load);
        double lit = losesLitCells ? Math.min(groupSize * (1 + stray) / cellCount, 1) : 0;
        return groupSize * rested * rested * (1 - rate) * (1 - lit) / (1 + groupSize * blur);
    }
}
