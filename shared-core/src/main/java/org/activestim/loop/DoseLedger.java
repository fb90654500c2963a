package org.activestim.loop;

import static org.activestim.loop.Checks.plain;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** The arithmetic of the five limits: what light has been given, and what may follow. It touches no device. */
final class DoseLedger {
    private static final double ROUNDING = 1 + 1e-9;

    private final DoseLimits limits;
    private final long windowNanos;
    private final Deque<Given> recent = new ArrayDeque<>();
    private final Map<Integer, Long> restedAtNanos = new HashMap<>();

    DoseLedger(DoseLimits limits) {
        this.limits = limits;
        windowNanos = Clock.nanosOf(1000 * limits.averagingSeconds());
    }

    /** Refuses an exposure that no amount of waiting would allow. Every test is written so that NaN fails it. */
    void requirePossible(Exposure exposure) {
        double sum = 0;
        for (double milliwatts : exposure.cellMilliwatts()) {
            within("Power per cell", milliwatts, limits.cellMilliwatts(), "mW");
            sum += milliwatts;
        }
        within("Total power", exposure.totalMilliwatts(), limits.totalMilliwatts(), "mW");
        within("The spots' power, which is part of the beam's,", sum, exposure.totalMilliwatts() * 1.001, "mW");
        within("Pulse length", exposure.pulseMillis(), limits.pulseMillis(), "ms");
        within(
                "Pulse length, with " + plain(Guard.CLOSING_MILLIS) + " ms for closing the gate,",
                exposure.pulseMillis() + Guard.CLOSING_MILLIS,
                limits.pulseMillis(),
                "ms");
        within(
                "Average power",
                millijoulesNeeded(exposure) / limits.averagingSeconds(),
                limits.averageMilliwatts(),
                "mW");
    }

    /** The first moment from {@code nowNanos} on at which every target has rested and the average has room. */
    long earliestNanos(Exposure exposure, long nowNanos) {
        long earliest = nowNanos;
        for (int cell : exposure.cells()) {
            earliest = Math.max(earliest, restedAtNanos.getOrDefault(cell, nowNanos));
        }
        for (Given oldest : recent) {
            if (millijoulesLeft(earliest) * ROUNDING >= millijoulesWanted(exposure)) {
                break;
            }
            earliest = Math.max(earliest, oldest.pulse.endNanos() + windowNanos);
        }
        return earliest;
    }

    /** How long the gate could stay open from now without passing a limit. */
    long longestNanos(Exposure exposure, long nowNanos) {
        double affordableMillis = 1000 * millijoulesLeft(nowNanos) / exposure.totalMilliwatts();
        return Clock.nanosOf(Math.min(limits.pulseMillis(), affordableMillis));
    }

    void record(int[] cells, double totalMilliwatts, Pulse pulse) {
        for (int cell : cells) {
            restedAtNanos.put(cell, pulse.endNanos() + Clock.nanosOf(1000 * limits.restSeconds()));
        }
        recent.addLast(new Given(totalMilliwatts, pulse));
        recent.removeIf(given -> given.pulse.endNanos() <= pulse.endNanos() - windowNanos);
    }

    /** Over the window that ends now. */
    double averageMilliwatts(long nowNanos) {
        double millijoules = 0;
        for (Given given : recent) {
            long overlap = given.pulse.endNanos() - Math.max(given.pulse.startNanos(), nowNanos - windowNanos);
            millijoules += given.milliwatts * Math.max(0, overlap) / 1e9;
        }
        return millijoules / limits.averagingSeconds();
    }

    /** No window that reaches into a pulse starting now holds more past light than the window that ends now. */
    private double millijoulesLeft(long nowNanos) {
        return (limits.averageMilliwatts() - averageMilliwatts(nowNanos)) * limits.averagingSeconds();
    }

    /** A pulse that has to wait may as well wait for room to overrun, so that a slow gate does not end the run. */
    private double millijoulesWanted(Exposure exposure) {
        double millis = Math.min(limits.pulseMillis(), exposure.pulseMillis() + 3 * Guard.CLOSING_MILLIS);
        return Math.min(
                exposure.totalMilliwatts() * millis / 1000, limits.averageMilliwatts() * limits.averagingSeconds());
    }

    private static double millijoulesNeeded(Exposure exposure) {
        return exposure.totalMilliwatts() * (exposure.pulseMillis() + Guard.CLOSING_MILLIS) / 1000;
    }

    private static void within(String what, double value, double limit, String unit) {
        if (!(value > 0 && value <= limit * ROUNDING)) {
            throw new SafetyException(what + " would be " + plain(value) + " " + unit
                    + ", but must be above 0 and at most " + plain(limit) + " " + unit + ".");
        }
    }

    private static final class Given {
        final double milliwatts;
        final Pulse pulse;

        Given(double milliwatts, Pulse pulse) {
            this.milliwatts = milliwatts;
            this.pulse = pulse;
        }
    }
}
