package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;

/** Sorts pairs into rings of distance, in units of the usual gap between neighbours, so that each ring has a prior. */
final class Neighbourhoods {
    private static final double[] OUTER_GAPS = {1.1, 1.5, 2, 2.7, 3.6, 4.8, 6.5};

    /** The last ring holds far pairs, pairs across planes and pairs of unknown position. */
    static final int RINGS = OUTER_GAPS.length + 1;

    /** For each cell, the other cells inside the last ring, and the ring of each. */
    final int[][] near;

    final int[][] ringsOfNear;

    private final Rois rois;
    private final double squaredGap;

    Neighbourhoods(Rois rois) {
        this.rois = rois;
        squaredGap = rois.hasPositions() ? Vectors.median(Vectors.of(rois.size(), this::squaredDistanceToNearest)) : 0;
        near = new int[rois.size()][];
        ringsOfNear = new int[rois.size()][];
        for (int cell = 0; cell < near.length; cell++) {
            int sender = cell;
            near[cell] = IntStream.range(0, squaredGap > 0 ? near.length : 0)
                    .filter(responder -> responder != sender && ring(responder, sender) < RINGS - 1)
                    .toArray();
            ringsOfNear[cell] = Arrays.stream(near[cell])
                    .map(responder -> ring(responder, sender))
                    .toArray();
        }
    }

    boolean isEmpty() {
        return Arrays.stream(near).allMatch(cells -> cells.length == 0);
    }

    int ring(int responder, int sender) {
        int ring = RINGS - 1;
        if (squaredGap > 0) {
            double gaps = squaredDistance(responder, sender) / squaredGap;
            while (ring > 0 && gaps < OUTER_GAPS[ring - 1] * OUTER_GAPS[ring - 1]) {
                ring--;
            }
        }
        return ring;
    }

    private double squaredDistanceToNearest(int cell) {
        double least = Double.POSITIVE_INFINITY;
        for (int other = 0; other < rois.size(); other++) {
            least = other == cell ? least : Math.min(least, squaredDistance(cell, other));
        }
        return least;
    }

    private double squaredDistance(int first, int second) {
        Roi one = rois.get(first);
        Roi other = rois.get(second);
        double across = one.centreXPixels() - other.centreXPixels();
        double down = one.centreYPixels() - other.centreYPixels();
        return one.plane() == other.plane() ? across * across + down * down : Double.POSITIVE_INFINITY;
    }
}
