package org.activestim.formats;

import java.nio.file.Path;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;

/** For readers that learn a file's needs only as they go: stops them in words before the heap runs out. */
public final class HeapWatch {
    private static final int BYTES_BETWEEN_CHECKS = 1 << 21;

    private final Path file;
    private final double shareStillToCome;
    private double totalBytes;
    private double bytesSinceCheck;

    /** {@code shareStillToCome} is the room to keep for later copies, as a share of all that has been counted. */
    public HeapWatch(Path file, double shareStillToCome) {
        this.file = file;
        this.shareStillToCome = shareStillToCome;
    }

    /** Counts bytes that are about to be kept. */
    public void add(double bytes) {
        totalBytes += bytes;
        bytesSinceCheck += bytes;
        if (bytesSinceCheck < BYTES_BETWEEN_CHECKS) {
            return;
        }
        try {
            Heap.require("", 2 * bytesSinceCheck + shareStillToCome * totalBytes);
        } catch (BadInputException e) {
            throw BadInputException.in(
                    file,
                    "needs more memory than the " + (Runtime.getRuntime().maxMemory() >> 20) + " MB that Java may use. "
                            + Heap.CURE);
        }
        bytesSinceCheck = 0;
    }
}
