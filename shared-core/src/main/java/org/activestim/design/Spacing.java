package org.activestim.design;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;

/** Which cells are too close to share a group. Planes are ignored, since a spot is longest in depth. */
final class Spacing {
    private static final int[] NONE = new int[0];

    private final int[][] tooClose;

    Spacing(Rois rois, double leastPixels) {
        if (leastPixels > 0 && !rois.hasPositions()) {
            throw new BadInputException("A least spacing needs the cells' positions, which this input does not hold."
                    + " Give the Suite2p folder too, or set the spacing to 0.");
        }
        tooClose = new int[rois.size()][];
        for (int cell = 0; cell < tooClose.length; cell++) {
            tooClose[cell] = leastPixels > 0 ? within(leastPixels, cell, rois) : NONE;
        }
    }

    int[] tooCloseTo(int cell) {
        return tooClose[cell];
    }

    boolean allows(Stimulus group) {
        for (int target = 0; target < group.size(); target++) {
            for (int neighbour : tooClose[group.cell(target)]) {
                if (group.driveOf(neighbour) > 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The size of a large well-spaced group among these cells, found by taking the least crowded first. */
    int largestGroupAmong(int[] cells) {
        Integer[] order = IntStream.of(cells)
                .boxed()
                .sorted(Comparator.comparingInt(cell -> tooClose[cell].length))
                .toArray(Integer[]::new);
        boolean[] crowdedOut = new boolean[tooClose.length];
        int size = 0;
        for (int cell : order) {
            if (!crowdedOut[cell]) {
                size++;
                for (int neighbour : tooClose[cell]) {
                    crowdedOut[neighbour] = true;
                }
            }
        }
        return size;
    }

    private static int[] within(double pixels, int cell, Rois rois) {
        return IntStream.range(0, rois.size())
                .filter(other -> other != cell && rois.get(cell).distancePixels(rois.get(other)) < pixels)
                .toArray();
    }
}
