package org.activestim.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchedulerTest {
    private static final int CELLS = 40;
    private static final Circuit CIRCUIT = CircuitFamily.HUBS.generate(CELLS, 2, new Random(1));
    private static final Rois ROIS = CIRCUIT.rois();
    private static final Trials NONE = Trials.none(ROIS);

    @Property(tries = 30, seed = "1")
    void everyPolicyKeepsEveryLimitAcrossBlocks(
            @ForAll Policy policy,
            @ForAll @IntRange(min = 1, max = 4) int size,
            @ForAll @IntRange(max = 3) int rest,
            @ForAll @IntRange(min = 20, max = 60) int sharePercent,
            @ForAll @IntRange(max = 30) int spacing,
            @ForAll @IntRange(max = 4) int blanksInTwenty) {
        Limits limits = Limits.groupsOf(size)
                .targets(IntStream.range(5, CELLS).toArray())
                .restTrials(rest)
                .maxShare(sharePercent / 100.0)
                .spacingPixels(spacing)
                .blankShare(blanksInTwenty / 20.0)
                .build();
        Trials first = CIRCUIT.run(block(policy, limits, NONE, 60), new Random(2));
        List<Stimulus> all = new ArrayList<>(first.stimuli());
        all.addAll(block(policy, limits, first, 40));

        assertThat(all.stream().filter(Stimulus::isBlank)).hasSize(5 * blanksInTwenty);
        assertThat(all).allMatch(group -> group.size() <= size);
        for (int cell = 0; cell < CELLS; cell++) {
            int[] trials = trialsOf(cell, all);
            assertThat(trials.length).isLessThanOrEqualTo(cell < 5 ? 0 : sharePercent);
            for (int use = 1; use < trials.length; use++) {
                assertThat(trials[use] - trials[use - 1]).isGreaterThan(rest);
            }
            for (int other = 0; other < cell; other++) {
                int neighbour = other;
                if (ROIS.get(cell).distancePixels(ROIS.get(other)) < spacing) {
                    assertThat(IntStream.of(trials))
                            .noneMatch(trial -> all.get(trial).driveOf(neighbour) > 0);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void choosesOnlyListedGroupsThatMeetTheLimits(Policy policy) {
        List<Stimulus> usable =
                List.of(Stimulus.of(0, 1), Stimulus.of(2, 3), Stimulus.fromDrives(new double[] {0, 0, 0, 0, 0.5}));
        List<Stimulus> listed = new ArrayList<>(usable);
        listed.add(Stimulus.of(6, 7, 8));
        List<Stimulus> block = block(
                policy, Limits.groupsOf(2).restTrials(1).fixedGroups(listed).build(), NONE, 30);
        assertThat(block).isSubsetOf(usable);
        assertThat(IntStream.range(1, 30)).noneMatch(trial -> block.get(trial).equals(block.get(trial - 1)));
    }

    @Test
    void limitsThatCannotBeMetSayWhy() {
        assertRefused(Limits.groupsOf(41), "only 40 cells");
        assertRefused(Limits.groupsOf(2).targets(new int[0]), "no cell may be targeted");
        assertRefused(Limits.groupsOf(10).restTrials(4), "need 50 cells", "Lower the rest to 3");
        assertRefused(Limits.groupsOf(10).maxShare(0.2), "0.250", "Raise the cap");
        assertRefused(Limits.groupsOf(10).spacingPixels(100), "Lower the spacing");
        assertRefused(Limits.groupsOf(1).fixedGroups(List.of(Stimulus.of(1, 2))), "listed groups");
        assertRefused(Limits.groupsOf(0), "at least 1");
        assertRefused(Limits.groupsOf(1).maxShare(20), "0.2 is 20%");
        assertRefused(Limits.groupsOf(1).blankShare(1), "below 1");
        assertThatThrownBy(() -> Limits.groupsOf(1).spacingPixels(5).build().requireFeasible(Rois.numbered(3)))
                .hasMessageContaining("positions");
        Limits oneGroup = Limits.groupsOf(2)
                .restTrials(1)
                .fixedGroups(List.of(Stimulus.of(1, 2)))
                .build();
        assertThatThrownBy(() -> block(Policy.RANDOM, oneGroup, NONE, 2)).hasMessageContaining("in new trial 2");
    }

    @Test
    void limitsThatAreJustMetGiveFullGroups() {
        Limits tight = Limits.groupsOf(10).restTrials(3).maxShare(0.25).build();
        assertThat(block(Policy.RANDOM, tight, NONE, 40)).allMatch(group -> group.size() == 10);
    }

    @Test
    void aCellThatHasHadItsShareWaitsUntilTheOthersCatchUp() {
        Trials past = CIRCUIT.run(Collections.nCopies(10, Stimulus.of(0)), new Random(1));
        List<Stimulus> block =
                block(Policy.RANDOM, Limits.groupsOf(15).maxShare(0.5).build(), past, 50);
        assertThat(trialsOf(0, block)[0]).isGreaterThanOrEqualTo(10);
    }

    @Test
    void oneSeedRepeatsExactlyButNotFromBlockToBlock() {
        Limits limits = Limits.groupsOf(8).build();
        List<Stimulus> first = block(Policy.RANDOM, limits, NONE, 10);
        assertThat(block(Policy.RANDOM, limits, NONE, 10)).isEqualTo(first);
        assertThat(block(Policy.RANDOM, limits, CIRCUIT.run(first, new Random(1)), 10))
                .doesNotContainAnyElementsOf(first);
    }

    @Test
    void aNewPlannerHearsOfTheTrialsThatItsFitMissed() {
        Scheduler scheduler = scheduler(Policy.RANDOM, Limits.groupsOf(1).build(), NONE);
        IntStream.range(0, CELLS - 1).forEach(cell -> scheduler.record(Stimulus.of(cell)));
        scheduler.usePlanner(
                new UniformPlanner(CELLS, IntStream.range(0, CELLS).toArray(), List.of(Stimulus.of(0))), 1);
        assertThat(scheduler.next()).isEqualTo(Stimulus.of(CELLS - 1));
    }

    @Test
    void droppedAndForbiddenCellsAreLeftOutAndProposingCommitsToNothing() {
        Scheduler scheduler =
                scheduler(Policy.RANDOM, Limits.groupsOf(5).restTrials(2).build(), NONE);
        scheduler.dropTargets(new int[] {0, 1});
        assertThat(scheduler.propose(cell -> cell < 4)).isEqualTo(Stimulus.of(2, 3));
        assertThat(scheduler.propose(cell -> cell < 2)).isEqualTo(Stimulus.BLANK);
        scheduler.dropTargets(new int[0]);
        assertThat(scheduler.propose(cell -> cell < 4)).isEqualTo(Stimulus.of(0, 1, 2, 3));
        assertThat(scheduler.trialCount()).isZero();
    }

    private static Scheduler scheduler(Policy policy, Limits limits, Trials past) {
        Planner planner = policy.planner(past, limits, Focus.EVERY_PAIR, 2, Progress.SILENT);
        return new Scheduler(limits, ROIS, past.stimuli(), planner, 7);
    }

    private static List<Stimulus> block(Policy policy, Limits limits, Trials past, int count) {
        return scheduler(policy, limits, past).block(count, Progress.SILENT);
    }

    private static int[] trialsOf(int cell, List<Stimulus> stimuli) {
        return IntStream.range(0, stimuli.size())
                .filter(trial -> stimuli.get(trial).driveOf(cell) > 0)
                .toArray();
    }

    private static void assertRefused(Limits.Builder limits, String... reason) {
        assertThatThrownBy(() -> limits.build().requireFeasible(ROIS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(reason);
    }
}
