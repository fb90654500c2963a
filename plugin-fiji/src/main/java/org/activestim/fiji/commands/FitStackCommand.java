package org.activestim.fiji.commands;

import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.WithoutKeys;
import org.activestim.fiji.stacks.StackSource;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** A fit whose traces come from the stack in front. */
@Plugin(
        type = Command.class,
        name = "fitstack",
        label = "Fit Stack",
        description = "Fit the stack in front, with the ROIs of a Suite2p folder or else those in the ROI Manager.")
@WithoutKeys({"trials", "journal"})
public final class FitStackCommand extends FitCommand {
    @Parameter(
            label = "Channel",
            description = "The channel with the activity, from 1, in a stack that has several.",
            min = "1",
            required = false,
            style = ADVANCED)
    private Integer channel;

    @Override
    protected void execute(Host host) {
        fit(new StackSource(recordingInputs(), channel).withExtractedTraces(), host);
    }
}
