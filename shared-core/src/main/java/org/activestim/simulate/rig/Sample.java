package org.activestim.simulate.rig;

import java.util.List;

/** A specimen as time passes and light falls on it. */
interface Sample {
    /** Lives through this stretch of time, and returns its fluorescence at the end: a square image, valid until the next call. */
    float[] advance(long fromNanos, long toNanos, List<Flash> flashes);

    /** How far right it has moved. */
    default double driftXPixels(long nanos) {
        return 0;
    }

    /** How far down it has moved. */
    default double driftYPixels(long nanos) {
        return 0;
    }

    /** Whether the stimulation light blinds the detector. */
    boolean floods();
}
