package org.activestim.fiji.commands;

import org.activestim.fiji.bridge.Host;
import org.activestim.workflow.Inspect;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** {@link Inspect} as a command. */
@Plugin(
        type = Command.class,
        name = "inspect",
        label = "Inspect",
        description = "Say what a recording and its log hold, and what looks wrong.",
        headless = true)
public final class InspectCommand extends RecordingOperation {
    @Override
    protected void execute(Host host) {
        Inspect.run(recordingInputs().build(), host).forEach(host::print);
    }
}
