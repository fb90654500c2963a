package org.activestim.results.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.PairEvidence;
import org.activestim.linalg.Indices;
import org.activestim.task.Internal;
import org.apache.commons.math3.special.Erf;

/**
 * The pairs whose effect changed: z = (after - s before) / its standard error, at whichever s gives the least |z| among
 * those that the two cells' {@link CellScale}s allow. Each scale may count in full or not at all, since a larger own
 * response may be more spikes or only a brighter indicator.
 *
 * <p>The list is Benjamini and Hochberg's with weights (Genovese, Roeder and Wasserman, 2006), from one pass over the
 * pairs. Most of the weight goes to pairs that show an effect in the two
 * fits pooled, which without a change is independent of their difference.
 */
@Internal
public final class ChangeList {
    private static final double PROMISING_Z = 2.5;

    /** The rest is spread over all pairs, so that a reversal of sign, which pools to nothing, can be found too. */
    private static final double PROMISING_WEIGHT = 0.8;

    /** A pair nearer to no change than this is never listed. */
    private static final double LEAST_Z = 1.5;

    /** The false-discovery rate of the pairs that are worth more trials. */
    public static final double POSSIBLE_RATE = 0.5;

    /** Most certain first. */
    public final List<Pair> listed;

    /** Those, and after them the pairs that may have changed. */
    public final List<Pair> possible;

    public final long testedCount;
    public final CellScale[] senderScales;
    public final CellScale[] responderScales;

    /** Cells are units of the earlier fit. */
    public static final class Pair {
        public final int responder;
        public final int sender;
        public final double before;
        public final double after;
        public double scale;
        public double error;
        public double qValue;

        /** That the pair changed. */
        public double probability;

        private boolean promising;
        private double pValue;

        private Pair(int responder, int sender, double before, double after) {
            this.responder = responder;
            this.sender = sender;
            this.before = before;
            this.after = after;
        }

        public double change() {
            return after - scale * before;
        }
    }

    public ChangeList(PairEvidence before, PairEvidence after, int[] later, double falseDiscoveryRate) {
        senderScales = scales(before, after, later, true);
        responderScales = scales(before, after, later, false);
        int[] matched = Indices.where(later.length, unit -> later[unit] != CellMatch.NONE);
        List<Pair> candidates = new ArrayList<>();
        long tested = 0;
        long promising = 0;
        for (int responder : matched) {
            for (int sender : matched) {
                if (before.isInformative(responder, sender) && after.isInformative(later[responder], later[sender])) {
                    Pair pair = test(before, after, later, responder, sender);
                    tested++;
                    promising += pair.promising ? 1 : 0;
                    if (pair.pValue < 1) {
                        candidates.add(pair);
                    }
                }
            }
        }
        testedCount = tested;
        for (Pair pair : candidates) {
            pair.pValue /= (1 - PROMISING_WEIGHT) / tested + (pair.promising ? PROMISING_WEIGHT / promising : 0);
        }
        candidates.sort(Comparator.comparingDouble(pair -> pair.pValue));
        double least = 1;
        for (int rank = candidates.size(); rank > 0; rank--) {
            least = Math.min(least, candidates.get(rank - 1).pValue / rank);
            candidates.get(rank - 1).qValue = least;
        }
        setProbabilities(candidates);
        candidates.removeIf(pair -> pair.qValue > Math.max(falseDiscoveryRate, POSSIBLE_RATE));
        possible = candidates;
        listed = candidates.stream()
                .filter(pair -> pair.qValue <= falseDiscoveryRate)
                .collect(Collectors.toList());
    }

    /**
     * A weighted p is the number of false pairs expected up to its rank, so its slope against the rank is the local
     * false-discovery rate. That is taken from the greatest convex minorant, by pooling adjacent violators.
     */
    private static void setProbabilities(List<Pair> ranked) {
        IntToDoubleFunction expectedFalse = rank -> rank == 0 ? 0 : ranked.get(rank - 1).pValue;
        ToDoubleBiFunction<Integer, Integer> slope =
                (from, to) -> (expectedFalse.applyAsDouble(to) - expectedFalse.applyAsDouble(from)) / (to - from);
        int[] corners = new int[ranked.size() + 1];
        int last = 0;
        for (int rank = 1; rank <= ranked.size(); rank++) {
            while (last > 0
                    && slope.applyAsDouble(corners[last - 1], corners[last])
                            >= slope.applyAsDouble(corners[last], rank)) {
                last--;
            }
            corners[++last] = rank;
        }
        for (int corner = 0; corner < last; corner++) {
            double probability = Math.max(0, 1 - slope.applyAsDouble(corners[corner], corners[corner + 1]));
            ranked.subList(corners[corner], corners[corner + 1]).forEach(pair -> pair.probability = probability);
        }
    }

    private static CellScale[] scales(PairEvidence before, PairEvidence after, int[] later, boolean sends) {
        return IntStream.range(0, later.length)
                .mapToObj(cell -> CellScale.of(before, after, later, cell, sends))
                .toArray(CellScale[]::new);
    }

    private Pair test(PairEvidence before, PairEvidence after, int[] later, int responder, int sender) {
        Pair pair = new Pair(
                responder, sender, before.effect(responder, sender), after.effect(later[responder], later[sender]));
        double errorBefore = before.error(responder, sender);
        double errorAfter = after.error(later[responder], later[sender]);
        double weightBefore = 1 / (errorBefore * errorBefore);
        double weightAfter = 1 / (errorAfter * errorAfter);
        pair.promising = Math.abs(weightBefore * pair.before + weightAfter * pair.after)
                > PROMISING_Z * Math.sqrt(weightBefore + weightAfter);

        CellScale sends = senderScales[sender];
        CellScale receives = responderScales[responder];
        double lowest = Math.min(sends.factor, 1) * Math.min(receives.factor, 1);
        double highest = Math.max(sends.factor, 1) * Math.max(receives.factor, 1);
        double scaledVariance = errorBefore * errorBefore
                + pair.before * pair.before * (sends.relativeVariance + receives.relativeVariance);
        double exact = Math.max(lowest, Math.min(highest, pair.before == 0 ? 1 : pair.after / pair.before));
        double z = Double.POSITIVE_INFINITY;
        for (double scale : new double[] {lowest, highest, exact}) {
            double error = Math.sqrt(errorAfter * errorAfter + scale * scale * scaledVariance);
            double candidate = (pair.after - scale * pair.before) / error;
            if (Math.abs(candidate) < Math.abs(z)) {
                z = candidate;
                pair.scale = scale;
                pair.error = error;
            }
        }
        pair.pValue = 1;
        if (Math.abs(z) > LEAST_Z && Double.isFinite(z)) {
            // Were the difference noise, each fit would most likely have added its own share of it.
            double excess = after.logExcess(later[sender], z * errorAfter / pair.error)
                    + before.logExcess(sender, -z * pair.scale * errorBefore / pair.error);
            pair.pValue = Erf.erfc(Math.sqrt(Math.max(z * z / 2 - excess, 0)));
        }
        return pair;
    }
}
