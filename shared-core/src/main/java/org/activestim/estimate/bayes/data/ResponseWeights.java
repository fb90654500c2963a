package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** How much each response counts: 0 where it is missing, little where the cell's own spikes drown its input, else 1. */
@Internal
public final class ResponseWeights {
    /** Only the weights below 1, as trials x cells. */
    public final DesignMatrix exceptions;

    /** Each cell's mean weight; 1 for a silent cell, so that it can divide. */
    public final double[] completeness;

    /** {@code lit} holds the weights of lit cells. */
    public ResponseWeights(Observations seen, DesignMatrix lit) {
        int[][] cells = new int[seen.trialCount()][];
        double[][] weights = new double[cells.length][];
        for (int trial = 0; trial < cells.length; trial++) {
            int count = seen.gaps[trial].length;
            int[] found = Arrays.copyOf(seen.gaps[trial], count + lit.cellsIn[trial].length);
            double[] values = new double[found.length];
            for (int entry = 0; entry < lit.cellsIn[trial].length; entry++) {
                if (lit.valuesIn[trial][entry] < 1 && seen.has(trial, lit.cellsIn[trial][entry])) {
                    found[count] = lit.cellsIn[trial][entry];
                    values[count++] = lit.valuesIn[trial][entry];
                }
            }
            cells[trial] = Arrays.copyOf(found, count);
            weights[trial] = Arrays.copyOf(values, count);
        }
        exceptions = DesignMatrix.byTrial(cells, weights, seen.cellCount());
        completeness = Vectors.of(
                seen.cellCount(),
                cell -> seen.cells.varies(cell)
                        ? 1 - (exceptions.trialsOf[cell].length - Vectors.sum(exceptions.valuesOf[cell])) / cells.length
                        : 1);
    }

    /** In place: each entry times its weight. */
    public Matrix weigh(Matrix byTrial) {
        return scale(byTrial, false);
    }

    /** In place: each entry times the root of its weight, which gives all of a cell's entries one variance. */
    public Matrix whiten(Matrix byTrial) {
        return scale(byTrial, true);
    }

    private Matrix scale(Matrix byTrial, boolean root) {
        double[] values = byTrial.data();
        for (int trial = 0; trial < byTrial.rows(); trial++) {
            int[] cells = exceptions.cellsIn[trial];
            for (int entry = 0; entry < cells.length; entry++) {
                double weight = exceptions.valuesIn[trial][entry];
                values[trial * byTrial.columns() + cells[entry]] *= root ? Math.sqrt(weight) : weight;
            }
        }
        return byTrial;
    }

    public double[] inverseCompleteness() {
        return Vectors.of(completeness.length, cell -> 1 / completeness[cell]);
    }

    /** One for each trial. */
    public double[] of(int cell) {
        double[] weights = Vectors.filled(exceptions.trialCount(), 1);
        for (int entry = 0; entry < exceptions.trialsOf[cell].length; entry++) {
            weights[exceptions.trialsOf[cell][entry]] = exceptions.valuesOf[cell][entry];
        }
        return weights;
    }

    /** For each sender, the share of its squared drive that fell on trials which count for this responder. */
    double[] keptShares(int responder, DesignMatrix design, double[] squaredDrives) {
        double[] kept = squaredDrives.clone();
        for (int entry = 0; entry < exceptions.trialsOf[responder].length; entry++) {
            int trial = exceptions.trialsOf[responder][entry];
            double lost = 1 - exceptions.valuesOf[responder][entry];
            int[] senders = design.cellsIn[trial];
            double[] drives = design.valuesIn[trial];
            for (int target = 0; target < senders.length; target++) {
                kept[senders[target]] -= lost * drives[target] * drives[target];
            }
        }
        for (int sender = 0; sender < kept.length; sender++) {
            kept[sender] = kept[sender] > 1e-9 * squaredDrives[sender] ? kept[sender] / squaredDrives[sender] : 0;
        }
        return kept;
    }
}
