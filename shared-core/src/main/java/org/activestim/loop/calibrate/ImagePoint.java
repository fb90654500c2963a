package org.activestim.loop.calibrate;

import java.util.Locale;

/** A place in the image. The centre of the top left pixel is (0, 0). */
public final class ImagePoint {
    private final double xPixels;
    private final double yPixels;

    public ImagePoint(double xPixels, double yPixels) {
        this.xPixels = xPixels;
        this.yPixels = yPixels;
    }

    public double xPixels() {
        return xPixels;
    }

    public double yPixels() {
        return yPixels;
    }

    public double distancePixels(ImagePoint other) {
        return Math.hypot(xPixels - other.xPixels, yPixels - other.yPixels);
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "(%.1f, %.1f)", xPixels, yPixels);
    }
}
