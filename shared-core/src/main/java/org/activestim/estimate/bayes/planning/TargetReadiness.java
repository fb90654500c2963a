package org.activestim.estimate.bayes.planning;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.firing.DirectResponses;
import org.activestim.estimate.bayes.firing.FiringFailures;
import org.activestim.estimate.bayes.firing.FiringTransmission;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.firing.StrayLight;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/**
 * How strongly each target would fire now, as planned trials go by. A cell lit at the rate r has rested = 1 / (1 + c r) by
 * {@code OpsinFatigue}, and teaches in proportion to r * rested^2. One more trial therefore adds rested^2 * (2 * rested - 1), less than
 * it teaches itself, because it tires the cell for the next. Not safe across threads.
 */
@Internal
public final class TargetReadiness {
    /** The least worth of a trial, so that a tired or silent cell is still taken when nothing else is left. */
    private static final double LEAST_WORTH = 0.01;

    /** A cell that fires would give at least this share of a good response. */
    private static final double LIVING_SHARE = 0.4;

    /** Fewer silent cells than this, on a rig without failures, may only be hard to see. */
    private static final double MANY_SILENT = 0.15;

    /** Before any test, a cell without the opsin's marker is this much as likely to fire; the guess weighs as so many cells. */
    private static final double UNMARKED_GUESS = 0.3;

    private static final double GUESS_CELLS = 5;

    private final InferredFiring.Rig rig;
    private final int[][] neighbours;
    private final double[] loads;
    private final BitSet tried = new BitSet();

    /** The chance that each cell can be fired at all, judged by how far its response falls short. */
    private final double[] alive;

    /** The mean square of each cell's firing, which failures raise when they can be seen. */
    private final double[] meanSquares;

    /** {@code isMarked} tells the cells that show the opsin's marker. */
    public TargetReadiness(
            Observations seen, InferredFiring firing, FiringTransmission transmission, IntPredicate isMarked) {
        DirectResponses direct = firing.direct;
        rig = firing.rig;
        neighbours = seen.rings.neighbours;
        double[] times = seen.history.times;
        loads = Vectors.of(neighbours.length, cell -> rig.fatigue.loadAfter(firing.lit[cell], times));
        boolean cellsFail = rig.failures != FiringFailures.NONE
                || IntStream.range(0, loads.length).filter(direct::isSilent).count() > MANY_SILENT * loads.length;
        IntStream.range(0, loads.length)
                .filter(cell -> direct.precisions[cell] > 0)
                .forEach(tried::set);
        double[] hints = hints(direct, isMarked);
        alive = Vectors.of(loads.length, cell -> {
            double shortfall = LIVING_SHARE * direct.goodResponse() - Math.abs(direct.means[cell]);
            boolean fallsShort = cellsFail && direct.precisions[cell] > 0 && shortfall > 0;
            return direct.isVisible(cell)
                    ? 1
                    : hints[isMarked.test(cell) ? 1 : 0]
                            * (fallsShort ? Math.exp(-shortfall * shortfall / (2 * direct.variances[cell])) : 1);
        });
        meanSquares = Vectors.of(loads.length, cell -> 1 + transmission.trial * (1 / firing.rates[cell] - 1));
    }

    /**
     * How likely an unmarked and a marked cell are to fire, relative to the likelier. It starts from a guess, and follows the
     * cells that were tested, so a marker of something else soon counts for nothing.
     */
    private static double[] hints(DirectResponses direct, IntPredicate isMarked) {
        double[] firing = {UNMARKED_GUESS * GUESS_CELLS, GUESS_CELLS};
        double[] tested = {GUESS_CELLS, GUESS_CELLS};
        for (int cell = 0; cell < direct.means.length; cell++) {
            int kind = isMarked.test(cell) ? 1 : 0;
            firing[kind] += direct.isVisible(cell) ? 1 : 0;
            tested[kind] += direct.isVisible(cell) || direct.isSilent(cell) ? 1 : 0;
        }
        double ratio = IntStream.range(0, direct.means.length).anyMatch(isMarked)
                ? firing[0] / tested[0] / (firing[1] / tested[1])
                : 1;
        return new double[] {Math.min(ratio, 1), Math.min(1 / ratio, 1)};
    }

    public int cellCount() {
        return loads.length;
    }

    private double rested(int cell) {
        return 1 / (1 + rig.fatigue.depth * loads[cell]);
    }

    /** The drive at which a target that is always ready would teach as much. */
    double efficacy(int cell) {
        double rested = rested(cell);
        double chance = tried.get(cell) ? alive[cell] : 1; // so that no hint keeps a cell from one trial
        return Math.sqrt(Math.max(chance * rested * rested * (2 * rested - 1), LEAST_WORTH * rested));
    }

    public double meanSquare(int cell) {
        return meanSquares[cell];
    }

    /** The cells that a target's stray light fires, and how strongly. */
    int[] neighbours(int target) {
        return rig.stray == StrayLight.NONE ? new int[0] : neighbours[target];
    }

    double reach(int target, int place) {
        return rig.stray.reach(target, place);
    }

    /** Counts a trial as given, and returns its targets with the drives at which they fire. */
    public Stimulus give(Stimulus stimulus) {
        IntStream.range(0, stimulus.size()).map(stimulus::cell).forEach(tried::set);
        if (rig.fatigue.depth == 0) {
            return stimulus;
        }
        Map<Integer, Double> fired = new HashMap<>();
        IntStream.range(0, stimulus.size())
                .forEach(target ->
                        fired.put(stimulus.cell(target), stimulus.drive(target) * rested(stimulus.cell(target))));
        for (int target = 0; target < stimulus.size(); target++) {
            int cell = stimulus.cell(target);
            double light = rig.power.at(stimulus.drive(target));
            loads[cell] += light;
            int[] near = neighbours(cell);
            for (int place = 0; place < near.length; place++) {
                loads[near[place]] += light * reach(cell, place);
            }
        }
        Vectors.scale(loads, Math.exp(-1 / rig.fatigue.recoveryIntervals));
        return Stimulus.fromTargets(fired);
    }
}
