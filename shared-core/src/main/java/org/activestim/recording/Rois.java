package org.activestim.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cells of an experiment in ascending ROI number. Everywhere else, "cell" means an index into this list. */
public final class Rois {
    private final List<Roi> rois;
    private final int[] numbers;

    public Rois(List<Roi> rois) {
        this.rois = Collections.unmodifiableList(new ArrayList<>(rois));
        numbers = rois.stream().mapToInt(Roi::number).toArray();
        for (int cell = 1; cell < numbers.length; cell++) {
            if (numbers[cell] <= numbers[cell - 1]) {
                throw new IllegalArgumentException("ROI numbers must ascend: " + numbers[cell] + " is out of place");
            }
        }
    }

    /** Cells with these numbers and no position. */
    public static Rois withNumbers(int[] numbers) {
        return new Rois(Arrays.stream(numbers)
                .mapToObj(number -> Roi.at(number, 0, Double.NaN, Double.NaN))
                .collect(Collectors.toList()));
    }

    /** Cells numbered from 0, with no position. */
    public static Rois numbered(int count) {
        return withNumbers(IntStream.range(0, count).toArray());
    }

    public int size() {
        return numbers.length;
    }

    public Roi get(int cell) {
        return rois.get(cell);
    }

    public List<Roi> asList() {
        return rois;
    }

    public int[] numbers() {
        return numbers.clone();
    }

    /** The cell with this ROI number, or -1. */
    public int cellOf(int roiNumber) {
        return Math.max(Arrays.binarySearch(numbers, roiNumber), -1);
    }

    /** Whether every cell's centre is known. */
    public boolean hasPositions() {
        return !rois.isEmpty() && rois.stream().allMatch(Roi::hasPosition);
    }

    /** The given cells, which must ascend. */
    public Rois select(int[] cells) {
        return new Rois(Arrays.stream(cells).mapToObj(rois::get).collect(Collectors.toList()));
    }
}
