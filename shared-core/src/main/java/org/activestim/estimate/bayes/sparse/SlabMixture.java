package org.activestim.estimate.bayes.sparse;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.activestim.estimate.bayes.data.MixtureWeights;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.apache.commons.math3.special.Erf;

/**
 * The sizes of connections: a mixture of narrow Gaussians at +-size[k], on a geometric grid, whose weights are fitted
 * with the share of unconnected pairs by maximum likelihood, as in adaptive shrinkage (Stephens 2016, the ashr
 * package). The grid starts at two standard errors, since anything smaller cannot be told from nothing. Immutable.
 * Cost: bins x sizes for each EM step.
 */
@Internal
public final class SlabMixture {
    /** Beyond this many standard errors, posteriors are computed and not looked up. */
    public static final double TABLE_Z = 8;

    public static final int TABLE_STEPS_PER_Z = 16;

    /** Each table entry: the Bayes factor, and it times the first two moments, for a positive effect and a negative. */
    public static final int TABLE_WIDTH = 6;

    private static final double LEAST_SIZE_ERRORS = 2;
    private static final double LEAST_RATIO = 1.6;
    private static final int MOST_SIZES = 12;
    private static final int EM_STEPS = 120;

    /** Pairs that count as seen to be unconnected, which settles what the data leave open. */
    private static final double PRIOR_NULLS = 10;

    /** Standard errors are looked up in eight classes to a doubling. */
    private static final int CLASS_BITS = 49;

    /** The share of all pairs that is connected, and the share of those that is positive. */
    final double rate;

    final double positiveShare;
    final double logLikelihood;

    private final double[] means;
    private final double[] variances;

    /** Positive components first; each sign's weights sum to 1. */
    private final double[] logWeights;

    private final Map<Integer, float[]> tables = new ConcurrentHashMap<>();

    public SlabMixture(double[] sizes, double width, double[] weights, double logLikelihood) {
        int count = sizes.length;
        means = Vectors.of(2 * count, part -> part < count ? sizes[part] : -sizes[part - count]);
        variances = Vectors.of(2 * count, part -> Math.pow(width * means[part], 2));
        double up = Vectors.sum(Arrays.copyOf(weights, count));
        double down = Vectors.sum(Arrays.copyOfRange(weights, count, 2 * count));
        logWeights = Vectors.of(2 * count, part -> Math.log(weights[part] / (part < count ? up : down)));
        rate = up + down;
        positiveShare = up / rate;
        this.logLikelihood = logLikelihood;
    }

    static SlabMixture fit(ScoreHistogram histogram) {
        double[][] bins = histogram.bins();
        double least = LEAST_SIZE_ERRORS * histogram.smallError();
        double most = Math.max(
                Arrays.stream(bins)
                        .filter(bin -> Math.abs(bin[1]) > 4)
                        .mapToDouble(bin -> Math.abs(bin[1]) * bin[2])
                        .max()
                        .orElse(0),
                3 * least);
        int count = Math.min((int) Math.ceil(Math.log(most / least) / Math.log(LEAST_RATIO)) + 1, MOST_SIZES);
        double ratio = Math.pow(most / least, 1.0 / (count - 1));
        double[] sizes = Vectors.of(count, part -> least * Math.pow(ratio, part));
        double width = Math.min(Math.max(0.5 * (ratio - 1), 0.3), 0.6);
        SlabMixture even = new SlabMixture(sizes, width, Vectors.filled(2 * count, 1), 0);
        double[][] likelihoods = new double[bins.length][2 * count + 1];
        double[] tops = new double[bins.length];
        for (int bin = 0; bin < bins.length; bin++) {
            double[] logs = likelihoods[bin];
            for (int part = 0; part < 2 * count; part++) {
                logs[part] = even.logFactor(part, bins[bin][1], bins[bin][2]) - bins[bin][3];
                tops[bin] = Math.max(tops[bin], logs[part]);
            }
            for (int part = 0; part < logs.length; part++) {
                logs[part] = Math.exp(logs[part] - tops[bin]);
            }
        }
        double[] counts = Vectors.of(bins.length, bin -> bins[bin][0]);
        double[] weights = MixtureWeights.fit(
                likelihoods,
                counts,
                Vectors.of(2 * count + 1, part -> part < 2 * count ? 1e-4 : 1),
                Vectors.of(2 * count + 1, part -> part < 2 * count ? 0.25 / count : PRIOR_NULLS),
                EM_STEPS);
        double gain = Vectors.dot(
                counts, Vectors.of(bins.length, bin -> tops[bin] + Math.log(Vectors.dot(weights, likelihoods[bin]))));
        return new SlabMixture(sizes, width, weights, gain);
    }

    /** One component's log Bayes factor against no effect, for an estimate {@code z} standard errors from zero. */
    private double logFactor(int part, double z, double error) {
        double widening = 1 + variances[part] / (error * error);
        double miss = z - means[part] / error;
        return (z * z - miss * miss / widening - Math.log(widening)) / 2;
    }

    /** Of a connection. */
    double meanSquare() {
        return Vectors.sum(
                Vectors.of(means.length, part -> shareOf(part) * (means[part] * means[part] + variances[part])));
    }

    /** The chance that a connection's estimate lies beyond {@code z} times its standard {@code error}, on the right side. */
    public double power(double z, double error) {
        return Vectors.sum(Vectors.of(
                means.length,
                part -> shareOf(part)
                        * Erf.erfc(
                                (z * error - Math.abs(means[part])) / Math.sqrt(2 * (error * error + variances[part])))
                        / 2));
    }

    private double shareOf(int part) {
        return Math.exp(logWeights[part]) * (means[part] > 0 ? positiveShare : 1 - positiveShare);
    }

    public static int classOf(double error) {
        return (int) (Double.doubleToRawLongBits(error) >> CLASS_BITS);
    }

    /** For z from -{@link #TABLE_Z} up, with moments in units of the standard error. */
    public float[] table(int errorClass) {
        return tables.computeIfAbsent(errorClass, unused -> {
            double error = Double.longBitsToDouble((2L * errorClass + 1) << (CLASS_BITS - 1));
            int points = (int) (2 * TABLE_Z * TABLE_STEPS_PER_Z) + 2;
            float[] table = new float[points * TABLE_WIDTH];
            for (int part = 0; part < means.length; part++) {
                double centre = means[part] / error;
                double spread = variances[part] / (error * error);
                double base = logWeights[part] - Math.log(1 + spread) / 2;
                for (int point = 0; point < points; point++) {
                    double z = (double) point / TABLE_STEPS_PER_Z - TABLE_Z;
                    double factor = Math.exp(base + (z * z - (z - centre) * (z - centre) / (1 + spread)) / 2);
                    double mean = (centre + spread * z) / (1 + spread);
                    int at = point * TABLE_WIDTH + (centre > 0 ? 0 : TABLE_WIDTH / 2);
                    table[at] += (float) factor;
                    table[at + 1] += (float) (factor * mean);
                    table[at + 2] += (float) (factor * (mean * mean + spread / (1 + spread)));
                }
            }
            return table;
        });
    }

    /** The exact posterior of one pair, given that it is connected. A workspace for one thread. */
    public final class PairPosterior {
        public double logOdds;
        double positive;

        /** In units of the standard error. */
        public double mean;

        public double meanSquare;

        private final double[] shares = new double[means.length];
        private final double[] centres = new double[means.length];
        private final double[] spreads = new double[means.length];

        public PairPosterior at(double z, double error, double priorOddsUp, double priorOddsDown) {
            double logUp = Math.log(priorOddsUp);
            double logDown = Math.log(priorOddsDown);
            double top = Double.NEGATIVE_INFINITY;
            for (int part = 0; part < shares.length; part++) {
                shares[part] = (means[part] > 0 ? logUp : logDown) + logWeights[part] + logFactor(part, z, error);
                top = Math.max(top, shares[part]);
            }
            for (int part = 0; part < shares.length; part++) {
                shares[part] = shares[part] < top - 30 ? 0 : Math.exp(shares[part] - top);
            }
            double total = Vectors.sum(shares);
            logOdds = top + Math.log(total);
            positive = 0;
            mean = 0;
            meanSquare = 0;
            for (int part = 0; part < shares.length; part++) {
                double spread = variances[part] / (error * error);
                shares[part] /= total;
                centres[part] = (means[part] / error + spread * z) / (1 + spread);
                spreads[part] = spread / (1 + spread);
                positive += means[part] > 0 ? shares[part] : 0;
                mean += shares[part] * centres[part];
                meanSquare += shares[part] * (centres[part] * centres[part] + spreads[part]);
            }
            return this;
        }

        double draw(SplittableRandom random) {
            int part = 0;
            for (double left = random.nextDouble() - shares[0]; left > 0 && part + 1 < shares.length; ) {
                left -= shares[++part];
            }
            double gaussian =
                    Math.sqrt(-2 * Math.log(1 - random.nextDouble())) * Math.cos(2 * Math.PI * random.nextDouble());
            return centres[part] + Math.sqrt(spreads[part]) * gaussian;
        }
    }
}
