package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Parallel;

/**
 * The sparse trials x cells matrix U, by trial and by cell. Integrating out an offset with a Gaussian prior removes a
 * share of the mean from U'U; that share is called the centring, and is 1 for a free offset.
 */
final class StimulusTable {
    private static final int BAND_COLUMNS = 96;

    final List<Stimulus> stimuli;
    final int cellCount;
    final int[][] trialsOf;
    final double[][] drivesOf;
    final double[] meanDrive;

    /** How often each distinct stimulus was given. */
    final Map<Stimulus, Integer> repeats = new LinkedHashMap<>();

    StimulusTable(List<Stimulus> stimuli, int cellCount) {
        this.stimuli = stimuli;
        this.cellCount = cellCount;
        int[] uses = new int[cellCount];
        for (Stimulus stimulus : stimuli) {
            repeats.merge(stimulus, 1, Integer::sum);
            for (int target = 0; target < stimulus.size(); target++) {
                uses[stimulus.cell(target)]++;
            }
        }
        trialsOf = new int[cellCount][];
        drivesOf = new double[cellCount][];
        for (int cell = 0; cell < cellCount; cell++) {
            trialsOf[cell] = new int[uses[cell]];
            drivesOf[cell] = new double[uses[cell]];
        }
        for (int trial = stimuli.size() - 1; trial >= 0; trial--) {
            Stimulus stimulus = stimuli.get(trial);
            for (int target = 0; target < stimulus.size(); target++) {
                int cell = stimulus.cell(target);
                uses[cell]--;
                trialsOf[cell][uses[cell]] = trial;
                drivesOf[cell][uses[cell]] = stimulus.drive(target);
            }
        }
        meanDrive = Vectors.of(cellCount, cell -> Vectors.sum(drivesOf[cell]) / Math.max(stimuli.size(), 1));
    }

    int trialCount() {
        return stimuli.size();
    }

    /** Taking this share of the mean from every row of a matrix centres its Gram matrix by {@code centring}. */
    static double rowShare(double centring) {
        return 1 - Math.sqrt(1 - centring);
    }

    /** U * byCell. */
    Matrix times(Matrix byCell) {
        Matrix byTrial = new Matrix(trialCount(), byCell.columns());
        double[][] rows = new double[cellCount][];
        for (int cell = 0; cell < cellCount; cell++) {
            rows[cell] = byCell.row(cell);
        }
        for (int trial = 0; trial < trialCount(); trial++) {
            byTrial.setRow(trial, stimuli.get(trial).combineRows(rows, byCell.columns()));
        }
        return byTrial;
    }

    /** U * byCell with its rows partly centred. */
    Matrix centredTimes(Matrix byCell, double centring) {
        return times(byCell).addToRows(-rowShare(centring), byCell.transposeTimes(meanDrive));
    }

    /** The partly centred U, transposed, times {@code byTrial}. */
    Matrix centredTransposeTimes(Matrix byTrial, double centring) {
        int width = byTrial.columns();
        double[] total = byTrial.transposeTimes(Vectors.filled(trialCount(), 1));
        Matrix byCell = new Matrix(cellCount, width);
        // Rows are copied out in bands that fit the cache; the JIT vectorises only loops whose arrays share one index.
        Parallel.forEach((width + BAND_COLUMNS - 1) / BAND_COLUMNS, band -> {
            int from = band * BAND_COLUMNS;
            int to = Math.min(from + BAND_COLUMNS, width);
            double[][] rows = new double[trialCount()][];
            for (int trial = 0; trial < rows.length; trial++) {
                rows[trial] = Arrays.copyOfRange(byTrial.data(), trial * width + from, trial * width + to);
            }
            double[] totals = Arrays.copyOfRange(total, from, to);
            for (int cell = 0; cell < cellCount; cell++) {
                double[] sum = Vectors.combination(rows, trialsOf[cell], drivesOf[cell], to - from);
                Vectors.addScaled(sum, -rowShare(centring) * meanDrive[cell], totals);
                System.arraycopy(sum, 0, byCell.data(), cell * width + from, sum.length);
            }
        });
        return byCell;
    }

    /** The partly centred U'U. */
    Matrix gram(double centring) {
        double removed = centring * trialCount();
        Matrix gram = Matrix.of(cellCount, cellCount, (row, column) -> -removed * meanDrive[row] * meanDrive[column]);
        stimuli.forEach(stimulus -> stimulus.addOuterProductTo(gram));
        return gram;
    }

    /** One diagonal entry of {@link #gram}. */
    double exposure(int cell, double centring) {
        double squares = Vectors.dot(drivesOf[cell], drivesOf[cell]);
        return Math.max(squares - centring * trialCount() * meanDrive[cell] * meanDrive[cell], 0);
    }

    /** One column of U' diag(weights) U, not centred. */
    double[] overlaps(int cell, double[] weights) {
        double[] sums = new double[cellCount];
        for (int use = 0; use < trialsOf[cell].length; use++) {
            Stimulus stimulus = stimuli.get(trialsOf[cell][use]);
            double weight = weights[trialsOf[cell][use]] * drivesOf[cell][use];
            for (int target = 0; target < stimulus.size(); target++) {
                sums[stimulus.cell(target)] += weight * stimulus.drive(target);
            }
        }
        return sums;
    }
}
