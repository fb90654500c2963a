package org.activestim.fiji.workbench;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.activestim.figure.Drawing;
import org.activestim.fiji.bridge.Host;
import org.activestim.workflow.Inspection;
import org.jspecify.annotations.Nullable;

/** The host of one job. It keeps what the job says and draws for its page, and opens no window. */
final class Transcript implements Host {
    final List<String> lines = new CopyOnWriteArrayList<>();
    final List<String> warnings = new CopyOnWriteArrayList<>();
    final Map<String, Drawing> drawings = new LinkedHashMap<>();

    volatile String activity = "Starting";
    volatile double fractionDone;
    volatile boolean cancelled;

    @Nullable
    Path report;

    @Nullable
    Inspection inspection;
    /** Why the job did not finish. */
    @Nullable
    String refusal;

    @Override
    public void step(String activity, double fractionDone) {
        if (cancelled) {
            throw new CancellationException();
        }
        this.activity = activity;
        this.fractionDone = fractionDone;
    }

    @Override
    public void warn(String plainWords) {
        warnings.add(plainWords);
    }

    @Override
    public void print(String text) {
        lines.add(text);
    }

    @Override
    public void showReport(Path page) {
        report = page;
    }

    @Override
    public void showDrawing(String title, Drawing drawing) {
        drawings.put(title, drawing);
    }

    @Override
    public void showInspection(Inspection found) {
        inspection = found;
    }
}
