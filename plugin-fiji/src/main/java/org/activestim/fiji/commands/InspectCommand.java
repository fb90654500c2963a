package org.activestim.fiji.commands;

import java.io.File;
import java.io.IOException;
import org.activestim.fiji.bridge.Host;
import org.activestim.workflow.Inputs;
import org.activestim.workflow.Inspect;
import org.activestim.workflow.Inspection;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@link Inspect} as a command. */
@Plugin(
        type = Command.class,
        name = "inspect",
        label = "Inspect",
        description = "Say what a recording and its log hold, and what looks wrong, and draw the one on the other.",
        headless = true)
public final class InspectCommand extends RecordingOperation {
    @Parameter(
            label = "Folder for the drawings",
            description =
                    "Where inspect.html goes, with the targets on the image and the onsets on the traces. Left out: only the text is shown.",
            required = false,
            persist = false,
            style = FOLDER)
    private @Nullable File out;

    @Parameter(label = "Replace earlier drawings", description = "Replace an earlier inspect.html.", persist = false)
    private boolean overwrite;

    @Override
    protected void execute(Host host) throws IOException {
        Inputs inputs = recordingInputs().build();
        Inspection found = out == null
                ? Inspect.examine(inputs, host)
                : Inspect.examine(inputs, out.toPath(), overwrite, host, host::showReport);
        host.showInspection(found);
        if (out == null && !found.pictures().isEmpty()) {
            host.note("Give out to see the targets on the image and the onsets on the traces.");
        }
        found.lines().forEach(host::print);
    }
}
