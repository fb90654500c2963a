package org.activestim.formats.suite2p;

import java.util.Arrays;
import org.activestim.formats.Limits;
import org.activestim.formats.saved.SavedValue;
import org.activestim.recording.Roi;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;

/** One entry of stat.npy. Any key may be missing, as it is for merged and hand-drawn ROIs. */
final class Outline {
    /** For traces that came without a stat.npy. */
    static final Outline UNKNOWN = new Outline();

    final int[] xs;
    final int[] ys;
    /** The plane within a combined view, or -1. */
    final int tile;
    /** The ROIs that this was merged from. */
    final int[] parents;
    /** The ROI that this was merged into; zero or less for none. */
    final int child;

    /** NaN when absent. */
    final double radiusPixels;

    /** Whether it was drawn in Suite2p's window. */
    final boolean isDrawn;

    private final float[] weights;
    private final double[] medianYx;

    private Outline() {
        xs = ys = parents = new int[0];
        weights = new float[0];
        medianYx = new double[0];
        tile = child = -1;
        isDrawn = false;
        radiusPixels = Double.NaN;
    }

    Outline(SavedValue entry, PlaneStore store, int index) {
        xs = integers(entry, "xpix");
        ys = integers(entry, "ypix");
        double[] lam = numbers(entry, "lam");
        medianYx = xs.length == 0 ? numbers(entry, "med") : new double[0];
        int side = Limits.IMAGE_SIDE.most();
        if (xs.length != ys.length
                || (lam.length != xs.length && lam.length > 0)
                || Arrays.stream(xs).anyMatch(x -> x < -side || x > side)
                || Arrays.stream(ys).anyMatch(y -> y < -side || y > side)) {
            throw BadInputException.in(
                    store.location(),
                    "in " + store.nameOf(PlaneStore.STAT) + ", xpix, ypix and lam of ROI " + index
                            + " do not describe pixels of an image. Use the file as Suite2p wrote it.");
        }
        Heap.require("Reading " + store.location(), 40.0 * xs.length);
        boolean usable = Arrays.stream(lam).allMatch(weight -> Float.isFinite((float) weight))
                && Arrays.stream(lam).sum() > 0;
        weights = new float[xs.length];
        for (int pixel = 0; pixel < weights.length; pixel++) {
            weights[pixel] = usable ? (float) lam[pixel] : 1;
        }
        tile = first(integers(entry, "iplane"));
        radiusPixels = Arrays.stream(numbers(entry, "radius")).findFirst().orElse(Double.NaN);
        parents = integers(entry, "imerge");
        isDrawn = first(integers(entry, "manual")) > 0;
        child = first(integers(entry, "inmerge"));
    }

    /** {@code left} and {@code top} are the corner of its plane in the image that the pixels refer to. */
    Roi toRoi(int number, int plane, int left, int top) {
        if (xs.length == 0) {
            return medianYx.length == 2
                    ? Roi.at(number, plane, medianYx[1] - left, medianYx[0] - top)
                    : Roi.at(number, plane, Double.NaN, Double.NaN);
        }
        return new Roi(
                number,
                plane,
                Arrays.stream(xs).map(x -> x - left).toArray(),
                Arrays.stream(ys).map(y -> y - top).toArray(),
                weights);
    }

    private static double[] numbers(SavedValue entry, String key) {
        return entry.field(key).map(SavedValue::numbers).orElse(new double[0]);
    }

    private static int[] integers(SavedValue entry, String key) {
        return Arrays.stream(numbers(entry, key))
                .mapToInt(value -> (int) Math.round(value))
                .toArray();
    }

    private static int first(int[] values) {
        return values.length == 0 ? -1 : values[0];
    }
}
