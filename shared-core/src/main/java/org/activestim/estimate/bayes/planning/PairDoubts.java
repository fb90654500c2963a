package org.activestim.estimate.bayes.planning;

import java.util.function.IntPredicate;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/**
 * The doubt in the effects outside the modes, and how trials lower it. Under any prior, a little more exposure lowers a
 * pair's expected posterior variance v at the rate v^2 / noise. A sender's pairs are carried forward together, as one
 * Gaussian with their summed variance and that summed rate. Cost: cells^2.
 */
@Internal
public final class PairDoubts {
    /** Senders x responders, as multiples of {@link #unit}, which keeps them in a float's range. */
    private final float[][] variances;

    private final double unit;
    private final double[] precisions;
    private final MatrixLayout layout;

    public PairDoubts(Matrix variances, NoiseCovariance noise, Observations seen) {
        int cells = variances.rows();
        this.variances = new float[cells][cells];
        unit = seen.cells.typicalVariance();
        double[] values = variances.data();
        for (int sender = 0; sender < cells; sender++) {
            float[] row = this.variances[sender];
            for (int responder = 0; responder < cells; responder++) {
                row[responder] = sender == responder ? 0 : (float) (values[sender * cells + responder] / unit);
            }
        }
        precisions = seen.cells.varying.length == 0 ? Vectors.filled(cells, 1 / unit) : noise.precisions;
        layout = seen.trials.rois().layout();
    }

    public Onto onto(IntPredicate responders) {
        return new Onto(
                Vectors.of(precisions.length, cell -> responders.test(cell) && layout.isRecorded(cell) ? 1 : 0));
    }

    /** The pairs onto some responders. */
    public final class Onto {
        public final SenderDoubt doubt;
        private final double[] weights;
        private final double[] inverseRates;

        private Onto(double[] focus) {
            int cells = focus.length;
            weights = Vectors.of(cells, cell -> focus[cell] * unit * unit * precisions[cell]);
            double[] sums = new double[cells];
            double[] rates = new double[cells];
            double[] blurs = new double[cells];
            double counted = Math.max(Vectors.sum(focus), 1);
            Parallel.forEach(cells, sender -> {
                float[] row = layout.isTarget(sender) ? variances[sender] : new float[0];
                for (int responder = 0; responder < row.length; responder++) {
                    double variance = row[responder];
                    sums[sender] += focus[responder] * variance * unit;
                    rates[sender] += variance * variance * weights[responder];
                    blurs[sender] += variance * weights[responder];
                }
            });
            Vectors.scale(blurs, 1 / (unit * counted));
            inverseRates = Vectors.of(cells, cell -> rates[cell] > 0 ? 1 / rates[cell] : 0);
            doubt = new SenderDoubt(
                    sums, Vectors.of(cells, cell -> sums[cell] > 0 ? rates[cell] / sums[cell] : 0), blurs);
        }

        /**
         * A lit cell is lost as a responder. Adds, for each other cell, what the senders' {@code gains} lose in both
         * directions when it shares a group with this one.
         */
        void addLitLosses(double[] losses, int cell, double[] gains) {
            float[] row = variances[cell];
            double own = gains[cell] * inverseRates[cell];
            for (int other = 0; other < losses.length; other++) {
                double back = variances[other][cell];
                losses[other] += own * row[other] * row[other] * weights[other]
                        + gains[other] * inverseRates[other] * back * back * weights[cell];
            }
        }
    }
}
