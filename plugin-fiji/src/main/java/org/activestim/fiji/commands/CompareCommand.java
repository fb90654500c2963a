package org.activestim.fiji.commands;

import java.io.File;
import org.activestim.design.Limits;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.WritingOperation;
import org.activestim.simulate.CircuitFamily;
import org.activestim.workflow.compare.Compare;
import org.activestim.workflow.compare.CompareSettings;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The keys of {@link Compare}. */
@Plugin(
        type = Command.class,
        name = "compare",
        label = "Compare",
        description = "Race the policies on a simulated circuit, built in or made from your own fit.",
        headless = true)
public final class CompareCommand extends WritingOperation {
    @Parameter(
            label = "Built-in circuit",
            description = "The kind of circuit to simulate when no saved fit is given.",
            choices = {"hubs", "flat", "mixed", "spatial", "sparse", "failing", "sharednoise", "cortex"})
    private String circuit = "hubs";

    @Parameter(
            label = "Or a saved fit",
            description = "The results folder of fit or dynamics, to simulate in place of a built-in circuit.",
            required = false,
            style = FILE_OR_FOLDER)
    private @Nullable File simulator;

    @Parameter(
            label = "Policies",
            description = "A list of bayes, lowrank, uniform and random. The first is measured against the others. One"
                    + " may name its own estimator: lowrank+nuclearall is the published design and estimator.")
    private String policies = CompareSettings.USUAL_POLICIES;

    @Parameter(label = "Trials", description = "The length of each simulated experiment.", min = "16")
    private int count = CompareSettings.USUAL_COUNT;

    @Parameter(label = "Group size", description = "The most targets in one trial.", min = "1")
    private int groupsize = CompareSettings.USUAL_GROUP_SIZE;

    @Parameter(label = "Repeats", description = "Experiments for each policy; standard errors need two.", min = "1")
    private int repeats = CompareSettings.USUAL_REPEATS;

    @Parameter(label = "Neurons", description = "The size of a built-in circuit.", min = "2", style = ADVANCED)
    private int neurons = CompareSettings.USUAL_NEURONS;

    @Parameter(label = "Modes", description = "The true rank of a low-rank circuit.", min = "1", style = ADVANCED)
    private int modes = CompareSettings.USUAL_MODES;

    @Parameter(
            label = "Noise",
            description =
                    "The standard deviation of a cell's own noise in one trial. Without it: that of the saved fit,"
                            + " or 0.63 in a built-in circuit.",
            min = "0",
            required = false,
            style = ADVANCED)
    private @Nullable Double noise;

    @Parameter(
            label = "Estimator",
            description = "Scores each policy that names no estimator of its own.",
            choices = {"bayes", "nuclear", "nuclearall", "leastsquares"},
            style = ADVANCED)
    private String estimator = "bayes";

    @Parameter(
            label = "Rank for lowrank",
            description = "The number of modes that lowrank aims at. Without it, the data choose.",
            min = "1",
            required = false,
            style = ADVANCED)
    private @Nullable Integer rank;

    @Parameter(
            label = "Ranks to sweep",
            description = "A list such as 5, 10, 25, in place of rank: lowrank is run at each.",
            required = false,
            style = ADVANCED)
    private @Nullable String ranks;

    @Parameter(
            label = "Radii (nuclear)",
            description =
                    "One radius, or a list to sweep: each policy with a nuclear estimator is run at each. Without it,"
                            + " cross-validation chooses.",
            required = false,
            style = ADVANCED)
    private @Nullable String radius;

    @Parameter(label = "Rest (trials)", description = "As in design.", min = "0", style = ADVANCED)
    private int rest;

    @Parameter(
            label = "Largest share of one cell",
            description = "As in design.",
            min = "0",
            max = "1",
            style = ADVANCED)
    private double share = 1;

    @Parameter(label = "Least spacing (pixels)", description = "As in design.", min = "0", style = ADVANCED)
    private double spacing;

    @Parameter(label = "Share of blank trials", description = "As in design.", min = "0", max = "1", style = ADVANCED)
    private double blanks;

    @Parameter(label = "Seed", description = "Fixes the circuit, the noise and the choices.", style = ADVANCED)
    private long seed = 1;

    @Override
    protected void execute(Host host) {
        CompareSettings settings = CompareSettings.builder()
                .circuit(CircuitFamily.named(circuit), neurons, modes)
                .savedSimulator(path(simulator))
                .noiseSd(noise)
                .policies(policies, estimator)
                .count(count)
                .repeats(repeats)
                .rank(rank)
                .sweep(ranks == null ? "" : ranks, radius == null ? "" : radius)
                .limits(Limits.groupsOf(groupsize)
                        .restTrials(rest)
                        .maxShare(share)
                        .spacingPixels(spacing)
                        .blankShare(blanks)
                        .build())
                .seed(seed)
                .build();
        Compare.describe(Compare.run(settings, out(), overwrite(), host)).forEach(host::print);
        host.showReport(out().resolve(Compare.REPORT));
    }
}
