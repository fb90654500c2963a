package org.activestim.holography;

import org.activestim.linalg.Vectors;

/** A phase mask, and where an ideal, evenly lit panel that shows it sends the light. */
public final class Hologram {
    private final byte[] phase;
    private final double[] shares;
    private final double uniformity;

    Hologram(byte[] phase, double[] shares, double[] wantedPowers) {
        this.phase = phase;
        this.shares = shares;
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int spot = 0; spot < shares.length; spot++) {
            double excitation = Math.pow(shares[spot] / wantedPowers[spot], 2);
            least = Math.min(least, excitation);
            most = Math.max(most, excitation);
        }
        uniformity = shares.length == 0 ? 1 : 2 * least / Math.max(most + least, Double.MIN_NORMAL);
    }

    /** Width x height bytes, row by row, where 256 is 2 pi. The array is not copied. */
    public byte[] phase() {
        return phase;
    }

    /** The fraction of all the light that reaches one spot. */
    public double share(int spot) {
        return shares[spot];
    }

    /** The fraction of all the light that reaches any spot. */
    public double efficiency() {
        return Vectors.sum(shares);
    }

    /** 1 - (max - min) / (max + min) of the spots' squared intensities, each relative to what was asked for. */
    public double uniformity() {
        return uniformity;
    }
}
