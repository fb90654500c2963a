package org.activestim.loop;

/** A pulse as measured, on the run's clock. The light was off before it and after it. */
public final class Pulse {
    private final long startNanos;
    private final long endNanos;

    Pulse(long startNanos, long endNanos) {
        this.startNanos = startNanos;
        this.endNanos = endNanos;
    }

    /** Just before the gate was asked to open. */
    public long startNanos() {
        return startNanos;
    }

    /** Just after the gate was read back as closed. */
    public long endNanos() {
        return endNanos;
    }

    public double millis() {
        return Clock.millisOf(endNanos - startNanos);
    }
}
