package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.activestim.linalg.Vectors;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * The prior of an effect outside the low-rank part: faint for most pairs, and from a heavy-tailed slab for a learnt
 * share. It is a mixture of zero-mean Gaussians, fitted to all pairs' noisy estimates at once.
 */
final class PairPrior {
    private static final double[] SLAB_WEIGHTS = {0.9, 0.09, 0.01};
    private static final double[] SLAB_WIDTHS = {1, 4, 25};
    private static final int MOST_STEPS = 150;
    private static final int QUADRATURE_POINTS = 100;
    private static final double QUADRATURE_STEP = 0.05;

    /** The log likelihood that three more parameters must add to be believed. */
    private static final double PRICE_OF_OWN_PRIOR = 5;

    private final double[] weights = new double[1 + SLAB_WEIGHTS.length];
    private final double[] variances = new double[weights.length];

    /** The part of the faint variance that the data merely cannot rule out. More trials shrink it. */
    private final double unnoticed;

    PairPrior(double unnoticed, double faintVariance, double slabShare, double slabVariance) {
        this.unnoticed = unnoticed;
        weights[0] = 1 - slabShare;
        variances[0] = unnoticed + faintVariance;
        for (int part = 1; part < weights.length; part++) {
            weights[part] = slabShare * SLAB_WEIGHTS[part - 1];
            variances[part] = variances[0] + slabVariance * SLAB_WIDTHS[part - 1];
        }
    }

    double variance() {
        return Vectors.dot(weights, variances);
    }

    /** The mean posterior variance when the noise falls from {@code noise} by {@code factor}. */
    double varianceLeft(double noise, double factor) {
        PairPrior later = new PairPrior(
                unnoticed * factor, variances[0] - unnoticed, 1 - weights[0], variances[1] - variances[0]);
        double[] posterior = new double[2];
        double sum = 0;
        for (int part = 0; part < weights.length; part++) {
            for (int point = 0; point < QUADRATURE_POINTS; point++) {
                double z = (point + 0.5) * QUADRATURE_STEP;
                later.posterior(z * Math.sqrt(later.variances[part] + noise * factor), noise * factor, posterior);
                sum += weights[part] * posterior[1] * Math.exp(-z * z / 2) * QUADRATURE_STEP * Math.sqrt(2 / Math.PI);
            }
        }
        return sum;
    }

    /** Writes the posterior mean and variance of an effect that was estimated with the given noise. */
    void posterior(double estimate, double noise, double[] meanAndVariance) {
        if (noise == Double.POSITIVE_INFINITY) {
            meanAndVariance[0] = 0;
            meanAndVariance[1] = variance();
            return;
        }
        double total = 0;
        double kept = 0;
        double keptSquared = 0;
        for (int part = 0; part < weights.length; part++) {
            double odds = odds(part, estimate * estimate, noise);
            double shrink = variances[part] / (variances[part] + noise);
            total += odds;
            kept += odds * shrink;
            keptSquared += odds * shrink * shrink;
        }
        kept /= total;
        meanAndVariance[0] = kept * estimate;
        meanAndVariance[1] = kept * noise + Math.max(keptSquared / total - kept * kept, 0) * estimate * estimate;
    }

    /** One part's density, over the exponential of the widest, which therefore never underflows. */
    private double odds(int part, double square, double noise) {
        double width = variances[part] + noise;
        double widest = variances[weights.length - 1] + noise;
        return weights[part] / Math.sqrt(width) * Math.exp(square / 2 * (1 / widest - 1 / width));
    }

    private double logLikelihood(double[][] pooled) {
        return Arrays.stream(pooled)
                .mapToDouble(bin -> bin[0] * logDensity(bin[2], bin[1]))
                .sum();
    }

    private double logDensity(double square, double noise) {
        double total = 0;
        for (int part = 0; part < weights.length; part++) {
            total += odds(part, square, noise);
        }
        return Math.log(total) - square / (2 * (variances[weights.length - 1] + noise));
    }

    /** Estimates pooled by noise and size, so that fitting costs the same for any number of pairs. */
    static final class Tally {
        private static final int NOISE_BITS = 50; // leaves four steps to a doubling
        private final Map<Long, double[]> bins = new HashMap<>();

        void add(double estimate, double noise) {
            if (noise < Double.POSITIVE_INFINITY) {
                double square = estimate * estimate / noise;
                long key = (Double.doubleToLongBits(noise) >> NOISE_BITS) * 8191
                        + (Double.doubleToLongBits(1 + square) >> NOISE_BITS);
                double[] bin = bins.computeIfAbsent(key, unused -> new double[3]);
                bin[0]++;
                bin[1] += noise;
                bin[2] += square;
            }
        }

        /** Each bin's count, mean noise and mean squared estimate. */
        private double[][] pooled() {
            return bins.values().stream()
                    .map(bin -> new double[] {bin[0], bin[1] / bin[0], bin[2] / bin[0] * bin[1] / bin[0]})
                    .toArray(double[][]::new);
        }

        /** A prior of these pairs' own where they clearly differ from the usual ones. */
        PairPrior fitUnless(PairPrior usual, double vague) {
            PairPrior own = fit(vague);
            double[][] pooled = pooled();
            boolean usualIsAGuess = usual.unnoticed > own.unnoticed;
            return usualIsAGuess || own.logLikelihood(pooled) - usual.logLikelihood(pooled) > PRICE_OF_OWN_PRIOR
                    ? own
                    : usual;
        }

        /** The likeliest prior; {@code vague} is the variance to assume when no pair was tested. */
        PairPrior fit(double vague) {
            if (bins.isEmpty()) {
                return new PairPrior(vague, 0, 0.01, vague);
            }
            double[][] pooled = pooled();
            double count = Arrays.stream(pooled).mapToDouble(bin -> bin[0]).sum();
            double information = Arrays.stream(pooled)
                    .mapToDouble(bin -> bin[0] / (bin[1] * bin[1]))
                    .sum();
            double typical = Math.sqrt(count / information);
            double unnoticed = Math.sqrt(0.5 / information); // half a standard error of the faint variance
            double seen = Math.max(
                    Arrays.stream(pooled)
                                    .mapToDouble(bin -> bin[0] * (bin[2] - bin[1]))
                                    .sum()
                            / count,
                    0);
            double[] start = {Math.log(unnoticed + seen / 10), -4, Math.log(4 * typical + 10 * seen)};
            double[] best = new SimplexOptimizer(new SimpleValueChecker(0, 0.02, MOST_STEPS))
                    .optimize(
                            MaxEval.unlimited(),
                            new ObjectiveFunction(point -> score(point, pooled, typical, unnoticed)),
                            GoalType.MAXIMIZE,
                            new InitialGuess(start),
                            new NelderMeadSimplex(new double[] {1.5, 1.5, 1.5}))
                    .getPoint();
            return at(best, typical, unnoticed);
        }

        /** A slab narrower than the noise would be the faint part again. */
        private static PairPrior at(double[] point, double typical, double unnoticed) {
            return new PairPrior(
                    unnoticed, Math.exp(point[0]), 0.5 / (1 + Math.exp(-point[1])), typical + Math.exp(point[2]));
        }

        private static double score(double[] point, double[][] pooled, double typical, double unnoticed) {
            // Weak preferences settle what the data leave open.
            return at(point, typical, unnoticed).logLikelihood(pooled)
                    - Math.pow((point[0] - Math.log(unnoticed)) / 6, 2)
                    - Math.pow((point[1] + 6) / 4, 2)
                    - Math.pow((point[2] - Math.log(4 * typical)) / 4, 2);
        }
    }
}
