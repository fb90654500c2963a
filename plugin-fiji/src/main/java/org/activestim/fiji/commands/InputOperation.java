package org.activestim.fiji.commands;

import java.io.File;
import org.activestim.workflow.Inputs;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** An operation that reads an experiment from any of its sources, and writes a folder of results. */
public abstract class InputOperation extends AnalysisOperation {
    @Parameter(
            label = "Or a trials file",
            description = "An earlier fit's folder, or a trials.npz, in place of a recording and its log.",
            required = false,
            style = FILE_OR_FOLDER)
    private File @Nullable [] trials;

    @Parameter(
            label = "Or a journal",
            description = "The journal of a closed-loop run, or its folder, in place of a recording and its log.",
            required = false,
            style = FILE_OR_FOLDER)
    private File @Nullable [] journal;

    protected final Inputs inputs() {
        return recordingInputs().trials(paths(trials)).journals(paths(journal)).build();
    }
}
