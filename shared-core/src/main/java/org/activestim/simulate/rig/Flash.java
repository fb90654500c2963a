package org.activestim.simulate.rig;

/** A stretch of time in which the gate was open and neither the mask nor the power changed. */
final class Flash {
    final FarField field;
    final double milliwatts;
    final long startNanos;

    /** In the far future while the light is on and nothing is timing it. */
    volatile long endNanos;

    Flash(FarField field, double milliwatts, long startNanos, long endNanos) {
        this.field = field;
        this.milliwatts = milliwatts;
        this.startNanos = startNanos;
        this.endNanos = endNanos;
    }

    long overlapNanos(long fromNanos, long toNanos) {
        return Math.max(0, Math.min(endNanos, toNanos) - Math.max(startNanos, fromNanos));
    }
}
