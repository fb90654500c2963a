package org.activestim.simulate.rig;

import java.util.Arrays;
import java.util.Random;

/** Scans a square image row by row into counts, with motion, shot noise and the light artefact. */
final class Detector {
    private static final float COUNTS_PER_PHOTON = 25;
    private static final float MOST_COUNTS = 65_535;
    private static final float ROUNDER = 1 << 23;

    /** Drawing a Gaussian for every pixel would cost more than the whole loop; each row takes a random stretch. */
    private static final int NOISE_POOL = 1 << 16;

    private final int side;
    private final Random random;
    private final float[] noisePool;
    private final float[] noise;
    private final float[] left;
    private final float[] right;
    private final float[] row;
    private float[] upper;
    private float[] lower;

    Detector(int sidePixels, Random random) {
        side = sidePixels;
        this.random = random;
        noisePool = new float[NOISE_POOL + side];
        for (int at = 0; at < noisePool.length; at++) {
            noisePool[at] = (float) (Math.sqrt(COUNTS_PER_PHOTON) * random.nextGaussian());
        }
        noise = new float[side];
        left = new float[side];
        right = new float[side];
        row = new float[side];
        upper = new float[side];
        lower = new float[side];
    }

    /** {@code floodOfRow} is in counts. The edge of the image stands in for what moves into view. */
    short[] scan(float[] image, double shiftXPixels, double shiftYPixels, float[] floodOfRow) {
        int across = (int) Math.floor(-shiftXPixels);
        int down = (int) Math.floor(-shiftYPixels);
        float rightShare = (float) (-shiftXPixels - across);
        float lowerShare = (float) (-shiftYPixels - down);
        short[] counts = new short[side * side];
        shiftRow(image, down, across, rightShare, lower);
        for (int y = 0; y < side; y++) {
            float[] spare = upper;
            upper = lower;
            lower = spare;
            shiftRow(image, y + down + 1, across, rightShare, lower);
            blend(upper, lower, lowerShare, row);
            System.arraycopy(noisePool, random.nextInt(NOISE_POOL), noise, 0, side);
            addNoise(row, floodOfRow[y], noise);
            store(row, counts, y * side);
        }
        return counts;
    }

    /** A cast to int would cost as much as all the rest, so the rounding is left to an addition. */
    private static void store(float[] values, short[] counts, int start) {
        for (int at = 0; at < values.length; at++) {
            values[at] = Math.max(0, Math.min(MOST_COUNTS, values[at])) + ROUNDER;
        }
        for (int at = 0; at < values.length; at++) {
            counts[start + at] = (short) Float.floatToRawIntBits(values[at]);
        }
    }

    private void shiftRow(float[] image, int y, int across, float rightShare, float[] into) {
        int start = Math.max(0, Math.min(side - 1, y)) * side;
        copyRow(image, start, across, left);
        copyRow(image, start, across + 1, right);
        blend(left, right, rightShare, into);
    }

    private void copyRow(float[] image, int start, int across, float[] into) {
        int from = Math.min(side, Math.max(0, -across));
        int to = Math.max(from, Math.min(side, side - across));
        Arrays.fill(into, 0, from, image[start]);
        if (to > from) {
            System.arraycopy(image, start + from + across, into, from, to - from);
        }
        Arrays.fill(into, to, side, image[start + side - 1]);
    }

    private static void blend(float[] first, float[] second, float secondShare, float[] into) {
        for (int at = 0; at < into.length; at++) {
            into[at] = first[at] + secondShare * (second[at] - first[at]);
        }
    }

    private static void addNoise(float[] values, float flood, float[] noise) {
        for (int at = 0; at < values.length; at++) {
            float mean = values[at] + flood;
            values[at] = mean + noise[at] * (float) Math.sqrt(mean);
        }
    }
}
