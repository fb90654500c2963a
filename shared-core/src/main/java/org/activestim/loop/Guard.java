package org.activestim.loop;

import static org.activestim.loop.Checks.plain;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The only way to the light. It enforces the five dose limits on every pulse, whoever asks.
 *
 * <p>One thread calls {@link #load} and {@link #fire}; any thread may {@link #trip} it. A guard that trips, as it does
 * on any refusal or failure, closes the gate, turns the power down and never gives light again. Until it is armed it
 * does everything except raise the power and open the gate.
 */
public final class Guard implements AutoCloseable {
    /** Every pulse must leave this much room under the limits, because closing a gate takes time. */
    public static final double CLOSING_MILLIS = 15;

    /** The longest that the gate opens for one reading of a power meter. */
    public static final double LONGEST_METERING_MILLIS = 10_000;

    /** The watchdog acts in time to close the gate within the limit, but allows any pulse to run this much over. */
    private static final double JITTER_MILLIS = 12;

    private static final long TRIP_POLL_NANOS = 20_000_000;

    private final Rig rig;
    private final Clock clock;
    private final DoubleUnaryOperator settingOfMilliwatts;
    private final DoseLedger ledger;
    private final Gate gate;
    private final Watchdog watchdog;
    private final Thread shutdownHook = new Thread(() -> trip("Java is shutting down."), "ActiveStim shutdown");
    private final AtomicReference<@Nullable String> tripReason = new AtomicReference<>();
    private volatile boolean armed;
    private @Nullable Exposure loaded;
    private long settledAtNanos;
    private @Nullable Pulse lastPulse;

    /**
     * Closes the gate and turns the power down.
     *
     * @param settingOfMilliwatts the power control's value for a power; 0 mW gives its darkest
     * @throws SafetyException if the gate does not close
     */
    public Guard(Rig rig, Clock clock, DoseLimits limits, DoubleUnaryOperator settingOfMilliwatts, Alarm alarm) {
        this.rig = rig;
        this.clock = clock;
        this.settingOfMilliwatts = settingOfMilliwatts;
        ledger = new DoseLedger(limits);
        gate = new Gate(rig, clock, settingOfMilliwatts.applyAsDouble(0), alarm);
        gate.makeSafe();
        if (gate.hasAlarmed()) {
            throw new SafetyException("The stimulation gate cannot be closed. Check the device, then try again.");
        }
        Runtime.getRuntime().addShutdownHook(shutdownHook);
        watchdog = new Watchdog(clock, this::trip);
    }

    /**
     * Gives light at a raw setting of the power control, for a power meter to read. The power is what is being
     * measured, so only the time is limited: the caller must have had the user confirm that no animal is in the beam.
     * Interrupting the calling thread ends the light.
     */
    public static Pulse lightForMeter(
            Rig rig, Clock clock, byte[] mask, double setting, double darkSetting, double millis, Alarm alarm)
            throws InterruptedException {
        Checks.require(
                millis > 0 && millis <= LONGEST_METERING_MILLIS,
                "Light for a power meter lasts up to " + plain(LONGEST_METERING_MILLIS / 1000) + " s.");
        // One nominal milliwatt stands for the unknown power.
        DoseLimits timeAlone = DoseLimits.builder()
                .cellMilliwatts(1)
                .totalMilliwatts(1)
                .averageMilliwatts(2)
                .pulseMillis(millis + 500)
                .restSeconds(0)
                .build();
        try (Guard guard = new Guard(rig, clock, timeAlone, power -> power > 0 ? setting : darkSetting, alarm)) {
            guard.arm();
            return guard.expose(new Exposure(mask, new int[] {0}, new double[] {1}, 1, millis), 50);
        }
    }

    /** Allows light from the next exposure loaded. Call it only on the user's explicit word. */
    public void arm() {
        loaded = null;
        armed = true;
    }

    /** Loads, waits for the panel and the limits, and fires. */
    public Pulse expose(Exposure exposure, double settleMillis) throws InterruptedException {
        load(exposure, settleMillis);
        sleepUnlessTripped(earliestNanos());
        return fire();
    }

    /** With the gate shown to be closed, sets the mask, the galvo and the power for the next pulse. */
    public void load(Exposure exposure, double settleMillis) {
        try {
            loaded = null;
            ledger.requirePossible(exposure);
            requireClosed();
            if (exposure.mask().length != (long) rig.panelWidthPixels() * rig.panelHeightPixels()) {
                throw new SafetyException("The mask is not the size of the SLM. Calibrate again.");
            }
            rig.showMask(exposure.mask());
            rig.centreGalvo();
            if (armed) {
                requireNotTripped();
                rig.setPower(settingOfMilliwatts.applyAsDouble(exposure.totalMilliwatts()));
            }
            requireNotTripped();
            settledAtNanos = clock.nanos() + Clock.nanosOf(settleMillis);
            loaded = exposure;
        } catch (RuntimeException | Error failure) {
            trip(Checks.describe(failure));
            throw failure;
        }
    }

    /** The first moment, now or later, at which the loaded exposure may be fired. */
    public long earliestNanos() {
        return ledger.earliestNanos(requireLoaded(), Math.max(clock.nanos(), settledAtNanos));
    }

    /** Gives the loaded exposure, once, and returns with the gate read back as closed. */
    public Pulse fire() throws InterruptedException {
        lastPulse = null;
        try {
            Exposure exposure = requireLoaded();
            loaded = null;
            long start = clock.nanos();
            if (start < settledAtNanos || ledger.earliestNanos(exposure, start) > start) {
                throw new SafetyException("A pulse came before the SLM had settled, before its cells had rested,"
                        + " or with no room under the limit on average power.");
            }
            requireNotTripped();
            return pulse(exposure, start, start + ledger.longestNanos(exposure, start));
        } catch (InterruptedException | RuntimeException | Error failure) {
            trip(Checks.describe(failure));
            throw failure;
        }
    }

    /** Trips unless the gate reads as closed. Call it once frames have started, which can open a shutter. */
    public void requireClosed() {
        try {
            requireNotTripped();
            if (rig.isGateOpen()) {
                throw new SafetyException("The stimulation gate was found open between pulses. Make sure that it is"
                        + " not the imaging shutter, part of a Multi Shutter or in a channel preset.");
            }
        } catch (RuntimeException | Error failure) {
            trip(Checks.describe(failure));
            throw failure;
        }
    }

    /** Ends the light for good. Returns once the gate is read back as closed or the alarm is raised. */
    public void trip(String reason) {
        // The flag is set before the gate is closed, and fire() reads it after opening: whichever of the two
        // threads touches the gate last closes it.
        tripReason.compareAndSet(null, reason);
        gate.makeSafe();
    }

    /** The first reason for which it tripped. */
    public Optional<String> tripReason() {
        return Optional.ofNullable(tripReason.get());
    }

    /** Trips, and ends the watchdog. */
    @Override
    public void close() {
        try {
            trip("The light has been switched off.");
        } finally {
            watchdog.close();
            try {
                // A gate that would not close gets one more try when Java exits.
                if (!gate.hasAlarmed()) {
                    Runtime.getRuntime().removeShutdownHook(shutdownHook);
                }
            } catch (IllegalStateException shuttingDown) {
                Threads.LOG.fine("The guard closed during shutdown");
            }
        }
    }

    DoseLedger ledger() {
        return ledger;
    }

    /** What the last call of {@link #fire} may have delivered, even if it threw; null if it never reached the gate. */
    @Nullable
    Pulse lastPulse() {
        return lastPulse;
    }

    void requireNotTripped() {
        String reason = tripReason.get();
        if (reason != null) {
            throw new SafetyException(reason);
        }
    }

    private Pulse pulse(Exposure exposure, long start, long limitNanos) throws InterruptedException {
        watchdog.expectBy(
                Math.max(
                        limitNanos - Clock.nanosOf(CLOSING_MILLIS),
                        start + Clock.nanosOf(exposure.pulseMillis() + JITTER_MILLIS)),
                "A pulse overran, and the watchdog closed the gate. Close other programs, use a hardware-timed"
                        + " pulse, or leave more room between the pulse and its limits.");
        try {
            if (armed) {
                openAndClose(exposure.pulseMillis(), start);
            } else {
                sleepUnlessTripped(start + Clock.nanosOf(exposure.pulseMillis()));
            }
        } catch (InterruptedException | RuntimeException | Error failure) {
            trip(Checks.describe(failure));
            lastPulse = new Pulse(start, clock.nanos());
            throw failure;
        } finally {
            watchdog.relax();
        }
        Pulse pulse = new Pulse(start, clock.nanos());
        lastPulse = pulse;
        ledger.record(exposure.cells(), exposure.totalMilliwatts(), pulse);
        if (pulse.endNanos() > limitNanos) {
            throw new SafetyException("A pulse lasted up to " + plain(pulse.millis()) + " ms, where the limits allow "
                    + plain(Clock.millisOf(limitNanos - start)) + " ms. Use a faster gate or a hardware-timed pulse.");
        }
        requireNotTripped();
        return pulse;
    }

    private void openAndClose(double millis, long start) throws InterruptedException {
        long end = start + Clock.nanosOf(millis);
        if (rig.timesPulses()) {
            rig.startPulse(millis);
            end = clock.nanos() + Clock.nanosOf(millis);
            requireNotTripped();
        } else {
            rig.setGate(true);
            requireNotTripped();
            if (!gate.becomes(true)) {
                throw new SafetyException("The stimulation gate did not open. Check that it is bound to its device.");
            }
        }
        rig.trigger();
        sleepUnlessTripped(end);
        rig.setGate(false);
        if (!gate.becomes(false)) {
            throw new SafetyException("The stimulation gate did not close when it was first told to.");
        }
    }

    private void sleepUnlessTripped(long nanos) throws InterruptedException {
        while (clock.nanos() < nanos) {
            requireNotTripped();
            clock.sleepUntil(Math.min(nanos, clock.nanos() + TRIP_POLL_NANOS));
        }
    }

    private Exposure requireLoaded() {
        if (loaded == null) {
            throw new IllegalStateException("No exposure is loaded");
        }
        return loaded;
    }
}
