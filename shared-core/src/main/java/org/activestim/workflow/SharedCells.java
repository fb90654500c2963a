package org.activestim.workflow;

import java.util.Arrays;
import java.util.List;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;

/** The cells that several inputs have in common. A number must mean the same cell in each. */
final class SharedCells {
    private static final double MOST_MOVEMENT_PIXELS = 5;
    private static final double MOST_MOVED_SHARE = 0.05;

    private SharedCells() {}

    /** Ascending ROI numbers; {@code names} are for messages. */
    static int[] of(List<Rois> inputs, List<String> names, Remarks remarks) {
        int[] shared = Arrays.stream(inputs.get(0).numbers())
                .filter(number -> inputs.stream().allMatch(rois -> rois.cellOf(number) >= 0))
                .toArray();
        for (int input = 0; input < inputs.size(); input++) {
            Rois rois = inputs.get(input);
            if (2 * shared.length < rois.size() || !inSamePlaces(inputs.get(0), rois, shared)) {
                throw new BadInputException(names.get(0) + " and " + names.get(Math.max(input, 1))
                        + " do not hold the same cells under the same ROI numbers. Run Suite2p once on all the movies"
                        + " of this field of view, so that they share one segmentation.");
            }
        }
        int[] others = inputs.stream()
                .flatMapToInt(rois -> Arrays.stream(rois.numbers()))
                .filter(number -> Arrays.binarySearch(shared, number) < 0)
                .distinct()
                .sorted()
                .toArray();
        if (others.length > 0) {
            remarks.warn("Left out, for not being a cell in every input: " + Remarks.rois(others) + ".");
        }
        return shared;
    }

    static int[] cellsOf(Rois rois, int[] numbers) {
        return Arrays.stream(numbers).map(rois::cellOf).toArray();
    }

    /** The whole field may have moved between recordings, but not its cells against one another. */
    private static boolean inSamePlaces(Rois first, Rois other, int[] shared) {
        if (!first.hasPositions() || !other.hasPositions()) {
            return true;
        }
        Rois before = first.select(cellsOf(first, shared));
        Rois after = other.select(cellsOf(other, shared));
        double[] across = Vectors.of(
                shared.length,
                cell -> after.get(cell).centreXPixels() - before.get(cell).centreXPixels());
        double[] down = Vectors.of(
                shared.length,
                cell -> after.get(cell).centreYPixels() - before.get(cell).centreYPixels());
        double shiftX = Vectors.median(across);
        double shiftY = Vectors.median(down);
        double[] moves = Vectors.of(shared.length, cell -> Math.hypot(across[cell] - shiftX, down[cell] - shiftY));
        return Arrays.stream(moves).filter(move -> move > MOST_MOVEMENT_PIXELS).count()
                <= MOST_MOVED_SHARE * shared.length;
    }
}
