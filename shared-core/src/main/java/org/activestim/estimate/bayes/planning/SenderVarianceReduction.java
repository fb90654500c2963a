package org.activestim.estimate.bayes.planning;

import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/**
 * The senders' covariance in modes of one strength, as trials are added. A trial u lowers the summed variance of the
 * effects by exactly u' fall u / (1 + u' surprise u). The offset is one more cell, the last, which is always on. This
 * is the Sherman-Morrison update of an A-optimal design. Cost: cells^3 at first, and cells^2 for a trial.
 */
@Internal
public final class SenderVarianceReduction {
    /** The covariance times the strength. */
    public final double[][] surprise;

    /** surprise * diag(importance / strength) * surprise. */
    public final double[][] fall;

    public final double[] surpriseDiagonal;
    public final double[] fallDiagonal;

    /** {@code importance} is what a unit of each sender's variance adds to the effects' variance. */
    public SenderVarianceReduction(SenderCovariance senders, double strength, double[] importance) {
        int cells = importance.length;
        double[] learnt = Vectors.of(senders.exposures.length, direction -> {
            double evidence = senders.exposures[direction] * strength;
            return Math.sqrt(evidence / (1 + evidence));
        });
        Matrix covariance = Algebra.gram(
                        senders.directions.copy().scaleColumns(learnt).transposed())
                .scale(-strength);
        for (int cell = 0; cell < cells; cell++) {
            covariance.add(cell, cell, strength * senders.scales()[cell]);
        }
        double[] taken = Vectors.of(cells, cell -> senders.gram.centring * senders.gram.meanDrive[cell]);
        surprise = withOffset(covariance, taken, senders.gram.centring / Math.max(senders.gram.trialCount, 1));
        covariance.scaleRows(Vectors.of(cells, cell -> Math.sqrt(importance[cell] / strength)));
        fall = withOffset(Algebra.gram(covariance), taken, 0);
        surpriseDiagonal = Vectors.of(cells + 1, cell -> surprise[cell][cell]);
        fallDiagonal = Vectors.of(cells + 1, cell -> fall[cell][cell]);
    }

    /** The form in (u, 1) that equals {@code form} in u - taken, plus a constant. */
    private static double[][] withOffset(Matrix form, double[] taken, double constant) {
        int cells = taken.length;
        double[] border = form.times(taken);
        double[][] rows = new double[cells + 1][cells + 1];
        for (int cell = 0; cell < cells; cell++) {
            System.arraycopy(form.row(cell), 0, rows[cell], 0, cells);
            rows[cell][cells] = -border[cell];
            rows[cells][cell] = -border[cell];
        }
        rows[cells][cells] = Vectors.dot(border, taken) + constant;
        return rows;
    }

    public void observe(Stimulus stimulus) {
        double[] moved = times(surprise, stimulus);
        double[] change = times(fall, stimulus);
        double total = 1 + Math.max(along(moved, stimulus), 0);
        Vectors.addScaled(change, -along(change, stimulus) / (2 * total), moved);
        for (int cell = 0; cell < moved.length; cell++) {
            subtract(fall[cell], moved[cell] / total, change, change[cell] / total, moved);
            Vectors.addScaled(surprise[cell], -moved[cell] / total, moved);
            surpriseDiagonal[cell] = surprise[cell][cell];
            fallDiagonal[cell] = fall[cell][cell];
        }
    }

    private static void subtract(
            double[] row, double firstFactor, double[] first, double secondFactor, double[] second) {
        for (int index = 0; index < row.length; index++) {
            row[index] -= firstFactor * first[index] + secondFactor * second[index];
        }
    }

    private static double[] times(double[][] rows, Stimulus stimulus) {
        double[] sum = rows[rows.length - 1].clone();
        for (int target = 0; target < stimulus.size(); target++) {
            Vectors.addScaled(sum, stimulus.drive(target), rows[stimulus.cell(target)]);
        }
        return sum;
    }

    private static double along(double[] vector, Stimulus stimulus) {
        double sum = vector[vector.length - 1];
        for (int target = 0; target < stimulus.size(); target++) {
            sum += stimulus.drive(target) * vector[stimulus.cell(target)];
        }
        return sum;
    }
}
