package org.activestim.loop;

import org.activestim.task.Internal;

/** A pulse, or a train of them, as measured on the run's clock. The light was off before it and after it. */
public final class Pulse {
    private final long startNanos;
    private final long endNanos;
    private final long litNanos;
    private final double milliwatts;

    @Internal
    public Pulse(long startNanos, long endNanos, double milliwatts) {
        this(startNanos, endNanos, endNanos - startNanos, milliwatts);
    }

    @Internal
    public Pulse(long startNanos, long endNanos, long litNanos, double milliwatts) {
        this.litNanos = litNanos;
        this.milliwatts = milliwatts;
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

    /** The part of {@link #millis} with the gate open: all of it, except in a train. */
    public double litMillis() {
        return Clock.millisOf(litNanos);
    }

    /** The whole beam's highest power, by the calibration and what the power control read. */
    public double milliwatts() {
        return milliwatts;
    }

    public double millijoules() {
        return milliwatts * litMillis() / 1000;
    }
}
