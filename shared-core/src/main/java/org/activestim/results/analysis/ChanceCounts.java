package org.activestim.results.analysis;

import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.special.Gamma;

/**
 * Counts of clear effects against chance. A pair's chance is a product of factors, scaled in turn until the expected counts
 * match those seen: for its distance, its responder, and how easily an effect would show, which is its sender's success
 * rate over its standard error. So a sender is no hub for being central, reliable or often stimulated.
 *
 * <p>This is iterative proportional fitting of chance[i, j] = a[distance] b[visibility] c[i]. A sweep is linear in the pairs.
 */
@Internal
public final class ChanceCounts {
    private static final int VISIBILITY_CLASSES = 12;
    private static final int SWEEPS = 10;
    private static final int LEAST_SENDERS = 10;

    /** A sender that is expected to reach fewer cells would swamp the sum with a single one. */
    private static final double LEAST_VARIANCE = 0.3;

    /** For each unit, as a sender. */
    public final double[] responders;

    public final double[] expectedResponders;

    /** The variance of the senders' counts over that by chance. Its p is one-sided. */
    public final IntervalEstimate hubs;

    /** For each band of distance. */
    public final double[] twoWay;

    public final double[] expectedTwoWay;

    /** Two-way pairs over the number expected, with each sender's own count allowed for too. */
    public final IntervalEstimate mutual;

    public ChanceCounts(PairSample pairs) {
        int units = pairs.rois.size();
        int[] visibility = PairSample.quantiles(
                pairs.of((responder, sender) ->
                        pairs.evidence.successRate(sender) / pairs.evidence.error(responder, sender)),
                VISIBILITY_CLASSES);
        double[] chances = chances(pairs, pairs.knots, visibility, pairs.responders);
        responders = PairSample.sums(pairs.senders, units, pairs.clear);
        expectedResponders = PairSample.sums(pairs.senders, units, chances);
        hubs = dispersion(PairSample.sums(
                pairs.senders, units, Vectors.of(pairs.size(), at -> chances[at] * (1 - chances[at]))));

        double[] fitted = chances(pairs, pairs.knots, visibility, pairs.responders, pairs.senders);
        twoWay = bothWays(pairs, pairs.clear);
        expectedTwoWay = bothWays(pairs, fitted);
        mutual = poissonRatio(Vectors.sum(twoWay), Vectors.sum(expectedTwoWay));
    }

    private static double[] chances(PairSample pairs, int[]... factors) {
        int classes = Math.max(pairs.rois.size(), PairSample.KNOTS);
        double[] chances = Vectors.filled(pairs.size(), Vectors.mean(pairs.clear));
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int[] classOf : factors) {
                double[] seen = PairSample.sums(classOf, classes, pairs.clear);
                double[] expected = PairSample.sums(classOf, classes, chances);
                for (int at = 0; at < chances.length; at++) {
                    chances[at] =
                            chances[at] > 0 ? Math.min(chances[at] * seen[classOf[at]] / expected[classOf[at]], 1) : 0;
                }
            }
        }
        return chances;
    }

    private static double[] bothWays(PairSample pairs, double[] values) {
        return PairSample.sums(
                IntStream.range(0, pairs.size()).map(pairs::band).toArray(),
                PairSample.BANDS,
                Vectors.of(pairs.size(), at -> pairs.reverses[at] > at ? values[at] * values[pairs.reverses[at]] : 0));
    }

    /** Pearson's statistic, against a gamma law with its mean and variance for small counts. */
    private IntervalEstimate dispersion(double[] variances) {
        int[] senders = Indices.where(variances.length, sender -> variances[sender] >= LEAST_VARIANCE);
        if (senders.length < LEAST_SENDERS) {
            return IntervalEstimate.UNKNOWN;
        }
        double[] terms = Vectors.of(
                senders.length,
                at -> Math.pow(responders[senders[at]] - expectedResponders[senders[at]], 2) / variances[senders[at]]);
        double ratio = Vectors.mean(terms);
        double byChance = Vectors.mean(Vectors.of(terms.length, at -> 2 + 1 / variances[senders[at]])) / terms.length;
        // Real hubs make the terms far more uneven than chance does, and the interval must follow them.
        double seen = Vectors.mean(Vectors.of(terms.length, at -> Math.pow(terms[at] / ratio - 1, 2))) / terms.length;
        double spread = seen > byChance ? seen : byChance;
        GammaDistribution law = new GammaDistribution(null, 1 / spread, spread);
        return new IntervalEstimate(
                ratio,
                ratio / law.inverseCumulativeProbability(1 - IntervalEstimate.LEVEL / 2),
                ratio / law.inverseCumulativeProbability(IntervalEstimate.LEVEL / 2),
                Gamma.regularizedGammaQ(1 / byChance, ratio / byChance));
    }

    /** The exact interval and two-sided p of a Poisson count over its expectation. */
    public static IntervalEstimate poissonRatio(double count, double expected) {
        if (!(expected > 0)) {
            return IntervalEstimate.UNKNOWN;
        }
        double atLeast = count == 0 ? 1 : Gamma.regularizedGammaP(count, expected);
        double atMost = Gamma.regularizedGammaQ(count + 1, expected);
        double low = count == 0
                ? 0
                : new GammaDistribution(null, count, 1).inverseCumulativeProbability(IntervalEstimate.LEVEL / 2);
        double high =
                new GammaDistribution(null, count + 1, 1).inverseCumulativeProbability(1 - IntervalEstimate.LEVEL / 2);
        return new IntervalEstimate(
                count / expected, low / expected, high / expected, Math.min(2 * Math.min(atLeast, atMost), 1));
    }
}
