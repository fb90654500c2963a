package org.activestim.estimate.bayes.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.NullTail;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * Each pair's own evidence, given the present draw of all other connections: z = (G[j, j] b[j] + pull[j]) / sqrt(noise
 * G[j, j]), in the coordinates b = S * effects of {@code PairExposures}, where all responders share one G. Cost:
 * cells^2.
 */
@Internal
public final class PairScores {
    /** Senders whose squared correlation passes this may stand in for each other. */
    private static final double ENTANGLED = 0.04;

    final EffectResiduals residuals;
    public final double[][] gram;

    /** 1 / sqrt(G[j, j]); 0 for a sender that was never tested. */
    public final double[] inverseRoots;

    /** Each responder's noise. */
    final double[] deviations;

    /** The size of a connection goes with the product of these. */
    final double[] senderUnits;

    final int[][] partners;

    /** The running sum of the squared correlations with those partners. */
    final double[][] partnerWeights;

    private final Matrix pulls;

    public PairScores(EffectResiduals residuals, Matrix remainingGram) {
        this.residuals = residuals;
        int cells = residuals.cellCount();
        gram = IntStream.range(0, cells).mapToObj(remainingGram::row).toArray(double[][]::new);
        DesignGram whole = residuals.senders.gram;
        inverseRoots = Vectors.of(
                cells,
                cell -> whole.exposure(cell) > 1e-4 * whole.trialCount * Math.pow(whole.meanDrive[cell], 2)
                                && gram[cell][cell] > 0
                        ? 1 / Math.sqrt(gram[cell][cell])
                        : 0);
        deviations = Arrays.stream(residuals.privateVariances()).map(Math::sqrt).toArray();
        senderUnits = residuals.firing.rates;
        pulls = remainingGram == residuals.senders.gram.matrix
                ? residuals.pairPulls()
                : residuals.privatePulls().transposed();
        partners = new int[cells][];
        partnerWeights = new double[cells][];
        int[] found = new int[cells];
        double[] sums = new double[cells];
        for (int sender = 0; sender < cells; sender++) {
            int count = 0;
            for (int other = 0; other < cells; other++) {
                double correlation = gram[sender][other] * inverseRoots[sender] * inverseRoots[other];
                if (correlation * correlation > ENTANGLED && other != sender) {
                    found[count] = other;
                    sums[count] = correlation * correlation + (count > 0 ? sums[count - 1] : 0);
                    count++;
                }
            }
            partners[sender] = Arrays.copyOf(found, count);
            partnerWeights[sender] = Arrays.copyOf(sums, count);
        }
    }

    /** One responder's pairs; a workspace for one thread. */
    public final class Row {
        final double[] draws;
        final double[] pull;

        /** Turns a pull into z; 0 for a pair that was not measured. */
        final double[] scales;

        /** The standard error of each effect. */
        public final double[] errors;

        private final float[] roots;
        private final double gain;

        public Row(int responder, int[] senders, double[] effects) {
            int cells = gram.length;
            roots = residuals.exposures.roots[responder];
            gain = residuals.exposures.gains[responder];
            pull = pulls.row(responder);
            draws = new double[cells];
            scales = new double[cells];
            errors = new double[cells];
            double deviation = deviations[responder];
            for (int sender = 0; sender < cells; sender++) {
                if (roots[sender] > 0) {
                    double inverse = 1 / roots[sender];
                    pull[sender] *= inverse;
                    scales[sender] = inverseRoots[sender] / deviation;
                    errors[sender] = deviation * inverseRoots[sender] * inverse;
                }
            }
            for (int entry = 0; entry < senders.length; entry++) {
                draws[senders[entry]] = scales[senders[entry]] > 0 ? effects[entry] * roots[senders[entry]] : 0;
            }
        }

        public double z(int sender) {
            return (pull[sender] + draws[sender] * gram[sender][sender]) * scales[sender];
        }

        double logExcess(int sender, double z) {
            return z * z < NullTail.LEAST_Z * NullTail.LEAST_Z
                    ? 0
                    : residuals.tail.logExcess(
                            z, residuals.exposures.uses[sender] * roots[sender] * roots[sender] / gain);
        }

        /** Sets one effect, given in its standard errors. */
        void set(int sender, double z) {
            double draw = z * errors[sender] * roots[sender];
            Vectors.addScaled(pull, draws[sender] - draw, gram[sender]);
            draws[sender] = draw;
        }

        double effect(int sender) {
            return draws[sender] / roots[sender];
        }
    }
}
