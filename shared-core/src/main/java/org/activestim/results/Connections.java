package org.activestim.results;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.RandomAccess;
import java.util.stream.LongStream;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.task.BadInputException;
import org.apache.commons.math3.special.Erf;

/**
 * The pairs that are listed as connected, most certain first. Where the fit gives probabilities, it is the longest list of
 * pairs likelier than not whose mean chance of being false is at most the stated rate. Otherwise it is the pairs that pass
 * Benjamini and Hochberg's procedure, each a two-sided test of effect / standard deviation. A fit without either lists none.
 *
 * <p>The q-value at rank k is the expected number of false pairs among the first k, over k. Listing takes one pass
 * over the pairs, and a sort of the candidates.
 */
public final class Connections extends AbstractList<Connection> implements RandomAccess {
    public static final double USUAL_RATE = 0.05;

    /** A chance of one in a million, below which probabilities are rounding. */
    private static final double CERTAIN = 14;

    private static final double SCORE_STEP = 0.025;
    private static final double HIGHEST_SCORE = 30;
    private static final double[] LOG_P = Vectors.of(
            (int) (HIGHEST_SCORE / SCORE_STEP) + 2, step -> Math.log(Erf.erfc(step * SCORE_STEP / Math.sqrt(2))));

    private final Connectivity connectivity;
    private final double rate;
    private final double strayLightPixels;
    /** Each holds a score's bits, negated so that the most certain sorts first, above the pair's place. */
    private final long[] pairs;

    private final float[] qValues;
    private final int size;

    private Connections(
            Connectivity connectivity, double rate, double strayLightPixels, long[] pairs, float[] qValues) {
        this.connectivity = connectivity;
        this.rate = rate;
        this.strayLightPixels = strayLightPixels;
        this.pairs = pairs;
        this.qValues = qValues;
        int listed = qValues.length;
        while (listed > 0 && qValues[listed - 1] > rate) {
            listed--;
        }
        size = listed;
    }

    /** Pairs whose centres are closer than {@code strayLightPixels} are flagged, but still listed. */
    public static Connections find(Connectivity connectivity, double falseDiscoveryRate, double strayLightPixels) {
        requireRate(falseDiscoveryRate);
        int cells = connectivity.rois().size();
        MatrixLayout layout = connectivity.rois().layout();
        Matrix probabilities = connectivity.probabilities().orElse(null);
        double least = probabilities != null ? Math.log(2) : 0;
        while (probabilities == null && pValue(least + SCORE_STEP) > falseDiscoveryRate && least < HIGHEST_SCORE) {
            least += SCORE_STEP;
        }
        LongStream.Builder candidates = LongStream.builder();
        for (int responder = 0;
                connectivity.uncertainty().isPresent() && responder < layout.recordedCount();
                responder++) {
            for (int stimulated = 0; stimulated < cells; stimulated++) {
                float score = probabilities != null && probabilities.get(responder, stimulated) < 0.5
                        ? 0
                        : score(connectivity, responder, stimulated);
                if (score >= least && responder != stimulated && layout.isTarget(stimulated)) {
                    candidates.add((long) -Float.floatToIntBits(score) << 32 | (responder * cells + stimulated));
                }
            }
        }
        long[] pairs = candidates.build().toArray();
        Arrays.sort(pairs);
        float[] qValues = new float[pairs.length];
        double expectedFalse = 0;
        for (int rank = 1; rank <= pairs.length; rank++) {
            double score = Float.intBitsToFloat(-(int) (pairs[rank - 1] >> 32));
            expectedFalse = probabilities != null
                    ? expectedFalse + Math.exp(-score)
                    : pValue(score) * (double) layout.pairCount();
            qValues[rank - 1] = (float) (expectedFalse / rank);
        }
        for (int rank = pairs.length - 1; rank >= 0; rank--) {
            qValues[rank] = Math.min(qValues[rank], rank + 1 < pairs.length ? qValues[rank + 1] : 1);
        }
        return new Connections(connectivity, falseDiscoveryRate, strayLightPixels, pairs, qValues);
    }

    /** Refuses a rate that is not between 0 and 1. */
    public static void requireRate(double falseDiscoveryRate) {
        if (!(falseDiscoveryRate > 0 && falseDiscoveryRate < 1)) {
            throw new BadInputException(
                    "fdr is " + falseDiscoveryRate + ": give a share between 0 and 1, such as 0.05.");
        }
    }

    public double falseDiscoveryRate() {
        return rate;
    }

    public double strayLightPixels() {
        return strayLightPixels;
    }

    /** The list at another rate; immediate when that is lower. */
    public Connections atRate(double falseDiscoveryRate) {
        requireRate(falseDiscoveryRate);
        return falseDiscoveryRate <= rate
                ? new Connections(connectivity, falseDiscoveryRate, strayLightPixels, pairs, qValues)
                : find(connectivity, falseDiscoveryRate, strayLightPixels);
    }

    /** Whether a pair is in the list, in constant time. */
    public boolean lists(int responder, int stimulated) {
        MatrixLayout layout = connectivity.rois().layout();
        return size > 0
                && responder != stimulated
                && layout.isRecorded(responder)
                && layout.isTarget(stimulated)
                && score(connectivity, responder, stimulated) >= score(size - 1);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Connection get(int index) {
        if (index >= size) {
            throw new IndexOutOfBoundsException("Connection " + index + " of " + size);
        }
        int responder = (int) pairs[index] / connectivity.rois().size();
        int stimulated = (int) pairs[index] % connectivity.rois().size();
        double distance = connectivity
                .rois()
                .get(responder)
                .distancePixels(connectivity.rois().get(stimulated));
        return new Connection(
                stimulated,
                responder,
                connectivity.effects().get(responder, stimulated),
                deviation(responder, stimulated),
                qValues[index],
                distance,
                distance < strayLightPixels);
    }

    private float score(int index) {
        return Float.intBitsToFloat(-(int) (pairs[index] >> 32));
    }

    /** Minus the logarithm of the chance of being false, with z ordering the certain; or else z. */
    private static float score(Connectivity fit, int responder, int stimulated) {
        double z = Math.abs(fit.effects().get(responder, stimulated)
                / fit.uncertainty().orElseThrow(IllegalStateException::new).get(responder, stimulated));
        if (!fit.probabilities().isPresent()) {
            return (float) z;
        }
        double surprise = -Math.log(1 - fit.probabilities().get().get(responder, stimulated));
        return (float) (surprise < CERTAIN ? surprise : CERTAIN + z);
    }

    private double deviation(int responder, int stimulated) {
        return connectivity
                .uncertainty()
                .orElseThrow(IllegalStateException::new)
                .get(responder, stimulated);
    }

    /** Two-sided, from a table: the exact function would take longer than the fit. */
    private static double pValue(double score) {
        double position = Math.min(score, HIGHEST_SCORE) / SCORE_STEP;
        int step = (int) position;
        return Math.exp(LOG_P[step] + (position - step) * (LOG_P[step + 1] - LOG_P[step]));
    }
}
