package org.activestim.mm.window;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.function.Function;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.activestim.holography.PowerCheck;
import org.activestim.holography.PowerCurve;
import org.activestim.mm.session.Calibrator;
import org.activestim.report.Numbers;
import org.activestim.task.BadInputException;

/** The two readings that test the power curve before anything relies on it. */
final class PowerCheckPart {
    private final JobRunner bench;
    private final PowerTable readings;
    private final Function<FieldValues, Calibrator> calibrators;
    private final JButton between = new JButton("Light the check");
    private final JButton closed = new JButton("Raise the power behind the closed gate");
    private final JPanel panel;

    PowerCheckPart(JobRunner bench, PowerTable readings, Function<FieldValues, Calibrator> calibrators) {
        this.bench = bench;
        this.readings = readings;
        this.calibrators = calibrators;
        between.addActionListener(click -> keepFailedCheckThenLight());
        closed.addActionListener(click -> lightBehindGate());
        JButton judge = new JButton("Judge the readings");
        judge.addActionListener(click -> judge());
        panel = new Form(bench.fields())
                .heading("The curve")
                .note("Test the curve between its rows. If the reading is more than 5% off, light the check again: the"
                        + " reading then joins the table, and another place is tested.")
                .wide(Form.line(between))
                .texts(Setting.CHECK_SETTING, Setting.CHECK_MILLIWATTS)
                .heading("The closed gate")
                .note("Test that the gate is dark when it is closed.")
                .wide(Form.line(closed))
                .texts(Setting.CLOSED_MILLIWATTS)
                .wide(Form.line(judge))
                .panel();
    }

    JComponent panel() {
        return panel;
    }

    void allowLight(boolean allowed) {
        Locks.set(between, "disarmed", !allowed);
        Locks.set(closed, "disarmed", !allowed);
    }

    /** Refuses a curve that is untested, or fails. */
    static PowerCheck passed(FieldValues answers, Calibrator calibrator, PowerCurve curve) {
        if (!answers.has(Setting.CHECK_MILLIWATTS) || !answers.has(Setting.CLOSED_MILLIWATTS)) {
            throw new BadInputException("The power curve has not been tested. Take both readings under 'c  Check'.");
        }
        PowerCheck check = calibrator.powerCheck(
                answers.number(Setting.CHECK_SETTING),
                answers.number(Setting.CHECK_MILLIWATTS),
                answers.number(Setting.CLOSED_MILLIWATTS));
        if (!PowerCheck.agrees(curve, check.setting(), check.milliwatts())) {
            throw new BadInputException("The check reading is more than 5% off the curve. Under 'c  Check', light the"
                    + " check again: this reading joins the table, and you take a new check.");
        }
        check.requirePassedBy(curve);
        return check;
    }

    private void judge() {
        bench.start(
                "Judging the readings",
                (answers, task) -> {
                    Calibrator calibrator = calibrators.apply(answers);
                    return passed(answers, calibrator, PowerTable.curve(answers, calibrator));
                },
                check -> bench.status().say("The curve passes, and the closed gate is dark. Go on to the spots."));
    }

    private void keepFailedCheckThenLight() {
        bench.start("Reading the table", (answers, task) -> isOff(answers), off -> {
            FieldValues answers = bench.fields().answers();
            if (off) {
                readings.append(answers.text(Setting.CHECK_SETTING), answers.text(Setting.CHECK_MILLIWATTS));
            }
            bench.fields().set(Setting.CHECK_MILLIWATTS, "");
            // A STOP in the meantime has taken back the leave for light.
            if (between.isEnabled()) {
                lightCheck();
            }
        });
    }

    private boolean isOff(FieldValues answers) {
        if (!answers.has(Setting.CHECK_SETTING) || !answers.has(Setting.CHECK_MILLIWATTS)) {
            return false;
        }
        Calibrator calibrator = calibrators.apply(answers);
        PowerCheck check = calibrator.powerCheck(
                answers.number(Setting.CHECK_SETTING), answers.number(Setting.CHECK_MILLIWATTS), 0);
        return !PowerCheck.agrees(PowerTable.curve(answers, calibrator), check.setting(), check.milliwatts());
    }

    private void lightCheck() {
        bench.start(
                "Light is on for the meter",
                (answers, task) -> {
                    Calibrator calibrator = calibrators.apply(answers);
                    double setting = PowerCheck.settingFor(PowerTable.curve(answers, calibrator));
                    OptionalDouble reading =
                            calibrator.lightMeter(setting, answers.number(Setting.DARK_SETTING), millis(answers));
                    return (Runnable) () -> {
                        bench.fields()
                                .set(
                                        Setting.CHECK_SETTING,
                                        BigDecimal.valueOf(setting)
                                                .stripTrailingZeros()
                                                .toPlainString());
                        show(Setting.CHECK_MILLIWATTS, reading);
                    };
                },
                Runnable::run);
    }

    private void lightBehindGate() {
        bench.start(
                "The power is up behind the closed gate",
                (answers, task) -> {
                    Calibrator calibrator = calibrators.apply(answers);
                    double[] settings = PowerTable.curve(answers, calibrator).settings();
                    return calibrator.lightBehindGate(
                            settings[settings.length - 1], answers.number(Setting.DARK_SETTING), millis(answers));
                },
                reading -> show(Setting.CLOSED_MILLIWATTS, reading));
    }

    private void show(Setting field, OptionalDouble reading) {
        bench.fields().set(field, reading.isPresent() ? Numbers.brief(reading.getAsDouble()) : "");
        bench.status()
                .say("The light is off. "
                        + (reading.isPresent() ? "The virtual meter's reading is in " : "Type the meter's reading in ")
                        + field + ".");
    }

    private static double millis(FieldValues answers) {
        return 1000 * answers.number(Setting.METER_SECONDS);
    }
}
