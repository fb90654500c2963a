package org.activestim.recording;

/** One segmented cell: its ROI number and, where known, its weighted pixels in its own plane's image. */
public final class Roi {
    private final int number;
    private final int plane;
    private final int[] pixelXs;
    private final int[] pixelYs;
    private final float[] weights;
    private final double centreXPixels;
    private final double centreYPixels;

    /** The centre is the weighted mean of the pixels; with no pixels the position is unknown. */
    public Roi(int number, int plane, int[] pixelXs, int[] pixelYs, float[] weights) {
        if (pixelXs.length != weights.length || pixelYs.length != weights.length) {
            throw new IllegalArgumentException("ROI " + number + " needs an x, a y and a weight for each pixel");
        }
        this.number = number;
        this.plane = plane;
        this.pixelXs = pixelXs.clone();
        this.pixelYs = pixelYs.clone();
        this.weights = weights.clone();
        centreXPixels = weightedMean(pixelXs, weights);
        centreYPixels = weightedMean(pixelYs, weights);
    }

    private Roi(int number, int plane, double centreXPixels, double centreYPixels) {
        this.number = number;
        this.plane = plane;
        pixelXs = new int[0];
        pixelYs = new int[0];
        weights = new float[0];
        this.centreXPixels = centreXPixels;
        this.centreYPixels = centreYPixels;
    }

    /** A cell known only by its centre, which is NaN when that is unknown too. */
    public static Roi at(int number, int plane, double centreXPixels, double centreYPixels) {
        return new Roi(number, plane, centreXPixels, centreYPixels);
    }

    /** The Suite2p ROI number, from 0. */
    public int number() {
        return number;
    }

    public int plane() {
        return plane;
    }

    public boolean hasPosition() {
        return Double.isFinite(centreXPixels) && Double.isFinite(centreYPixels);
    }

    public double centreXPixels() {
        return centreXPixels;
    }

    public double centreYPixels() {
        return centreYPixels;
    }

    /** Sideways distance between centres, whatever the planes; NaN when a position is unknown. */
    public double distancePixels(Roi other) {
        double across = centreXPixels - other.centreXPixels;
        double down = centreYPixels - other.centreYPixels;
        return Math.sqrt(across * across + down * down);
    }

    public int pixelCount() {
        return weights.length;
    }

    public int pixelX(int pixel) {
        return pixelXs[pixel];
    }

    public int pixelY(int pixel) {
        return pixelYs[pixel];
    }

    public float weight(int pixel) {
        return weights[pixel];
    }

    private static double weightedMean(int[] coordinates, float[] weights) {
        double sum = 0;
        double total = 0;
        for (int pixel = 0; pixel < weights.length; pixel++) {
            sum += (double) weights[pixel] * coordinates[pixel];
            total += weights[pixel];
        }
        return sum / total;
    }
}
