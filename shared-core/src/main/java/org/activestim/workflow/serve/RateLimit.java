package org.activestim.workflow.serve;

import java.util.function.LongSupplier;

/** A token bucket: so many requests a second, and so many seconds' worth at once. */
final class RateLimit {
    private static final double BURST_SECONDS = 5;

    private final double perSecond;
    private final LongSupplier clockNanos;
    private double allowed;
    private long filledNanos;

    RateLimit(double perSecond, LongSupplier clockNanos) {
        this.perSecond = perSecond;
        this.clockNanos = clockNanos;
        allowed = BURST_SECONDS * perSecond;
        filledNanos = clockNanos.getAsLong();
    }

    synchronized void admit() {
        long now = clockNanos.getAsLong();
        allowed = Math.min(BURST_SECONDS * perSecond, allowed + (now - filledNanos) / 1e9 * perSecond);
        filledNanos = now;
        if (allowed < 1) {
            throw new HttpRefusal(
                    HttpRefusal.TOO_MANY,
                    "More than " + Math.round(perSecond)
                            + " requests a second. Wait a moment, and send frames in batches.");
        }
        allowed--;
    }
}
