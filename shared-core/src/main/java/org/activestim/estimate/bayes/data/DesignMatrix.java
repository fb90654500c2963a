package org.activestim.estimate.bayes.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/** A sparse trials x senders matrix X, by trial and by sender: who was aimed at, or who fired. Immutable. */
@Internal
public final class DesignMatrix {
    private static final int BAND_COLUMNS = 96;

    public final int cellCount;
    public final int[][] cellsIn;
    public final double[][] valuesIn;
    public final int[][] trialsOf;
    public final double[][] valuesOf;

    private DesignMatrix(int[][] cellsIn, double[][] valuesIn, int[][] trialsOf, double[][] valuesOf) {
        cellCount = trialsOf.length;
        this.cellsIn = cellsIn;
        this.valuesIn = valuesIn;
        this.trialsOf = trialsOf;
        this.valuesOf = valuesOf;
    }

    public static DesignMatrix of(List<Stimulus> stimuli, int cellCount) {
        int[][] cells = new int[stimuli.size()][];
        double[][] drives = new double[stimuli.size()][];
        for (int trial = 0; trial < cells.length; trial++) {
            Stimulus stimulus = stimuli.get(trial);
            cells[trial] = new int[stimulus.size()];
            Arrays.setAll(cells[trial], stimulus::cell);
            drives[trial] = Vectors.of(stimulus.size(), stimulus::drive);
        }
        return byTrial(cells, drives, cellCount);
    }

    public static DesignMatrix byTrial(int[][] cellsIn, double[][] valuesIn, int cellCount) {
        int[][] trials = new int[cellCount][];
        double[][] values = new double[cellCount][];
        transpose(cellsIn, valuesIn, trials, values);
        return new DesignMatrix(cellsIn, valuesIn, trials, values);
    }

    public static DesignMatrix bySender(int[][] trialsOf, double[][] valuesOf, int trialCount) {
        int[][] cells = new int[trialCount][];
        double[][] values = new double[trialCount][];
        transpose(trialsOf, valuesOf, cells, values);
        return new DesignMatrix(cells, values, trialsOf, valuesOf);
    }

    private static void transpose(int[][] places, double[][] values, int[][] newPlaces, double[][] newValues) {
        int[] counts = new int[newPlaces.length];
        for (int[] line : places) {
            for (int place : line) {
                counts[place]++;
            }
        }
        Arrays.setAll(newPlaces, place -> new int[counts[place]]);
        Arrays.setAll(newValues, place -> new double[counts[place]]);
        for (int line = places.length - 1; line >= 0; line--) {
            for (int entry = 0; entry < places[line].length; entry++) {
                int place = places[line][entry];
                newPlaces[place][--counts[place]] = line;
                newValues[place][counts[place]] = values[line][entry];
            }
        }
    }

    public int trialCount() {
        return cellsIn.length;
    }

    double[] columnMeans() {
        return Vectors.of(cellCount, cell -> Vectors.sum(valuesOf[cell]) / Math.max(trialCount(), 1));
    }

    /** X * byCell. */
    public Matrix times(Matrix byCell) {
        return combine(cellsIn, valuesIn, byCell);
    }

    /** X' * byTrial. */
    public Matrix transposeTimes(Matrix byTrial) {
        return combine(trialsOf, valuesOf, byTrial);
    }

    /** Rows are copied out in bands that fit the cache; the JIT vectorises only loops whose arrays share one index. */
    private static Matrix combine(int[][] picks, double[][] factors, Matrix terms) {
        int width = terms.columns();
        double[] source = terms.data();
        Matrix result = new Matrix(picks.length, width);
        Parallel.forEach((width + BAND_COLUMNS - 1) / BAND_COLUMNS, band -> {
            int from = band * BAND_COLUMNS;
            int to = Math.min(from + BAND_COLUMNS, width);
            double[][] rows = new double[terms.rows()][];
            for (int row = 0; row < rows.length; row++) {
                rows[row] = Arrays.copyOfRange(source, row * width + from, row * width + to);
            }
            for (int line = 0; line < picks.length; line++) {
                double[] sum = Vectors.combination(rows, picks[line], factors[line], to - from);
                System.arraycopy(sum, 0, result.data(), line * width + from, sum.length);
            }
        });
        return result;
    }

    /** X'X. */
    Matrix gram() {
        Matrix gram = new Matrix(cellCount, cellCount);
        double[] sums = gram.data();
        for (int trial = 0; trial < cellsIn.length; trial++) {
            int[] cells = cellsIn[trial];
            double[] values = valuesIn[trial];
            for (int row = 0; row < cells.length; row++) {
                int start = cells[row] * cellCount;
                for (int column = 0; column < cells.length; column++) {
                    sums[start + cells[column]] += values[row] * values[column];
                }
            }
        }
        return gram;
    }

    /** The given rows, in full. */
    public Matrix rows(int[] trials) {
        Matrix rows = new Matrix(trials.length, cellCount);
        for (int row = 0; row < trials.length; row++) {
            for (int entry = 0; entry < cellsIn[trials[row]].length; entry++) {
                rows.set(row, cellsIn[trials[row]][entry], valuesIn[trials[row]][entry]);
            }
        }
        return rows;
    }

    /** The first trial with each distinct row. */
    int[] distinctTrials() {
        Set<List<Object>> known = new HashSet<>();
        return IntStream.range(0, trialCount())
                .filter(trial ->
                        known.add(Arrays.asList(IntBuffer.wrap(cellsIn[trial]), DoubleBuffer.wrap(valuesIn[trial]))))
                .toArray();
    }

    /** How many equal trials would give a sender's sum the skewness that its own give. */
    double effectiveUses(int cell) {
        double squares = 0;
        double cubes = Double.MIN_NORMAL;
        for (double value : valuesOf[cell]) {
            squares += value * value;
            cubes += Math.abs(value * value * value);
        }
        return squares * (squares / cubes) * (squares / cubes);
    }
}
