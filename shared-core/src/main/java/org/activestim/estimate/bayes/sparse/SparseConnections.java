package org.activestim.estimate.bayes.sparse;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.effects.EffectTerm;
import org.activestim.estimate.bayes.effects.FaintEffects;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Connections between particular pairs: H[i, j] is exactly 0 or, with the chance that {@link ConnectionRates} gives, a draw
 * from {@link SlabMixture} (a spike-and-slab prior). While the fit goes on, the term is one draw from its posterior, so the
 * other terms feel its doubt (stochastic EM). {@link #summarised} gives the posterior's moments instead. The faint effects
 * are integrated out, and must have been learnt last. Cost: cells^2 for each sweep.
 */
@Internal
public final class SparseConnections implements EffectTerm {
    /** Visits of pairs in a round and for the summary. Large problems mix at once; small ones can afford long runs. */
    private static final double ROUND_VISITS = 2e5;

    private static final double SUMMARY_VISITS = 1.5e6;
    private static final int MOST_SWEEPS = 400;
    private static final int AMBIGUOUS_SWEEPS = 60;

    /** Bayes factors are capped at that of about eight standard errors while the rates are learnt. */
    private static final double MOST_LOG_FACTOR = 30;

    private static final double DOMINANT_SHARE = 0.8;

    /** By responder. */
    private final int[][] senders;

    private final double[][] effects;
    private final FaintEffects faint;
    private final int rounds;
    private final @Nullable Prior prior;
    private final @Nullable Summary summary;

    /** What has been learnt of connections in general. */
    public static final class Prior {
        public final SlabMixture slab;
        final ConnectionRates rates;

        /** Each responder's scale of effects, and whether that is its noise. */
        public final double[] units;

        private final boolean followsNoise;

        private Prior(SlabMixture slab, ConnectionRates rates, double[] units, boolean followsNoise) {
            this.slab = slab;
            this.rates = rates;
            this.units = units;
            this.followsNoise = followsNoise;
        }
    }

    /** Responders x senders. */
    public static final class Summary {
        /** P(positive connection) - P(negative connection). */
        public final Matrix signedChances;

        public final Matrix means;

        /** As they add to those of the whole effects. */
        public final Matrix variances;

        private Summary(int cells) {
            signedChances = new Matrix(cells, cells);
            means = new Matrix(cells, cells);
            variances = new Matrix(cells, cells);
        }
    }

    /** By sender: how much of a connection counts in the summary. */
    private static final class SenderShares {
        /** The share that the faint effects would not make up for. */
        final double[] uncompensated;
        /** Where bursts cannot be measured, a third of what is seen only once is put down to them; in a group, a half. */
        final double[] lasting;

        SenderShares(EffectResiduals residuals, FaintEffects faint) {
            double doubt = residuals.givesGroups() ? 1 : 0.5;
            uncompensated =
                    Vectors.of(residuals.cellCount(), sender -> faint.uncompensatedShare(sender, residuals.senders));
            lasting = Vectors.of(residuals.cellCount(), sender -> {
                double uses = Math.min(residuals.exposures.uses[sender], residuals.senders.gram.exposure(sender));
                return residuals.exposures.fewUses ? uses / (uses + doubt) : 1;
            });
        }
    }

    private SparseConnections(
            int[][] senders,
            double[][] effects,
            FaintEffects faint,
            int rounds,
            @Nullable Prior prior,
            @Nullable Summary summary) {
        this.senders = senders;
        this.effects = effects;
        this.faint = faint;
        this.rounds = rounds;
        this.prior = prior;
        this.summary = summary;
    }

    public static SparseConnections none(int cells) {
        return new SparseConnections(new int[cells][0], new double[cells][0], FaintEffects.NONE, 0, null, null);
    }

    /** The latest draw, beside these faint effects. */
    public SparseConnections beside(FaintEffects learnt) {
        return new SparseConnections(senders, effects, learnt, rounds, prior, null);
    }

    public Optional<Summary> summary() {
        return Optional.ofNullable(summary);
    }

    public Optional<Prior> prior() {
        return Optional.ofNullable(prior);
    }

    /** Whether the pairs' estimates hold clearly more large values than noise would. */
    public boolean isPresent() {
        return prior != null && prior.slab.logLikelihood > 10;
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        if (summary != null) {
            sum.addScaled(factor, summary.means.transposed());
            return;
        }
        for (int responder = 0; responder < senders.length; responder++) {
            for (int entry = 0; entry < senders[responder].length; entry++) {
                sum.add(senders[responder][entry], responder, factor * effects[responder][entry]);
            }
        }
    }

    @Override
    public void addVarianceTo(Matrix sum) {
        if (summary != null) {
            sum.addScaled(1, summary.variances.transposed());
        }
    }

    /** At most this: a draw, unlike a best fit, leaves about as much residual as the truth would. */
    @Override
    public double degreesOfFreedom(int responder) {
        return senders[responder].length;
    }

    @Override
    public SparseConnections learn(EffectResiduals residuals) {
        return sample(residuals, null, false);
    }

    public SparseConnections summarised(EffectResiduals residuals) {
        return sample(residuals, new Summary(senders.length), false);
    }

    /** A posterior with no connection in it. */
    public SparseConnections withheld(EffectResiduals residuals) {
        return sample(residuals, new Summary(senders.length), true);
    }

    private SparseConnections sample(EffectResiduals residuals, @Nullable Summary sums, boolean withheld) {
        int cells = senders.length;
        int[] responders = residuals.cells.varying;
        PairScores scores = new PairScores(residuals, faint.remainingGram(residuals.senders));
        float[][] up = new float[cells][0];
        float[][] down = new float[cells][0];
        Prior learnt = learnPrior(scores, up, down);
        double pairs = Math.max(
                responders.length
                        * (double) Arrays.stream(scores.inverseRoots)
                                .filter(root -> root > 0)
                                .count(),
                1);
        boolean thorough = sums != null
                && !residuals.isHurried
                && (learnt.slab.logLikelihood > ConnectionRates.LEAST_CONNECTIONS / 2 || pairs < ROUND_VISITS / 4);
        int sweeps = (int)
                (thorough
                        ? Math.min(Math.max(SUMMARY_VISITS / pairs, 3), MOST_SWEEPS)
                        : Math.min(Math.max(ROUND_VISITS / pairs, 1), MOST_SWEEPS / 20.0));
        SenderShares shares = new SenderShares(residuals, faint);
        int[][] drawn = new int[cells][0];
        double[][] sizes = new double[cells][0];
        // Beside large faint effects, a slab that the data do not ask for would only add noise of their size.
        boolean wanted = !withheld
                && !(faint.share > DOMINANT_SHARE && learnt.slab.logLikelihood < ConnectionRates.LEAST_CONNECTIONS / 2);
        Parallel.forEach(wanted ? responders.length : 0, at -> {
            int responder = responders[at];
            learnt.rates.toPriorOdds(responder, up[responder], down[responder]);
            PairScores.Row row = scores.new Row(responder, senders[responder], effects[responder]);
            SpikeAndSlabSampler sampler = new SpikeAndSlabSampler(
                    scores,
                    row,
                    learnt.slab,
                    learnt.units[responder],
                    up[responder],
                    down[responder],
                    (long) rounds * cells + responder);
            int most = sums == null ? AMBIGUOUS_SWEEPS / 15 : AMBIGUOUS_SWEEPS;
            for (int done = 0; done < sweeps || (sampler.isAmbiguous() && done < most); done++) {
                if (done == sweeps) {
                    sampler.narrow();
                }
                sampler.sweep(sums != null);
            }
            sampler.mergeTwins();
            drawn[responder] = sampler.connected();
            sizes[responder] =
                    Arrays.stream(drawn[responder]).mapToDouble(row::effect).toArray();
            if (sums != null) {
                summarise(sums, responder, sampler, row, learnt, scores, shares, up[responder], down[responder]);
            }
        });
        return new SparseConnections(drawn, sizes, faint, rounds + 1, learnt, sums);
    }

    /** A pair that was not measured keeps the prior's variance about zero. */
    private void summarise(
            Summary sums,
            int responder,
            SpikeAndSlabSampler sampler,
            PairScores.Row row,
            Prior prior,
            PairScores scores,
            SenderShares shares,
            float[] up,
            float[] down) {
        double meanSquare = prior.slab.meanSquare() * Math.pow(prior.units[responder], 2);

        for (int sender = 0; sender < up.length; sender++) {
            int sweeps = Math.max(sampler.visits[sender], 1);
            double error = row.errors[sender];
            double kept = error * shares.uncompensated[sender];
            double lasting = shares.lasting[sender];
            double mean = lasting * sampler.means[sender] / sweeps;
            double odds = up[sender] + down[sender];
            sums.signedChances.set(responder, sender, error > 0 ? sampler.signedChances[sender] / sweeps : 0);
            sums.means.set(responder, sender, error * mean);
            sums.variances.set(
                    responder,
                    sender,
                    error > 0
                            ? kept * kept * Math.max(lasting * sampler.squares[sender] / sweeps - mean * mean, 0)
                            : odds / (1 + odds) * meanSquare * scores.senderUnits[sender] * scores.senderUnits[sender]);
        }
    }

    /** Also fills in each pair's Bayes factors. Effects scale with a responder's noise, or do not: the likelier is taken. */
    private Prior learnPrior(PairScores scores, float[][] up, float[][] down) {
        int cells = senders.length;
        int[] responders = scores.residuals.cells.varying;
        double[] gains = scores.residuals.exposures.gains;
        double[] noise = Vectors.of(cells, cell -> scores.deviations[cell] / Math.sqrt(gains[cell]));
        double typical = Vectors.median(
                Arrays.stream(responders).mapToDouble(cell -> noise[cell]).toArray());
        boolean[] options = prior == null || (isPresent() && rounds < 4)
                ? new boolean[] {true, false}
                : new boolean[] {prior.followsNoise};
        double usualError = Vectors.median(
                Arrays.stream(scores.inverseRoots).filter(root -> root > 0).toArray());
        ScoreHistogram[] histograms = Parallel.gather(
                responders,
                () -> Stream.generate(() -> new ScoreHistogram(usualError > 0 ? usualError : 1))
                        .limit(options.length)
                        .toArray(ScoreHistogram[]::new),
                (sums, responder) -> {
                    PairScores.Row row = scores.new Row(responder, senders[responder], effects[responder]);
                    for (int option = 0; option < options.length; option++) {
                        tally(
                                sums[option],
                                row,
                                SpikeAndSlabSampler.slabErrors(
                                        scores, row, options[option] ? noise[responder] : typical));
                    }
                },
                (sums, more) -> IntStream.range(0, sums.length).forEach(option -> sums[option].add(more[option])));
        SlabMixture[] slabs = Arrays.stream(histograms).map(SlabMixture::fit).toArray(SlabMixture[]::new);
        int best = slabs[slabs.length - 1].logLikelihood > slabs[0].logLikelihood + 2 ? slabs.length - 1 : 0;
        double[] units = options[best] ? noise : Vectors.filled(cells, typical);
        Parallel.forEach(responders.length, at -> {
            int responder = responders[at];
            up[responder] = new float[cells];
            down[responder] = new float[cells];
            if (slabs[best].logLikelihood > ConnectionRates.LEAST_CONNECTIONS) {
                PairScores.Row row = scores.new Row(responder, senders[responder], effects[responder]);
                bayesFactors(
                        row,
                        slabs[best],
                        SpikeAndSlabSampler.slabErrors(scores, row, units[responder]),
                        up[responder],
                        down[responder]);
            }
        });
        return new Prior(
                slabs[best],
                ConnectionRates.fit(prior == null ? null : prior.rates, slabs[best], scores.residuals, up, down),
                units,
                options[best]);
    }

    private static void tally(ScoreHistogram histogram, PairScores.Row row, double[] errors) {
        for (int sender = 0; sender < errors.length; sender++) {
            if (errors[sender] > 0) {
                double z = row.z(sender);
                histogram.add(z, errors[sender], row.logExcess(sender, z));
            }
        }
    }

    private static void bayesFactors(PairScores.Row row, SlabMixture slab, double[] errors, float[] up, float[] down) {
        float[][] tables = SpikeAndSlabSampler.tables(slab, errors);
        SlabMixture.PairPosterior exact = slab.new PairPosterior();
        for (int sender = 0; sender < errors.length; sender++) {
            double z = row.z(sender);
            double excess = row.logExcess(sender, z);
            if (!(errors[sender] > 0)) {
                up[sender] = -1;
            } else if (z * z < SlabMixture.TABLE_Z * SlabMixture.TABLE_Z) {
                double position = (z + SlabMixture.TABLE_Z) * SlabMixture.TABLE_STEPS_PER_Z;
                int at = (int) position * SlabMixture.TABLE_WIDTH;
                double discount = excess > 0 ? Math.exp(-excess) : 1;
                up[sender] =
                        (float) (discount * SpikeAndSlabSampler.between(tables[sender], at, position - (int) position));
                down[sender] = (float)
                        (discount * SpikeAndSlabSampler.between(tables[sender], at + 3, position - (int) position));
            } else {
                double factor = Math.exp(Math.min(exact.at(z, errors[sender], 1, 1).logOdds - excess, MOST_LOG_FACTOR));
                up[sender] = (float) (factor * exact.positive);
                down[sender] = (float) (factor * Math.max(1 - exact.positive, 0));
            }
        }
    }
}
