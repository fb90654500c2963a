package org.activestim.mm.window;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Locale;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import org.activestim.holography.Calibration;
import org.activestim.holography.CalibrationFile;
import org.activestim.holography.PowerCurve;
import org.activestim.loop.calibrate.SpotFit;
import org.activestim.loop.calibrate.SpotPattern;
import org.activestim.loop.calibrate.SpotStep;
import org.activestim.mm.session.Calibrator;
import org.activestim.mm.session.Microscope;
import org.activestim.report.Numbers;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** Takes a calibration file, or leads through making one: the SLM's files, the power, its check, then the spots. */
final class CalibrationStep implements StepPage {
    private static final String SHOW = "Show";
    private static final String BURN = "Burn";

    private final JobRunner bench;
    private final Fields fields;
    private final JPanel panel = new JPanel(new BorderLayout());
    private final JCheckBox allow = new JCheckBox("No animal is in the beam: allow light");
    private final JButton meter = new JButton("Light the meter for this row");
    private final JButton expose = new JButton("Fire the pattern");
    private final PowerTable readings;
    private final PowerCheckPart powerCheck;
    private final SpotPicker picker;
    private @Nullable Calibrator exposedBy;

    CalibrationStep(JobRunner bench) {
        this.bench = bench;
        fields = bench.fields();
        readings = new PowerTable(fields);
        powerCheck = new PowerCheckPart(bench, readings, this::calibrator);
        picker = new SpotPicker(bench);
        JTabbedPane parts = new JTabbedPane();
        parts.addTab("a  SLM", panelPart());
        parts.addTab("b  Power", powerPart());
        parts.addTab("c  Check", powerCheck.panel());
        parts.addTab("d  Spots", spotPart());
        JPanel left = new JPanel(new BorderLayout());
        left.add(
                new Form(fields)
                        .row(Setting.CALIBRATION, fields.file(Setting.CALIBRATION, JFileChooser.FILES_ONLY))
                        .heading("Or make a new one")
                        .wide(allow)
                        .panel(),
                BorderLayout.NORTH);
        left.add(parts, BorderLayout.CENTER);
        left.setPreferredSize(new Dimension(560, 0));
        panel.add(left, BorderLayout.WEST);
        panel.add(picker.panel(), BorderLayout.CENTER);
        allow.addItemListener(change -> refreshButtons());
        meter.addActionListener(click -> lightMeter());
        expose.addActionListener(click -> exposePattern());
        refreshButtons();
    }

    @Override
    public String title() {
        return "Calibration";
    }

    @Override
    public JComponent panel() {
        return panel;
    }

    @Override
    public void check(Runnable passed) {
        bench.start(
                "Checking the calibration",
                (answers, task) -> {
                    Microscope microscope = Choices.microscope(bench.studio(), answers);
                    Calibration calibration = Choices.calibration(microscope, answers);
                    microscope.check(calibration);
                    calibration.warnings().forEach(task::warn);
                    if (!answers.isPractice() && !calibration.powerCheck().isPresent()) {
                        task.warn("No check reading has tested this calibration's power curve, or its closed gate.");
                    }
                    return describe(calibration);
                },
                words -> {
                    bench.status().say("The calibration fits the microscope. " + words);
                    passed.run();
                });
    }

    @Override
    public boolean isArmed() {
        return allow.isSelected();
    }

    @Override
    public void disarm() {
        allow.setSelected(false);
    }

    @Override
    public void reset(boolean practice) {
        exposedBy = null;
        picker.forget();
    }

    private JComponent panelPart() {
        return new Form(fields)
                .note("Leave the files empty if the SLM's own driver corrects the phase.")
                .row(Setting.FLATNESS, fields.file(Setting.FLATNESS, JFileChooser.FILES_ONLY))
                .row(Setting.LOOK_UP_TABLE, fields.file(Setting.LOOK_UP_TABLE, JFileChooser.FILES_ONLY))
                .row(Setting.EFFICIENCY, fields.file(Setting.EFFICIENCY, JFileChooser.FILES_ONLY))
                .texts(Setting.BLOCK_RADIUS, Setting.MAX_BOOST)
                .panel();
    }

    private JComponent powerPart() {
        return new Form(fields)
                .note(
                        "Put a power meter under the objective. List five or more values of the power property, from the darkest up."
                                + " Light each row, and type what the meter reads.")
                .texts(Setting.DARK_SETTING, Setting.METER_SECONDS)
                .wide(readings.panel())
                .wide(Form.line(meter))
                .panel();
    }

    private JComponent spotPart() {
        JButton clear = new JButton("Clear marks");
        clear.addActionListener(click -> picker.clearMarks());
        JButton save = new JButton("Save calibration...");
        save.addActionListener(click -> chooseFile());
        return new Form(fields)
                .note("Focus on a fluorescent slide, at the zoom of the experiment.")
                .row(Setting.SPOT_METHOD, fields.choice(Setting.SPOT_METHOD, SHOW, BURN))
                .texts(Setting.SPOT_MILLIWATTS, Setting.SPOT_MILLIS, Setting.SPOT_SPAN)
                .texts(Setting.SLIDE_LIMIT_SPOT, Setting.SLIDE_LIMIT_TOTAL, Setting.SLIDE_LIMIT_PULSE)
                .wide(Form.line(expose, clear, save))
                .note("Orange rings mark the spots: click to add or remove one, in any order. Blue dots show where"
                        + " the fit puts them, with each miss in pixels.")
                .panel();
    }

    private void refreshButtons() {
        Locks.set(meter, "disarmed", !allow.isSelected());
        Locks.set(expose, "disarmed", !allow.isSelected());
        powerCheck.allowLight(allow.isSelected());
    }

    private void lightMeter() {
        int row = readings.selectedRow();
        bench.start(
                "Light is on for the meter",
                (answers, task) -> calibrator(answers)
                        .lightMeter(
                                PowerTable.setting(answers, row),
                                answers.number(Setting.DARK_SETTING),
                                1000 * answers.number(Setting.METER_SECONDS)),
                reading -> {
                    if (reading.isPresent()) {
                        readings.record(row, Numbers.brief(reading.getAsDouble()));
                        bench.status()
                                .say("The light is off. The virtual meter's reading is in row " + (row + 1) + ".");
                    } else {
                        readings.awaitReading(row);
                        bench.status().say("The light is off. Type the meter's reading in row " + (row + 1) + ".");
                    }
                });
    }

    private void exposePattern() {
        reset(false);
        bench.start(
                "Firing the pattern",
                (answers, task) -> {
                    Calibrator calibrator = calibrator(answers);
                    PowerCurve power = PowerTable.curve(answers, calibrator);
                    PowerCheckPart.passed(answers, calibrator, power);
                    SpotPattern pattern =
                            SpotPattern.spanning(SpotPattern.DEFAULT_SPAN * answers.number(Setting.SPOT_SPAN) / 100);
                    Runnable show = picker.examine(
                            pattern,
                            calibrator.expose(
                                    pattern,
                                    answers.text(Setting.SPOT_METHOD).equals(BURN)
                                            ? SpotStep.Mode.BURN
                                            : SpotStep.Mode.SHOW,
                                    power,
                                    answers.number(Setting.SPOT_MILLIWATTS),
                                    answers.number(Setting.SPOT_MILLIS),
                                    Choices.slideLimits(answers),
                                    task));
                    return (Runnable) () -> {
                        exposedBy = calibrator;
                        show.run();
                    };
                },
                Runnable::run);
    }

    private void chooseFile() {
        Calibrator calibrator = exposedBy;
        SpotFit fit = picker.fit();
        if (calibrator == null || fit == null) {
            bench.status().problem("There is nothing to save yet. Fire the pattern, and mark its spots.");
            return;
        }
        JFileChooser chooser = new JFileChooser(fields.answers().text(Setting.CALIBRATION));
        chooser.setSelectedFile(new File("calibration_" + LocalDate.now(ZoneId.systemDefault()) + ".json"));
        if (chooser.showSaveDialog(panel) == JFileChooser.APPROVE_OPTION) {
            save(calibrator, fit, chooser.getSelectedFile().toPath());
        }
    }

    private void save(Calibrator calibrator, SpotFit fit, Path file) {
        bench.start(
                "Saving the calibration",
                (answers, task) -> {
                    if (Files.exists(file)) {
                        throw BadInputException.in(file, "exists already. Save the calibration under a new name.");
                    }
                    PowerCurve power = PowerTable.curve(answers, calibrator);
                    Calibration calibration = calibrator
                            .calibration(fit, power)
                            .powerCheck(PowerCheckPart.passed(answers, calibrator, power))
                            .blockRadiusPixels(answers.number(Setting.BLOCK_RADIUS))
                            .maxBoost(answers.number(Setting.MAX_BOOST))
                            .build();
                    CalibrationFile.write(calibration, file);
                    return describe(calibration);
                },
                words -> {
                    disarm();
                    fields.set(Setting.CALIBRATION, file.toString());
                    bench.status().say("Saved. " + words + " Press Next.");
                });
    }

    private Calibrator calibrator(FieldValues answers) {
        return new Calibrator(
                Choices.microscope(bench.studio(), answers),
                optional(answers, Setting.FLATNESS),
                optional(answers, Setting.LOOK_UP_TABLE),
                optional(answers, Setting.EFFICIENCY));
    }

    private static @Nullable Path optional(FieldValues answers, Setting setting) {
        return answers.has(setting) ? answers.path(setting) : null;
    }

    private static String describe(Calibration calibration) {
        double[] residuals = calibration.residualsPixels();
        return "It covers up to " + Numbers.brief(calibration.power().maxMilliwatts()) + " mW"
                + (residuals.length == 0
                        ? "."
                        : String.format(
                                Locale.ROOT,
                                ", and missed its spots by at most %.2f pixels.",
                                Arrays.stream(residuals).max().orElse(0)));
    }
}
