package org.activestim.loop;

import java.io.Closeable;
import java.io.IOException;

/**
 * Saves a run's raw frames. It is called on one thread of its own, so it may block; if it fails or falls seconds
 * behind, the run stops. The run closes it.
 */
public interface FrameSink extends Closeable {
    /** Frames come in order with no gap, and {@code index} counts them from 0 as the stimulation log does. */
    void save(int index, Frame frame) throws IOException;
}
