package org.activestim.loop;

import java.util.concurrent.atomic.AtomicLong;

/** Starts at zero and jumps to the end of every sleep, so that an hour's run takes only as long as its arithmetic. */
public final class SimulatedClock implements Clock {
    private final AtomicLong now = new AtomicLong();

    @Override
    public long nanos() {
        return now.get();
    }

    @Override
    public void sleepUntil(long nanos) {
        now.accumulateAndGet(nanos, Math::max);
    }

    @Override
    public boolean isRealTime() {
        return false;
    }
}
