package org.activestim.loop.safety;

import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.activestim.loop.Clock;
import org.activestim.task.Internal;
import org.activestim.task.Threads;
import org.jspecify.annotations.Nullable;

/** A thread that barks once when a deadline passes. It shares no lock with the thread that it watches. */
@Internal
public final class Watchdog implements AutoCloseable {
    private static final long POLL_NANOS = 1_000_000;

    private final Clock clock;
    private final Consumer<String> bark;
    private final AtomicReference<@Nullable Deadline> deadline = new AtomicReference<>();
    private final Thread thread = Threads.daemon("watchdog", Thread.MAX_PRIORITY, this::watch);
    private volatile boolean closed;

    public Watchdog(Clock clock, Consumer<String> bark) {
        this.clock = clock;
        this.bark = bark;
        thread.start();
    }

    /** Replaces any earlier deadline. */
    public void expectBy(long nanos, String reason) {
        if (deadline.getAndSet(new Deadline(nanos, reason)) == null) {
            LockSupport.unpark(thread);
        }
    }

    void relax() {
        deadline.set(null);
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
    }

    private void watch() {
        while (!closed) {
            // The clock is read first, so that a deadline that was lifted in time is never taken as missed.
            long now = clock.nanos();
            Deadline due = deadline.get();
            if (due == null) {
                LockSupport.park();
            } else if (now < due.nanos) {
                // A simulated clock can jump at any moment; the real one cannot.
                long safeNanos = clock.isRealTime() ? Math.min((due.nanos - now) / 2, 20 * POLL_NANOS) : 0;
                LockSupport.parkNanos(Math.max(POLL_NANOS, safeNanos));
            } else if (deadline.compareAndSet(due, null)) {
                bark.accept(due.reason);
            }
        }
    }

    private static final class Deadline {
        final long nanos;
        final String reason;

        Deadline(long nanos, String reason) {
            this.nanos = nanos;
            this.reason = reason;
        }
    }
}
