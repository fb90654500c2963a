package org.activestim.estimate.bayes.firing;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.MixtureWeights;
import org.activestim.estimate.bayes.data.NoiseShape;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * Whether a lit cell fired. Its own response is y = fired * amplitude * (1 + jitter) + noise, with fired ~ Bernoulli(p
 * * q) and the mean fixed at size * light * rested. The data choose the form: whether light and fatigue enter the
 * chance q or the amplitude, how large the jitter is, and the distribution of p over cells (a mixture on a grid, by
 * EM). Where cells always fire alike, it infers nothing. Cost: lit trials x rates.
 */
@Internal
public final class FiringFailures {
    public static final FiringFailures NONE =
            new FiringFailures(false, false, 0, new double[] {1, 0, 0, 0, 0, 0, 0, 0});

    static final double[] RATES = {1, 0.93, 0.83, 0.7, 0.57, 0.44, 0.3, 0.15};

    private static final double[] JITTERS = {0.15, 0.3, 0.5};

    /** The form is chosen on this many cells, and each added freedom must raise the log likelihood by this much. */
    private static final int SAMPLED_CELLS = 48;

    private static final double PRICE = 5;
    private static final int EM_STEPS = 60;

    private final boolean lightSetsChance;
    private final boolean fatigueSetsChance;
    private final double jitter;
    private final double[] shares;

    private FiringFailures(boolean lightSetsChance, boolean fatigueSetsChance, double jitter, double[] shares) {
        this.lightSetsChance = lightSetsChance;
        this.fatigueSetsChance = fatigueSetsChance;
        this.jitter = jitter;
        this.shares = shares;
    }

    /** One cell's lit trials, with responses and size in units of its noise's scale. */
    static final class Cell {
        final double[] light;
        final double[] rested;
        final double[] responses;
        final double size;
        final NoiseShape noise;

        /** The density of each response if the cell did not fire. */
        private final double[] quiet;

        Cell(double[] light, double[] rested, double[] responses, double size, NoiseShape noise) {
            this.light = light;
            this.rested = rested;
            this.responses = responses;
            this.size = size;
            this.noise = noise;
            quiet = Vectors.of(responses.length, entry -> noise.density(responses[entry], 0));
        }
    }

    static FiringFailures fit(int[] cells, IntFunction<Cell> cellAt) {
        int count = Math.min(SAMPLED_CELLS, cells.length);
        List<Cell> sample = IntStream.range(0, count)
                .mapToObj(at -> cellAt.apply(cells[at * cells.length / count]))
                .collect(Collectors.toList());
        double[] evidence = {Double.NEGATIVE_INFINITY};
        FiringFailures best = NONE.orBetter(false, false, 0, 0, sample, evidence);
        double certain =
                sample.stream().mapToDouble(cell -> NONE.logLikelihood(cell, 1)).sum();
        best = best.orBetter(false, false, JITTERS[1], PRICE, sample, evidence);
        if (sample.stream().anyMatch(cell -> Arrays.stream(cell.light).anyMatch(light -> light < 1))) {
            best = best.orBetter(true, false, best.jitter, 0, sample, evidence);
        }
        if (sample.stream().anyMatch(cell -> Arrays.stream(cell.rested).anyMatch(rested -> rested < 1))) {
            best = best.orBetter(best.lightSetsChance, true, best.jitter, 0, sample, evidence);
        }
        if (!(evidence[0] > certain + 2 * PRICE)) {
            return NONE;
        }
        for (double jitter : new double[] {0, JITTERS[0], JITTERS[2]}) {
            best = best.orBetter(best.lightSetsChance, best.fatigueSetsChance, jitter, 0, sample, evidence);
        }
        return best;
    }

    /** The other form with its likeliest shares, if that beats {@code evidence}, which it then raises. */
    private FiringFailures orBetter(
            boolean light, boolean fatigue, double spread, double price, List<Cell> sample, double[] evidence) {
        FiringFailures other =
                new FiringFailures(light, fatigue, spread, Vectors.filled(RATES.length, 1.0 / RATES.length));
        double[][] logs = sample.stream().map(other::logLikelihoods).toArray(double[][]::new);
        double[] tops =
                Vectors.of(logs.length, cell -> Arrays.stream(logs[cell]).max().orElse(0));
        double[][] likelihoods = new double[logs.length][];
        Arrays.setAll(likelihoods, cell -> Vectors.of(RATES.length, rate -> Math.exp(logs[cell][rate] - tops[cell])));
        double[] learnt = MixtureWeights.fit(
                likelihoods, Vectors.filled(logs.length, 1), other.shares, Vectors.filled(RATES.length, 0.1), EM_STEPS);
        double total = Vectors.sum(Vectors.of(
                logs.length, cell -> tops[cell] + Math.log(Vectors.dot(learnt, likelihoods[cell]))));
        if (!(total > evidence[0] + price)) {
            return this;
        }
        evidence[0] = total;
        return new FiringFailures(light, fatigue, spread, learnt);
    }

    /** Of each of {@link #RATES}. */
    double[] logLikelihoods(Cell cell) {
        return Vectors.of(RATES.length, rate -> logLikelihood(cell, RATES[rate]));
    }

    private double logLikelihood(Cell cell, double rate) {
        double sum = 0;
        for (int entry = 0; entry < cell.responses.length; entry++) {
            if (!Double.isNaN(cell.responses[entry])) {
                double chance = chance(rate, cell.light[entry], cell.rested[entry]);
                double amplitude = cell.size * cell.light[entry] * cell.rested[entry] / chance;
                sum += Math.log(chance * fired(cell, entry, amplitude) + (1 - chance) * cell.quiet[entry]);
            }
        }
        return sum;
    }

    private double fired(Cell cell, int entry, double amplitude) {
        return cell.noise.density(cell.responses[entry] - amplitude, jitter * amplitude * jitter * amplitude);
    }

    private double chance(double rate, double light, double rested) {
        return rate * (lightSetsChance ? Math.min(light, 1) : 1) * (fatigueSetsChance ? rested : 1);
    }

    /** The posterior mean of a cell's rate of success. */
    double rate(double[] logLikelihoods) {
        double top = Arrays.stream(logLikelihoods).max().orElse(0);
        double[] odds = Vectors.of(
                RATES.length, rate -> shares[rate] * Math.exp(logLikelihoods[rate] - top) + Double.MIN_NORMAL);
        return Vectors.dot(odds, RATES) / Vectors.sum(odds);
    }

    /** Of a response before it is seen, for a cell of size 1. */
    double variance(double rate, double light, double rested) {
        return Math.pow(light * rested, 2) * ((1 + jitter * jitter) / chance(rate, light, rested) - 1);
    }

    /** The posterior mean of the evoked response on each trial, for a cell of size 1. */
    double[] firing(Cell cell, double rate) {
        return Vectors.of(cell.responses.length, entry -> {
            double mean = cell.light[entry] * cell.rested[entry];
            if (Double.isNaN(cell.responses[entry])) {
                return mean;
            }
            double chance = chance(rate, cell.light[entry], cell.rested[entry]);
            double amplitude = cell.size * mean / chance;
            double odds = chance * fired(cell, entry, amplitude);
            double spread = jitter * amplitude * jitter * amplitude;
            double excess =
                    Math.max(Math.min((cell.responses[entry] / amplitude - 1) * spread / (spread + 1), 3 * jitter), -1);
            return odds / (odds + (1 - chance) * cell.quiet[entry]) * mean / chance * (1 + excess);
        });
    }
}
