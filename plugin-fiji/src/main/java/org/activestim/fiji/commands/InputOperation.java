package org.activestim.fiji.commands;

import java.io.File;
import java.nio.file.Path;
import org.activestim.workflow.Inputs;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** An operation that reads an experiment from any of its sources, and writes a folder of results. */
public abstract class InputOperation extends RecordingOperation {
    @Parameter(
            label = "Or a trials file",
            description = "A trials.npz of stimuli and responses, in place of a recording and its log.",
            required = false)
    private File @Nullable [] trials;

    @Parameter(
            label = "Or a journal",
            description = "The journal of a closed-loop run, or its folder, in place of a recording and its log.",
            required = false,
            style = FILE_OR_FOLDER)
    private File @Nullable [] journal;

    @Parameter(label = "Results folder", description = "Where the results go; made if absent.", style = FOLDER)
    private File out;

    @Parameter(
            label = "Replace earlier results",
            description = "Replace earlier results in the results folder.",
            persist = false)
    private boolean overwrite;

    protected final Inputs inputs() {
        return recordingInputs().trials(paths(trials)).journals(paths(journal)).build();
    }

    protected final Path out() {
        return out.toPath();
    }

    protected final boolean overwrite() {
        return overwrite;
    }
}
