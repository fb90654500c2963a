package org.activestim.task;

import java.util.Locale;

/** Refuses a job that cannot fit in memory before it starts, rather than half-way through. */
public final class Heap {
    /** How to give Java more memory, in each host. */
    public static final String CURE = "In Fiji or Micro-Manager, raise Edit > Options > Memory & Threads and restart;"
            + " in a shell, set ACTIVESTIM_MEMORY (for example to 8g).";

    private static final double MEGABYTE = 1 << 20;
    private static final double USABLE_SHARE = 0.9;

    private Heap() {}

    /** Returns normally when {@code bytes} more can be allocated; {@code job} reads like "Fitting 663 cells". */
    public static void require(String job, double bytes) {
        if (bytes <= availableBytes()) {
            return;
        }
        System.gc(); // garbage counts as used until it is collected
        double available = availableBytes();
        if (bytes > available) {
            double limit = (double) Runtime.getRuntime().maxMemory();
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s needs about %.0f MB of memory in all, but Java may use only %.0f MB. %s",
                    job,
                    Math.ceil((limit + (bytes - available) / USABLE_SHARE) / MEGABYTE),
                    limit / MEGABYTE,
                    CURE));
        }
    }

    private static double availableBytes() {
        Runtime runtime = Runtime.getRuntime();
        return USABLE_SHARE * runtime.maxMemory() - (runtime.totalMemory() - runtime.freeMemory());
    }
}
