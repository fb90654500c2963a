package org.activestim.mm.window;

import java.awt.Dialog;
import java.awt.Window;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import javax.swing.Timer;
import org.activestim.holography.PowerCurve;
import org.activestim.mm.devices.Core;
import org.activestim.mm.session.Beam;
import org.activestim.mm.session.Microscope;
import org.activestim.task.BadInputException;
import org.activestim.task.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the lamps true. A job's light is known from the job; between jobs the devices are read twice a second, off the
 * Swing thread, and a reading that does not come is shown as unknown. Call it on the Swing thread.
 */
final class BeamWatch {
    private static final int TICK_MILLIS = 40;
    private static final long READ_NANOS = 500_000_000;
    private static final long STALE_NANOS = 2_000_000_000L;
    private static final long PATIENCE_MILLIS = 5000;

    private final Core core;
    private final Fields fields;
    private final BeamLamps lamps;
    private final BooleanSupplier armedHere;
    private final Timer timer = new Timer(TICK_MILLIS, tick -> refresh());
    private @Nullable Thread reader;
    private long askedNanos = System.nanoTime() - READ_NANOS;
    private volatile Beam latest = Beam.UNKNOWN;
    private volatile long readNanos = askedNanos;
    private volatile String curveSource = "";
    private volatile @Nullable PowerCurve curve;

    BeamWatch(Core core, Fields fields, BeamLamps lamps, BooleanSupplier armedHere) {
        this.core = core;
        this.fields = fields;
        this.lamps = lamps;
        this.armedHere = armedHere;
    }

    void start() {
        timer.start();
    }

    /** Returns at once. */
    void stop() {
        timer.stop();
    }

    /** For when the core is about to be deleted: also waits for a reading under way. */
    void release() {
        stop();
        if (reader != null) {
            Threads.join(reader, PATIENCE_MILLIS);
        }
    }

    private void refresh() {
        Optional<Beam> ofJob = Microscope.beam();
        long now = System.nanoTime();
        if (ofJob.isPresent() || fields.isPractice()) {
            latest = Beam.UNKNOWN;
        } else if (now - askedNanos >= READ_NANOS
                && (reader == null || !reader.isAlive())
                && !Microscope.isInUse()
                && !dialogIsOpen()) {
            askedNanos = now;
            FieldValues answers = fields.answers();
            reader = Threads.start("lamps", () -> read(answers));
        }
        Beam idle = fields.isPractice() ? Beam.AT_REST : now - readNanos < STALE_NANOS ? latest : Beam.UNKNOWN;
        lamps.show(
                Microscope.isArmed() || armedHere.getAsBoolean(),
                ofJob.orElse(idle),
                ofJob.isPresent() ? !Microscope.isInUse() : fields.isPractice());
    }

    /** The Hardware Configuration Wizard loads and unloads devices, which must not be called meanwhile. */
    private static boolean dialogIsOpen() {
        return Arrays.stream(Window.getWindows())
                .anyMatch(window -> window instanceof Dialog && window.isShowing() && ((Dialog) window).isModal());
    }

    private void read(FieldValues answers) {
        PowerCurve known = curveFor(answers);
        latest = new Beam(gate(answers), setting(answers), known);
        readNanos = System.nanoTime();
    }

    private Beam.Gate gate(FieldValues answers) {
        try {
            // Asking for a device that is not loaded would fill Micro-Manager's log.
            return !core.getLoadedDevicesOfType(Core.Kind.SHUTTER).contains(answers.text(Setting.GATE))
                    ? Beam.Gate.UNKNOWN
                    : core.getShutterOpen(answers.text(Setting.GATE)) ? Beam.Gate.OPEN : Beam.Gate.CLOSED;
        } catch (Exception unreadable) {
            return Beam.Gate.UNKNOWN;
        }
    }

    private double setting(FieldValues answers) {
        String device = answers.text(Setting.POWER_DEVICE);
        try {
            return answers.has(Setting.POWER_PROPERTY)
                            && core.getLoadedDevicesOfType(Core.Kind.ANY).contains(device)
                    ? Double.parseDouble(core.getProperty(device, answers.text(Setting.POWER_PROPERTY))
                            .replace(',', '.'))
                    : Double.NaN;
        } catch (Exception unreadable) {
            return Double.NaN;
        }
    }

    private @Nullable PowerCurve curveFor(FieldValues answers) {
        String source = String.join(
                "\n",
                answers.text(Setting.CALIBRATION),
                answers.text(Setting.POWER_DEVICE),
                answers.text(Setting.POWER_PROPERTY));
        if (!source.equals(curveSource)) {
            curveSource = source;
            try {
                curve = Choices.powerCurve(answers);
            } catch (BadInputException none) {
                curve = null;
            }
        }
        return curve;
    }
}
