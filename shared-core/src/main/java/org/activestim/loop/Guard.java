package org.activestim.loop;

import static org.activestim.loop.support.Checks.plain;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.activestim.loop.safety.BeamShutoff;
import org.activestim.loop.safety.DoseGuard;
import org.activestim.loop.safety.PowerScale;
import org.activestim.loop.support.Checks;
import org.activestim.task.Internal;

/**
 * The only way to the light. It enforces the five dose limits on every pulse, whoever asks.
 *
 * <p>One thread calls {@link #load} and {@link #fire}; any thread may {@link #trip} it. A guard that trips, as it does
 * on any refusal or failure, closes the gate, turns the power down and never gives light again. Until it is armed it
 * does everything except raise the power and open the gate.
 */
public final class Guard implements AutoCloseable {
    /** Every pulse must leave this much room under the limits, and more if the gate is measured to be slow. */
    public static final double CLOSING_MILLIS = 15;

    /** The longest that the gate opens for one reading of a power meter. */
    public static final double LONGEST_METERING_MILLIS = 10_000;

    private final DoseGuard guard;
    private final Clock clock;

    /**
     * Closes the gate and turns the power down.
     *
     * @param settingOfMilliwatts the power control's value for a power; 0 mW gives its darkest
     * @throws SafetyException if the gate does not close, or the power does not go down
     */
    public Guard(Rig rig, Clock clock, DoseLimits limits, DoubleUnaryOperator settingOfMilliwatts, Alarm alarm) {
        this.clock = clock;
        guard = new DoseGuard(rig, clock, limits, new PowerScale(settingOfMilliwatts), alarm);
    }

    /**
     * Gives light at a raw setting of the power control, for a power meter to read. The power is what is being
     * measured, so only the time is limited: the caller must have had the user confirm that no animal is in the beam.
     * Interrupting the calling thread ends the light.
     */
    public static Pulse lightForMeter(
            Rig rig, Clock clock, byte[] mask, double setting, double darkSetting, double millis, Alarm alarm)
            throws InterruptedException {
        return meter(rig, clock, nominal(mask, millis), setting, darkSetting, alarm);
    }

    /** As {@link #lightForMeter} with the gate left closed, so that the meter reads what the gate lets through. */
    @Internal
    public static Pulse powerBehindGate(
            Rig rig, Clock clock, byte[] mask, double setting, double darkSetting, double millis, Alarm alarm)
            throws InterruptedException {
        return meter(rig, clock, nominal(mask, millis).behindGate(), setting, darkSetting, alarm);
    }

    /**
     * Closes the gate and turns the power down, whoever raised them, or raises the alarm. Says whether the power is
     * down; a {@code darkSetting} of NaN leaves it alone.
     */
    @Internal
    public static boolean switchOff(Rig rig, Clock clock, double darkSetting, Alarm alarm) {
        return new BeamShutoff(rig, clock, new PowerScale(none -> darkSetting), alarm).makeSafe();
    }

    /** Allows light from the next exposure loaded. Call it only on the user's explicit word. */
    public void arm() {
        guard.arm();
    }

    /** Loads, waits for the panel and the limits, and fires. */
    public Pulse expose(Exposure exposure, double settleMillis) throws InterruptedException {
        guard.timeGate();
        guard.load(exposure, settleMillis);
        guard.sleepUnlessTripped(earliestNanos());
        return guard.fire(clock.nanos(), false, () -> {});
    }

    /** With the gate shown to be closed, sets the mask and the galvo for the next pulse. The power stays down. */
    public void load(Exposure exposure, double settleMillis) {
        guard.load(exposure, settleMillis);
    }

    /** The first moment, now or later, at which the loaded exposure may be fired. */
    public long earliestNanos() {
        return guard.earliestNanos();
    }

    /**
     * Gives the loaded exposure, once, and returns with the gate read back as closed. Anything may have happened to the
     * panel since it was loaded, so the mask is first sent again and left to settle.
     */
    public Pulse fire() throws InterruptedException {
        return guard.fire(clock.nanos(), true, () -> {});
    }

    /** Trips unless the gate reads as closed. Call it once frames have started, which can open a shutter. */
    public void requireClosed() {
        guard.requireClosed();
    }

    /** Ends the light for good. Returns once the gate is read back as closed or the alarm is raised. */
    public void trip(String reason) {
        guard.trip(reason);
    }

    /** The first reason for which it tripped. */
    public Optional<String> tripReason() {
        return guard.tripReason();
    }

    /**
     * Trips, and ends the watchdog.
     *
     * @throws SafetyException if the power does not go down
     */
    @Override
    public void close() {
        guard.close();
    }

    /** One nominal milliwatt stands for the unknown power. */
    private static Exposure nominal(byte[] mask, double millis) {
        Checks.require(
                millis > 0 && millis <= LONGEST_METERING_MILLIS,
                "Light for a power meter lasts up to " + plain(LONGEST_METERING_MILLIS / 1000) + " s.");
        return new Exposure(mask, new int[] {0}, new double[] {1}, 1, millis);
    }

    private static Pulse meter(Rig rig, Clock clock, Exposure nominal, double setting, double darkSetting, Alarm alarm)
            throws InterruptedException {
        DoseLimits timeAlone = DoseLimits.builder()
                .cellMilliwatts(2)
                .totalMilliwatts(2)
                .averageMilliwatts(4)
                .pulseMillis(nominal.dose().train.pulseMillis + 500)
                .restSeconds(0)
                .build();
        try (Guard guard = new Guard(rig, clock, timeAlone, power -> power > 0 ? setting : darkSetting, alarm)) {
            guard.arm();
            return guard.expose(nominal, 50);
        }
    }
}
