package org.activestim.fiji.commands;

import java.io.File;
import org.activestim.design.Policy;
import org.activestim.fiji.bridge.KeyGroup;
import org.activestim.workflow.design.DesignSettings;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** The keys that say how groups are chosen, for a block or one by one. */
public abstract class DesignOperation extends InputOperation {
    @Parameter(
            label = "Group size",
            description = "The most targets in one trial. Without it: as in the largest group so far, or else 10.",
            min = "1",
            required = false)
    private @Nullable Integer groupsize;

    @Parameter(
            label = "Policy",
            description = "How groups are chosen: bayes seeks the largest fall in uncertainty, lowrank is the published"
                    + " algorithm, and the others are its baselines.",
            choices = {"bayes", "lowrank", "uniform", "random"})
    private String policy = "bayes";

    @KeyGroup("Limits on the light")
    @Parameter(
            label = "ROIs that may be targeted",
            description = "Suite2p ROI numbers from 0, such as 3, 7, 20-45. Without it: every cell.",
            required = false,
            persist = false,
            style = ADVANCED)
    private String targets = "";

    @Parameter(
            label = "Leave out unresponsive cells",
            description = "Stop targeting cells that surely do not respond to their own stimulation.",
            style = ADVANCED)
    private boolean dropdead;

    @Parameter(
            label = "Rest (trials)",
            description = "The least number of trials between two stimulations of one cell.",
            min = "0",
            style = ADVANCED)
    private int rest;

    @Parameter(
            label = "Largest share of one cell",
            description = "The largest share of all trials, those so far included, in which one cell is a target.",
            min = "0",
            max = "1",
            style = ADVANCED)
    private double share = 1;

    @Parameter(
            label = "Least spacing (pixels)",
            description = "The least sideways distance between two targets of one group.",
            min = "0",
            style = ADVANCED)
    private double spacing;

    @Parameter(
            label = "Share of blank trials",
            description = "The share of the new trials that have no target. Without it, bayes chooses up to 0.1.",
            min = "0",
            max = "1",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double blanks;

    @KeyGroup("What to learn")
    @Parameter(
            label = "Choose from these groups",
            description = "A fixed list of groups, in the form of groups.csv or groups.npy.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable File groups;

    @Parameter(
            label = "Senders of interest",
            description = "Learn about connections from these ROIs, listed like targets. Without it: every cell.",
            required = false,
            persist = false,
            style = ADVANCED)
    private String senders = "";

    @Parameter(
            label = "Responders of interest",
            description = "Learn about connections onto these ROIs, listed like targets. Without it: every cell.",
            required = false,
            persist = false,
            style = ADVANCED)
    private String responders = "";

    @Parameter(
            label = "Pairs to confirm or refute",
            description = "A table with the columns stimulated_roi and responder_roi, such as connections.csv.",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable File pairs;

    @Parameter(
            label = "Rank",
            description = "The number of modes for lowrank and the design criterion. Without it, the data choose.",
            min = "1",
            required = false,
            style = ADVANCED)
    private @Nullable Integer rank;

    @Parameter(label = "Seed", description = "The same seed and inputs give the same groups.", style = ADVANCED)
    private long seed = 1;

    /** These keys, for a subclass to add to. */
    final DesignSettings.Builder designSettings() {
        DesignSettings.Builder settings = DesignSettings.builder(inputs())
                .policy(Policy.named(policy))
                .groupSize(groupsize)
                .targets(targets)
                .dropsDeadTargets(dropdead)
                .restTrials(rest)
                .maxShare(share)
                .spacingPixels(spacing)
                .pairsFile(path(pairs))
                .groupsFile(path(groups))
                .focus(senders, responders)
                .rank(rank)
                .seed(seed);
        return blanks == null ? settings : settings.blankShare(blanks);
    }
}
