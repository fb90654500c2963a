package org.activestim.mm.window;

import static org.activestim.mm.Fixtures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThatCode;

import java.awt.Component;
import java.awt.Container;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JLabel;
import javax.swing.JTabbedPane;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;
import org.activestim.loop.Clock;
import org.activestim.mm.FakeStudio;
import org.activestim.mm.Fixtures;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Presses the window's own buttons, in real time. */
abstract class WindowFixture {
    final FakeStudio studio = new FakeStudio(Clock.SYSTEM);
    final Map<Setting, String> texts = new HashMap<>();
    final AtomicBoolean touchedOnSwingThread = new AtomicBoolean();
    ControlPanel controls;

    @TempDir
    Path folder;

    @BeforeAll
    static void needFonts() {
        assumeThatCode(() -> new JLabel("text").getPreferredSize()).doesNotThrowAnyException();
    }

    @BeforeEach
    void fillIn() {
        Fixtures.writeExperiment(folder, "Pockels-Volts");
        texts.putAll(Map.of(
                Setting.SLM,
                "SLM",
                Setting.GATE,
                "Gate",
                Setting.POWER_DEVICE,
                "Pockels",
                Setting.POWER_PROPERTY,
                "Volts",
                Setting.CALIBRATION,
                folder.resolve("calibration.json").toString(),
                Setting.SUITE2P,
                folder.resolve("suite2p").toString(),
                Setting.FOLDER,
                folder.toString(),
                Setting.DARK_SETTING,
                "0",
                Setting.METER_SECONDS,
                "10",
                Setting.POWER_READINGS,
                "2="));
        texts.putAll(Map.of(
                Setting.LIMIT_CELL,
                "3",
                Setting.LIMIT_TOTAL,
                "20",
                Setting.LIMIT_AVERAGE,
                "20",
                Setting.LIMIT_PULSE,
                "30000",
                Setting.LIMIT_REST,
                "0",
                Setting.CELL_MILLIWATTS,
                "2",
                Setting.GROUP_SIZE,
                "2",
                Setting.FRAME_TIMEOUT,
                "60000",
                Setting.BASELINE_SECONDS,
                "0.5",
                Setting.SAVE_FRAMES,
                "false"));
        studio.core.beforeCall =
                () -> touchedOnSwingThread.compareAndSet(false, SwingUtilities.isEventDispatchThread());
    }

    @AfterEach
    void leaveNothingRunning() {
        doOnSwing(controls::leave);
        awaitIdle();
        assertThat(studio.core.lightIsOn()).isFalse();
        assertThat(touchedOnSwingThread).isFalse();
        assertThat(studio.log).noneMatch(line -> line.contains("Exception"));
    }

    void open(boolean practice) {
        new StoredSettings(studio).save(new FieldValues(practice, texts));
        controls = onSwing(() -> new ControlPanel(studio, studio.core));
        awaitIdle();
    }

    void awaitIdle() {
        await("the job to end", () -> onSwing(() -> button("This microscope").isEnabled()));
    }

    void press(String label) {
        doOnSwing(() -> button(label).doClick(0));
    }

    String status() {
        return onSwing(() -> named("status", JTextComponent.class).getText());
    }

    JTabbedPane pages() {
        return all(JTabbedPane.class).findFirst().orElseThrow();
    }

    AbstractButton button(String label) {
        return all(AbstractButton.class)
                .filter(button -> label.equals(button.getText()))
                .findFirst()
                .orElseThrow();
    }

    <C extends Component> C named(String name, Class<C> type) {
        return all(type)
                .filter(component -> name.equals(component.getName()))
                .findFirst()
                .orElseThrow();
    }

    <C> Stream<C> all(Class<C> type) {
        return within(controls.panel()).filter(type::isInstance).map(type::cast);
    }

    static Stream<Component> within(Component root) {
        Component[] children = root instanceof Container container ? container.getComponents() : new Component[0];
        return Stream.concat(Stream.of(root), Arrays.stream(children).flatMap(WindowFixture::within));
    }

    static void doOnSwing(Runnable action) {
        onSwing(() -> {
            action.run();
            return true;
        });
    }

    static <T> T onSwing(Callable<T> question) {
        FutureTask<T> task = new FutureTask<>(question);
        SwingUtilities.invokeLater(task);
        try {
            return task.get();
        } catch (Exception failure) {
            throw new AssertionError(failure);
        }
    }
}
