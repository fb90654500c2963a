package org.activestim.fiji.bridge;

import java.nio.file.Path;
import java.util.List;
import org.activestim.figure.Drawing;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.activestim.workflow.Inspection;

/** Where an operation runs, as far as it needs to know: who hears its progress and who sees its results. */
public interface Host extends Progress {
    /** Text that is a result: standard output in a shell, the Log window in Fiji. A line break follows it. */
    void print(String text);

    /** A line for the log that is neither a result nor a warning. */
    default void note(String text) {}

    /** Names a finished report. After a dialog, Fiji also opens it in the browser. */
    default void showReport(Path page) {
        print("Report: " + page.toAbsolutePath().normalize());
    }

    /** Shows the matrix and the connections of a finished fit, where there is a screen. */
    default void showFit(Path folder) {}

    /** A figure of the results, for a host that has a place for it. */
    @Internal
    default void showDrawing(String title, Drawing drawing) {}

    /** What was read and drawn, for a host that has a place for it, before its lines are printed. */
    @Internal
    default void showInspection(Inspection found) {}

    /** Shows a table about this folder, where there is a screen. */
    @Internal
    default void showTable(String title, Path folder, List<String> columns, List<Object[]> rows) {}

    /** The job has run to its end, but part of it could not be done. A shell's exit status must say so. */
    @Internal
    default void endWithFailures(String summary) {
        throw new BadInputException(summary);
    }
}
