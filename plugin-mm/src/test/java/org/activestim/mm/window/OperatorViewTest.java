package org.activestim.mm.window;

import static org.activestim.mm.Fixtures.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Point;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.JComboBox;
import javax.swing.JLabel;
import javax.swing.text.JTextComponent;
import org.junit.jupiter.api.Test;

/** The lamps, the test page, the displays of a run and protocol files. */
class OperatorViewTest extends WindowFixture {
    private String label(String name) {
        return onSwing(() -> named(name, JLabel.class).getText());
    }

    private void awaitLamps(String words) {
        await(words, () -> (label("armed") + ", " + label("gate lamp") + ", " + label("power lamp")).matches(words));
    }

    @Test
    void theLampsShowWhatIsDoneByHandAndAdmitToAHungDevice() throws Exception {
        open(false);
        awaitLamps("Laser not armed, Gate closed, Power down");
        press("Arm the laser");
        studio.core.load("Pockels", "Volts", "2");
        studio.core.setShutterOpen("Gate", true);
        awaitLamps("Laser ARMED, Gate OPEN, Power 20 mW");

        AtomicBoolean hung = new AtomicBoolean(true);
        studio.core.beforeCall = () -> await("the device", () -> !hung.get());
        awaitLamps("Laser ARMED, Gate unknown, Power unknown");
        hung.set(false);
        press("STOP");
        awaitLamps("Laser not armed, Gate closed, Power down");
    }

    @Test
    void aTriggeredTrainIsShownAsItIsGiven() {
        studio.core.load("Input", "Line", "0");
        texts.putAll(Map.of(
                Setting.LIMIT_AVERAGING,
                "1",
                Setting.LIMIT_AVERAGE,
                "500",
                Setting.PULSE_MILLIS,
                "30",
                Setting.PULSE_COUNT,
                "3",
                Setting.PULSE_HERTZ,
                "10",
                Setting.BLANK_SHARE,
                "0"));
        texts.putAll(Map.of(
                Setting.TRIGGERED,
                "true",
                Setting.TRIAL_TRIGGER_DEVICE,
                "Input",
                Setting.TRIAL_TRIGGER_PROPERTY,
                "Line",
                Setting.TRIAL_TRIGGER_ACTIVE,
                ""));
        AtomicInteger pulses = new AtomicInteger();
        studio.core.afterOpening = pulses::incrementAndGet;
        open(false);
        press("Arm the laser");
        press("Start");
        await("the wait", () -> status().startsWith("Waiting for the trigger"));
        doOnSwing(() -> pages().setSelectedIndex(2));

        assertThat(pulses).hasValue(0);
        assertThat(onSwing(() -> button("Arm the laser").isSelected())).isTrue();
        awaitLamps("Laser ARMED, Gate closed, Power down");
        await("a trial", () -> {
            if (pulses.get() == 0) {
                studio.core.load("Input", "Line", Long.toString(System.nanoTime()));
            }
            return label("Trial").startsWith("1 of");
        });
        assertThat(pulses).hasValue(3);
        assertThat(label("Time left")).endsWith(" min");
        assertThat(label("Cells that fire")).isEqualTo("0 of 2 lit");
        assertThat(onSwing(() -> named("overlay", JComboBox.class).isEnabled())).isTrue();
        doOnSwing(() -> named("overlay", JComboBox.class).setSelectedItem(CellMarks.DOSE));
        assertThat(onSwing(() -> all(JLabel.class).map(JLabel::getText).toList()))
                .anyMatch(text -> text.endsWith(" mJ") && text.contains("target"));
        press("STOP");
        awaitIdle();
        assertThat(onSwing(() -> button("Arm the laser").isSelected())).isFalse();
    }

    @Test
    void stopEndsATestShotWhichIsStillWrittenDown() throws Exception {

        texts.putAll(Map.of(
                Setting.LIMIT_AVERAGING,
                "1",
                Setting.LIMIT_AVERAGE,
                "500",
                Setting.PULSE_MILLIS,
                "10",
                Setting.TEST_ROI,
                "1",
                Setting.TEST_MILLIWATTS,
                "3"));
        // The pulse lasts until something else ends it.
        studio.core.afterOpening = () -> await("the gate to be closed", () -> !studio.core.lightIsOn());
        open(false);
        assertThat(onSwing(() -> button("Test shot").isEnabled())).isFalse();
        press("Arm the laser for a test");
        press("Test shot");
        awaitLamps("Laser ARMED, Gate OPEN, Power \\d.* mW");
        press("STOP");
        awaitIdle();

        assertThat(status()).startsWith("Stopped.");
        assertThat(studio.core.property("Pockels", "Volts")).isEqualTo("0");
        assertThat(onSwing(() -> button("Test shot").isEnabled())).isFalse();
        assertThat(Files.readAllLines(folder.toFile()
                        .listFiles((parent, name) -> name.startsWith("test-shots_"))[0]
                        .toPath()))
                .hasSize(2)
                .last()
                .asString()
                .startsWith("1,0,1,3,");
    }

    @Test
    void aSavedProtocolComesBackAndSaysThatItsLimitsApply() {
        open(false);
        doOnSwing(() -> controls.protocol.save(folder.resolve("gentle")));
        awaitIdle();
        doOnSwing(() -> named("limit_total", JTextComponent.class).setText("15"));
        doOnSwing(() -> controls.protocol.save(folder.resolve("gentle")));
        awaitIdle();
        assertThat(status()).contains("exists already");
        doOnSwing(() -> controls.protocol.open(folder.resolve("gentle.json")));
        awaitIdle();

        assertThat(onSwing(() -> named("limit_total", JTextComponent.class).getText()))
                .isEqualTo("20");
        assertThat(status())
                .startsWith("Opened gentle.json")
                .contains("20 mW in all")
                .contains("15 mW in all");
    }

    @Test
    void zoomingKeepsWhatIsUnderTheMouse() {
        open(false);
        PictureView view = new PictureView("");
        view.setSize(400, 400);
        view.display(new BufferedImage(100, 100, BufferedImage.TYPE_INT_RGB), List.of());
        Point mouse = new Point(300, 60);
        Point2D before = view.pixelAt(mouse).orElseThrow();
        view.zoom(2, mouse);
        view.zoom(4, mouse);

        assertThat(view.pixelAt(mouse).orElseThrow().distance(before)).isLessThan(0.2);
        assertThat(view.pixelAt(new Point(140, 60)).orElseThrow().distance(before))
                .isBetween(9.8, 10.2);
    }
}
