package org.activestim.recording;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** The image that ROI positions refer to. Every plane has the same size. */
public final class FieldOfView {
    /** For cells that came without an image. */
    public static final FieldOfView UNKNOWN = of(0, 0);

    private final int widthPixels;
    private final int heightPixels;
    private final double micronsPerPixel;
    private final Map<Integer, float[]> meanImageOfPlane;
    private final Map<Integer, double[]> shiftOfPlane;

    private FieldOfView(
            int width,
            int height,
            double micronsPerPixel,
            Map<Integer, float[]> meanImageOfPlane,
            Map<Integer, double[]> shiftOfPlane) {
        this.shiftOfPlane = shiftOfPlane;
        this.widthPixels = width;
        this.heightPixels = height;
        this.micronsPerPixel = micronsPerPixel;
        this.meanImageOfPlane = meanImageOfPlane;
    }

    public static FieldOfView of(int widthPixels, int heightPixels) {
        return new FieldOfView(widthPixels, heightPixels, Double.NaN, Collections.emptyMap(), Collections.emptyMap());
    }

    /** With one plane's mean image, row after row. */
    public FieldOfView withMeanImage(int plane, float[] pixels) {
        if (pixels.length != (long) widthPixels * heightPixels) {
            throw new IllegalArgumentException("The mean image must have the size of the field");
        }
        Map<Integer, float[]> images = new HashMap<>(meanImageOfPlane);
        images.put(plane, pixels.clone());
        return new FieldOfView(widthPixels, heightPixels, micronsPerPixel, images, shiftOfPlane);
    }

    /** A scale that is not positive means unknown. */
    public FieldOfView withMicronsPerPixel(double scale) {
        return new FieldOfView(widthPixels, heightPixels, scale, meanImageOfPlane, shiftOfPlane);
    }

    /** What lies at (x, y) in this plane's registered image usually lay this far right and down of that in the raw one. */
    public FieldOfView withRegistrationShift(int plane, double xPixels, double yPixels) {
        Map<Integer, double[]> shifts = new HashMap<>(shiftOfPlane);
        shifts.put(plane, new double[] {xPixels, yPixels});
        return new FieldOfView(widthPixels, heightPixels, micronsPerPixel, meanImageOfPlane, shifts);
    }

    /** Its x and y; zeros when unknown. */
    public double[] registrationShiftPixels(int plane) {
        return shiftOfPlane.getOrDefault(plane, new double[2]).clone();
    }

    public boolean hasSize() {
        return widthPixels > 0 && heightPixels > 0;
    }

    /** Zero when unknown. */
    public int widthPixels() {
        return widthPixels;
    }

    /** Zero when unknown. */
    public int heightPixels() {
        return heightPixels;
    }

    public OptionalDouble micronsPerPixel() {
        return micronsPerPixel > 0 ? OptionalDouble.of(micronsPerPixel) : OptionalDouble.empty();
    }

    /** A copy of the plane's mean image, row after row. */
    public Optional<float[]> meanImage(int plane) {
        return Optional.ofNullable(meanImageOfPlane.get(plane)).map(float[]::clone);
    }

    /** The value of the key pixelsize, which may be left out. */
    @Internal
    public static @Nullable Double checkedScale(@Nullable Double micronsPerPixel) {
        if (micronsPerPixel != null && !(micronsPerPixel > 0 && Double.isFinite(micronsPerPixel))) {
            throw new BadInputException("pixelsize is " + micronsPerPixel + ": give the microns that one pixel spans.");
        }
        return micronsPerPixel;
    }
}
