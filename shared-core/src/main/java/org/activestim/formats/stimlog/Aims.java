package org.activestim.formats.stimlog;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.activestim.task.Internal;

/** The distinct places that a log aims at, in the image of the cells, for drawing. */
@Internal
public final class Aims {
    private static final int MOST_PLACES = 5000;

    private final Set<List<Double>> hits = new LinkedHashSet<>();
    private final Set<List<Double>> misses = new LinkedHashSet<>();

    void add(double xPixels, double yPixels, boolean hitsCell) {
        Set<List<Double>> places = hitsCell ? hits : misses;
        if (places.size() < MOST_PLACES && Double.isFinite(xPixels + yPixels)) {
            places.add(Arrays.asList(xPixels, yPixels));
        }
    }

    /** The x and y of each logged position that fell on a cell. */
    public double[][] hits() {
        return asArrays(hits);
    }

    /** The same for positions that fell on none, and for logged ROIs that are not cells. */
    public double[][] misses() {
        return asArrays(misses);
    }

    private static double[][] asArrays(Set<List<Double>> places) {
        return places.stream()
                .map(place -> new double[] {place.get(0), place.get(1)})
                .toArray(double[][]::new);
    }
}
