package org.activestim.estimate.bayes.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.data.MixtureWeights;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.linalg.Vectors;
import org.activestim.task.Parallel;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * The chance that a pair is connected, before its own evidence: the overall rate times a factor each for its ring of
 * distance, for whether its sender fires, for its sender and for its responder. Each factor has a Gamma prior whose
 * shape is learnt (a Poisson-Gamma model of the expected counts). Each sender is excitatory, inhibitory or mixed, in
 * learnt proportions. A pair's own evidence is left out of its own prior. Immutable. Cost: six passes over the pairs.
 */
final class ConnectionRates {
    private static final int RING = 0;
    private static final int FIRES = 1;
    private static final int SENDER = 2;
    private static final int RESPONDER = 3;
    private static final int[] SCHEDULE = {RING, FIRES, SENDER, RESPONDER, RING, SENDER};

    private static final double[] SHAPES = {0.5, 1, 2, 4, 10, 50};
    private static final double[] POSITIVE_SHARES = {0.02, 0.5, 0.98};
    private static final double MOST_CHANCE = 0.9;

    /** With fewer connections than this to be expected, there is nothing to learn their pattern from. */
    static final double LEAST_CONNECTIONS = 8;

    private final double rate;
    private final int[] fires;
    private final DistanceRings rings;

    /** By kind of factor and level: its posterior mean, and the denominator of that. */
    private final double[][] factors;

    private final double[][] weights;

    /** By sender: the chance that a connection is positive, leaving out a negative one, none, or a positive one. */
    private final double[][] positive;
    /** For the loops over all pairs: the product of a sender's factors, and the middle one of its {@link #positive}. */
    private final double[] ofSenders;

    private final double[] usuallyPositive;

    private ConnectionRates(
            double rate,
            int[] fires,
            DistanceRings rings,
            double[][] factors,
            double[][] weights,
            double[][] positive) {
        this.rate = rate;
        this.fires = fires;
        this.rings = rings;
        this.factors = factors;
        this.weights = weights;
        this.positive = positive;
        ofSenders = Vectors.of(fires.length, sender -> factors[FIRES][fires[sender]] * factors[SENDER][sender]);
        usuallyPositive = Vectors.of(fires.length, sender -> positive[sender][1]);
    }

    /** {@code up} and {@code down} are each pair's Bayes factors, by responder; negative if it was not measured. */
    static ConnectionRates fit(
            @Nullable ConnectionRates earlier,
            SlabMixture slab,
            EffectResiduals residuals,
            float[][] up,
            float[][] down) {
        int cells = residuals.cellCount();
        int[] levels = {DistanceRings.COUNT, 2, cells, cells};
        double[][] ones = Arrays.stream(levels)
                .mapToObj(count -> Vectors.filled(count, 1))
                .toArray(double[][]::new);
        double[][] firm = Arrays.stream(levels)
                .mapToObj(count -> Vectors.filled(count, Double.POSITIVE_INFINITY))
                .toArray(double[][]::new);
        double[][] even = new double[cells][];
        Arrays.fill(even, Vectors.filled(3, slab.positiveShare));
        int[] fires = IntStream.range(0, cells)
                .map(cell -> residuals.firing.direct.isSilent(cell) ? 0 : 1)
                .toArray();
        double tested = IntStream.range(0, cells)
                .filter(cell -> residuals.senders.gram.exposure(cell) > 0)
                .count();
        boolean enough = slab.rate * tested * residuals.cells.varying.length >= LEAST_CONNECTIONS
                && slab.logLikelihood > LEAST_CONNECTIONS;
        boolean warm = enough && earlier != null;
        ConnectionRates rates = new ConnectionRates(
                slab.rate,
                fires,
                residuals.rings,
                warm && earlier != null ? earlier.factors : ones,
                firm,
                warm && earlier != null ? earlier.positive : even);
        for (int kind : enough ? SCHEDULE : new int[0]) {
            rates = rates.improve(kind, residuals, up, down);
        }
        return rates;
    }

    /** Of a connection from each sender. */
    private double[] chances(int responder) {
        double own = rate * factors[RESPONDER][responder];
        double[] byRing = factors[RING];
        byte[] ringOf = rings.ringOf[responder];
        double[] chances = new double[ofSenders.length];
        for (int sender = 0; sender < chances.length; sender++) {
            double chance = own * byRing[ringOf[sender]] * ofSenders[sender];
            chances[sender] = chance < MOST_CHANCE ? chance : MOST_CHANCE;
        }
        return chances;
    }

    /** Sums over the pairs of some responders, by the level of one kind of factor. */
    private final class Counts {
        final double[] expected;
        final double[] found;
        /** By sender: its likely positive and negative connections. */
        final double[] ups = new double[fires.length];

        final double[] downs = new double[fires.length];
        double surprise;
        double spread;
        private final int kind;

        Counts(int kind) {
            this.kind = kind;
            expected = new double[factors[kind].length];
            found = new double[expected.length];
        }

        void add(int responder, float[] up, float[] down) {
            byte[] ringOf = rings.ringOf[responder];
            double[] priors = chances(responder);
            double surprises = 0;
            double spreads = 0;
            for (int sender = 0; sender < up.length; sender++) {
                if (up[sender] >= 0) {
                    double prior = priors[sender];
                    double rising = prior * usuallyPositive[sender] * up[sender];
                    double falling = prior * (1 - usuallyPositive[sender]) * down[sender];
                    double posterior = (rising + falling) / (1 - prior + rising + falling);
                    int level = kind == RING
                            ? ringOf[sender]
                            : kind == FIRES ? fires[sender] : kind == SENDER ? sender : responder;
                    expected[level] += prior;
                    found[level] += posterior;
                    surprises += (posterior - prior) * (posterior - prior);
                    spreads += prior * (1 - prior);
                    if (posterior > 0.5) {
                        (rising > falling ? ups : downs)[sender]++;
                    }
                }
            }
            surprise += surprises;
            spread += spreads;
        }

        void add(Counts other) {
            Vectors.addScaled(expected, 1, other.expected);
            Vectors.addScaled(found, 1, other.found);
            Vectors.addScaled(ups, 1, other.ups);
            Vectors.addScaled(downs, 1, other.downs);
            surprise += other.surprise;
            spread += other.spread;
        }
    }

    private ConnectionRates improve(int kind, EffectResiduals residuals, float[][] up, float[][] down) {
        Counts sums = Parallel.gather(
                residuals.cells.varying,
                () -> new Counts(kind),
                (counts, responder) -> counts.add(responder, up[responder], down[responder]),
                Counts::add);
        double[] expected = sums.expected;
        double[] found = sums.found;
        // Much of a posterior count only echoes the prior. Taking that share off both makes EM's step a Newton step.
        double informed = Math.min(Math.max(sums.surprise / sums.spread, 0.2), 1);
        double[] old = factors[kind];
        double[] counts = Vectors.of(
                old.length,
                level -> Math.max(found[level] - (1 - informed) * expected[level], 0.1 * informed * found[level]));
        double[] exposures = Vectors.of(old.length, level -> informed * expected[level] / old[level]);
        double shape = kind == SENDER || kind == RESPONDER ? likeliestShape(counts, exposures) : 1;
        double[][] newFactors = factors.clone();
        double[][] newWeights = weights.clone();
        newWeights[kind] = Vectors.of(old.length, level -> shape + counts[level]);
        newFactors[kind] = Vectors.of(old.length, level -> (shape + counts[level]) / (shape + exposures[level]));
        return new ConnectionRates(
                rate,
                fires,
                rings,
                newFactors,
                newWeights,
                kind == SENDER ? signsBySender(sums.ups, sums.downs) : positive);
    }

    /** By the negative binomial likelihood. */
    private static double likeliestShape(double[] counts, double[] exposures) {
        double best = SHAPES[0];
        double most = Double.NEGATIVE_INFINITY;
        for (double shape : SHAPES) {
            double base = shape * Math.log(shape) - Gamma.logGamma(shape);
            double sum = 0;
            for (int level = 0; level < counts.length; level++) {
                sum += exposures[level] > 0
                        ? base
                                + Gamma.logGamma(shape + counts[level])
                                - (shape + counts[level]) * Math.log(shape + exposures[level])
                        : 0;
            }
            if (sum > most) {
                most = sum;
                best = shape;
            }
        }
        return best;
    }

    /** From each sender's numbers of likely positive and negative connections. */
    private static double[][] signsBySender(double[] ups, double[] downs) {
        double[][] likelihoods = IntStream.range(0, ups.length)
                .filter(sender -> ups[sender] + downs[sender] > 0)
                .mapToObj(sender -> kinds(ups[sender], downs[sender]))
                .toArray(double[][]::new);
        double[] even = Vectors.filled(POSITIVE_SHARES.length, 1);
        double[] shares = MixtureWeights.fit(likelihoods, Vectors.filled(likelihoods.length, 1), even, even, 30);
        double[][] positive = new double[ups.length][];
        Arrays.setAll(
                positive,
                sender -> Vectors.of(3, without -> {
                    double[] odds = kinds(
                            Math.max(ups[sender] - (without == 2 ? 1 : 0), 0),
                            Math.max(downs[sender] - (without == 0 ? 1 : 0), 0));
                    Arrays.setAll(odds, kind -> odds[kind] * shares[kind]);
                    return Vectors.dot(odds, POSITIVE_SHARES) / Vectors.sum(odds);
                }));
        return positive;
    }

    private static double[] kinds(double ups, double downs) {
        double[] logs = Vectors.of(
                POSITIVE_SHARES.length,
                kind -> ups * Math.log(POSITIVE_SHARES[kind]) + downs * Math.log(1 - POSITIVE_SHARES[kind]));
        double top = Math.max(logs[0], Math.max(logs[1], logs[2]));
        return Vectors.of(logs.length, kind -> Math.exp(logs[kind] - top));
    }

    /** Turns one responder's Bayes factors into its pairs' prior odds of a positive and of a negative connection. */
    void toPriorOdds(int responder, float[] up, float[] down) {
        double ofResponder = 1 / weights[RESPONDER][responder];
        double[] priors = chances(responder);
        for (int sender = 0; sender < up.length; sender++) {
            double prior = priors[sender];
            double share = usuallyPositive[sender];
            double ups = prior * share * up[sender];
            double downs = prior * (1 - share) * down[sender];
            if (ups + downs > 0.02) {
                double posterior = (ups + downs) / (1 - prior + ups + downs);
                prior *= Math.max(1 - posterior / weights[SENDER][sender], 0.2)
                        * Math.max(1 - posterior * ofResponder, 0.2);
                share = positive[sender][posterior > 0.5 ? (ups > downs ? 2 : 0) : 1];
            }
            up[sender] = (float) (prior / (1 - prior) * share);
            down[sender] = (float) (prior / (1 - prior) * (1 - share));
        }
    }
}
