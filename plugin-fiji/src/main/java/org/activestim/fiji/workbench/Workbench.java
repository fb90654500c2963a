package org.activestim.fiji.workbench;

import ij.IJ;
import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Frame;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JFrame;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Notice;
import org.activestim.fiji.view.ResultWindows;
import org.activestim.fiji.view.Style;
import org.activestim.fiji.view.Windows;
import org.activestim.recording.Verdict;

/** The window: the steps above, one page at a time, and below it Help, the progress bar and the way on. */
final class Workbench {
    private static final String TITLE = "ActiveStim Workbench";
    /** What a screen of 1366 x 768 leaves beside its task bar. */
    private static final Dimension USUAL_SIZE = new Dimension(1340, 720);

    private static final Dimension LEAST_SIZE = new Dimension(980, 560);

    private final JFrame window = new JFrame(TITLE);
    private final WorkbenchState session = new WorkbenchState(this::refresh, this::goTo);
    private final FolderStep first = new FolderStep(session);
    private final List<Step> steps = Arrays.asList(
            first,
            new CheckStep(session),
            new FitStep(session),
            new VerdictStep(session),
            new ExploreStep(session),
            new AnalyseStep(session),
            new DesignStep(session));
    private final StepBar bar = new StepBar(steps, this::turnTo);
    private final JPanel holder = Style.sheet();
    private final Column banner = new Column(0);
    private final JButton back = Style.button("Back", () -> neighbour(-1).ifPresent(this::turnTo));
    private final JButton forward = Style.mainButton("Next", this::goOn);
    private Step current = first;

    private Workbench() {}

    /** There is one, so that two cannot write into the same folder. */
    static void open() {
        Optional<Frame> open = Arrays.stream(Frame.getFrames())
                .filter(frame -> frame.isShowing() && TITLE.equals(frame.getName()))
                .findFirst();
        if (open.isPresent()) {
            WindowManager.toFront(open.get());
        } else {
            new Workbench().show();
        }
    }

    private void show() {
        JPanel top = Style.sheet();
        top.add(bar.panel, BorderLayout.NORTH);
        top.add(banner, BorderLayout.SOUTH);
        window.setName(TITLE);
        window.add(top, BorderLayout.NORTH);
        window.add(holder, BorderLayout.CENTER);
        window.add(foot(), BorderLayout.SOUTH);
        window.setMinimumSize(LEAST_SIZE);
        window.setTransferHandler(new FolderDrop(folder -> first.open(folder, Optional.empty())));
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosed(WindowEvent event) {
                session.jobs.cancel();
                session.remember();
            }
        });
        Windows.onEscape(window.getRootPane(), session.jobs::cancel);
        turnTo(first);
        Windows.showWithin(window, USUAL_SIZE);
        forward.requestFocusInWindow();
        WorkbenchState.rememberedFolder()
                .ifPresent(folder -> first.open(folder, Optional.of(WorkbenchState.rememberedKeys())));
    }

    private JPanel foot() {
        forward.setName("forward");
        session.keyHelp.setFocusable(false);
        session.keyHelp.setRows(2);
        JPanel foot = new JPanel(new BorderLayout(12, 0));
        foot.setBackground(Style.PALE);
        foot.setBorder(BorderFactory.createCompoundBorder(
                BorderFactory.createMatteBorder(1, 0, 0, 0, Style.RULE),
                BorderFactory.createEmptyBorder(7, 12, 7, 12)));
        foot.add(Style.row(Style.button("Help", this::help), session.jobs.panel), BorderLayout.WEST);
        foot.add(session.keyHelp, BorderLayout.CENTER);
        foot.add(Style.row(back, forward), BorderLayout.EAST);
        return foot;
    }

    private void goTo(Class<? extends Step> kind) {
        steps.stream().filter(kind::isInstance).findFirst().ifPresent(this::turnTo);
    }

    private void turnTo(Step step) {
        current = step;
        // Or the focus would fall to the page's first field, and its explanation would follow.
        window.getRootPane().requestFocusInWindow();
        session.keyHelp.setText("");
        Step.replace(holder, step.page);
        refresh();
        step.enter();
    }

    private void goOn() {
        if (current.pendingWork().isPresent()) {
            current.work();
        } else if (neighbour(1).isPresent()) {
            turnTo(neighbour(1).get());
        } else {
            window.dispose();
        }
    }

    private Optional<Step> neighbour(int direction) {
        for (int at = steps.indexOf(current) + direction; at >= 0 && at < steps.size(); at += direction) {
            if (steps.get(at).isReachable()) {
                return Optional.of(steps.get(at));
            }
        }
        return Optional.empty();
    }

    private void refresh() {
        boolean busy = session.jobs.isBusy();
        boolean last = current instanceof DesignStep;
        current.refresh();
        bar.follow(current, busy);
        banner.replaceWith(bannerParts());
        back.setEnabled(!busy && neighbour(-1).isPresent());
        forward.setText(current.pendingWork()
                .orElse(neighbour(1).map(next -> "Next: " + next.title).orElse(last ? "Close" : "Next")));
        forward.setEnabled(!busy
                && (last || current.pendingWork().isPresent() || neighbour(1).isPresent()));
        window.setTitle(
                session.experiment == null ? TITLE : TITLE + ": " + ResultWindows.experimentOf(session.folder()));
        FolderDrop.letThrough(window.getContentPane());
    }

    /** On the pages that show a fit: that it is not to be trusted, and that it is out of date. */
    private List<JComponent> bannerParts() {
        FinishedFit fit = session.fit;
        if (fit == null
                || current instanceof FolderStep
                || current instanceof CheckStep
                || current instanceof FitStep) {
            return Collections.emptyList();
        }
        List<JComponent> parts = new ArrayList<>();
        fit.result
                .verdict()
                .filter(verdict -> verdict.level() != Verdict.Level.TRUST && !(current instanceof VerdictStep))
                .map(Notice::line)
                .ifPresent(parts::add);
        if (session.isStale()) {
            parts.add(staleBanner(fit));
        }
        return parts;
    }

    private JComponent staleBanner(FinishedFit fit) {
        Answers keys = session.keys();
        String changes = keys.type().keys().stream()
                .filter(key -> !key.name().equals("overwrite")
                        && !keys.text(key.name()).equals(fit.keys.text(key.name())))
                .map(key -> key.label() + ": "
                        + (keys.text(key.name()).isEmpty() ? "none" : current.brief(keys.text(key.name()))))
                .collect(Collectors.joining(". "));
        JPanel line = new JPanel(new BorderLayout(10, 0));
        line.add(Style.label("Not in this fit yet.  " + changes + ".", Style.TEXT, Style.INK), BorderLayout.CENTER);
        line.add(
                Style.row(
                        Style.button("Undo", () -> session.change(now -> fit.keys.with("overwrite", "false"))),
                        Style.mainButton("Fit again", session::runFit)),
                BorderLayout.EAST);
        return Notice.tinted(line, Verdict.Level.CAUTION, 3);
    }

    private void help() {
        String words = current.help
                + "\n\nClick in a field to have it explained at the foot of the window. With Plugins > Macros > Record open, each step leaves a line that repeats it.";
        Path manual = Paths.get(Objects.toString(IJ.getDirectory("imagej"), ""), "ActiveStim", "docs");
        JDialog dialog = new JDialog(window, "Help: " + current.title, true);
        JPanel buttons = Style.row(
                current.opener("Open the manual", manual),
                Box.createHorizontalGlue(),
                Style.mainButton("OK", dialog::dispose));
        buttons.getComponent(0).setVisible(Files.isDirectory(manual));
        JTextArea text = Style.paragraph(words);
        text.setFocusable(false);
        buttons.setBorder(BorderFactory.createEmptyBorder(8, 18, 14, 18));
        dialog.setContentPane(Style.sheet());
        dialog.add(new Column(14, Style.heading(current.title), text).scrolling(18), BorderLayout.CENTER);
        dialog.add(buttons, BorderLayout.SOUTH);
        dialog.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
        Windows.onEscape(dialog.getRootPane(), dialog::dispose);
        dialog.setSize(640, 380);
        dialog.setLocationRelativeTo(window);
        dialog.setVisible(true);
    }
}
