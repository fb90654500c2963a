package org.activestim.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/**
 * Turns a planner and limits into one stimulus after another. Rest and shares continue from the trials so far. A limit
 * is never broken: when few cells are free the group is smaller, and when none is, it is blank. Not safe across threads.
 */
public final class Scheduler {
    private static final double ROUNDING = 1e-9;

    private final Limits limits;
    private final Spacing spacing;
    private final List<Stimulus> listed;
    private final Random random;
    private final List<Stimulus> history = new ArrayList<>();
    private final int[] uses;
    /** The number of trials up to and with each cell's last; 0 before its first. */
    private final int[] lastUses;

    private final BitSet dropped = new BitSet();
    private Planner planner;
    private double blanksOwed;
    private double blankThreshold;

    /**
     * @param past every trial so far, in order; {@code planner} already knows them
     * @throws BadInputException when the limits cannot be met
     */
    public Scheduler(Limits limits, Rois rois, List<Stimulus> past, Planner planner, long seed) {
        this.limits = limits;
        this.planner = planner;
        spacing = new Spacing(rois, limits.spacingPixels());
        Feasibility.require(limits, spacing, rois.size());
        listed = Feasibility.usableGroups(limits, spacing);
        // Mixing in the trial count keeps one seed from giving the same groups in block after block.
        random = new Random(new SplittableRandom(new SplittableRandom(seed).nextLong() + past.size()).nextLong());
        uses = new int[rois.size()];
        lastUses = new int[rois.size()];
        past.forEach(this::remember);
        blankThreshold = random.nextDouble();
    }

    /** Proposes a stimulus and records it. */
    public Stimulus next() {
        Stimulus stimulus = propose(cell -> true);
        record(stimulus);
        return stimulus;
    }

    /** The next stimulus, among cells that {@code alsoAllowed} accepts too. It counts only once it is recorded. */
    public Stimulus propose(IntPredicate alsoAllowed) {
        return blankIsDue() ? Stimulus.BLANK : group(alsoAllowed);
    }

    /** Counts a trial that will be, or has been, given. */
    public void record(Stimulus stimulus) {
        boolean wasDue = blankIsDue();
        blanksOwed += blankShare();
        if (wasDue && stimulus.isBlank()) {
            blanksOwed--;
            blankThreshold = random.nextDouble();
        }
        remember(stimulus);
        planner.record(stimulus);
    }

    /** Swaps in a planner that knows the first {@code knownTrials} trials, and tells it of those recorded since. */
    public void usePlanner(Planner refitted, int knownTrials) {
        history.subList(knownTrials, history.size()).forEach(refitted::record);
        planner = refitted;
    }

    /** Stops targeting these cells, such as those that do not respond. It replaces any earlier choice. */
    public void dropTargets(int[] cells) {
        dropped.clear();
        Arrays.stream(cells).forEach(dropped::set);
    }

    /** The trials so far and those recorded since. */
    public int trialCount() {
        return history.size();
    }

    /**
     * Proposes and records a whole block, at whose end no new target is above its share.
     *
     * @throws BadInputException when the limits leave nothing to stimulate in some trial
     */
    public List<Stimulus> block(int count, Progress progress) {
        double mostUses = Math.max(1, Math.floor(limits.maxShare() * (history.size() + (double) count) + ROUNDING));
        List<Stimulus> block = new ArrayList<>();
        while (block.size() < count) {
            progress.step("Choosing groups", block.size() / (double) count);
            Stimulus stimulus = propose(cell -> uses[cell] < mostUses);
            if (stimulus.isBlank() && !blankIsDue()) {
                throw Feasibility.refusal(
                        "in new trial %d, every %s is resting or has had its share of the trials. Lower the rest,"
                                + " raise the cap on a cell's share, or allow more %s",
                        block.size() + 1,
                        listed.isEmpty() ? "cell that could be targeted" : "listed group holds a cell that",
                        listed.isEmpty() ? "cells" : "groups");
            }
            record(stimulus);
            block.add(stimulus);
        }
        if (listed.size() < limits.fixedGroups().size()) {
            progress.warn((limits.fixedGroups().size() - listed.size()) + " of the listed groups were left out: they"
                    + " are empty or too large, hold a cell that may not be targeted, or break the spacing.");
        }
        return block;
    }

    /** One blank falls at a random place in each stretch of 1 / share trials, so the share is exact. */
    private boolean blankIsDue() {
        return blanksOwed + blankShare() > blankThreshold;
    }

    private double blankShare() {
        return limits.choosesBlanks() ? planner.blankShare(limits.groupSize()) : limits.blankShare();
    }

    private Stimulus group(IntPredicate alsoAllowed) {
        double mostUses = Math.ceil(limits.maxShare() * (history.size() + 1) - ROUNDING);
        boolean[] free = new boolean[uses.length];
        for (int cell = 0; cell < free.length; cell++) {
            free[cell] = limits.mayTarget(cell)
                    && !dropped.get(cell)
                    && (uses[cell] == 0 || history.size() - lastUses[cell] >= limits.restTrials())
                    && uses[cell] < mostUses
                    && alsoAllowed.test(cell);
        }
        if (listed.isEmpty()) {
            boolean any = IntStream.range(0, free.length).anyMatch(cell -> free[cell]);
            return any ? planner.propose(new FreeCells(free), random) : Stimulus.BLANK;
        }
        List<Stimulus> candidates = listed.stream()
                .filter(group -> IntStream.range(0, group.size()).allMatch(target -> free[group.cell(target)]))
                .collect(Collectors.toList());
        return candidates.isEmpty() ? Stimulus.BLANK : candidates.get(planner.choose(candidates, random));
    }

    private void remember(Stimulus stimulus) {
        history.add(stimulus);
        for (int target = 0; target < stimulus.size(); target++) {
            uses[stimulus.cell(target)]++;
            lastUses[stimulus.cell(target)] = history.size();
        }
    }

    private final class FreeCells implements Eligibility {
        private final boolean[] free;

        FreeCells(boolean[] free) {
            this.free = free;
        }

        @Override
        public int groupSize() {
            return limits.groupSize();
        }

        @Override
        public boolean allows(int cell) {
            return free[cell];
        }

        @Override
        public int[] tooCloseTo(int cell) {
            return spacing.tooCloseTo(cell);
        }

        @Override
        public int trialsSinceTargeted(int cell) {
            return history.size() - lastUses[cell];
        }
    }
}
