package org.activestim.fiji.commands;

import java.io.File;
import org.activestim.workflow.TraceInputs;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** An operation that reads activity frame by frame, and writes a folder of results. */
public abstract class TraceOperation extends AnalysisOperation {
    @Parameter(
            label = "Or a traces file",
            description = "A traces.npz of activity and stimuli, in place of a recording and its log.",
            required = false)
    private @Nullable File traces;

    @Parameter(
            label = "Or a journal",
            description = "The journal of a closed-loop run, or its folder, in place of a recording and its log.",
            required = false,
            persist = false,
            style = FILE_OR_FOLDER + "," + ADVANCED)
    private File @Nullable [] journal;

    protected final TraceInputs inputs() {
        return new TraceInputs(recordingInputs().journals(paths(journal)).build(), path(traces));
    }
}
