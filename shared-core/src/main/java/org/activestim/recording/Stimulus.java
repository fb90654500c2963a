package org.activestim.recording;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** One group: the cells that are lit, as indices into {@link Rois}, each with a drive in (0, 1]. */
public final class Stimulus {
    /** A trial with no target. */
    public static final Stimulus BLANK = new Stimulus(new int[0], new double[0]);

    private final int[] cells;
    private final double[] drives;

    private Stimulus(int[] cells, double[] drives) {
        for (double drive : drives) {
            if (!(drive > 0 && drive <= 1)) {
                throw new IllegalArgumentException("A drive lies between 0 and 1, not at " + drive);
            }
        }
        this.cells = cells;
        this.drives = drives;
    }

    /** These cells at full drive. */
    public static Stimulus of(int... cells) {
        int[] ordered = Arrays.stream(cells).sorted().distinct().toArray();
        return new Stimulus(ordered, Vectors.filled(ordered.length, 1));
    }

    /** From one drive for every cell; zeros are not targets. */
    public static Stimulus fromDrives(double[] driveOfEachCell) {
        int[] cells = Indices.where(driveOfEachCell.length, cell -> driveOfEachCell[cell] != 0);
        return new Stimulus(cells, Vectors.of(cells.length, target -> driveOfEachCell[cells[target]]));
    }

    /** From the drive of each target, by cell; zeros are not targets. */
    public static Stimulus fromTargets(Map<Integer, Double> driveOfTarget) {
        int[] cells = driveOfTarget.entrySet().stream()
                .filter(target -> target.getValue() != 0)
                .mapToInt(Map.Entry::getKey)
                .sorted()
                .toArray();
        return new Stimulus(cells, Vectors.of(cells.length, target -> driveOfTarget.getOrDefault(cells[target], 0.0)));
    }

    /** The number of targets. */
    public int size() {
        return cells.length;
    }

    public boolean isBlank() {
        return cells.length == 0;
    }

    /** The cell of one target; targets are in ascending order of cell. */
    public int cell(int target) {
        return cells[target];
    }

    /** The cells of all targets, ascending. */
    @Internal
    public IntStream cells() {
        return Arrays.stream(cells);
    }

    /** The cells that any of these groups light, ascending. */
    @Internal
    public static IntStream cellsOf(Collection<Stimulus> groups) {
        return groups.stream().flatMapToInt(Stimulus::cells).distinct().sorted();
    }

    /** For each cell, the number of these groups that light it. */
    @Internal
    public static int[] usesOfEachCell(Collection<Stimulus> groups, int cellCount) {
        int[] uses = new int[cellCount];
        groups.forEach(group -> group.cells().forEach(cell -> uses[cell]++));
        return uses;
    }

    public double drive(int target) {
        return drives[target];
    }

    /** Zero for a cell that is not a target. */
    public double driveOf(int cell) {
        int target = Arrays.binarySearch(cells, cell);
        return target < 0 ? 0 : drives[target];
    }

    public double totalDrive() {
        return Vectors.sum(drives);
    }

    /** With each drive times {@code factor}, rounded so that equal powers from two scales give the very same group. */
    @Internal
    public Stimulus scaled(double factor) {
        return new Stimulus(
                cells, Vectors.of(cells.length, target -> Math.max(1, Math.rint(1e9 * factor * drives[target])) / 1e9));
    }

    public double[] toDrives(int cellCount) {
        double[] dense = new double[cellCount];
        for (int target = 0; target < cells.length; target++) {
            dense[cells[target]] = drives[target];
        }
        return dense;
    }

    /** u' * matrix, for a matrix with one row for each cell. */
    public double[] combineRows(Matrix matrix) {
        double[] sum = new double[matrix.columns()];
        for (int target = 0; target < cells.length; target++) {
            matrix.addRowTo(sum, cells[target], drives[target]);
        }
        return sum;
    }

    /** The same for rows that are arrays of {@code length}, which is quicker when they serve many stimuli. */
    public double[] combineRows(double[][] rows, int length) {
        return Vectors.combination(rows, cells, drives, length);
    }

    /** gram += u u'. */
    public void addOuterProductTo(Matrix gram) {
        for (int row = 0; row < cells.length; row++) {
            for (int column = 0; column < cells.length; column++) {
                gram.add(cells[row], cells[column], drives[row] * drives[column]);
            }
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Stimulus
                && Arrays.equals(cells, ((Stimulus) other).cells)
                && Arrays.equals(drives, ((Stimulus) other).drives);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(cells) + Arrays.hashCode(drives);
    }

    @Override
    public String toString() {
        return "cells " + Arrays.toString(cells) + " at " + Arrays.toString(drives);
    }
}
