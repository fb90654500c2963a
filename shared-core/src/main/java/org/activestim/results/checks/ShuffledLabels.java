package org.activestim.results.checks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.GroupFolds;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;

/** The trials with their groups dealt to the wrong responses. Whatever a fit lists in them, it made up. */
@Internal
public final class ShuffledLabels {
    private ShuffledLabels() {}

    /**
     * Blanks keep their places, and a target's own response is hidden. What could mislead a fit is kept where it can be:
     * without repeats the groups are only rotated in time, so a design that follows a drift still does; and with many more
     * groups than targets, a group's repeats stay together, so they still share their misfit.
     */
    public static Trials of(Trials trials, long seed) {
        Random random = new Random(seed);
        List<Stimulus> groups =
                trials.stimuli().stream().filter(group -> !group.isBlank()).collect(Collectors.toList());
        List<Stimulus> distinct = groups.stream().distinct().collect(Collectors.toList());
        long targets = Stimulus.cellsOf(distinct).count();
        if (!GroupFolds.mostlyRepeat(trials)) {
            Collections.rotate(groups, groups.size() / 4 + random.nextInt(groups.size() / 2 + 1));
        } else if (distinct.size() >= 2 * targets) {
            Collections.shuffle(distinct, random);
            Map<Stimulus, Stimulus> next = new HashMap<>();
            IntStream.range(0, distinct.size())
                    .forEach(at -> next.put(distinct.get(at), distinct.get((at + 1) % distinct.size())));
            groups.replaceAll(group -> next.getOrDefault(group, group));
        } else {
            Collections.shuffle(groups, random);
        }
        Matrix responses = trials.responses().copy();
        List<Stimulus> dealt = new ArrayList<>();
        for (int trial = 0, lit = 0; trial < trials.count(); trial++) {
            Stimulus given = trials.stimuli().get(trial);
            for (int target = 0; target < given.size(); target++) {
                responses.set(trial, given.cell(target), Double.NaN);
            }
            dealt.add(given.isBlank() ? given : groups.get(lit++));
        }
        return new Trials(trials.rois(), dealt, responses).withContext(trials.context());
    }
}
