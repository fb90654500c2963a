package org.activestim.loop;

import static org.activestim.loop.support.Checks.plain;

import org.activestim.task.Internal;

/** The timing of one trial's light: equal pulses at a steady rate. A single pulse is a train of one. */
@Internal
public final class Train {
    public final int count;
    public final double pulseMillis;
    /** From one pulse's onset to the next. */
    public final double periodMillis;

    public Train(int count, double pulseMillis, double periodMillis) {
        if (count < 1) {
            throw new IllegalArgumentException("A train has at least one pulse");
        }
        this.count = count;
        this.pulseMillis = pulseMillis;
        this.periodMillis = periodMillis;
    }

    public static Train single(double pulseMillis) {
        return new Train(1, pulseMillis, pulseMillis);
    }

    /** The time with the light on, which is what the dose counts. */
    public double litMillis() {
        return count * pulseMillis;
    }

    /** From the first pulse's onset to the last one's end, which is what the frames see. */
    public double spanMillis() {
        return (count - 1) * periodMillis + pulseMillis;
    }

    @Override
    public String toString() {
        return count == 1
                ? "a pulse of " + plain(pulseMillis) + " ms"
                : count + " pulses of " + plain(pulseMillis) + " ms at " + plain(1000 / periodMillis) + " Hz";
    }
}
