package org.activestim.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;

/**
 * Cross-validation folds that keep all repeats of a group together, so that a held-out score measures the prediction of
 * new groups. Blank trials are never held out.
 */
public final class GroupFolds {
    private static final int NEVER_HELD_OUT = -1;
    private static final int LEAST_GROUPS_TO_HALVE = 5;

    private final int[] foldOfTrial;
    private final int count;
    private final int groupCount;

    /** Deals the distinct groups at random into {@code mostFolds} folds, or into fewer when groups are few. */
    public GroupFolds(Trials trials, int mostFolds, long seed) {
        if (mostFolds < 2) {
            throw new IllegalArgumentException("Cross-validation needs at least 2 folds, not " + mostFolds);
        }
        List<List<Integer>> groups = shuffledGroups(trials.stimuli(), new Random(seed));
        groupCount = groups.size();
        count = groupCount < 2 ? 0 : Math.min(mostFolds, groupCount);
        foldOfTrial = new int[trials.count()];
        Arrays.fill(foldOfTrial, NEVER_HELD_OUT);
        for (int place = 0; place < groupCount; place++) {
            for (int trial : groups.get(place)) {
                foldOfTrial[trial] = place % mostFolds;
            }
        }
    }

    /**
     * Two folds, of which the first is to test on; empty when there are too few groups. Where most cells have a single
     * group, as when they are stimulated one at a time, no new group could be predicted, so the repeats are dealt out.
     */
    @Internal
    public static Optional<GroupFolds> halves(Trials trials, long seed) {
        GroupFolds folds = new GroupFolds(trials, 2, seed);
        if (folds.groupCount < LEAST_GROUPS_TO_HALVE) {
            return Optional.empty();
        }
        if (usualGroupsOfACell(trials) < 2 && mostlyRepeat(trials)) {
            int[] labels = trials.groupLabels();
            int[] given = new int[labels.length];
            for (int trial = 0; trial < labels.length; trial++) {
                if (folds.foldOfTrial[trial] != NEVER_HELD_OUT) {
                    folds.foldOfTrial[trial] = (++given[labels[trial]] + labels[trial]) % 2;
                }
            }
        }
        return Optional.of(folds);
    }

    /** The trials of each distinct group, blanks aside, with the groups in random order. Every hold-out draws from this. */
    @Internal
    public static List<List<Integer>> shuffledGroups(List<Stimulus> stimuli, Random random) {
        List<List<Integer>> groups = trialsOfEachGroup(stimuli);
        Collections.shuffle(groups, random);
        return groups;
    }

    /** Whether a typical group was given more than once. */
    @Internal
    public static boolean mostlyRepeat(Trials trials) {
        return mostlyRepeat(trialsOfEachGroup(trials.stimuli()).stream()
                .mapToInt(List::size)
                .toArray());
    }

    @Internal
    public static boolean mostlyRepeat(int[] trialsOfEachGroup) {
        return 2 * Arrays.stream(trialsOfEachGroup).filter(size -> size > 1).count() > trialsOfEachGroup.length;
    }

    private static List<List<Integer>> trialsOfEachGroup(List<Stimulus> stimuli) {
        return new ArrayList<>(IntStream.range(0, stimuli.size())
                .filter(trial -> !stimuli.get(trial).isBlank())
                .boxed()
                .collect(Collectors.groupingBy(stimuli::get, LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    private static double usualGroupsOfACell(Trials trials) {
        int[] counts = Stimulus.usesOfEachCell(new HashSet<>(trials.stimuli()), trials.cellCount());
        return Vectors.median(Arrays.stream(counts)
                .filter(count -> count > 0)
                .asDoubleStream()
                .toArray());
    }

    @Internal
    public boolean isHeldOut(int trial, int fold) {
        return foldOfTrial[trial] == fold;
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
        return Indices.where(foldOfTrial.length, trial -> foldOfTrial[trial] == fold);
    }

    /** All other trials. */
    public int[] training(int fold) {
        return Indices.where(foldOfTrial.length, trial -> foldOfTrial[trial] != fold);
    }
}
