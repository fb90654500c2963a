package org.activestim.estimate;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.recording.Trials;

/**
 * Cross-validation folds that keep all repeats of a group together, so that a held-out score measures the prediction of
 * new groups. Blank trials are never held out.
 */
public final class GroupFolds {
    private static final int NEVER_HELD_OUT = -1;

    private final int[] foldOfTrial;
    private final int count;
    private final int groupCount;

    /** Deals the distinct groups at random into {@code mostFolds} folds, or into fewer when groups are few. */
    public GroupFolds(Trials trials, int mostFolds, long seed) {
        if (mostFolds < 2) {
            throw new IllegalArgumentException("Cross-validation needs at least 2 folds, not " + mostFolds);
        }
        int[] labels = trials.groupLabels();
        List<Integer> groups = IntStream.range(0, labels.length)
                .filter(trial -> !trials.stimuli().get(trial).isBlank())
                .mapToObj(trial -> labels[trial])
                .distinct()
                .collect(Collectors.toList());
        Collections.shuffle(groups, new Random(seed));
        groupCount = groups.size();
        count = groupCount < 2 ? 0 : Math.min(mostFolds, groupCount);
        int[] foldOfGroup = new int[labels.length];
        Arrays.fill(foldOfGroup, NEVER_HELD_OUT);
        for (int place = 0; place < groupCount; place++) {
            foldOfGroup[groups.get(place)] = place % mostFolds;
        }
        foldOfTrial = Arrays.stream(labels).map(label -> foldOfGroup[label]).toArray();
    }

    /** The number of folds: 0 when there are fewer than two distinct groups. */
    public int count() {
        return count;
    }

    /** The number of distinct groups, blanks aside. */
    public int groupCount() {
        return groupCount;
    }

    /** The trials to score in one fold, for {@link Trials#select}. */
    public int[] heldOut(int fold) {
        return IntStream.range(0, foldOfTrial.length)
                .filter(trial -> foldOfTrial[trial] == fold)
                .toArray();
    }

    /** All other trials. */
    public int[] training(int fold) {
        return IntStream.range(0, foldOfTrial.length)
                .filter(trial -> foldOfTrial[trial] != fold)
                .toArray();
    }
}
