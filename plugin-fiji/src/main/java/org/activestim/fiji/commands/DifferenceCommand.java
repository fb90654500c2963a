package org.activestim.fiji.commands;

import ij.ImagePlus;
import java.util.Arrays;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.WithoutKeys;
import org.activestim.fiji.stacks.DifferenceDisplay;
import org.activestim.fiji.stacks.StackSource;
import org.activestim.fiji.view.Windows;
import org.activestim.response.Activity;
import org.activestim.response.pixels.TriggeredImage;
import org.activestim.task.BadInputException;
import org.activestim.workflow.Experiment;
import org.activestim.workflow.stacks.Difference;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The stimulus-triggered difference image. */
@Plugin(
        type = Command.class,
        name = "difference",
        label = "Difference Image",
        description =
                "Show how the stack in front changes when one group or one cell is lit, with the targets circled.")
@WithoutKeys({"window", "neuropil", "response"})
public final class DifferenceCommand extends RecordingOperation {
    @Parameter(
            label = "Group",
            description =
                    "Average the trials of this group. The log's distinct groups count from 0, in order of first use.",
            min = "0",
            required = false)
    private Integer group;

    @Parameter(label = "Or ROI", description = "Average every trial that lit this cell.", min = "0", required = false)
    private Integer roi;

    @Parameter(
            label = "Frames before",
            description = "Frames averaged before the light. Left out: a quarter of a second.",
            min = "1",
            required = false,
            style = ADVANCED)
    private Integer before;

    @Parameter(
            label = "Frames after",
            description = "Frames averaged once the light is off. Left out: a quarter of a second.",
            min = "1",
            required = false,
            style = ADVANCED)
    private Integer after;

    @Parameter(
            label = "Channel",
            description = "The channel with the activity, from 1, in a stack that has several.",
            min = "1",
            required = false,
            style = ADVANCED)
    private Integer channel;

    @Override
    protected void execute(Host host) {
        if ((group == null) == (roi == null)) {
            throw new BadInputException("Give either group or roi, and leave the other empty.");
        }
        StackSource source = new StackSource(recordingInputs(), channel);
        Activity activity =
                Experiment.load(source.withAnyTraces(), host).activity().orElseThrow(IllegalStateException::new);
        Difference chosen = group != null ? Difference.ofGroup(activity, group) : Difference.ofRoi(activity, roi);
        TriggeredImage difference = chosen.measure(source.movie(), before, after, host);
        String title = "Difference, " + (group != null ? "group " + group : "ROI " + roi);
        host.print(title + ": mean of " + difference.trialCount() + " trial(s), circled ROIs "
                + Arrays.toString(chosen.targets().numbers()));
        ImagePlus image = DifferenceDisplay.of(difference, chosen.targets(), source, title);
        image.show();
        Windows.enlarge(image);
    }
}
