package org.activestim.fiji.commands;

import org.activestim.dynamics.ReplaySettings;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.WithoutKeys;
import org.activestim.workflow.Replay;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@link Replay} as a command. */
@Plugin(
        type = Command.class,
        name = "replay",
        label = "Replay",
        description = "Order a recording's own trials actively and at random, and compare what they teach.",
        headless = true)
@WithoutKeys({"window", "response"})
public final class ReplayCommand extends TraceOperation {
    @Parameter(label = "Splits", description = "How many times to draw the held-out groups.", min = "1", max = "1000")
    private int splits = 20;

    @Parameter(
            label = "Rank",
            description = "How many stimulus directions the active order aims at. Left out: three fifths of the number"
                    + " of groups, and at most 150.",
            min = "1",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Integer rank;

    @Parameter(
            label = "Ridge",
            description = "The penalty on squared coefficients. Left out: a slight one, scaled to the data.",
            min = "0",
            required = false,
            persist = false,
            style = ADVANCED)
    private @Nullable Double ridge;

    @Parameter(label = "Seed", description = "Chooses the held-out groups and the random orders.", style = ADVANCED)
    private long seed = 1;

    @Override
    protected void execute(Host host) {
        ReplaySettings.Builder settings =
                ReplaySettings.builder().splits(splits).seed(seed);
        if (rank != null) {
            settings.rank(rank);
        }
        if (ridge != null) {
            settings.ridge(ridge);
        }
        Replay.run(inputs(), settings.build(), out(), overwrite(), host);
        host.showReport(out().resolve(Replay.REPORT));
    }
}
