package org.activestim.results.analysis;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.PairEvidence;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.task.Internal;

/** The pairs that an analysis counts: measured, beyond the reach of stray light, and from senders that fire. */
@Internal
public final class PairSample {
    /** Noise alone passes this in 0.27% of pairs. */
    static final double CLEAR_Z = 3;

    /** Distances are cut into this many bands, of equal width in their logarithm. */
    public static final int BANDS = 12;

    /** Each band has two knots, and pairs across planes have knots of their own. */
    static final int KNOTS = 2 * (BANDS + 1);

    public final Rois rois;
    public final PairEvidence evidence;
    public final boolean knowsDistances;
    public final int[] responders;
    public final int[] senders;

    /** The pair of the same two cells in the other direction; negative where it is not counted. */
    final int[] reverses;

    final double[] effects;

    /** 1 for a pair whose own evidence is clear, else 0. */
    public final double[] clear;

    /** 1 throughout where they are unknown. */
    public final double[] distancesPixels;

    /** The knot at the near end of each pair's band, and how far along the band the pair lies, from 0 to 1. */
    final int[] knots;

    final double[] alongBand;

    public static PairSample of(Rois rois, PairEvidence evidence, double strayLightPixels) {
        int units = rois.size();
        int[] informative = Indices.where(
                rois.layout().recordedCount() * units, pair -> evidence.isInformative(pair / units, pair % units));
        boolean placed = Arrays.stream(informative).anyMatch(pair -> Double.isFinite(distance(rois, pair)));
        return new PairSample(
                rois,
                evidence,
                placed,
                Arrays.stream(informative)
                        .filter(pair -> !placed || distance(rois, pair) >= Math.max(strayLightPixels, 1))
                        .toArray());
    }

    private static double distance(Rois rois, int pair) {
        return rois.get(pair / rois.size()).distancePixels(rois.get(pair % rois.size()));
    }

    private PairSample(Rois rois, PairEvidence evidence, boolean knowsDistances, int[] pairs) {
        this.rois = rois;
        this.evidence = evidence;
        this.knowsDistances = knowsDistances;
        responders = Arrays.stream(pairs).map(pair -> pair / rois.size()).toArray();
        senders = Arrays.stream(pairs).map(pair -> pair % rois.size()).toArray();
        reverses =
                Indices.of(pairs.length, at -> Arrays.binarySearch(pairs, senders[at] * rois.size() + responders[at]));
        effects = of(evidence::effect);
        clear = of((responder, sender) -> {
            double z = evidence.effect(responder, sender) / evidence.error(responder, sender);
            return z * z - 2 * evidence.logExcess(sender, z) > CLEAR_Z * CLEAR_Z ? 1 : 0;
        });
        distancesPixels = Vectors.of(pairs.length, at -> knowsDistances ? distance(rois, pairs[at]) : 1);
        double nearest = Arrays.stream(distancesPixels).min().orElse(1);
        double span = Math.log(Arrays.stream(distancesPixels).max().orElse(1) / nearest) + 1e-9;
        knots = new int[pairs.length];
        alongBand = new double[pairs.length];
        for (int at = 0; at < pairs.length; at++) {
            double place = BANDS * Math.log(distancesPixels[at] / nearest) / span;
            boolean acrossPlanes =
                    rois.get(responders[at]).plane() != rois.get(senders[at]).plane();
            knots[at] = (int) place + (acrossPlanes ? BANDS + 1 : 0);
            alongBand[at] = place - (int) place;
        }
    }

    public int size() {
        return senders.length;
    }

    public int band(int pair) {
        return knots[pair] % (BANDS + 1);
    }

    /** One value for each pair, from its responder and its sender. */
    public double[] of(Matrix.Entries value) {
        return Vectors.of(size(), at -> value.at(responders[at], senders[at]));
    }

    /** The pairs for which this is finite. */
    PairSample knowing(Matrix.Entries value) {
        IntPredicate known = at -> Double.isFinite(value.at(responders[at], senders[at]));
        return IntStream.range(0, size()).allMatch(known)
                ? this
                : new PairSample(
                        rois,
                        evidence,
                        knowsDistances,
                        IntStream.range(0, size())
                                .filter(known)
                                .map(at -> responders[at] * rois.size() + senders[at])
                                .toArray());
    }

    /** The sum of the values in each of {@code count} classes. */
    public static double[] sums(int[] classes, int count, double[] values) {
        double[] sums = new double[count];
        for (int at = 0; at < values.length; at++) {
            sums[classes[at]] += values[at];
        }
        return sums;
    }

    /** Classes of about equal size, by rank. Equal values share a class. */
    static int[] quantiles(double[] values, int count) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double[] edges = IntStream.range(1, count)
                .mapToDouble(edge -> sorted[(int) ((long) edge * sorted.length / count)])
                .toArray();
        return Arrays.stream(values)
                .mapToInt(value -> {
                    int below = 0;
                    while (below < edges.length && edges[below] < value) {
                        below++;
                    }
                    return below;
                })
                .toArray();
    }

    /**
     * The variance of a sum of centred terms, one for each pair, when any two pairs that share a cell may be correlated:
     * the squared sums of each cell's terms, less what that counts twice. It is never taken to be less than without them.
     */
    double varianceOfSum(double[] terms) {
        double[] byCell = sums(senders, rois.size(), terms);
        Vectors.addScaled(byCell, 1, sums(responders, rois.size(), terms));
        double own = Vectors.dot(terms, terms);
        for (int at = 0; at < size(); at++) {
            own += reverses[at] < 0 ? 0 : terms[at] * terms[reverses[at]];
        }
        return Math.max(Vectors.dot(byCell, byCell) - own, own);
    }
}
