package org.activestim.response;

import java.util.Arrays;

/** Small, even samples of long series, which keep the cost of a summary from growing with the recording. */
final class Sampling {
    private Sampling() {}

    /** At most {@code most} ascending indices, spread evenly below {@code count}. */
    static int[] evenly(int count, int most) {
        int[] chosen = new int[Math.min(count, most)];
        for (int index = 0; index < chosen.length; index++) {
            long from = (long) index * count / chosen.length;
            long to = (index + 1L) * count / chosen.length;
            // A fixed stride could lock on to one phase of periodic trials; the golden ratio never does.
            chosen[index] = (int) (from + (long) (index * 0.6180339887498949 % 1 * (to - from)));
        }
        return chosen;
    }

    /** The median of the values that are not NaN, or NaN when there is none. Reorders {@code scratch}. */
    static double median(double[] scratch) {
        int count = 0;
        for (double value : scratch) {
            if (!Double.isNaN(value)) {
                scratch[count++] = value;
            }
        }
        Arrays.sort(scratch, 0, count);
        return count == 0 ? Double.NaN : (scratch[(count - 1) / 2] + scratch[count / 2]) / 2;
    }
}
