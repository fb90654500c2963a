package org.activestim.fiji.bridge;

import java.io.File;
import java.nio.file.Path;
import org.scijava.plugin.Parameter;

/** An operation whose results are a folder: it has the keys {@code out} and {@code overwrite}. */
public abstract class WritingOperation extends Operation {
    @Parameter(label = "Results folder", description = "Where the results go; made if absent.", style = FOLDER)
    private File out;

    @Parameter(
            label = "Replace earlier results",
            description = "Replace earlier results in the results folder.",
            persist = false)
    private boolean overwrite;

    protected final Path out() {
        return out.toPath();
    }

    protected final boolean overwrite() {
        return overwrite;
    }
}
