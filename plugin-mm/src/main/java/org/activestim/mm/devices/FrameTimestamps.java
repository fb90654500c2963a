package org.activestim.mm.devices;

import org.activestim.loop.Clock;

/**
 * Puts the camera's time stamps on the run's clock. Their origin is unknown, but no frame is taken before it exists, so
 * the frame that waited least gives the best estimate of it.
 */
final class FrameTimestamps {
    /** How fast the estimate may move later, so that it follows a camera whose clock is slow. */
    private static final double DRIFT = 2e-4;

    private final long startedNanos;
    private double originNanos = Double.POSITIVE_INFINITY;
    private boolean sawAnArrival;
    private long lastElapsedNanos;
    private long lastNanos = Long.MIN_VALUE;

    FrameTimestamps(long startedNanos) {
        this.startedNanos = startedNanos;
    }

    /** {@code justArrived} says that the buffer was empty a moment before the frame was taken. */
    long endNanos(double elapsedMillis, long takenNanos, boolean justArrived) {
        long elapsedNanos = Clock.nanosOf(elapsedMillis);
        double allowance = DRIFT * Math.max(0, elapsedNanos - lastElapsedNanos);
        originNanos = Math.min(originNanos + allowance, (double) (takenNanos - elapsedNanos));
        lastElapsedNanos = elapsedNanos;
        sawAnArrival |= justArrived;
        // While every frame so far has waited in the buffer, the start of the sequence is the better guess.
        double origin = sawAnArrival ? originNanos : Math.min(originNanos, (double) startedNanos);
        lastNanos = Math.max(lastNanos + 1, Math.round(origin) + elapsedNanos);
        return lastNanos;
    }
}
