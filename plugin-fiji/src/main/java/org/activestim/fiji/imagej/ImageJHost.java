package org.activestim.fiji.imagej;

import ij.IJ;
import ij.measure.ResultsTable;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.view.ResultWindows;
import org.activestim.fiji.view.Windows;
import org.jspecify.annotations.Nullable;

/** Progress in ImageJ's status bar, text in its Log window, results in its own windows, and Esc to cancel. */
final class ImageJHost implements Host, AutoCloseable {
    private static final long STATUS_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private volatile String activity = "Starting";
    private volatile double fractionDone;
    private volatile long statusNanos = System.nanoTime() - STATUS_PAUSE_NANOS;
    private volatile boolean cancelled;
    private boolean showedResults;
    private @Nullable ProgressWindow window;

    private ImageJHost() {
        IJ.resetEscape();
    }

    static ImageJHost forMacro() {
        return new ImageJHost();
    }

    static ImageJHost forDialog(String title) {
        ImageJHost host = new ImageJHost();
        Windows.onScreen(() -> host.window =
                new ProgressWindow(title, () -> host.activity, () -> host.fractionDone, () -> host.cancelled = true));
        return host;
    }

    @Override
    public void step(String activity, double fractionDone) {
        if (cancelled || IJ.escapePressed()) {
            cancelled = true;
            throw new CancellationException();
        }
        this.activity = activity;
        this.fractionDone = fractionDone;
        if (System.nanoTime() - statusNanos >= STATUS_PAUSE_NANOS) {
            statusNanos = System.nanoTime();
            IJ.showStatus(activity + " (Esc cancels)");
            IJ.showProgress(fractionDone);
        }
    }

    @Override
    public void warn(String plainWords) {
        print(Windows.wrap("Warning: " + plainWords));
    }

    @Override
    public void note(String text) {
        print(text);
    }

    @Override
    public void print(String text) {
        // The Log does not wrap, and a verdict is long. Macros read it unbroken.
        String shown = window != null && text.startsWith("Verdict: ") ? Windows.wrap(text) : text;
        for (String line : shown.split("\\R", -1)) {
            // The Log window obeys lines such as \Clear.
            IJ.log(line.startsWith("\\") ? " " + line : line);
        }
    }

    @Override
    public void showReport(Path page) {
        Host.super.showReport(page);
        if (window != null && !Windows.openOutside(page)) {
            print("No browser would start; open the report yourself.");
        }
    }

    @Override
    public void showTable(String title, Path folder, List<String> columns, List<Object[]> rows) {
        if (!GraphicsEnvironment.isHeadless()) {
            ResultsTable table = new ResultsTable();
            for (Object[] row : rows) {
                table.incrementCounter();
                IntStream.range(0, row.length).forEach(at -> table.addValue(columns.get(at), String.valueOf(row[at])));
            }
            ResultWindows.showTable(table, title, ResultWindows.experimentOf(folder));
            showedResults = true;
        }
    }

    @Override
    public void endWithFailures(String summary) {
        warn(summary);
    }

    @Override
    public void showFit(Path folder) {
        if (!GraphicsEnvironment.isHeadless()) {
            FitWindows.show(folder);
            showedResults = true;
        }
    }

    @Override
    public void close() {
        IJ.showStatus("");
        IJ.showProgress(1.0);
        if (showedResults) {
            Windows.onScreen(ResultWindows::uncoverLog);
        }
        if (window != null) {
            Windows.onScreen(window::close);
        }
    }
}
