package org.activestim.design;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** What every policy must respect. Only the group size binds unless more is asked for. */
public final class Limits {
    private final int groupSize;
    private final @Nullable BitSet targets;
    private final int restTrials;
    private final double maxShare;
    private final double spacingPixels;
    private final double blankShare;
    private final boolean choosesBlanks;
    private final List<Stimulus> fixedGroups;

    private Limits(Builder builder) {
        groupSize = builder.groupSize;
        targets = builder.targets;
        restTrials = builder.restTrials;
        maxShare = builder.maxShare;
        spacingPixels = builder.spacingPixels;
        blankShare = builder.blankShare;
        choosesBlanks = builder.choosesBlanks;
        fixedGroups = builder.fixedGroups;
    }

    /** Starts from groups of at most this many targets. */
    public static Builder groupsOf(int groupSize) {
        return new Builder(groupSize);
    }

    public Builder toBuilder() {
        Builder builder = new Builder(groupSize)
                .restTrials(restTrials)
                .maxShare(maxShare)
                .spacingPixels(spacingPixels)
                .blankShare(blankShare)
                .fixedGroups(fixedGroups);
        builder.targets = targets;
        builder.choosesBlanks = choosesBlanks;
        return builder;
    }

    public int groupSize() {
        return groupSize;
    }

    public boolean mayTarget(int cell) {
        return targets == null || targets.get(cell);
    }

    /** The least number of trials between two stimulations of one cell. */
    public int restTrials() {
        return restTrials;
    }

    /** The largest share of all trials in which one cell is a target. */
    public double maxShare() {
        return maxShare;
    }

    /** The least sideways distance between two targets of one group. */
    public double spacingPixels() {
        return spacingPixels;
    }

    /** The share of new trials that have no target. */
    public double blankShare() {
        return blankShare;
    }

    /** Whether the policy decides the share of blanks. */
    public boolean choosesBlanks() {
        return choosesBlanks;
    }

    /** The list to choose from; empty when groups are built freely. */
    public List<Stimulus> fixedGroups() {
        return fixedGroups;
    }

    /**
     * Returns normally when these cells can keep up full groups.
     *
     * @throws BadInputException with the reason and the cure
     */
    public void requireFeasible(Rois rois) {
        Feasibility.require(this, new Spacing(rois, spacingPixels), rois.size());
    }

    /** Collects limits; cells are indices into {@link Rois}. */
    public static final class Builder {
        private final int groupSize;
        private @Nullable BitSet targets;
        private int restTrials;
        private double maxShare = 1;
        private double spacingPixels;
        private double blankShare;
        private boolean choosesBlanks;
        private List<Stimulus> fixedGroups = Collections.emptyList();

        private Builder(int groupSize) {
            this.groupSize = groupSize;
        }

        /** Only these cells may be targeted. */
        public Builder targets(int[] cells) {
            BitSet chosen = new BitSet();
            for (int cell : cells) {
                chosen.set(cell);
            }
            targets = chosen;
            return this;
        }

        public Builder restTrials(int trials) {
            restTrials = trials;
            return this;
        }

        public Builder maxShare(double share) {
            maxShare = share;
            return this;
        }

        public Builder spacingPixels(double pixels) {
            spacingPixels = pixels;
            return this;
        }

        public Builder blankShare(double share) {
            blankShare = share;
            choosesBlanks = false;
            return this;
        }

        /** In place of a fixed share, the policy leaves as many trials blank as the trials so far call for. */
        public Builder chosenBlanks() {
            blankShare = 0;
            choosesBlanks = true;
            return this;
        }

        /** Every group is one of these, and may be used many times. */
        public Builder fixedGroups(List<Stimulus> groups) {
            fixedGroups = Collections.unmodifiableList(new ArrayList<>(groups));
            return this;
        }

        /** @throws BadInputException for a value out of range */
        public Limits build() {
            require(groupSize >= 1, "The group size must be at least 1, not " + groupSize + ".");
            require(restTrials >= 0, "The rest must be 0 trials or more, not " + restTrials + ".");
            require(
                    maxShare > 0 && maxShare <= 1,
                    "A cell's share of the trials must be above 0 and at most 1 (0.2 is 20%), not " + maxShare + ".");
            require(
                    spacingPixels >= 0 && Double.isFinite(spacingPixels),
                    "The spacing must be 0 pixels or more, not " + spacingPixels + ".");
            require(
                    blankShare >= 0 && blankShare < 1,
                    "The share of blank trials must be 0 or more and below 1 (0.1 is 10%), not " + blankShare + ".");
            return new Limits(this);
        }

        private static void require(boolean met, String otherwise) {
            if (!met) {
                throw new BadInputException(otherwise);
            }
        }
    }
}
