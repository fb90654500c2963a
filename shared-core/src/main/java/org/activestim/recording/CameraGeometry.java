package org.activestim.recording;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything that decides where a point of the sample lands in a frame. A calibration holds for exactly one. */
public final class CameraGeometry {
    private final int widthPixels;
    private final int heightPixels;
    private final int leftPixels;
    private final int topPixels;
    private final int binning;
    private final String zoom;

    /** The camera ROI, its binning, and any text that changes whenever the magnification does. */
    public CameraGeometry(int widthPixels, int heightPixels, int leftPixels, int topPixels, int binning, String zoom) {
        if (widthPixels < 1 || heightPixels < 1 || binning < 1) {
            throw new IllegalArgumentException("A frame's width, height and binning are at least 1");
        }
        this.widthPixels = widthPixels;
        this.heightPixels = heightPixels;
        this.leftPixels = leftPixels;
        this.topPixels = topPixels;
        this.binning = binning;
        this.zoom = zoom;
    }

    /** The whole sensor, unbinned, at zoom 1. */
    public static CameraGeometry of(int widthPixels, int heightPixels) {
        return new CameraGeometry(widthPixels, heightPixels, 0, 0, 1, "1");
    }

    public int widthPixels() {
        return widthPixels;
    }

    public int heightPixels() {
        return heightPixels;
    }

    public int leftPixels() {
        return leftPixels;
    }

    public int topPixels() {
        return topPixels;
    }

    public int binning() {
        return binning;
    }

    public String zoom() {
        return zoom;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CameraGeometry && toString().equals(other.toString());
    }

    @Override
    public int hashCode() {
        return Objects.hash(widthPixels, heightPixels, leftPixels, topPixels, binning, zoom);
    }

    /** Every field, in words fit for a message. */
    @Override
    public String toString() {
        return widthPixels + " x " + heightPixels + " pixels at (" + leftPixels + ", " + topPixels + "), binning "
                + binning + ", zoom " + zoom;
    }
}
