package org.activestim.fiji.workbench;

import java.awt.Dimension;
import java.awt.EventQueue;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.Timer;
import javax.swing.plaf.basic.BasicProgressBarUI;
import org.activestim.fiji.bridge.Failures;
import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.MacroRecorder;
import org.activestim.fiji.imagej.MenuEntry;
import org.activestim.fiji.view.Style;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/** Runs one job at a time off Swing's thread, under the window's one progress bar. */
final class Jobs {
    private static final int REFRESH_MILLIS = 100;

    final JPanel panel;

    private final Worker worker = new Worker("workbench");
    private final JProgressBar bar = new JProgressBar(0, 1000);
    private final JLabel activity = Style.label("", Style.TEXT, Style.QUIET);
    private final JButton cancel = Style.button("Cancel", this::cancel);
    private final Timer refresh = new Timer(REFRESH_MILLIS, tick -> follow());
    private final Runnable onChange;
    private @Nullable Transcript running;

    /** {@code onChange} hears each job start and end. */
    Jobs(Runnable onChange) {
        this.onChange = onChange;
        bar.setUI(new BasicProgressBarUI());
        bar.setName("progress");
        bar.setBorderPainted(false);
        bar.setForeground(Style.ACCENT);
        bar.setBackground(Style.RULE);
        bar.setPreferredSize(new Dimension(240, 8));
        bar.setMaximumSize(bar.getPreferredSize());
        panel = Style.row(bar, cancel, activity);
        bar.setVisible(false);
        cancel.setVisible(false);
    }

    boolean isBusy() {
        return running != null;
    }

    void cancel() {
        if (running != null) {
            running.cancelled = true;
        }
    }

    /** Runs a command as its dialog would, and records its macro line. */
    static void record(Answers keys, Host host) {
        MacroRecorder.runAndRecord(keys.type(), keys.toOperation(), host);
    }

    /** {@code then} gets the transcript on Swing's thread, also after a refusal, but not after Cancel. */
    void run(Consumer<Host> job, Consumer<Transcript> then) {
        if (isBusy()) {
            return;
        }
        Transcript transcript = new Transcript();
        begin(transcript);
        worker.execute(() -> {
            boolean stopped = false;
            try {
                job.accept(transcript);
            } catch (RuntimeException | Error failure) {
                stopped = Failures.isCancellation(failure);
                transcript.refusal = stopped ? null : MenuEntry.explain(failure);
            }
            boolean cancelled = stopped;
            EventQueue.invokeLater(() -> {
                begin(null);
                if (cancelled) {
                    activity.setText("Cancelled. Earlier results are as they were.");
                } else {
                    then.accept(transcript);
                }
                onChange.run();
            });
        });
        onChange.run();
    }

    private void begin(@Nullable Transcript job) {
        running = job;
        bar.setVisible(isBusy());
        cancel.setVisible(isBusy());
        follow();
        if (isBusy()) {
            refresh.start();
        } else {
            refresh.stop();
        }
    }

    private void follow() {
        activity.setText(running == null ? "" : running.cancelled ? "Stopping" : running.activity);
        bar.setValue(running == null ? 0 : (int) (bar.getMaximum() * running.fractionDone));
        // Steps whose length is unknown stay at zero, where a still bar would look like a hang.
        bar.setIndeterminate(isBusy() && bar.getValue() == 0);
    }
}
