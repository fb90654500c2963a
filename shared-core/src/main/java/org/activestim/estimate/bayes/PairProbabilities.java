package org.activestim.estimate.bayes;

import java.util.Arrays;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.sparse.SparseConnections;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Parallel;
import org.apache.commons.math3.special.Erf;

/**
 * The probability that a pair is connected: that it has an effect of its own, beyond what its responder shows whoever
 * is lit and what all pairs at its distance share. It is 1 - (1 - p) * lfdr. Here p is the sparse term's P(this sign)
 * - P(the other), and lfdr is the local false-discovery rate of the pair's z-score in the modes and the faint effects.
 * Cost: cells^2 x modes.
 */
final class PairProbabilities {
    private static final double BIN_Z = 0.25;
    private static final int BINS = 32;

    private PairProbabilities() {}

    /** Responders x senders, like {@code total}, the whole effects. */
    static Matrix of(EffectTerms terms, EffectResiduals evidence, Matrix total, Matrix.Entries leastVariances) {
        int cells = total.rows();
        Matrix probabilities = new Matrix(cells, cells);
        if (terms.modes.factors.count() > 0 || terms.faint.isPresent()) {
            addDense(probabilities, terms, evidence, total, leastVariances);
        }
        SparseConnections.Summary sparse = terms.sparse.summary().orElseThrow(IllegalStateException::new);
        Parallel.forEach(evidence.cells.varying.length, at -> {
            int responder = evidence.cells.varying[at];
            double[] means = sparse.means.row(responder);
            double[] signed = sparse.signedChances.row(responder);
            double[] totals = total.row(responder);
            double[] row = probabilities.row(responder);
            for (int sender = 0; sender < cells; sender++) {
                double own = means[sender];
                // A pair that only lacks what its neighbours or its responder's other senders have is no connection.
                boolean cancelled = totals[sender] * own < 0.5 * own * own;
                double chance = cancelled ? 0 : Math.abs(signed[sender]);
                row[sender] = chance >= 1 ? 1 : 1 - (1 - chance) * (1 - row[sender]);
            }
            probabilities.setRow(responder, row);
        });
        return probabilities;
    }

    private static void addDense(
            Matrix probabilities,
            EffectTerms terms,
            EffectResiduals evidence,
            Matrix total,
            Matrix.Entries leastVariances) {
        int cells = total.rows();
        Matrix means = new Matrix(cells, cells);
        Matrix variances = new Matrix(cells, cells);
        double[] tested = Vectors.of(cells, cell -> evidence.senders.gram.exposure(cell) > 0 ? 1 : 0);
        terms.modes.addMeanTo(means, 1);
        terms.modes.addVarianceTo(variances);
        // With fewer groups than targets, faint effects fit any misfit of the groups as well, so they prove nothing.
        terms.faint.addMeanTo(means, evidence.senders.exposures.length + 2 < Vectors.sum(tested) ? 0 : 1);
        terms.faint.addVarianceTo(variances);
        double[] whoever = means.transposeTimes(tested);
        Vectors.scale(whoever, 1 / Math.max(Vectors.sum(tested), 1));
        means = means.addToRows(-1, whoever).transposed();
        variances = variances.transposed();
        double[] counts = new double[BINS];
        for (int responder : evidence.cells.varying) {
            for (int sender = 0; sender < cells; sender++) {
                if (tested[sender] > 0 && sender != responder) {
                    double own = means.get(responder, sender);
                    double whole = total.get(responder, sender);
                    double z = own * whole > 0
                            ? Math.min(Math.abs(own), Math.abs(whole))
                                    / Math.sqrt(Math.max(
                                            variances.get(responder, sender), leastVariances.at(responder, sender)))
                            : 0;
                    probabilities.set(responder, sender, z);
                    counts[(int) Math.min(z / BIN_Z, BINS - 1)]++;
                }
            }
        }
        double[] rates = localRates(counts);
        double[] values = probabilities.data();
        for (int at = 0; at < values.length; at++) {
            double position = Math.min(Math.max(values[at] / BIN_Z - 0.5, 0), BINS - 1.001);
            int bin = (int) position;
            values[at] = 1 - rates[bin] - (position - bin) * (rates[bin + 1] - rates[bin]);
        }
    }

    /** Takes every pair to be null, which errs on the safe side, and smooths the counts over a standard error. */
    private static double[] localRates(double[] counts) {
        double pairs = Vectors.sum(counts);
        double[] expected = Vectors.of(
                BINS,
                bin -> pairs * (Erf.erfc(bin * BIN_Z / Math.sqrt(2)) - Erf.erfc((bin + 1) * BIN_Z / Math.sqrt(2))));
        double[] rates = new double[BINS];
        for (int bin = 0; bin < BINS; bin++) {
            int from = Math.max(bin - 1, 0);
            int to = Math.min(bin + 3, BINS);
            double smoothed = Math.max(Vectors.sum(Arrays.copyOfRange(counts, from, to)) / (to - from), 0.25);
            rates[bin] = Math.min(
                    expected[bin] / (counts[bin] > 50 ? counts[bin] : smoothed), bin == 0 ? 1 : rates[bin - 1]);
            rates[bin] = bin * BIN_Z < 1.5 ? 1 : rates[bin];
        }
        return rates;
    }
}
