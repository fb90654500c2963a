package org.activestim.design;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;

/**
 * One epoch of the paper's Algorithm 1: the isotropic and the targeted design, solved apart and played in turn. The
 * isotropic design does not depend on the estimate, so it carries on from its turns in earlier epochs.
 */
final class LowRankPlanner implements Planner {
    private final Planner isotropic;
    private final Planner targeted;
    private boolean targetedTurn;

    /** {@code directions} are the estimate's top right singular vectors, which are zero outside {@code pool}. */
    LowRankPlanner(Matrix directions, int[] pool, List<Stimulus> past) {
        List<Stimulus> groups = past.stream().filter(group -> !group.isBlank()).collect(Collectors.toList());
        List<Stimulus> isotropicTurns = IntStream.range(0, groups.size())
                .filter(turn -> turn % 2 == 0)
                .mapToObj(groups::get)
                .collect(Collectors.toList());
        isotropic = new UniformPlanner(directions.rows(), pool, isotropicTurns);
        targeted = new SubspacePlanner(directions, Collections.emptyList());
        targetedTurn = groups.size() % 2 == 1;
    }

    @Override
    public Stimulus propose(Eligibility allowed, Random random) {
        Stimulus group = targetedTurn ? targeted.propose(allowed, random) : Stimulus.BLANK;
        return group.isBlank() ? isotropic.propose(allowed, random) : group;
    }

    @Override
    public int choose(List<Stimulus> candidates, Random random) {
        return (targetedTurn ? targeted : isotropic).choose(candidates, random);
    }

    @Override
    public void record(Stimulus stimulus) {
        if (!stimulus.isBlank()) {
            (targetedTurn ? targeted : isotropic).record(stimulus);
            targetedTurn = !targetedTurn;
        }
    }
}
