package org.activestim.mm.window;

import static org.activestim.mm.Fixtures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.event.KeyEvent;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.FutureTask;
import javax.swing.JLabel;
import javax.swing.JTable;
import javax.swing.KeyStroke;
import javax.swing.text.JTextComponent;
import org.activestim.mm.devices.FakeCore;
import org.activestim.mm.session.Calibrator;
import org.activestim.mm.session.Microscope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The steps, STOP, and closing. */
class ControlPanelTest extends WindowFixture {
    @Test
    void leadsThroughEveryStepToADryRunAndStopsIt() {
        open(false);
        for (String expected : new String[] {"96 x 64", "calibration fits", "8 cells: 8 within reach", "1000 trials"}) {
            press("Next >");
            awaitIdle();
            assertThat(status()).contains(expected);
        }
        assertThat(onSwing(() -> button("Start").isEnabled()))
                .as("Start, unarmed")
                .isFalse();
        press("Dry run");
        await(
                "frames",
                () -> onSwing(() -> named("Dropped frames", JLabel.class).getText())
                        .matches("0 of \\d\\d+"));
        assertThat(onSwing(() -> named("limit_cell", JTextComponent.class).isEnabled()))
                .isFalse();
        press("STOP");
        awaitIdle();
        assertThat(status()).startsWith("Stopped.").contains("dry-run_");
        assertThat(studio.core.orders).doesNotContain("open Gate");
    }

    @Test
    void staysOnAPageThatIsWrongAndSaysWhy() {
        studio.core.coreShutter = "Gate";
        open(false);
        press("Next >");
        awaitIdle();
        assertThat(status()).contains("imaging shutter");
        assertThat(onSwing(() -> pages().getSelectedIndex())).isZero();
    }

    @Test
    void closingTheWindowEndsAnArmedRunAndDisarms() throws Exception {
        open(false);
        press("Arm the laser");
        press("Start");
        await("the camera", () -> studio.core.orders.contains("start"));
        doOnSwing(controls::leave);
        awaitIdle();
        assertThat(studio.core.isSequenceRunning()).isFalse();
        assertThat(status()).startsWith("Stopped.");
        assertThat(onSwing(() -> button("Start").isEnabled())).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void stopAndClosingTheWindowEachCloseAnOpenGate(boolean closing) {
        open(false);
        assertThat(onSwing(() -> button("Light the meter for this row").isEnabled()))
                .isFalse();
        press("No animal is in the beam: allow light");
        press("Light the meter for this row");
        await("the light", studio.core::lightIsOn);
        doOnSwing(closing ? controls::leave : () -> button("STOP").doClick(0));
        awaitIdle();
        assertThat(status()).isEqualTo("Stopped.");
        assertThat(studio.core.orders).last().isEqualTo("Pockels.Volts=0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"STOP", "Esc", "closing", "quitting", "STOP in practice"})
    void aGateOpenedByHandIsClosedWhenNothingRuns(String action) throws Exception {
        studio.core.coreShutter = "Gate"; // which the checks refuse
        texts.put(Setting.DARK_SETTING, "1"); // the calibration knows better
        new StoredSettings(studio).save(new FieldValues(false, texts));
        open(action.contains("practice"));
        studio.core.load("Pockels", "Volts", "5");
        studio.core.setShutterOpen("Gate", true);
        doOnSwing(() -> {
            switch (action) {
                case "Esc" ->
                    controls.panel()
                            .getActionForKeyStroke(KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0))
                            .actionPerformed(null);
                case "closing" -> controls.leave();
                case "quitting" -> assertThat(controls.release()).isTrue();
                default -> button("STOP").doClick(0);
            }
        });

        await(
                "the dark",
                () -> !studio.core.lightIsOn()
                        && studio.core.property("Pockels", "Volts").equals("0"));
        if (action.equals("STOP")) {
            await("the word", () -> status().contains("reads closed, and the power is down"));
        }
    }

    @Test
    void stopNeverGuessesTheDarkestSetting() {
        texts.remove(Setting.CALIBRATION);
        texts.remove(Setting.DARK_SETTING);
        open(false);
        press("STOP");

        await("the word", () -> status().contains("power was left as it is"));
        assertThat(studio.core.orders).containsOnly("close Gate");
    }

    @Test
    void theWindowLeavesTheCoreAloneOnceMicroManagerHasClosed() {
        open(false);
        assertThat(onSwing(controls::release)).isTrue();
        studio.core.delete();
        doOnSwing(controls::leave);
        assertThat(onSwing(controls::release)).isTrue();

        assertThat(studio.core.crashed).isFalse();
    }

    @Test
    void continuingShowsBothLimitsAndAppliesTheStricter() {
        open(false);
        press("Arm the laser");
        press("Start");
        await(
                "frames",
                () -> onSwing(() -> named("Dropped frames", JLabel.class).getText())
                        .matches("0 of \\d\\d+"));
        press("STOP");
        awaitIdle();
        Path earlier = folder.toFile()
                .listFiles((parent, name) -> name.startsWith("run_"))[0]
                .toPath();
        doOnSwing(() -> named("limit_total", JTextComponent.class).setText("3"));
        press("Arm the laser");
        doOnSwing(() -> controls.continueIn(earlier));

        await("both limits", () -> status().contains("20 mW in all") && status().contains("3 mW in all"));
        assertThat(status()).contains("groups shrink to 1");
    }

    @Test
    void stopReachesAScriptToo() {
        open(false);
        Calibrator script =
                new Calibrator(Microscope.of(studio, FakeCore.devices().build()), null, null, null);
        FutureTask<?> light = new FutureTask<>(() -> script.lightMeter(2, 0, 10_000));
        new Thread(light).start();
        await("the light", studio.core::lightIsOn);
        press("STOP");
        assertThatThrownBy(light::get).hasMessageContaining("STOP was pressed");
    }

    @Test
    void calibratesTheVirtualRigWithoutTouchingADevice() {
        texts.clear();
        texts.putAll(Map.of(Setting.METER_SECONDS, "0.01", Setting.POWER_READINGS, "0=;1=;2=;3=;4="));
        open(true);
        press("No animal is in the beam: allow light");
        for (int row = 0; row < 5; row++) {
            press("Light the meter for this row");
            awaitIdle();
        }
        assertThat(onSwing(() ->
                        named("power_readings", JTable.class).getValueAt(2, 1).toString()))
                .isNotEmpty();
        press("Fire the pattern");
        awaitIdle();
        assertThat(status()).contains("has not been tested");
        press("Raise the power behind the closed gate");
        awaitIdle();
        int checks = 0;
        do {
            press("Light the check");
            awaitIdle();
            press("Fire the pattern");
            awaitIdle();
        } while (status().contains("take a new check") && ++checks < 6);
        assertThat(checks).as("checks that failed, and joined the table").isBetween(1, 5);
        assertThat(status()).containsPattern("spots fit to 0\\.\\d+ pixels");
        assertThat(studio.core.orders).isEmpty();
    }
}
