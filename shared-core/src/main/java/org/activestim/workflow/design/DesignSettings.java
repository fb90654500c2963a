package org.activestim.workflow.design;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.activestim.design.Policy;
import org.activestim.recording.FieldOfView;
import org.activestim.task.BadInputException;
import org.activestim.workflow.Inputs;
import org.jspecify.annotations.Nullable;

/** What to design. Lists of cells are text with Suite2p ROI numbers, such as "3, 7, 20-45"; an empty one means all. */
public final class DesignSettings {
    final Inputs inputs;
    final Policy policy;
    final @Nullable Integer count;
    final @Nullable Integer groupSize;
    final int rank;
    final long seed;
    final @Nullable Double micronsPerPixel;
    final String targets;
    final boolean dropsDeadTargets;
    final int restTrials;
    final double maxShare;
    final double spacingPixels;
    final @Nullable Double blankShare;
    final @Nullable Path pairsFile;
    final @Nullable Double trialSeconds;
    final @Nullable Path groupsFile;
    final boolean reusesGroups;
    final String senders;
    final String responders;
    final List<Path> rigTemplates;

    private DesignSettings(Builder builder) {
        inputs = builder.inputs;
        policy = builder.policy;
        count = builder.count;
        groupSize = builder.groupSize;
        rank = builder.rank;
        seed = builder.seed;
        micronsPerPixel = builder.micronsPerPixel;
        targets = builder.targets;
        dropsDeadTargets = builder.dropsDeadTargets;
        restTrials = builder.restTrials;
        maxShare = builder.maxShare;
        spacingPixels = builder.spacingPixels;
        blankShare = builder.blankShare;
        pairsFile = builder.pairsFile;
        trialSeconds = builder.trialSeconds;
        groupsFile = builder.groupsFile;
        reusesGroups = builder.reusesGroups;
        senders = builder.senders;
        responders = builder.responders;
        rigTemplates = builder.rigTemplates;
    }

    /** Starts from the trials so far, or from a segmentation alone. */
    public static Builder builder(Inputs inputs) {
        return new Builder(inputs);
    }

    /** Collects the settings. The limits are those of {@link org.activestim.design.Limits}. */
    public static final class Builder {
        private final Inputs inputs;
        private Policy policy = Policy.BAYES;
        private @Nullable Integer count;
        private @Nullable Integer groupSize;
        private int rank = Policy.RANK_FROM_DATA;
        private long seed = 1;
        private @Nullable Double micronsPerPixel;
        private String targets = "";
        private boolean dropsDeadTargets;
        private int restTrials;
        private double maxShare = 1;
        private double spacingPixels;
        private @Nullable Double blankShare;
        private @Nullable Path pairsFile;
        private @Nullable Double trialSeconds;
        private @Nullable Path groupsFile;
        private boolean reusesGroups;
        private String senders = "";
        private String responders = "";
        private List<Path> rigTemplates = Collections.emptyList();

        private Builder(Inputs inputs) {
            this.inputs = inputs;
        }

        public Builder policy(Policy chosen) {
            policy = chosen;
            return this;
        }

        /** Null gives 100 trials or, for lowrank, an epoch that doubles the trials so far if that is more. */
        public Builder count(@Nullable Integer trials) {
            count = trials;
            return this;
        }

        /** Null follows the largest group listed or used so far, and gives 10 when there is none. */
        public Builder groupSize(@Nullable Integer mostTargets) {
            groupSize = mostTargets;
            return this;
        }

        /** For lowrank and the design criterion; null lets the data choose. */
        public Builder rank(@Nullable Integer modes) {
            rank = modes == null ? Policy.RANK_FROM_DATA : modes;
            return this;
        }

        /** For the scale bar of the report's map; null leaves it to the input. */
        public Builder micronsPerPixel(@Nullable Double microns) {
            micronsPerPixel = FieldOfView.checkedScale(microns);
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder targets(String roiList) {
            targets = roiList;
            return this;
        }

        /** Leaves out the cells that surely do not respond to their own stimulation. */
        public Builder dropsDeadTargets(boolean drops) {
            dropsDeadTargets = drops;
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

        /** Without it, the bayes policy chooses the blanks, and the others leave none. */
        public Builder blankShare(double share) {
            blankShare = share;
            return this;
        }

        /** A table of pairs to confirm or refute, with the columns stimulated_roi and responder_roi. */
        public Builder pairsFile(@Nullable Path file) {
            pairsFile = file;
            return this;
        }

        /** From one trial to the next, for the forecast's minutes; null leaves it to the trials so far. */
        public Builder trialSeconds(@Nullable Double seconds) {
            if (seconds != null && !(seconds > 0 && Double.isFinite(seconds))) {
                throw new BadInputException(
                        "interval is " + seconds + ". Give the seconds from one trial to the next, above 0.");
            }
            trialSeconds = seconds;
            return this;
        }

        /** A fixed list of groups to choose from. */
        public Builder groupsFile(@Nullable Path file) {
            groupsFile = file;
            return this;
        }

        /** Takes the groups of the trials so far as the fixed list. */
        public Builder reusesGroups(boolean reuses) {
            reusesGroups = reuses;
            return this;
        }

        public Builder focus(String senderRoiList, String responderRoiList) {
            senders = senderRoiList;
            responders = responderRoiList;
            return this;
        }

        /** Files from a ScanImage or PrairieView rig, on which an export for that rig is modelled. */
        public Builder rigTemplates(List<Path> files) {
            rigTemplates = Collections.unmodifiableList(new ArrayList<>(files));
            return this;
        }

        public DesignSettings build() {
            if (count != null && count < 1) {
                throw new BadInputException("count must be at least 1, not " + count + ".");
            }
            if (groupsFile != null && reusesGroups) {
                throw new BadInputException("groups and samegroups each give a list to choose from. Set only one.");
            }
            if (pairsFile != null && !(senders + responders).trim().isEmpty()) {
                throw new BadInputException(
                        "pairs is a focus of its own. Clear senders and responders, or leave pairs out.");
            }
            return new DesignSettings(this);
        }
    }
}
