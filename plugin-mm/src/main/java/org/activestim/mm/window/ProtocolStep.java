package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.GridLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JPanel;
import javax.swing.JTextField;
import javax.swing.filechooser.FileNameExtensionFilter;
import org.activestim.loop.Protocol;
import org.activestim.report.Numbers;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/** The dose limits, the trials and when to stop. */
final class ProtocolStep implements StepPage {
    private final JobRunner bench;
    private final JPanel panel = new JPanel(new BorderLayout());

    ProtocolStep(JobRunner bench) {
        this.bench = bench;
        Fields fields = bench.fields();
        JButton open = new JButton("Open protocol...");
        open.addActionListener(click -> choose(false));
        JButton save = new JButton("Save protocol as...");
        save.addActionListener(click -> choose(true));
        JTextField file = fields.text(Setting.PROTOCOL_FILE);
        file.setEditable(false);
        panel.add(
                new Form(fields)
                        .row(Setting.PROTOCOL_FILE, Form.beside(file, Form.line(open, save)))
                        .panel(),
                BorderLayout.NORTH);
        JPanel columns = new JPanel(new GridLayout(1, 3));
        panel.add(columns, BorderLayout.CENTER);
        columns.add(new Form(fields)
                .heading("Dose limits")
                .texts(
                        Setting.LIMIT_CELL,
                        Setting.LIMIT_TOTAL,
                        Setting.LIMIT_AVERAGE,
                        Setting.LIMIT_AVERAGING,
                        Setting.LIMIT_PULSE,
                        Setting.LIMIT_REST)
                .note("These depend on your laser, opsin and animal, so they have no default. Every pulse is checked"
                        + " against all five.")
                .heading("Stop at the first of")
                .texts(Setting.TRIAL_COUNT, Setting.MINUTES, Setting.TARGET_ERROR)
                .panel());
        columns.add(new Form(fields)
                .heading("Each trial")
                .texts(
                        Setting.CELL_MILLIWATTS,
                        Setting.PULSE_MILLIS,
                        Setting.PULSE_COUNT,
                        Setting.PULSE_HERTZ,
                        Setting.TRIAL_MILLIS,
                        Setting.GROUP_SIZE)
                .row(Setting.POLICY, fields.choice(Setting.POLICY, "bayes", "lowrank", "uniform", "random"))
                .wide(fields.check(Setting.SHAMS))
                .heading("External trigger")
                .wide(fields.check(Setting.TRIGGERED))
                .texts(Setting.TRIGGER_TIMEOUT)
                .panel());
        columns.add(new Form(fields)
                .heading("Seldom changed")
                .texts(
                        Setting.BLANK_SHARE,
                        Setting.CELL_SHARE,
                        Setting.SPACING,
                        Setting.SETTLE_MILLIS,
                        Setting.BASELINE_SECONDS,
                        Setting.MOTION_LIMIT,
                        Setting.FRAME_TIMEOUT,
                        Setting.FRAME_DELAY,
                        Setting.REFIT_TRIALS,
                        Setting.SEED)
                .wide(fields.check(Setting.TRACK_MOTION))
                .wide(fields.check(Setting.PAUSE_UNRESPONSIVE))
                .panel());
    }

    @Override
    public String title() {
        return "Protocol";
    }

    @Override
    public JComponent panel() {
        return panel;
    }

    @Override
    public void check(Runnable passed) {
        bench.start("Checking the protocol", (answers, task) -> Choices.protocol(answers), protocol -> {
            bench.status().say(describe(protocol) + " Test whether the cells fire, or go on to the run.");
            passed.run();
        });
    }

    void open(Path file) {
        bench.start(
                "Opening the protocol",
                (answers, task) -> {
                    Protocol protocol = ProtocolFile.read(file, answers.isPractice());
                    warnOfOtherLimits(answers, protocol, task);
                    return protocol;
                },
                protocol -> {
                    ProtocolFile.texts(protocol).forEach(bench.fields()::set);
                    show(file, "Opened " + file.getFileName() + ". " + describe(protocol));
                });
    }

    /** No file is replaced, so a name in a lab book keeps its meaning. */
    void save(Path chosen) {
        Path file = chosen.toString().toLowerCase(Locale.ROOT).endsWith(".json")
                ? chosen
                : chosen.resolveSibling(chosen.getFileName() + ".json");
        bench.start(
                "Saving the protocol",
                (answers, task) -> {
                    if (Files.exists(file)) {
                        throw BadInputException.in(file, "exists already. Save the protocol under a new name.");
                    }
                    ProtocolFile.write(answers, file);
                    return "Saved " + file + ".";
                },
                words -> show(file, words));
    }

    private void show(Path file, String words) {
        bench.fields().set(Setting.PROTOCOL_FILE, file.toString());
        bench.status().say(words);
    }

    private void choose(boolean saving) {
        JFileChooser chooser = new JFileChooser(bench.fields().answers().text(Setting.PROTOCOL_FILE));
        chooser.setDialogTitle(saving ? "Name the protocol" : "Open a protocol");
        chooser.setFileFilter(new FileNameExtensionFilter("Protocols (.json)", "json"));
        if ((saving ? chooser.showSaveDialog(panel) : chooser.showOpenDialog(panel)) == JFileChooser.APPROVE_OPTION) {
            Consumer<Path> action = saving ? this::save : this::open;
            action.accept(chooser.getSelectedFile().toPath());
        }
    }

    private static void warnOfOtherLimits(FieldValues answers, Protocol opened, Progress progress) {
        String before;
        try {
            before = Choices.limits(answers).toString();
        } catch (BadInputException incomplete) {
            before = "not all stated";
        }
        if (!before.equals(opened.limits().toString())) {
            progress.warn("The dose limits are now the file's: " + opened.limits() + ". They were " + before + ".");
        }
    }

    private static String describe(Protocol protocol) {
        return "Up to " + protocol.trialCount() + " trials"
                + (protocol.triggered()
                        ? ", one for each trigger"
                        : " in about " + (long) Math.ceil(protocol.trialCount() * protocol.trialMillis() / 60_000)
                                + " min")
                + ". Each gives up to " + protocol.groupSize() + " cells " + protocol.train() + ", at "
                + Numbers.brief(protocol.cellMilliwatts()) + " mW a cell.";
    }
}
