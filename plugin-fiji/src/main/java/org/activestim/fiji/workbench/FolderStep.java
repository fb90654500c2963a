package org.activestim.fiji.workbench;

import ij.io.OpenDialog;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.SwingConstants;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.view.Column;
import org.activestim.fiji.view.Notice;
import org.activestim.fiji.view.Style;
import org.activestim.recording.Verdict;
import org.activestim.workflow.ExperimentFolder;
import org.jspecify.annotations.Nullable;

/** Takes a folder, and shows which recording and log were found in it. */
final class FolderStep extends Step {
    static final List<String> INPUTS = Arrays.asList("suite2p", "stimlog", "trials", "journal");
    private static final int MOST_OFFERED = 6;
    private static final int SIDE_MARGIN_POINTS = 200;

    private final Column messages = new Column(8);
    private final Column files;
    private @Nullable String refusal;

    FolderStep(WorkbenchState session) {
        super(
                session,
                "Experiment",
                "Choose the folder of one experiment, or drop it anywhere on this window. It should hold the output of Suite2p (or an NWB or CaImAn file) and the stimulation log, or else the journal of a closed-loop run."
                        + "\n\nThe log is a table with a row for each target of each trial, such as frame,roi. ScanImage's and PrairieView's own files work too. If it lies elsewhere, press Browse beside its field."
                        + "\n\nA folder that was fitted before opens with that fit and its settings. Your recording is never changed: results go into the subfolders fit, analysis and design.");
        files = new Column(
                8,
                Style.label("Files to read", Style.BOLD, Style.QUIET),
                session.form.panel(key -> INPUTS.contains(key.name()), session.keyHelp));
        Column column = new Column(16, dropZone(), messages, files);
        page.add(column.scrolling(0));
        column.setBorder(BorderFactory.createEmptyBorder(28, SIDE_MARGIN_POINTS, 16, SIDE_MARGIN_POINTS));
    }

    @Override
    boolean isReachable() {
        return true;
    }

    void open(Path picked, Optional<Answers> remembered) {
        AtomicReference<OpenedFolder> opened = new AtomicReference<>();
        session.jobs.run(
                host -> {
                    host.step("Looking through the folder", 0);
                    opened.set(new OpenedFolder(picked, remembered));
                },
                transcript -> {
                    refusal = transcript.refusal;
                    if (opened.get() != null) {
                        session.begin(opened.get());
                    }
                    session.goTo(FolderStep.class);
                });
    }

    @Override
    void refresh() {
        List<JComponent> notices = new ArrayList<>();
        OpenedFolder experiment = session.experiment;
        if (refusal != null) {
            notices.add(Notice.of(Verdict.Level.REJECT, "", refusal));
        }
        if (experiment != null) {
            notices.add(finding(experiment.found));
            experiment.warnings.forEach(warning -> notices.add(Notice.of(Verdict.Level.CAUTION, "", warning)));
        }
        files.setVisible(experiment != null);
        messages.replaceWith(notices);
    }

    private JComponent finding(ExperimentFolder found) {
        String name = String.valueOf(found.folder().getFileName());
        JComponent[] toFit = session.fit == null
                ? new JComponent[0]
                : new JComponent[] {Style.row(Style.button("Go to its verdict", () -> session.goTo(VerdictStep.class)))
                };
        String fitted = session.fit == null ? "" : " It has been fitted.";
        if (session.canFit()) {
            return Notice.of(
                    Verdict.Level.TRUST, name, "Ready to read " + brief(session.inputsInWords()) + "." + fitted, toFit);
        }
        if (session.fit != null) {
            return Notice.of(
                    Verdict.Level.TRUST,
                    name,
                    "It holds a fit. To fit again, choose the recording and its log below.",
                    toFit);
        }
        if (!session.has("suite2p")) {
            return choice(
                    name,
                    "suite2p",
                    found.recordings(),
                    "recording",
                    "No Suite2p output was found here. Choose another folder, or the recording itself below.");
        }
        return choice(
                name,
                "stimlog",
                found.logs(),
                "stimulation log",
                "There is a recording, but no stimulation log was found. Choose it below or, if nothing has been stimulated yet, go on to design the first block.");
    }

    private JComponent choice(String name, String key, List<Path> candidates, String what, String ifNone) {
        List<JComponent> buttons = new ArrayList<>();
        candidates.stream()
                .limit(MOST_OFFERED)
                .forEach(path -> buttons.add(use(brief(path.toString()), key, Collections.singletonList(path))));
        if (candidates.size() > 1) {
            buttons.add(use("all " + candidates.size() + ", in order of name", key, candidates));
        }
        return Notice.of(
                Verdict.Level.CAUTION,
                name,
                candidates.isEmpty() ? ifNone : "Which is the " + what + "?",
                buttons.toArray(new JComponent[0]));
    }

    private JComponent use(String label, String key, List<Path> paths) {
        return Style.row(Style.button("Use " + label, () -> session.change(keys -> keys.withPaths(key, paths))));
    }

    private JComponent dropZone() {
        JLabel invitation = Style.heading("Drop an experiment's folder here");
        JLabel contents =
                Style.label("The one that holds Suite2p's output and the stimulation log", Style.TEXT, Style.QUIET);
        Stream.of(invitation, contents).forEach(label -> label.setHorizontalAlignment(SwingConstants.CENTER));
        Column zone = new Column(
                10,
                invitation,
                contents,
                Style.row(
                        Box.createHorizontalGlue(),
                        Style.mainButton("Choose folder...", this::choose),
                        Style.button("Try a simulated recording", this::simulate),
                        Box.createHorizontalGlue()));
        zone.setOpaque(true);
        zone.setBackground(Style.PALE);
        zone.setBorder(BorderFactory.createCompoundBorder(
                BorderFactory.createDashedBorder(Style.ACCENT, 1, 6, 4, false),
                BorderFactory.createEmptyBorder(34, 16, 34, 16)));
        return zone;
    }

    private void choose() {
        JFileChooser chooser = new JFileChooser(WorkbenchState.rememberedFolder()
                .map(Path::toFile)
                .map(File::getParent)
                .orElseGet(OpenDialog::getLastDirectory));
        chooser.setDialogTitle("The folder of an experiment");
        chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
        if (!session.jobs.isBusy() && chooser.showDialog(page, "Choose") == JFileChooser.APPROVE_OPTION) {
            open(chooser.getSelectedFile().toPath(), Optional.empty());
        }
    }

    private void simulate() {
        AtomicReference<Path> folder = new AtomicReference<>();
        session.jobs.run(
                host -> {
                    try {
                        folder.set(Files.createTempDirectory("activestim-demo-"));
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                    Jobs.record(
                            Answers.defaults(Catalogue.named("demo"))
                                    .with("repeats", "0")
                                    .with("out", String.valueOf(folder.get())),
                            host);
                },
                transcript -> {
                    refusal = transcript.refusal;
                    if (refusal == null) {
                        open(Objects.requireNonNull(folder.get()), Optional.empty());
                    }
                });
    }
}
