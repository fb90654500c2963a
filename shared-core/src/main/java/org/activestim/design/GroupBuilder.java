package org.activestim.design;

import java.util.Arrays;
import org.activestim.recording.Stimulus;

/** A group that grows cell by cell within one trial's limits. */
final class GroupBuilder {
    private final Eligibility allowed;
    private final boolean[] open;
    private final int[] members;
    private int size;

    /** Builds from the cells of {@code pool}, among {@code cellCount} in all. */
    GroupBuilder(Eligibility allowed, int[] pool, int cellCount) {
        this.allowed = allowed;
        open = new boolean[cellCount];
        for (int cell : pool) {
            open[cell] = allowed.allows(cell);
        }
        members = new int[Math.min(allowed.groupSize(), pool.length)];
    }

    /** Whether there is room for this cell. */
    boolean accepts(int cell) {
        return size < members.length && open[cell];
    }

    void add(int cell) {
        members[size++] = cell;
        open[cell] = false;
        for (int neighbour : allowed.tooCloseTo(cell)) {
            open[neighbour] = false;
        }
    }

    /** The accepted cell with the highest score, or -1 when none has a positive one. */
    int best(double[] scores) {
        int best = -1;
        double highest = 0;
        for (int cell = 0; cell < open.length && size < members.length; cell++) {
            if (scores[cell] > highest && open[cell]) {
                highest = scores[cell];
                best = cell;
            }
        }
        return best;
    }

    /** Adds the highest positive scores: without spacing, the vertex of the group polytope that maximises scores'u. */
    Stimulus fillBy(double[] scores) {
        for (int cell = best(scores); cell >= 0; cell = best(scores)) {
            add(cell);
        }
        return build();
    }

    int size() {
        return size;
    }

    Stimulus build() {
        return Stimulus.of(Arrays.copyOf(members, size));
    }
}
