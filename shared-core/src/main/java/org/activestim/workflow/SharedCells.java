package org.activestim.workflow;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/** The cells that several inputs have in common. A number must mean the same cell in each. */
final class SharedCells {
    private static final double MOST_MOVEMENT_PIXELS = 5;
    private static final double MOST_MOVED_SHARE = 0.05;

    private SharedCells() {}

    /** Ascending ROI numbers; {@code names} are for messages. */
    static int[] of(List<Rois> inputs, List<String> names, Progress progress) {
        int[] everywhere = Arrays.stream(inputs.get(0).numbers())
                .filter(number -> inputs.stream().allMatch(rois -> rois.cellOf(number) >= 0))
                .toArray();
        int placed = IntStream.range(0, inputs.size())
                .filter(input -> inputs.get(input).asList().stream().anyMatch(Roi::hasPosition))
                .findFirst()
                .orElse(0);
        Set<Integer> moved = new TreeSet<>();
        for (int input = 0; input < inputs.size(); input++) {
            if (2 * everywhere.length < inputs.get(input).size()) {
                throw differentCells(names.get(0), names.get(Math.max(input, 1)));
            }
            Arrays.stream(moved(inputs.get(placed), names.get(placed), inputs.get(input), names.get(input)))
                    .forEach(moved::add);
        }
        int[] others = inputs.stream()
                .flatMapToInt(rois -> Arrays.stream(rois.numbers()))
                .filter(number -> Arrays.binarySearch(everywhere, number) < 0)
                .distinct()
                .sorted()
                .toArray();
        if (others.length > 0) {
            progress.warn("Left out, for not being a cell in every input: " + RunNotes.rois(others) + ".");
        }
        if (!moved.isEmpty()) {
            progress.warn("Left out, for not having the same position in every input: "
                    + RunNotes.rois(moved.stream().mapToInt(Integer::intValue).toArray()) + ".");
        }
        return Arrays.stream(everywhere)
                .filter(number -> !moved.contains(number))
                .toArray();
    }

    static int[] cellsOf(Rois rois, int[] numbers) {
        return Arrays.stream(numbers).map(rois::cellOf).toArray();
    }

    /** The ROIs that moved against the rest, though the whole field may have moved. More than a few are refused. */
    static int[] moved(Rois first, String firstName, Rois other, String otherName) {
        int[] numbers = first.asList().stream()
                .filter(Roi::hasPosition)
                .mapToInt(Roi::number)
                .filter(number -> other.cellOf(number) >= 0
                        && other.get(other.cellOf(number)).hasPosition())
                .toArray();
        if (numbers.length == 0) {
            return numbers;
        }
        Rois before = first.select(cellsOf(first, numbers));
        Rois after = other.select(cellsOf(other, numbers));
        double[] across = Vectors.of(
                numbers.length,
                cell -> after.get(cell).centreXPixels() - before.get(cell).centreXPixels());
        double[] down = Vectors.of(
                numbers.length,
                cell -> after.get(cell).centreYPixels() - before.get(cell).centreYPixels());
        double shiftX = Vectors.median(across);
        double shiftY = Vectors.median(down);
        int[] moved = IntStream.range(0, numbers.length)
                .filter(cell -> before.get(cell).plane() - before.get(0).plane()
                                != after.get(cell).plane() - after.get(0).plane()
                        || Math.hypot(across[cell] - shiftX, down[cell] - shiftY) > MOST_MOVEMENT_PIXELS)
                .map(cell -> numbers[cell])
                .toArray();
        if (moved.length > MOST_MOVED_SHARE * numbers.length) {
            throw differentCells(firstName, otherName);
        }
        return moved;
    }

    private static BadInputException differentCells(String one, String other) {
        return new BadInputException(one + " and " + other
                + " do not hold the same cells under the same ROI numbers. Run Suite2p once on all the movies"
                + " of this field of view, so that they share one segmentation.");
    }
}
