package org.activestim.loop;

import java.util.concurrent.atomic.AtomicBoolean;

/** Gets the light off and proves it, or raises the alarm. Any thread may call; no method takes a lock or throws. */
final class Gate {
    /** A gate that is not closed after this much real time raises the alarm. */
    private static final long PATIENCE_MILLIS = 1000;

    /** A simulation has no laser to fear, and must not depend on how busy the computer is. */
    private static final long SIMULATED_PATIENCE_MILLIS = 100_000;

    private static final int ATTEMPTS = 3;
    private static final int READS_PER_ATTEMPT = 10;
    private static final long READ_GAP_NANOS = 2_000_000;

    private final Rig rig;
    private final Clock clock;
    private final double darkSetting;
    private final Alarm alarm;
    private final long patienceMillis;
    private final AtomicBoolean alarmed = new AtomicBoolean();

    Gate(Rig rig, Clock clock, double darkSetting, Alarm alarm) {
        this.rig = rig;
        this.clock = clock;
        this.darkSetting = darkSetting;
        this.alarm = alarm;
        patienceMillis = clock.isRealTime() ? PATIENCE_MILLIS : SIMULATED_PATIENCE_MILLIS;
    }

    /** Closes the gate and turns the power down. Each has its own thread, so that a device that hangs stops neither. */
    void makeSafe() {
        AtomicBoolean closed = new AtomicBoolean();
        Thread closer = Threads.daemon("gate", Thread.MAX_PRIORITY, () -> closed.set(closeWithRetries()));
        Thread dimmer = Threads.daemon("power", Thread.MAX_PRIORITY, this::dim);
        try {
            closer.start();
            // In the usual case the devices are called one after the other, so a simulated run repeats exactly.
            Threads.join(closer, patienceMillis / 10);
            dimmer.start();
        } catch (OutOfMemoryError noThreads) {
            closed.set(closeWithRetries());
            dim();
        }
        Threads.join(closer, patienceMillis);
        if (!closed.get() && alarmed.compareAndSet(false, true)) {
            alarm.raise("THE STIMULATION GATE DID NOT CLOSE. The laser may be on the sample."
                    + " Block the beam or switch the laser off NOW.");
        }
        Threads.join(dimmer, patienceMillis);
    }

    boolean hasAlarmed() {
        return alarmed.get();
    }

    /** Whether the gate reads as wanted, given a moment to move. Device failures pass through. */
    boolean becomes(boolean open) throws InterruptedException {
        for (int read = 1; rig.isGateOpen() != open; read++) {
            if (read == READS_PER_ATTEMPT) {
                return false;
            }
            clock.sleepUntil(clock.nanos() + READ_GAP_NANOS);
        }
        return true;
    }

    private boolean closeWithRetries() {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            try {
                rig.setGate(false);
                if (becomes(false)) {
                    return true;
                }
            } catch (InterruptedException | RuntimeException | Error failure) {
                Threads.LOG.warning("Closing the stimulation gate failed: " + failure);
            }
        }
        return false;
    }

    private void dim() {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            try {
                rig.setPower(darkSetting);
                return;
            } catch (RuntimeException | Error failure) {
                Threads.LOG.warning("Turning the stimulation power down failed: " + failure);
            }
        }
    }
}
