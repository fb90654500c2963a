package org.activestim.loop.safety;

import static org.activestim.loop.support.Checks.plain;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.activestim.loop.Alarm;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Exposure;
import org.activestim.loop.Guard;
import org.activestim.loop.Pulse;
import org.activestim.loop.Rig;
import org.activestim.loop.SafetyException;
import org.activestim.loop.Train;
import org.activestim.loop.support.Checks;
import org.activestim.loop.support.RunningMedian;
import org.activestim.task.Internal;
import org.activestim.task.Threads;
import org.jspecify.annotations.Nullable;

/**
 * The only code that raises the power or opens the gate. It judges what the devices are doing at the moment of a pulse,
 * not what they were told earlier: what can be read back is read, and the mask, which cannot, is sent just before the
 * light. Between pulses the power is down.
 *
 * <p>One thread asks for light; any thread may {@link #trip} it. Any refusal or failure trips it, which closes the gate,
 * turns the power down and ends the light for good. Until it is armed it neither raises the power nor opens the gate.
 */
@Internal
public final class DoseGuard implements AutoCloseable {
    /** A mask that has stood for longer than this since it settled is sent again. */
    private static final long FRESH_MASK_NANOS = 25_000_000;

    private static final long POLL_NANOS = 20_000_000;
    private static final int GATE_TIMINGS = 3;
    /** A control with coarse steps may miss the power by this share, though never past a limit. */
    private static final double POWER_TOLERANCE = 0.1;

    private final Rig rig;
    private final Clock clock;
    private final PowerScale power;
    private final DoseLedger ledger;
    private final BeamShutoff gate;
    private final Watchdog watchdog;
    private final Thread shutdownHook = new Thread(() -> trip("Java is shutting down."), "ActiveStim shutdown");
    private final AtomicReference<@Nullable String> tripReason = new AtomicReference<>();
    private volatile boolean armed;
    private boolean gateTimed;
    private @Nullable Exposure loaded;
    private long settleNanos;
    private long settledAtNanos;
    private long powerReadNanos;
    private long checksNanos;
    private double seenMilliwatts;
    private @Nullable Pulse lastPulse;

    private interface Step<E extends Exception> {
        void run() throws E;
    }

    /** Closes the gate and turns the power down, or throws a {@link SafetyException}. */
    public DoseGuard(Rig rig, Clock clock, DoseLimits limits, PowerScale power, Alarm alarm) {
        this.rig = rig;
        this.clock = clock;
        this.power = power;
        ledger = new DoseLedger(limits);
        gate = new BeamShutoff(rig, clock, power, alarm);
        boolean dimmed = gate.makeSafe();
        if (gate.hasAlarmed()) {
            throw new SafetyException("The stimulation gate cannot be closed. Check the device, then try again.");
        }
        requireDimmed(dimmed);
        Runtime.getRuntime().addShutdownHook(shutdownHook);
        watchdog = new Watchdog(clock, this::trip);
    }

    public void arm() {
        loaded = null;
        armed = true;
    }

    /**
     * Measures the gate's delay, once. The gate is opened for this only if the power reads back as down and is known
     * to be faint there; otherwise opening is taken to last as long as an order to close.
     */
    public void timeGate() throws InterruptedException {
        double[] opening = new double[GATE_TIMINGS];
        double[] closing = new double[GATE_TIMINGS];
        for (int round = 0; round < GATE_TIMINGS && !gateTimed; round++) {
            int at = round;
            tripOnFailure(() -> {
                requireDark();
                boolean opens = armed && ledger.isFaint(power.darkMilliwatts()) && !Double.isNaN(rig.powerSetting());
                watchdog.expectBy(
                        clock.nanos() + 4 * BeamShutoff.SLOWEST_NANOS, "The gate hung while it was being timed.");
                long start = clock.nanos();
                if (opens) {
                    open(start + BeamShutoff.SLOWEST_NANOS);
                }
                long opened = clock.nanos();
                closeGate();
                watchdog.relax();
                closing[at] = Clock.millisOf(clock.nanos() - opened);
                opening[at] = opens ? Clock.millisOf(opened - start) : closing[at];
                if (opens) {
                    ledger.record(new int[0], new Pulse(start, clock.nanos(), power.darkMilliwatts()));
                }
            });
        }
        if (!gateTimed) {
            ledger.allowFor(new GateDelay(RunningMedian.of(opening), RunningMedian.of(closing), rig.timesPulses()));
            gateTimed = true;
        }
    }

    /** With the gate shown to be closed, sets the mask and the galvo for the next pulse. */
    public void load(Exposure exposure, double settleMillis) {
        tripOnFailure(() -> {
            loaded = null;
            ledger.requirePossible(exposure.dose());
            requireClosed();
            if (exposure.mask().length != (long) rig.panelWidthPixels() * rig.panelHeightPixels()) {
                throw new SafetyException("The mask is not the size of the SLM. Calibrate again.");
            }
            rig.showMask(exposure.mask());
            rig.centreGalvo();
            requireNotTripped();
            settleNanos = Clock.nanosOf(settleMillis);
            settledAtNanos = clock.nanos() + settleNanos;
            loaded = exposure;
        });
    }

    public long settledAtNanos() {
        return settledAtNanos;
    }

    /** The first moment, now or later, at which the loaded exposure may be fired. */
    public long earliestNanos() {
        return ledger.earliestNanos(requireLoaded().dose(), Math.max(clock.nanos(), settledAtNanos));
    }

    /**
     * Gives the loaded exposure once, not before {@code dueNanos}, and returns with the gate closed and the power down.
     *
     * @param resend whether the mask must be sent again however fresh it is
     * @param lastCheck runs just before the power is raised, and throws to refuse
     */
    public Pulse fire(long dueNanos, boolean resend, Runnable lastCheck) throws InterruptedException {
        lastPulse = null;
        tripOnFailure(() -> {
            Exposure exposure = requireLoaded();
            long due = Math.max(dueNanos, clock.nanos());
            if (due < settledAtNanos || ledger.earliestNanos(exposure.dose(), due) > due) {
                throw new SafetyException("A pulse came before the SLM had settled, before its cells had rested,"
                        + " or with no room under the limit on average power.");
            }
            if (resend || !gateTimed || clock.nanos() - settledAtNanos > FRESH_MASK_NANOS) {
                timeGate();
                load(exposure, Clock.millisOf(settleNanos));
                sleepUnlessTripped(earliestNanos());
            }
            loaded = null;
            long began = clock.nanos();
            lastCheck.run();
            raisePower(exposure.dose());
            checksNanos = clock.nanos() - began;
            if (clock.nanos() < due) {
                sleepUnlessTripped(due);
                requirePower(exposure.dose());
            }
            pulse(exposure);
        });
        return Objects.requireNonNull(lastPulse);
    }

    /** How long the checks before the latest pulse took. */
    public long checksNanos() {
        return checksNanos;
    }

    /** What the last call of {@link #fire} may have delivered, even if it threw; null if it never reached the gate. */
    @Nullable
    public Pulse lastPulse() {
        return lastPulse;
    }

    public DoseLedger ledger() {
        return ledger;
    }

    /** Trips unless the gate reads as closed. */
    public void requireClosed() {
        tripOnFailure(() -> {
            requireNotTripped();
            if (rig.isGateOpen()) {
                throw new SafetyException("The stimulation gate was found open between pulses. Make sure that it is"
                        + " not the imaging shutter, part of a Multi Shutter or in a channel preset, and that the"
                        + " power control does not open it.");
            }
        });
    }

    /** As {@link #requireClosed}, and turns down a power that something else has raised. */
    public void requireDark() {
        requireClosed();
        tripOnFailure(() -> requireDimmed(power.isDark(rig.powerSetting()) || gate.dim()));
    }

    /** Ends the light for good. Returns once the gate is read back as closed or the alarm is raised. */
    public void trip(String reason) {
        // The flag is set before the gate is closed, and a pulse reads it after opening: whichever of the two
        // threads touches the gate last closes it. The same holds for the power.
        tripReason.compareAndSet(null, reason);
        gate.makeSafe();
    }

    public Optional<String> tripReason() {
        return Optional.ofNullable(tripReason.get());
    }

    public void requireNotTripped() {
        String reason = tripReason.get();
        if (reason != null) {
            throw new SafetyException(reason);
        }
    }

    public void sleepUnlessTripped(long nanos) throws InterruptedException {
        while (clock.nanos() < nanos) {
            requireNotTripped();
            clock.sleepUntil(Math.min(nanos, clock.nanos() + POLL_NANOS));
        }
    }

    /** Trips and ends the watchdog; throws if the power cannot be turned down. */
    @Override
    public void close() {
        tripReason.compareAndSet(null, "The light has been switched off.");
        boolean dimmed = gate.makeSafe();
        watchdog.close();
        try {
            // A gate that would not close gets one more try when Java exits.
            if (!gate.hasAlarmed()) {
                Runtime.getRuntime().removeShutdownHook(shutdownHook);
            }
        } catch (IllegalStateException shuttingDown) {
            Threads.LOG.fine("The guard closed during shutdown");
        }
        requireDimmed(dimmed);
    }

    private void raisePower(Dose dose) throws InterruptedException {
        seenMilliwatts = 0;
        requireClosed();
        if (armed) {
            rig.setPower(dose.isSham() ? power.darkSetting : power.settingFor(dose.totalMilliwatts));
            gate.await(() -> suits(dose, rig.powerSetting()), clock.nanos() + BeamShutoff.SLOWEST_NANOS);
            requireClosed();
            requirePower(dose);
        }
    }

    private void requirePower(Dose dose) {
        if (!armed) {
            return;
        }
        long began = clock.nanos();
        double reading = rig.powerSetting();
        powerReadNanos = clock.nanos() - began;
        double milliwatts = milliwattsAt(dose, reading);
        seenMilliwatts =
                Math.max(seenMilliwatts, Double.isFinite(milliwatts) ? milliwatts : power.brightestMilliwatts());
        if (!suits(dose, reading)) {
            throw new SafetyException("The power control reads " + plain(reading) + " where it was set to "
                    + plain(dose.isSham() ? power.darkSetting : power.settingFor(dose.totalMilliwatts))
                    + ". Check that nothing else sets it, and that it can take that value.");
        }
    }

    private boolean suits(Dose dose, double reading) {
        double factor = milliwattsAt(dose, reading) / dose.totalMilliwatts;
        return dose.isSham()
                ? power.isDark(reading)
                : Math.abs(factor - 1) <= POWER_TOLERANCE && ledger.allowsPower(dose, factor);
    }

    private double milliwattsAt(Dose dose, double reading) {
        return dose.isSham() && power.isDark(reading)
                ? dose.totalMilliwatts
                : power.milliwattsAt(reading, dose.totalMilliwatts);
    }

    private void pulse(Exposure exposure) throws InterruptedException {
        requireNotTripped();
        Dose dose = exposure.dose();
        Train train = dose.train;
        long start = clock.nanos();
        long allowed = ledger.longestNanos(armed ? seenMilliwatts : dose.totalMilliwatts, start);
        // What each later pulse needs is kept back, so that an earlier one cannot use it up.
        long keptBack = Clock.nanosOf(train.pulseMillis + ledger.gateDelay().marginMillis(train.pulseMillis));
        long room = allowed - (train.count - 1) * keptBack;
        if (room < Clock.nanosOf(train.pulseMillis + ledger.gateDelay().closingMillis)) {
            throw new SafetyException(
                    "At the power that the control reads, this pulse would pass the limit on average power.");
        }
        Openings given = new Openings();
        try {
            for (int pulse = 0; pulse < train.count; pulse++) {
                long onset =
                        pulse == 0 ? start : awaitOnset(dose, start + Clock.nanosOf(pulse * train.periodMillis), given);
                long limit = onset + room + pulse * keptBack - given.litNanos();
                light(exposure, onset, limit, given);
                requireNotTripped();
                requirePower(dose);
                if (given.endNanos() > limit) {
                    throw new SafetyException("A pulse lasted up to " + plain(Clock.millisOf(given.endNanos() - onset))
                            + " ms, where the limits allow " + plain(Clock.millisOf(limit - onset))
                            + " ms. Use a faster gate or a hardware-timed pulse.");
                }
            }
        } finally {
            lastPulse = given.enterIn(ledger, dose.cells, armed ? seenMilliwatts : dose.totalMilliwatts);
        }
        requireDimmed(!armed || gate.dim());
    }

    /** Between the pulses of a train the power stays up behind the closed gate. Late pulses never run together. */
    private long awaitOnset(Dose dose, long dueNanos, Openings given) throws InterruptedException {
        long halfGap = Clock.nanosOf(dose.train.periodMillis - dose.train.pulseMillis) / 2;
        long onset = Math.max(dueNanos, given.endNanos() + halfGap - Clock.nanosOf(ledger.gateDelay().closingMillis));
        sleepUnlessTripped(onset - 2 * powerReadNanos);
        requireClosed();
        requirePower(dose);
        sleepUnlessTripped(onset);
        requireNotTripped();
        return clock.nanos();
    }

    private void light(Exposure exposure, long start, long limit, Openings given) throws InterruptedException {
        try {
            if (armed && exposure.opensGate()) {
                openAndClose(exposure.dose(), start, limit);
            } else {
                sleepUnlessTripped(start + Clock.nanosOf(exposure.dose().train.pulseMillis));
            }
        } catch (InterruptedException | RuntimeException | Error failure) {
            // The light counts until the gate is closed.
            trip(Checks.describe(failure));
            throw failure;
        } finally {
            watchdog.relax();
            given.add(start, clock.nanos());
        }
    }

    private void openAndClose(Dose dose, long start, long limit) throws InterruptedException {
        GateDelay delay = ledger.gateDelay();
        double millis = dose.train.pulseMillis;
        long lastOrder = Math.max(
                limit - Clock.nanosOf(Math.max(Guard.CLOSING_MILLIS, delay.closingMillis + GateDelay.JITTER_MILLIS)),
                start + Clock.nanosOf(delay.heldMillis(millis) + GateDelay.JITTER_MILLIS));
        String overran = "A pulse overran, and the watchdog closed the gate. Close other programs, use a"
                + " hardware-timed pulse, or leave more room between the pulse and its limits.";
        watchdog.expectBy(lastOrder, overran);
        long end = start + Clock.nanosOf(millis);
        if (rig.timesPulses()) {
            rig.startPulse(millis);
            end = clock.nanos() + Clock.nanosOf(millis);
            requireNotTripped();
        } else {
            open(start + Clock.nanosOf(delay.heldMillis(millis)));
        }
        rig.trigger();
        // A slow reading must not hold up the order to close.
        while (clock.nanos() + 2 * powerReadNanos < end) {
            requirePower(dose);
            sleepUnlessTripped(Math.min(end, clock.nanos() + POLL_NANOS));
        }
        sleepUnlessTripped(end);
        watchdog.expectBy(lastOrder + Clock.nanosOf(delay.closingMillis), overran);
        closeGate();
    }

    private void open(long deadlineNanos) throws InterruptedException {
        rig.setGate(true);
        boolean opened = gate.await(() -> tripReason.get() != null || rig.isGateOpen(), deadlineNanos);
        requireNotTripped();
        if (!opened) {
            throw new SafetyException("The stimulation gate did not open. Check that it is bound to its device.");
        }
    }

    private void closeGate() throws InterruptedException {
        if (!gate.close()) {
            throw new SafetyException("The stimulation gate did not close when it was told to.");
        }
    }

    private static void requireDimmed(boolean dimmed) {
        if (!dimmed) {
            throw new SafetyException("The stimulation power could not be turned down, so only the gate holds the"
                    + " light back. Turn it down by hand, and check the power control.");
        }
    }

    private <E extends Exception> void tripOnFailure(Step<E> step) throws E {
        try {
            step.run();
        } catch (Exception | Error failure) {
            trip(Checks.describe(failure));
            throw failure;
        }
    }

    private Exposure requireLoaded() {
        if (loaded == null) {
            throw new IllegalStateException("No exposure is loaded");
        }
        return loaded;
    }
}
