package org.activestim.design;

import java.util.Arrays;
import java.util.Random;
import org.activestim.estimate.bayes.Draft;
import org.activestim.recording.Stimulus;

/** One search for a group: a first cell drawn by its gain, the best cell added in turn, then swaps while they help. */
final class GroupSearch {
    private static final int SWAP_PASSES = 2;

    private final Draft draft;
    private final Eligibility allowed;
    private final Random random;
    private final double[] gains;

    /** For each cell, the number of reasons why it cannot join. */
    private final int[] objections;

    GroupSearch(Draft draft, int cellCount, Eligibility allowed, Random random) {
        this.draft = draft;
        this.allowed = allowed;
        this.random = random;
        gains = new double[cellCount];
        objections = new int[cellCount];
        Arrays.setAll(objections, cell -> allowed.allows(cell) ? 0 : 1);
    }

    /** The group holds {@code required}, unless that is -1. */
    Stimulus run(int required) {
        int[] members = new int[Math.min(allowed.groupSize(), gains.length)];
        int size = 0;
        for (int next = required >= 0 ? required : drawn(); next >= 0 && size < members.length; next = best()) {
            members[size++] = next;
            change(next, 1);
        }
        boolean improved = true;
        for (int pass = 0; pass < SWAP_PASSES && improved; pass++) {
            improved = false;
            for (int place = required >= 0 ? 1 : 0; place < size; place++) {
                change(members[place], -1);
                int better = best();
                if (better >= 0 && gains[better] > gains[members[place]]) {
                    members[place] = better;
                    improved = true;
                }
                change(members[place], 1);
            }
        }
        return Stimulus.of(Arrays.copyOf(members, size));
    }

    private void change(int cell, int step) {
        draft.setDrive(cell, Math.max(step, 0));
        objections[cell] += step;
        for (int neighbour : allowed.tooCloseTo(cell)) {
            objections[neighbour] += step;
        }
    }

    /** -1 when no cell is free. Looking from a random place settles ties, as before the first trial. */
    private int best() {
        draft.gainsIfAdded(gains);
        int best = -1;
        double bestGain = Double.NEGATIVE_INFINITY;
        int cell = random.nextInt(gains.length);
        for (int step = 0; step < gains.length; step++) {
            if (gains[cell] > bestGain && objections[cell] == 0) {
                best = cell;
                bestGain = gains[cell];
            }
            cell = cell + 1 == gains.length ? 0 : cell + 1;
        }
        return best;
    }

    private int drawn() {
        draft.gainsIfAdded(gains);
        int drawn = -1;
        double total = 0;
        for (int cell = 0; cell < gains.length; cell++) {
            if (objections[cell] == 0) {
                double weight = Math.max(gains[cell], 0);
                total += weight;
                drawn = drawn < 0 || random.nextDouble() * total < weight ? cell : drawn;
            }
        }
        return drawn;
    }
}
