package org.activestim.holography;

import java.util.Arrays;

/** What to send to the devices for one pulse, and the light that it puts on each target. */
public final class Illumination {
    private final byte[] mask;
    private final double totalMilliwatts;
    private final double[] targetMilliwatts;
    private final double uniformity;

    Illumination(byte[] mask, double totalMilliwatts, double[] targetMilliwatts, double uniformity) {
        this.mask = mask;
        this.totalMilliwatts = totalMilliwatts;
        this.targetMilliwatts = targetMilliwatts;
        this.uniformity = uniformity;
    }

    /** Grey levels for the SLM: width x height bytes, row by row. The array is not copied; do not change it. */
    public byte[] mask() {
        return mask;
    }

    /**
     * The power to ask of {@link PowerCurve}. It counts the light that misses the targets too, so it bounds what enters
     * the tissue. Zero for a blank, whose mask is not "off": keep the gate closed.
     */
    public double totalMilliwatts() {
        return totalMilliwatts;
    }

    public int targetCount() {
        return targetMilliwatts.length;
    }

    /** At one target, in the order in which they were given; never more than was asked for. */
    public double milliwattsAt(int target) {
        return targetMilliwatts[target];
    }

    /** At the brightest target; zero for a blank. */
    public double peakMilliwatts() {
        return Arrays.stream(targetMilliwatts).max().orElse(0);
    }

    /** The share of the total that reaches the targets; zero for a blank. */
    public double efficiency() {
        return targetMilliwatts.length == 0
                ? 0
                : Arrays.stream(targetMilliwatts).sum() / totalMilliwatts;
    }

    /** See {@link Hologram#uniformity}. */
    public double uniformity() {
        return uniformity;
    }
}
