package org.activestim.design;

import java.util.List;
import java.util.Random;
import org.activestim.recording.Stimulus;

/** The paper's passive baseline: every group is drawn afresh. */
final class RandomPlanner implements Planner {
    private final int cellCount;
    private final int[] pool;
    private final int largestGroup;

    /** Draws at most {@code largestGroup} targets from {@code pool}. */
    RandomPlanner(int cellCount, int[] pool, int largestGroup) {
        this.cellCount = cellCount;
        this.pool = pool.clone();
        this.largestGroup = largestGroup;
    }

    @Override
    public Stimulus propose(Eligibility allowed, Random random) {
        GroupBuilder group = new GroupBuilder(allowed, pool, cellCount);
        int size = Math.min(largestGroup, allowed.groupSize());
        int[] undrawn = pool.clone();
        for (int left = undrawn.length; left > 0 && group.size() < size; left--) {
            int place = random.nextInt(left);
            if (group.accepts(undrawn[place])) {
                group.add(undrawn[place]);
            }
            undrawn[place] = undrawn[left - 1];
        }
        return group.build();
    }

    @Override
    public int choose(List<Stimulus> candidates, Random random) {
        return random.nextInt(candidates.size());
    }

    @Override
    public void record(Stimulus stimulus) {}
}
