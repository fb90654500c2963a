package org.activestim.loop;

import java.util.concurrent.locks.LockSupport;

/** Sleeps for most of a wait and spins for the rest, since a sleep can overrun by a whole timer tick. */
final class SystemClock implements Clock {
    private static final long SPIN_NANOS = 300_000;

    private final long origin = System.nanoTime();

    @Override
    public long nanos() {
        return System.nanoTime() - origin;
    }

    @Override
    public void sleepUntil(long nanos) throws InterruptedException {
        for (long left = nanos - nanos(); left > 0; left = nanos - nanos()) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (left > 3_000_000) {
                // Windows raises its timer's rate for a sleep that is no multiple of 10 ms, but not for a park.
                Thread.sleep(Math.min(9, left / 1_000_000 - 1));
            } else if (left > SPIN_NANOS) {
                LockSupport.parkNanos(left - SPIN_NANOS);
            }
        }
    }

    @Override
    public boolean isRealTime() {
        return true;
    }
}
