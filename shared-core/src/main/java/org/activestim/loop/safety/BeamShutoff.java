package org.activestim.loop.safety;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.activestim.loop.Alarm;
import org.activestim.loop.Clock;
import org.activestim.loop.Rig;
import org.activestim.task.Internal;
import org.activestim.task.Threads;

/** Gets the light off and proves it, or raises the alarm. Any thread may call, and no method takes a lock. */
@Internal
public final class BeamShutoff {
    /** A gate that is not closed after this much real time raises the alarm. */
    private static final long PATIENCE_MILLIS = 1000;
    /** A simulation has no laser to fear, and must not depend on how busy the computer is. */
    private static final long SIMULATED_PATIENCE_MILLIS = 100_000;

    /** A device is given this long to read back an order, and is then told again. */
    private static final long REPEAT_NANOS = 18_000_000;
    /** A device that has not obeyed in this time is not going to. */
    static final long SLOWEST_NANOS = 300_000_000;

    private static final long READ_GAP_NANOS = 2_000_000;
    private static final int ATTEMPTS = 3;

    private final Rig rig;
    private final Clock clock;
    private final PowerScale power;
    private final Alarm alarm;
    private final long patienceMillis;
    private final AtomicBoolean alarmed = new AtomicBoolean();

    public BeamShutoff(Rig rig, Clock clock, PowerScale power, Alarm alarm) {
        this.rig = rig;
        this.clock = clock;
        this.power = power;
        this.alarm = alarm;
        patienceMillis = clock.isRealTime() ? PATIENCE_MILLIS : SIMULATED_PATIENCE_MILLIS;
    }

    /**
     * Closes the gate and turns the power down, and says whether the power is down. Each has its own thread, so that a
     * device that hangs stops neither. It never throws.
     */
    public boolean makeSafe() {
        AtomicBoolean closed = new AtomicBoolean();
        AtomicBoolean dimmed = new AtomicBoolean();
        Thread closer = Threads.daemon("gate", Thread.MAX_PRIORITY, () -> closed.set(persist("gate", this::close)));
        Thread dimmer = Threads.daemon("power", Thread.MAX_PRIORITY, () -> dimmed.set(dim()));
        try {
            closer.start();
            // In the usual case the devices are called one after the other, so a simulated run repeats exactly.
            Threads.join(closer, patienceMillis / 50);
            dimmer.start();
        } catch (OutOfMemoryError noThreads) {
            closed.set(persist("gate", this::close));
            dimmed.set(dim());
        }
        Threads.join(closer, patienceMillis);
        if (!closed.get() && alarmed.compareAndSet(false, true)) {
            alarm.raise("THE STIMULATION GATE DID NOT CLOSE. The laser may be on the sample."
                    + " Block the beam or switch the laser off NOW.");
        }
        Threads.join(dimmer, patienceMillis);
        return dimmed.get();
    }

    boolean hasAlarmed() {
        return alarmed.get();
    }

    /** Whether the gate reads as closed before it is given up on. Device failures pass through. */
    boolean close() throws InterruptedException {
        return insist(() -> rig.setGate(false), () -> !rig.isGateOpen());
    }

    /** Whether the power reads as down. It never throws. With no known darkest setting, the power is left alone. */
    boolean dim() {
        return !Double.isNaN(power.darkSetting)
                && persist(
                        "power",
                        () -> insist(() -> rig.setPower(power.darkSetting), () -> power.isDark(rig.powerSetting())));
    }

    /** Whether a reading comes true by the deadline. */
    boolean await(BooleanSupplier reading, long deadlineNanos) throws InterruptedException {
        while (!reading.getAsBoolean()) {
            if (clock.nanos() >= deadlineNanos) {
                return false;
            }
            clock.sleepUntil(clock.nanos() + READ_GAP_NANOS);
        }
        return true;
    }

    private boolean insist(Runnable order, BooleanSupplier obeyed) throws InterruptedException {
        long deadline = clock.nanos() + SLOWEST_NANOS;
        do {
            order.run();
            if (await(obeyed, clock.nanos() + REPEAT_NANOS)) {
                return true;
            }
        } while (clock.nanos() < deadline);
        return false;
    }

    private static boolean persist(String device, Callable<Boolean> order) {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            try {
                if (order.call()) {
                    return true;
                }
            } catch (Exception | Error failure) {
                Threads.LOG.warning("Switching off the stimulation " + device + " failed: " + failure);
            }
        }
        return false;
    }
}
