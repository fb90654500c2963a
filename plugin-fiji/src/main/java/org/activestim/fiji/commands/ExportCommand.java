package org.activestim.fiji.commands;

import java.io.File;
import java.io.IOException;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.figures.Export;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Saves the explorer's views without opening it. */
@Plugin(
        type = Command.class,
        name = "export",
        label = "Export Views",
        description = "Save the explorer's views of a fit as images and tables.",
        headless = true)
public final class ExportCommand extends SceneOperation {
    @Parameter(
            label = "View",
            description = "Which view to save.",
            choices = {Export.ALL, "drives", "drivenby", "matrix", "traces", "trials", "distance", "groups"})
    private String view = Export.ALL;

    @Parameter(label = "Folder for the files", description = "Where the files go; made if absent.", style = FOLDER)
    private File out;

    @Parameter(label = "Replace earlier files", description = "Replace files of the same names.", persist = false)
    private boolean overwrite;

    @Override
    protected void execute(Host host) throws IOException {
        for (String file : Export.write(scene(host), view, out.toPath(), overwrite, host)) {
            host.print(out.toPath().resolve(file).toString());
        }
    }
}
