package org.activestim.fiji.commands;

import java.io.File;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.bridge.WritingOperation;
import org.activestim.results.ResultFolder;
import org.activestim.workflow.findings.Analyse;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** {@link Analyse} as a command. */
@Plugin(
        type = Command.class,
        name = "analyse",
        label = "Analyse",
        description =
                "Test what a fit's connections depend on: distance, similarity, cell types, hubs and mutual pairs.",
        headless = true)
public final class AnalyseCommand extends WritingOperation {
    @Parameter(label = "Fit", description = "The results folder of a fit.", style = FOLDER)
    private File fit;

    @Parameter(
            label = "Similarity of pairs",
            description =
                    "A cells x cells .npy of anything that pairs share, such as tuning, in the order of the fit's rois.npy.",
            required = false)
    private @Nullable File similarity;

    @Parameter(
            label = "Cell types or labels",
            description = "A table with the column roi and others of cell types or numbers, or Suite2p's redcell.npy.",
            required = false)
    private @Nullable File labels;

    @Override
    protected void execute(Host host) {
        Analyse.run(fit.toPath(), path(similarity), path(labels), out(), overwrite(), host, host::showDrawing)
                .forEach(host::print);
        host.showReport(out().resolve(ResultFolder.REPORT));
    }
}
