package org.activestim.design;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/** Refuses limits that contradict each other or the field of view, and says what would work. */
final class Feasibility {
    private static final double ROUNDING = 1e-9;

    private Feasibility() {}

    static void require(Limits limits, Spacing spacing, int cellCount) {
        int[] targets = IntStream.range(0, cellCount).filter(limits::mayTarget).toArray();
        if (targets.length == 0) {
            throw refusal("no cell may be targeted. Allow at least one");
        }
        if (limits.fixedGroups().isEmpty()) {
            requireEnoughCells(limits, targets.length);
            int spaced = spacing.largestGroupAmong(targets);
            if (spaced < limits.groupSize()) {
                throw refusal(
                        "only about %d targets fit in the field when they are %.1f pixels apart, but a group has %d."
                                + " Lower the spacing or the group size",
                        spaced, limits.spacingPixels(), limits.groupSize());
            }
        } else if (usableGroups(limits, spacing).isEmpty()) {
            throw refusal(
                    "each of the %d listed groups is empty, has more than %d targets, holds a cell that may not be"
                            + " targeted, or breaks the spacing. Loosen those limits or change the list",
                    limits.fixedGroups().size(), limits.groupSize());
        }
    }

    /** The listed groups that meet the limits which do not change from trial to trial. */
    static List<Stimulus> usableGroups(Limits limits, Spacing spacing) {
        return limits.fixedGroups().stream()
                .filter(group -> !group.isBlank() && group.size() <= limits.groupSize() && spacing.allows(group))
                .filter(group ->
                        IntStream.range(0, group.size()).map(group::cell).allMatch(limits::mayTarget))
                .collect(Collectors.toList());
    }

    static BadInputException refusal(String reasonAndCure, Object... values) {
        return new BadInputException(
                "The limits cannot be met: " + String.format(Locale.ROOT, reasonAndCure, values) + ".");
    }

    private static void requireEnoughCells(Limits limits, int targets) {
        int size = limits.groupSize();
        if (size > targets) {
            throw refusal(
                    "a group has %d targets, but only %d cells may be targeted. Lower the group size", size, targets);
        }
        long rotating = size * (limits.restTrials() + 1L);
        if (rotating > targets) {
            throw refusal(
                    "groups of %d with a rest of %d trials need %d cells, but only %d may be targeted."
                            + " Lower the rest to %d, or use smaller groups",
                    size, limits.restTrials(), rotating, targets, targets / size - 1);
        }
        double evenShare = size * (1 - limits.blankShare()) / targets;
        if (evenShare > limits.maxShare() + ROUNDING) {
            throw refusal(
                    "groups of %d from %d cells use the average cell in a share of %.3f of the trials, above the cap"
                            + " of %.3f. Raise the cap, or use smaller groups",
                    size, targets, evenShare, limits.maxShare());
        }
    }
}
