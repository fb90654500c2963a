package org.activestim.loop.safety;

import static org.activestim.loop.support.Checks.plain;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Guard;
import org.activestim.loop.Pulse;
import org.activestim.loop.SafetyException;
import org.activestim.loop.Train;
import org.activestim.task.Internal;

/**
 * The arithmetic of the five limits: what light has been given, and what may follow. It touches no device.
 *
 * <p>A pulse of power P and length t may start once P t + E &lt;= A w, where E is the energy given in the last w
 * seconds and A the limit on average power. For a train, t is the sum of its pulses, in this rule and under the limit
 * on pulse length. Each question costs one pass over the pulses of that window.
 */
@Internal
public final class DoseLedger {
    private static final double ROUNDING = 1 + 1e-9;
    /** A power control rounds its value to a step of its converter: one of 12 bits, at a tenth of its range. */
    private static final double READING_ROUNDING = 1.005;

    /** The least time for which the gate must read closed between the pulses of a train. */
    private static final double LEAST_GAP_MILLIS = 2;

    private final DoseLimits limits;
    private final long windowNanos;
    private final Deque<Pulse> recent = new ArrayDeque<>();
    private final Map<Integer, Long> restedAtNanos = new HashMap<>();
    private volatile GateDelay gateDelay = GateDelay.NONE;

    public DoseLedger(DoseLimits limits) {
        this.limits = limits;
        windowNanos = Clock.nanosOf(1000 * limits.averagingSeconds());
    }

    void allowFor(GateDelay measured) {
        gateDelay = measured;
    }

    public GateDelay gateDelay() {
        return gateDelay;
    }

    /** Refuses a dose that no amount of waiting would allow. Every test is written so that NaN fails it. */
    void requirePossible(Dose dose) {
        double sum = 0;
        for (double milliwatts : dose.cellMilliwatts) {
            within("Power per cell", milliwatts, limits.cellMilliwatts(), "mW");
            sum += milliwatts;
        }
        if (dose.isSham()) {
            requireFaint(dose.totalMilliwatts);
        } else {
            within("Total power", dose.totalMilliwatts, limits.totalMilliwatts(), "mW");
            within("The spots' power, which is part of the beam's,", sum, dose.totalMilliwatts * 1.001, "mW");
        }
        requireRoomToClose(dose.train);
        if (dose.totalMilliwatts > 0) {
            double millijoules = dose.totalMilliwatts * withMargin(dose.train) / 1000;
            within("Average power", millijoules / limits.averagingSeconds(), limits.averageMilliwatts(), "mW");
        }
    }

    public void requireRoomToClose(Train train) {
        String name = train.count == 1 ? "Pulse length" : "The light of " + train;
        within(name, train.litMillis(), limits.pulseMillis(), "ms");
        String gate = " The gate takes " + Math.round(gateDelay.openingMillis) + " ms to open and "
                + Math.round(gateDelay.closingMillis) + " ms to close: ";
        if (!(withMargin(train) <= limits.pulseMillis() * ROUNDING)) {
            throw new SafetyException(name + ", with " + plain(withMargin(train) - train.litMillis())
                    + " ms for closing the gate, would be " + plain(withMargin(train)) + " ms, over its limit of "
                    + plain(limits.pulseMillis()) + " ms." + gate + "shorten the pulse, or use a faster gate.");
        }
        double cycleMillis = gateDelay.heldMillis(train.pulseMillis) + gateDelay.closingMillis + LEAST_GAP_MILLIS;
        if (train.count > 1 && !(cycleMillis <= train.periodMillis)) {
            throw new SafetyException(
                    "The gate cannot keep up with " + train + "." + gate + "lower the rate, or use a faster gate.");
        }
    }

    /** Whether a beam is within the limits even if all of it falls on one cell. */
    boolean isFaint(double milliwatts) {
        return milliwatts >= 0
                && milliwatts <= Math.min(limits.cellMilliwatts(), mostMilliwatts(Train.single(limits.pulseMillis())));
    }

    public void requireFaint(double leakMilliwatts) {
        if (!isFaint(leakMilliwatts)) {
            throw new SafetyException("A sham opens the gate with the power down, but " + plain(leakMilliwatts)
                    + " mW still gets through then, which is more than one cell may get. Calibrate the power down to"
                    + " a darker setting, or do without shams.");
        }
    }

    /** Whether a dose keeps to the limits on power when its beam is this many times as strong. */
    boolean allowsPower(Dose dose, double factor) {
        double brightestSpot = Arrays.stream(dose.cellMilliwatts).max().orElse(0);
        return factor * brightestSpot <= limits.cellMilliwatts() * READING_ROUNDING
                && factor * dose.totalMilliwatts <= limits.totalMilliwatts() * READING_ROUNDING;
    }

    /** The strongest beam that this train can ever have. */
    public double mostMilliwatts(Train train) {
        double millijoules = limits.averageMilliwatts() * limits.averagingSeconds();
        return Math.min(limits.totalMilliwatts(), 1000 * millijoules / withMargin(train));
    }

    /** The first moment from {@code nowNanos} on at which every target has rested and the average has room. */
    public long earliestNanos(Dose dose, long nowNanos) {
        long earliest = restedNanos(dose, nowNanos);
        for (Pulse oldest : recent) {
            if (millijoulesLeft(earliest) * ROUNDING >= millijoulesWanted(dose)) {
                break;
            }
            earliest = Math.max(earliest, oldest.endNanos() + windowNanos);
        }
        return earliest;
    }

    /** The first moment from {@code nowNanos} on at which every target has rested. */
    public long restedNanos(Dose dose, long nowNanos) {
        long rested = nowNanos;
        for (int cell : dose.cells) {
            rested = Math.max(rested, restedAtNanos.getOrDefault(cell, nowNanos));
        }
        return rested;
    }

    /** How long the gate could stay open from now, at this power, without passing a limit. */
    long longestNanos(double milliwatts, long nowNanos) {
        double affordableMillis = milliwatts > 0 ? 1000 * millijoulesLeft(nowNanos) / milliwatts : limits.pulseMillis();
        return Clock.nanosOf(Math.min(limits.pulseMillis(), affordableMillis));
    }

    public void record(int[] cells, Pulse pulse) {
        for (int cell : cells) {
            restedAtNanos.put(cell, pulse.endNanos() + Clock.nanosOf(1000 * limits.restSeconds()));
        }
        recent.addLast(pulse);
        recent.removeIf(given -> given.endNanos() <= pulse.endNanos() - windowNanos);
    }

    /** Over the window that ends now. */
    public double averageMilliwatts(long nowNanos) {
        double millijoules = 0;
        for (Pulse given : recent) {
            long overlap = given.endNanos() - Math.max(given.startNanos(), nowNanos - windowNanos);
            millijoules += overlap > 0 ? given.millijoules() * overlap / (given.endNanos() - given.startNanos()) : 0;
        }
        return millijoules / limits.averagingSeconds();
    }

    /** No window that reaches into a pulse starting now holds more past light than the window that ends now. */
    private double millijoulesLeft(long nowNanos) {
        return (limits.averageMilliwatts() - averageMilliwatts(nowNanos)) * limits.averagingSeconds();
    }

    /** A pulse that has to wait may as well wait for room to overrun, so that a slow gate does not end the run. */
    private double millijoulesWanted(Dose dose) {
        double millis = Math.min(limits.pulseMillis(), withMargin(dose.train) + 2 * Guard.CLOSING_MILLIS);
        return Math.min(dose.totalMilliwatts * millis / 1000, limits.averageMilliwatts() * limits.averagingSeconds());
    }

    /** Any pulse may run over, so each has room of its own. */
    private double withMargin(Train train) {
        return train.count * (train.pulseMillis + gateDelay.marginMillis(train.pulseMillis));
    }

    private static void within(String what, double value, double limit, String unit) {
        if (!(value > 0 && value <= limit * ROUNDING)) {
            throw new SafetyException(what + " would be " + plain(value) + " " + unit
                    + ", but must be above 0 and at most " + plain(limit) + " " + unit + ".");
        }
    }
}
