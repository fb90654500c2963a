package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.Desktop;
import java.awt.Toolkit;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JPanel;
import javax.swing.JToggleButton;
import javax.swing.SwingUtilities;
import org.activestim.loop.Protocol;
import org.activestim.loop.RunState;
import org.activestim.loop.Snapshot;
import org.activestim.mm.session.Microscope;
import org.activestim.mm.session.Session;
import org.activestim.recording.Segmentation;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Arms, starts and pauses a run, shows it, and writes its results. */
final class RunStep implements StepPage {

    private final JobRunner bench;
    private final RunDisplay display = new RunDisplay();
    private final JPanel panel = new JPanel(new BorderLayout());
    private final ArmBox arm = new ArmBox("Arm the laser");
    private final JButton start = new JButton("Start");
    private final JButton carryOn = new JButton("Continue an earlier run...");
    private final JToggleButton pause = new JToggleButton("Pause");
    private final JButton report = new JButton("Open report");
    private final AtomicReference<@Nullable Runnable> pendingPaint = new AtomicReference<>();
    private volatile @Nullable Session session;
    private volatile @Nullable Path results;
    private int automaticPauses;

    RunStep(JobRunner bench) {
        this.bench = bench;
        JButton dry = new JButton("Dry run");
        dry.setToolTipText("Does everything except raise the power and open the gate");
        dry.addActionListener(click -> launch(true, null));
        arm.box.addItemListener(change -> refreshButtons());
        start.addActionListener(click -> launch(false, null));
        carryOn.addActionListener(click -> chooseEarlierRun());
        pause.addItemListener(change -> applyPause());
        report.addActionListener(click -> openReport());
        panel.add(
                new Form(bench.fields())
                        .row(
                                Setting.FOLDER,
                                Form.beside(
                                        bench.fields().file(Setting.FOLDER, JFileChooser.DIRECTORIES_ONLY),
                                        bench.fields().check(Setting.SAVE_FRAMES)))
                        .wide(Form.line(dry, arm.box, start, pause, carryOn, report))
                        .panel(),
                BorderLayout.NORTH);
        panel.add(display.panel(), BorderLayout.CENTER);
        refreshButtons();
    }

    @Override
    public String title() {
        return "Run";
    }

    @Override
    public JComponent panel() {
        return panel;
    }

    @Override
    public void disarm() {
        arm.disarm();
    }

    @Override
    public boolean isArmed() {
        return arm.isReady();
    }

    @Override
    public void jobEnded() {
        arm.jobEnded();
    }

    @Override
    public void reset(boolean practice) {
        results = null;
        display.clear();
        refreshButtons();
    }

    /** Pause is the one control of a page that works during a job. */
    void refreshButtons() {
        Locks.set(start, "disarmed", !arm.isReady());
        Locks.set(carryOn, "disarmed", !arm.isReady());
        Locks.set(report, "none", results == null);
        pause.setEnabled(session != null);
        if (session == null) {
            pause.setSelected(false);
        }
    }

    private void chooseEarlierRun() {
        JFileChooser chooser = new JFileChooser(bench.fields().answers().text(Setting.FOLDER));
        chooser.setDialogTitle(
                "Choose the run's folder. It keeps its protocol and cells; of its limits and the window's, the stricter apply");
        chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
        if (chooser.showDialog(panel, "Start") == JFileChooser.APPROVE_OPTION && !bench.isBusy()) {
            launch(false, chooser.getSelectedFile().toPath());
        }
    }

    /** Arming lasts for one run. */
    void launch(boolean dry, @Nullable Path earlier) {
        boolean armed = !dry && arm.spend();
        disarm();
        results = null;
        automaticPauses = 0;
        display.clear();
        bench.start(
                dry ? "Starting a dry run" : "Starting",
                (answers, task) -> {
                    Path folder = earlier == null ? Choices.datedPath(answers, dry ? "dry-run_" : "run_", "") : earlier;
                    Session built = sessionIn(folder, earlier != null, dry, answers, task);
                    task.stopBy(built::stop);
                    if (armed) {
                        built.arm();
                    }
                    Snapshot end = perform(built, dry);
                    task.carryOn(end.message());
                    return conclude(built, end, folder, task);
                },
                Runnable::run);
    }

    private Session sessionIn(Path folder, boolean resuming, boolean dry, FieldValues answers, Progress progress) {
        Microscope microscope = Choices.microscope(bench.studio(), answers);
        Session.Builder builder = Session.builder(microscope, Choices.calibration(microscope, answers), folder)
                .saveFrames(answers.flag(Setting.SAVE_FRAMES))
                .watcher((now, protocol) -> watch(now, protocol, dry ? "Dry run, with the light off. " : ""));
        if (resuming) {
            return builder.resumeJournal().limits(Choices.limits(answers)).build();
        }
        Segmentation cells = Choices.cells(microscope, answers, progress);
        return builder.cells(cells)
                .protocol(Choices.protocol(answers, cells.cells()))
                .build();
    }

    private Snapshot perform(Session built, boolean dry) throws InterruptedException {
        session = built;
        SwingUtilities.invokeLater(this::refreshButtons);
        try {
            return dry ? built.runDry() : built.run();
        } finally {
            session = null;
            SwingUtilities.invokeLater(this::refreshButtons);
        }
    }

    /** Returns what the Swing thread must say. Why the run ended is never hidden by what became of the fit. */
    private Runnable conclude(Session built, Snapshot end, Path folder, JobRunner.Task task) {
        String saved = "\nThe journal is in " + folder + ".";
        try {
            Path written = built.writeResults(task).orElse(null);
            results = written;
            saved = written == null ? saved : "\nThe results are in " + written + ".";
        } catch (CancellationException cancelled) {
            task.warn("The results were not written. Make them from the journal with ActiveStim Fit in Fiji.");
        } catch (BadInputException refusal) {
            task.warn("The results were not written. " + refusal.getMessage());
        }
        String words = end.message() + saved;
        return () -> say(end, words);
    }

    /** A Swing thread that falls behind skips pictures, and never queues them. */
    private void watch(Snapshot now, Protocol protocol, String prefix) {
        Runnable paint = display.render(now, protocol);
        Runnable skipped = pendingPaint.getAndSet(() -> {
            paint.run();
            now.warnings().forEach(bench.status()::warn);
            showAutomaticPause(now);
            say(now, prefix + now.message());
        });
        if (skipped == null) {
            SwingUtilities.invokeLater(
                    () -> Objects.requireNonNull(pendingPaint.getAndSet(null)).run());
        }
    }

    private void showAutomaticPause(Snapshot now) {
        if (now.automaticPauses() > automaticPauses && now.state() == RunState.PAUSED) {
            automaticPauses = now.automaticPauses();
            pause.setSelected(true);
            Toolkit.getDefaultToolkit().beep();
        }
    }

    private void say(Snapshot now, String words) {
        if (now.state() == RunState.FAILED || (now.state() == RunState.PAUSED && now.automaticPauses() > 0)) {
            bench.status().problem(words);
        } else {
            bench.status().say(words);
        }
    }

    private void applyPause() {
        pause.setText(pause.isSelected() ? "Resume" : "Pause");
        Session running = session;
        if (running != null && pause.isSelected()) {
            running.pause();
        } else if (running != null) {
            running.resume();
        }
    }

    private void openReport() {
        Path page = Objects.requireNonNull(results).resolve(ResultFolder.REPORT);
        bench.start(
                "Opening the report",
                (answers, task) -> {
                    if (Desktop.isDesktopSupported() && Desktop.getDesktop().isSupported(Desktop.Action.BROWSE)) {
                        Desktop.getDesktop().browse(page.toUri());
                    }
                    return "The report is " + page + ".";
                },
                bench.status()::say);
    }
}
