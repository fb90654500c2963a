package org.activestim.estimate;

import java.util.Arrays;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Heap;

/**
 * The squared error of z = H u + offset, reduced to sums. Weights are H transposed, with a row only for each sender:
 * a cell that was ever a target. Missing responses are gaps that a solver fills; filled with its own predictions, they
 * add nothing to the error or its gradient.
 *
 * <p>The sums are U'U and U'Z, the normal equations. They take O(trials x group size x cells).
 */
final class NormalEquations {
    private static final int MATRICES_IN_USE = 16;

    private final Trials trials;
    private final boolean fitsOffset;
    private final int[] senders;
    private final int[] rowOfCell;
    private final int[][] gapTrials;
    private final boolean[] directSeen;
    private final double[] meanDrive;
    private final Matrix gram;
    private final Matrix observedCross;
    private final double[] observedSum;

    NormalEquations(Trials trials, boolean fitsOffset) {
        this.trials = trials;
        this.fitsOffset = fitsOffset;
        int cells = trials.cellCount();
        senders = Stimulus.cellsOf(trials.stimuli()).toArray();
        rowOfCell = Indices.of(cells, cell -> Math.max(-1, Arrays.binarySearch(senders, cell)));
        gapTrials = new int[cells][];
        Arrays.setAll(
                gapTrials,
                cell -> Indices.where(
                        trials.count(),
                        trial -> !Double.isFinite(trials.responses().get(trial, cell))));
        directSeen = new boolean[cells];
        meanDrive = new double[senders.length];
        gram = new Matrix(senders.length, senders.length);
        observedCross = new Matrix(senders.length, cells);
        observedSum = new double[cells];
        for (int trial = 0; trial < trials.count(); trial++) {
            accumulate(trials.stimuli().get(trial), trials.responses().row(trial));
        }
        if (fitsOffset) {
            gram.addOuterProduct(-1, meanDrive, Vectors.of(senders.length, row -> meanDrive[row] * trials.count()));
        }
    }

    /** Refuses a fit that cannot fit in memory; {@code models} is how many are held at once. */
    static void requireMemory(Trials trials, int models) {
        double cells = trials.cellCount();
        double senders = (double) Stimulus.cellsOf(trials.stimuli()).count();
        double numbers =
                (MATRICES_IN_USE / 2.0 * (models + 1) * senders + 2 * cells + models * (double) trials.count()) * cells;
        Heap.require("Fitting " + trials.cellCount() + " cells", Double.BYTES * numbers);
    }

    /** The cell of each row of the weights. */
    int[] senders() {
        return senders;
    }

    int cellCount() {
        return rowOfCell.length;
    }

    /** U'U over the senders, centred when an offset is fitted. */
    Matrix gram() {
        return gram;
    }

    /** For each cell, a zero for each of its missing responses. */
    double[][] emptyGaps() {
        return Arrays.stream(gapTrials).map(gaps -> new double[gaps.length]).toArray(double[][]::new);
    }

    /** The sums of the responses with their gaps filled. */
    Sums sums(double[][] filled) {
        return withGaps(observedCross.copy(), observedSum.clone(), filled);
    }

    /** The same with every observed response taken as zero. */
    Sums sumsOfGapsAlone(double[][] filled) {
        return withGaps(new Matrix(senders.length, cellCount()), new double[cellCount()], filled);
    }

    /** The offset that goes best with these weights. */
    double[] offset(Matrix weights, Sums sums) {
        double[] offset = new double[cellCount()];
        if (fitsOffset && trials.count() > 0) {
            Vectors.addScaled(offset, 1.0 / trials.count(), sums.total);
            Vectors.addScaled(offset, -1, weights.transposeTimes(meanDrive));
        }
        return offset;
    }

    double[][] predictGaps(Matrix weights, Sums sums) {
        double[] offset = offset(weights, sums);
        double[][] predicted = emptyGaps();
        for (int cell = 0; cell < predicted.length; cell++) {
            double[] incoming = predicted[cell].length == 0 ? predicted[cell] : weights.column(cell);
            for (int gap = 0; gap < predicted[cell].length; gap++) {
                Stimulus stimulus = trials.stimuli().get(gapTrials[cell][gap]);
                double response = offset[cell];
                for (int target = 0; target < stimulus.size(); target++) {
                    response += stimulus.drive(target) * incoming[rowOfCell[stimulus.cell(target)]];
                }
                predicted[cell][gap] = response;
            }
        }
        return predicted;
    }

    /** Responder x stimulated, with zeros for the cells that were never targets. */
    Matrix expand(Matrix weights) {
        return Matrix.of(
                cellCount(),
                cellCount(),
                (responder, cell) -> rowOfCell[cell] < 0 ? 0 : weights.get(rowOfCell[cell], responder));
    }

    /** A direct response that was never seen is reported as zero. */
    Connectivity connectivity(Matrix weights, Sums sums) {
        Matrix effects = expand(weights);
        for (int cell : senders) {
            if (!directSeen[cell]) {
                effects.set(cell, cell, 0);
            }
        }
        return new Connectivity(trials.rois(), effects, null, offset(weights, sums));
    }

    private void accumulate(Stimulus stimulus, double[] responses) {
        for (int target = 0; target < stimulus.size(); target++) {
            directSeen[stimulus.cell(target)] |= Double.isFinite(responses[stimulus.cell(target)]);
        }
        Arrays.setAll(responses, cell -> Double.isFinite(responses[cell]) ? responses[cell] : 0);
        Vectors.addScaled(observedSum, 1, responses);
        double[] cross = observedCross.data();
        for (int target = 0; target < stimulus.size(); target++) {
            int row = rowOfCell[stimulus.cell(target)];
            double drive = stimulus.drive(target);
            meanDrive[row] += drive / trials.count();
            for (int other = 0; other < stimulus.size(); other++) {
                gram.add(row, rowOfCell[stimulus.cell(other)], drive * stimulus.drive(other));
            }
            for (int cell = 0; cell < responses.length; cell++) {
                cross[row * responses.length + cell] += drive * responses[cell];
            }
        }
    }

    private Sums withGaps(Matrix cross, double[] total, double[][] filled) {
        for (int cell = 0; cell < filled.length; cell++) {
            for (int gap = 0; gap < filled[cell].length; gap++) {
                Stimulus stimulus = trials.stimuli().get(gapTrials[cell][gap]);
                total[cell] += filled[cell][gap];
                for (int target = 0; target < stimulus.size(); target++) {
                    cross.add(rowOfCell[stimulus.cell(target)], cell, stimulus.drive(target) * filled[cell][gap]);
                }
            }
        }
        if (fitsOffset) {
            cross.addOuterProduct(-1, meanDrive, total);
        }
        return new Sums(cross, total);
    }

    /** U'Z, centred when an offset is fitted, and each cell's total response. */
    static final class Sums {
        final Matrix cross;
        final double[] total;

        Sums(Matrix cross, double[] total) {
            this.cross = cross;
            this.total = total;
        }
    }
}
