package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/**
 * How much of the design each responder really saw. All share one Gram matrix G; responder i's own is taken to be S G S,
 * with the diagonal S that makes its diagonal exact. The pulls are exact, so this shapes the steps and the doubt only.
 */
@Internal
public final class PairExposures {
    /** Scaling up a responder's few residuals by more than 2 could make a step overshoot without end. */
    private static final double MOST_GAIN = 1.9;

    /** With fewer trials of a sender than this, a large residual cannot be told from a large effect. */
    private static final double LEAST_USES = 2.5;

    /** So many rows at a time stay in the cache while their columns are walked. */
    private static final int BAND = 16;

    /** Responders x senders: the diagonal of S; 0 for a pair never measured, and for a cell with itself. */
    public final float[][] roots;

    /** The factor by which each responder's weighted residuals are scaled to stand for complete ones. */
    public final double[] gains;

    /** The share of the information that those scaled residuals seem to hold which they do hold. */
    public final double[] honesty;

    /** For each sender, the number of trials behind its effects. */
    public final double[] uses;

    /** Whether the typical sender has too few trials for bursts to be told from effects. */
    public final boolean fewUses;

    private PairExposures(float[][] roots, double[] gains, double[] honesty, double[] uses) {
        this.roots = roots;
        this.gains = gains;
        this.honesty = honesty;
        this.uses = uses;
        fewUses =
                !(Vectors.median(Arrays.stream(uses).filter(count -> count > 0).toArray()) >= LEAST_USES);
    }

    /** A {@code cautious} fit scales nothing up, which is slow but cannot overshoot. */
    public static PairExposures of(Observations seen, DesignMatrix design, ResponseWeights weights, boolean cautious) {
        int cells = seen.cellCount();
        double[] gains = Vectors.of(cells, cell -> Math.min(1 / weights.completeness[cell], cautious ? 1 : MOST_GAIN));
        double[] squares = Vectors.of(cells, cell -> Vectors.dot(design.valuesOf[cell], design.valuesOf[cell]));
        float[][] roots = new float[cells][cells];
        Parallel.forEach(seen.cells.varying.length, at -> {
            int responder = seen.cells.varying[at];
            double[] kept = weights.keptShares(responder, design, squares);
            for (int sender = 0; sender < cells; sender++) {
                roots[responder][sender] = sender == responder ? 0 : (float) Math.sqrt(kept[sender] * gains[responder]);
            }
        });
        return new PairExposures(
                roots,
                gains,
                Vectors.of(cells, cell -> gains[cell] * weights.completeness[cell]),
                Vectors.of(cells, design::effectiveUses));
    }

    /** S G S times each responder's effects, which this uses up. */
    public Matrix pullsOf(DesignGram gram, Matrix effects) {
        return scale(SinglePrecision.product(gram.matrix, false, scale(effects)));
    }

    /** In place: each entry of a senders x responders matrix times its S. */
    private Matrix scale(Matrix byPair) {
        double[] values = byPair.data();
        int cells = roots.length;
        Parallel.forEach((cells + BAND - 1) / BAND, band -> {
            int last = Math.min((band + 1) * BAND, cells);
            for (int responder = 0; responder < cells; responder++) {
                for (int sender = band * BAND; sender < last; sender++) {
                    values[sender * cells + responder] *= roots[responder][sender];
                }
            }
        });
        return byPair;
    }

    public boolean areUneven(ObservedCells cells) {
        return Arrays.stream(cells.varying).anyMatch(cell -> gains[cell] > 1);
    }

    /** Of these trials and later ones together. */
    public PairExposures plus(DesignGram own, PairExposures later, DesignGram ofLater) {
        int cells = gains.length;
        double[] shares = Vectors.of(
                cells, cell -> own.exposure(cell) / (own.exposure(cell) + ofLater.exposure(cell) + Double.MIN_NORMAL));
        float[][] joined = new float[cells][cells];
        Parallel.forEach(cells, responder -> {
            for (int sender = 0; sender < cells; sender++) {
                double before = roots[responder][sender];
                double after = later.roots[responder][sender];
                joined[responder][sender] =
                        (float) Math.sqrt(shares[sender] * before * before + (1 - shares[sender]) * after * after);
            }
        });
        return new PairExposures(
                joined, later.gains, later.honesty, Vectors.of(cells, cell -> uses[cell] + later.uses[cell]));
    }
}
