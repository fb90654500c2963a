package org.activestim.mm.window;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.activestim.loop.Alarm;
import org.activestim.mm.devices.Core;
import org.activestim.mm.devices.CoreRig;
import org.activestim.mm.session.Microscope;
import org.activestim.task.BadInputException;
import org.activestim.task.Threads;
import org.micromanager.Studio;

/**
 * Closes the microscope's gate and turns its power down, whoever opened it, when no job is there to do so. It
 * needs no other field to be right.
 */
final class KillSwitch {
    private static final long PATIENCE_MILLIS = 5000;

    private final Studio studio;
    private final Core core;
    private final List<Thread> underWay = new CopyOnWriteArrayList<>();
    private volatile boolean released;
    private volatile boolean alarmed;

    /** Hears how it went, on the switch's own thread. */
    interface Outcome {
        void tell(String words, boolean isTrouble);
    }

    KillSwitch(Studio studio, Core core) {
        this.studio = studio;
        this.core = core;
    }

    /** Returns at once. {@code answers} are the microscope's, never those for practice. */
    void press(FieldValues answers, Outcome outcome) {
        if (!released && !Microscope.isInUse()) {
            underWay.removeIf(earlier -> !earlier.isAlive());
            underWay.add(Threads.start("stop", () -> switchOff(answers, outcome)));
        }
    }

    /**
     * For when Micro-Manager closes: switches off, and then leaves the core alone, since a call on a deleted one would
     * crash. Says whether that went well; after an alarm it says no once, so that whoever insists may go.
     */
    boolean release(FieldValues answers) {
        boolean alarmedBefore = alarmed;
        press(answers, (words, isTrouble) -> {});
        try {
            for (Thread thread : underWay) {
                thread.join(PATIENCE_MILLIS);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        released = alarmedBefore || !alarmed;
        return released;
    }

    /** The window is open again, so Micro-Manager did not close after all. */
    void reconnect() {
        released = false;
    }

    private void switchOff(FieldValues answers, Outcome outcome) {
        String gate = answers.text(Setting.GATE);
        if (!isLoaded(gate)) {
            outcome.tell(
                    gate.isEmpty()
                            ? "No gate is chosen, so none was closed."
                            : "The gate '" + gate + "' is not loaded, so it was not closed.",
                    !gate.isEmpty());
            return;
        }
        AtomicBoolean stuck = new AtomicBoolean();
        Alarm alarm = words -> {
            stuck.set(true);
            alarmed = true;
            Microscope.raiseAlarm(studio, words);
            outcome.tell(words, true);
        };
        // The gate does not wait for the calibration to be read from a disk.
        CoreRig.switchOff(core, gate, "", "", Double.NaN, alarm);
        double dark = darkSetting(answers);
        boolean dimmed = CoreRig.switchOff(
                core,
                gate,
                answers.text(Setting.POWER_DEVICE),
                answers.text(Setting.POWER_PROPERTY),
                dark,
                stuck.get() ? words -> {} : alarm);
        if (!stuck.get()) {
            String power = Double.isNaN(dark)
                    ? ". The power was left as it is, since its darkest setting is not known yet."
                    : dimmed
                            ? ", and the power is down."
                            : ", but the power could not be turned down. Turn it down by hand.";
            outcome.tell("The gate '" + gate + "' reads closed" + power, !dimmed && !Double.isNaN(dark));
        }
    }

    /** In doubt the gate is tried. */
    private boolean isLoaded(String gate) {
        try {
            return core.getLoadedDevicesOfType(Core.Kind.SHUTTER).contains(gate);
        } catch (Exception | Error unknown) {
            return !gate.isEmpty();
        }
    }

    /** Never a guess: 0 is not dark on a biased modulator, and is the brightest on some. */
    private static double darkSetting(FieldValues answers) {
        try {
            return Choices.powerCurve(answers).darkestSetting();
        } catch (BadInputException noCalibration) {
            try {
                return answers.number(Setting.DARK_SETTING);
            } catch (BadInputException notTyped) {
                return Double.NaN;
            }
        }
    }
}
