package org.activestim.formats.stimlog;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;

/** Finds the cells that a spot of light at a position falls on. */
final class NearbyCells {
    /** As far as the lab that published the method looks. Larger cells are matched across their own width. */
    private static final double USUAL_RADIUS_PIXELS = 10;
    /** A spot this close to the centre of an ROI was aimed at it, even if that is not a cell. */
    private static final double AIMED_PIXELS = 1.5;

    final double radiusPixels;

    private final Segmentation segmentation;
    private final boolean takesAll;
    private final BitSet flatCells;
    private final Roi[] leftToRight;
    private final double[] xs;

    /** With a radius every cell within it is taken, and without one the nearest that has a trace. */
    NearbyCells(Segmentation segmentation, OptionalDouble radius, BitSet flatCells) {
        this.flatCells = flatCells;
        this.segmentation = segmentation;
        takesAll = radius.isPresent();
        double meanArea = segmentation.cells().asList().stream()
                .mapToInt(Roi::pixelCount)
                .average()
                .orElse(0);
        radiusPixels = radius.orElse(Math.max(USUAL_RADIUS_PIXELS, Math.ceil(Math.sqrt(meanArea / Math.PI))));
        leftToRight = Stream.concat(segmentation.cells().asList().stream(), segmentation.others().asList().stream())
                .filter(Roi::hasPosition)
                .sorted(Comparator.comparingDouble(Roi::centreXPixels))
                .toArray(Roi[]::new);
        xs = Arrays.stream(leftToRight).mapToDouble(Roi::centreXPixels).toArray();
    }

    /** Suite2p leaves a flat trace for an ROI whose every pixel lies in another. */
    static BitSet flatCellsOf(Recording recording) {
        BitSet flat = new BitSet();
        for (int cell = 0; cell < recording.cellCount(); cell++) {
            float[] trace = recording.fluorescence(cell);
            flat.set(
                    cell,
                    IntStream.range(1, trace.length).noneMatch(frame -> Math.abs(trace[frame] - trace[frame - 1]) > 0));
        }
        return flat.cardinality() == recording.cellCount() ? new BitSet() : flat;
    }

    /** The distance to the nearest cell of any plane that would be matched; the radius where there is none. */
    double missPixels(double[] place) {
        Roi spot = Roi.at(0, 0, place[0], place[1]);
        return Arrays.stream(at(place, LoggedTargets.ANY_PLANE))
                .mapToDouble(cell -> segmentation.cells().get(cell).distancePixels(spot))
                .reduce(radiusPixels, Math::min);
    }

    /** {@code place} is x and y. */
    int[] at(double[] place, int plane) {
        double x = place[0];
        double y = place[1];
        int found = Arrays.binarySearch(xs, Math.nextDown(x - radiusPixels));
        IntStream.Builder all = IntStream.builder();
        int nearest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int at = found < 0 ? -found - 1 : found; at < xs.length && xs[at] <= x + radiusPixels; at++) {
            Roi roi = leftToRight[at];
            double down = roi.centreYPixels() - y;
            double distance = Math.sqrt((xs[at] - x) * (xs[at] - x) + down * down);
            if (distance <= radiusPixels && (plane == LoggedTargets.ANY_PLANE || plane == roi.plane())) {
                int cell = segmentation.cellOf(roi.number());
                if (cell >= 0) {
                    all.add(cell);
                }
                // A cell wins over another ROI that lies just as close.
                boolean isTraced = cell >= 0 && !flatCells.get(cell);
                double score = isTraced ? distance : distance + AIMED_PIXELS;
                if (score < least && (cell >= 0 || distance <= AIMED_PIXELS)) {
                    least = score;
                    nearest = cell;
                }
            }
        }
        if (takesAll) {
            return all.build().toArray();
        }
        return nearest < 0 ? new int[0] : new int[] {nearest};
    }
}
