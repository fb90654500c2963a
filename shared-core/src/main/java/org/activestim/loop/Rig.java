package org.activestim.loop;

import java.util.Collections;
import java.util.List;
import org.activestim.recording.CameraGeometry;
import org.jspecify.annotations.Nullable;

/**
 * A microscope with a camera, a phase panel, a power control and a gate before the stimulation laser.
 *
 * <p>Only a {@link Guard} may call the methods from {@link #showMask} down. One thread at a time makes all calls,
 * except that {@code setGate(false)}, {@code isGateOpen}, {@code setPower} and {@code powerSetting} may
 * come from any thread at any moment, even while another call hangs: they must not wait for a lock that another call
 * holds. Every failure is a {@link RigException}.
 */
public interface Rig {
    /** As the camera is set now. */
    CameraGeometry camera();

    int panelWidthPixels();

    int panelHeightPixels();

    /** Starts a sequence of frames, numbered from 0, that goes on until it is stopped. It must not open the gate. */
    void startFrames();

    /**
     * The oldest frame not yet taken, waiting for one until the clock reads {@code deadlineNanos}; null if none came
     * by then. A frame that is waiting is returned even when the deadline has passed.
     */
    @Nullable
    Frame nextFrame(long deadlineNanos) throws InterruptedException;

    /** Harmless when no sequence runs. */
    void stopFrames();

    /** Shows width x height grey levels, row by row. The caller waits for the panel to settle. */
    void showMask(byte[] mask);

    /** Sets the power control to a value in the device's own units. */
    void setPower(double setting);

    /** Asks the power control itself for its value; NaN if it cannot be read. */
    default double powerSetting() {
        return Double.NaN;
    }

    /** What the user should know about this rig's safety, though it does not stop a run. */
    default List<String> warnings() {
        return Collections.emptyList();
    }

    /** Asks for the gate to open or close. The caller reads it back. */
    void setGate(boolean open);

    /** Asks the device itself, never a cache. */
    boolean isGateOpen();

    /** Whether pulses are timed by hardware, through {@link #startPulse}, rather than by two calls of setGate. */
    default boolean timesPulses() {
        return false;
    }

    /**
     * Has the hardware let the light through for this long, and returns as soon as it has begun. The caller still
     * closes the gate afterwards, and sooner in an emergency.
     */
    default void startPulse(double millis) {
        throw new RigException("This rig has no hardware-timed pulse");
    }

    /** Whether an outside signal can start trials, through {@link #trialTriggerCount}. */
    default boolean hasTrialTrigger() {
        return false;
    }

    /** Looks at that signal, and returns a count that rises with each trigger. A run asks about every millisecond. */
    default long trialTriggerCount() {
        throw new RigException("This rig has no external trigger");
    }

    /** Called with the gate closed before each pulse: points the galvo, if there is one, at its centre. */
    default void centreGalvo() {}

    /** Called as each pulse begins: triggers the spiral scan, if there is one, and returns at once. */
    default void trigger() {}
}
