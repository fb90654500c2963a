package org.activestim.fiji.bridge;

import java.io.File;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** An operation with a key of every kind. */
@Plugin(
        type = Command.class,
        name = "sample",
        label = "Sample",
        description = "Uses 100% of the kinds.",
        headless = true)
public class Sample extends WritingOperation {
    public static final OperationType TYPE = new OperationType(Sample.class);

    @Parameter(label = "Recordings", required = false, style = FOLDER)
    public File[] suite2p;

    @Parameter(label = "Rank", min = "1", max = "50")
    public int rank = 3;

    @Parameter(required = false, style = ADVANCED)
    public Integer maxrank;

    @Parameter(required = false, style = ADVANCED)
    public Double shift;

    @Parameter(style = ADVANCED)
    public long seed = 1;

    @Parameter(choices = {"bayes", "leastsquares"})
    public String estimator = "bayes";

    @Parameter(required = false)
    public String note;

    @Parameter(style = ADVANCED)
    public boolean align = true;

    @Override
    protected void execute(Host host) {
        host.print(toString());
    }

    @Override
    public String toString() {
        return paths(suite2p) + " " + rank + " " + maxrank + " " + shift + " " + seed + " " + estimator + " " + note
                + " " + align + " " + out() + " " + overwrite();
    }
}
