package org.activestim.estimate.bayes.firing;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.NoiseShape;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.ResponseWeights;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/**
 * A lit cell's own response, and from it who fired: z[n, j] = size[j] * light[n, j] * rested[n, j] on average, where the
 * light follows {@link PowerResponse} and {@link StrayLight}, rested follows {@link OpsinFatigue}, and single trials scatter as
 * {@link FiringFailures} says. The term predicts that average, so a lit cell counts for little as a responder. Firing is measured
 * in units of aiming at the rested cell, whose effects therefore need no rescaling. Cost: lit trials.
 */
@Internal
public final class InferredFiring implements ModelTerm<TrialResiduals> {
    /** The rig's constants settle in the first rounds, and the search for their form is the costly part. */
    private static final int LAST_SEARCH_ROUND = 3;

    /** A step that is at most twice the safe one cannot overshoot, whatever the baseline really takes. */
    private static final double LEAST_KEPT = 0.6;

    public final Rig rig;
    public final DirectResponses direct;

    /** Each cell's chance of firing at full drive; 1 where its firing cannot be read. */
    public final double[] rates;

    public final LitTrials[] lit;
    final double[][] rested;

    /** By cell and lit trial: the posterior mean of the firing. */
    final double[][] fired;

    private final Observations seen;
    private final History frozen;
    private final double[][] rateEvidence;
    private final int rounds;

    /** What holds for all cells. */
    public static final class Rig {
        static final Rig IDEAL =
                new Rig(PowerResponse.PROPORTIONAL, StrayLight.NONE, OpsinFatigue.NONE, FiringFailures.NONE);

        public final PowerResponse power;
        public final StrayLight stray;
        public final OpsinFatigue fatigue;
        public final FiringFailures failures;

        Rig(PowerResponse power, StrayLight stray, OpsinFatigue fatigue, FiringFailures failures) {
            this.power = power;
            this.stray = stray;
            this.fatigue = fatigue;
            this.failures = failures;
        }

        public boolean isIdeal() {
            return power == IDEAL.power
                    && stray == IDEAL.stray
                    && fatigue == IDEAL.fatigue
                    && failures == IDEAL.failures;
        }
    }

    /** The evidence of trials that are no longer looked at. */
    public static final class History {
        private final DirectResponses direct;
        private final double[][] rateEvidence;

        private History(DirectResponses direct, double[][] rateEvidence) {
            this.direct = direct;
            this.rateEvidence = rateEvidence;
        }

        public static History none(int cells) {
            return new History(
                    new DirectResponses(new double[cells], new double[cells], 1),
                    new double[cells][FiringFailures.RATES.length]);
        }
    }

    private InferredFiring(
            Observations seen,
            Rig rig,
            History frozen,
            History all,
            LitTrials[] lit,
            double[][] rested,
            double[][] fired,
            int rounds) {
        this.seen = seen;
        this.rig = rig;
        this.frozen = frozen;
        direct = all.direct;
        rateEvidence = all.rateEvidence;
        rates = Vectors.of(lit.length, cell -> direct.isVisible(cell) ? rig.failures.rate(rateEvidence[cell]) : 1);
        this.lit = lit;
        this.rested = rested;
        this.fired = fired;
        this.rounds = rounds;
    }

    public static InferredFiring start(Observations seen) {
        int cells = seen.cellCount();
        History none = History.none(cells);
        DirectResponses vague = new DirectResponses(new double[cells], new double[cells], seen.cells.typicalVariance());
        return expected(seen, Rig.IDEAL, none, new History(vague, none.rateEvidence), 0);
    }

    /** What has been learnt, applied to other trials, whose firing is not yet inferred. */
    public InferredFiring on(Observations other, History earlier) {
        return expected(other, rig, earlier, history(), LAST_SEARCH_ROUND - 1);
    }

    private static InferredFiring expected(Observations seen, Rig rig, History frozen, History all, int rounds) {
        LitTrials[] lit = LitTrials.ofEachCell(seen, rig.power, rig.stray);
        double[][] rested = rested(lit, rig.fatigue, seen);
        double[][] means = new double[lit.length][];
        Arrays.setAll(means, cell -> products(lit[cell].light, rested[cell], 1));
        return new InferredFiring(seen, rig, frozen, all, lit, rested, means, rounds);
    }

    private static double[][] rested(LitTrials[] lit, OpsinFatigue fatigue, Observations seen) {
        return Arrays.stream(lit)
                .map(cell -> fatigue.rested(cell, seen.history.times))
                .toArray(double[][]::new);
    }

    private static double[] products(double[] left, double[] right, double factor) {
        double[] products = new double[left.length];
        for (int entry = 0; entry < products.length; entry++) {
            products[entry] = factor * left[entry] * right[entry];
        }
        return products;
    }

    public InferredFiring withoutSearch() {
        return new InferredFiring(seen, rig, frozen, history(), lit, rested, fired, LAST_SEARCH_ROUND + 1);
    }

    /** With the evidence of these trials in it. */
    public History history() {
        return new History(direct, rateEvidence);
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        for (int cell = 0; cell < lit.length; cell++) {
            for (int entry = 0; entry < lit[cell].count(); entry++) {
                if (lit[cell].trials[entry] >= 0) {
                    sum.add(
                            lit[cell].trials[entry],
                            cell,
                            factor * direct.means[cell] * lit[cell].light[entry] * rested[cell][entry]);
                }
            }
        }
    }

    @Override
    public double degreesOfFreedom(int responder) {
        return Math.min(seen.aimed.trialsOf[responder].length, 1);
    }

    /** Each response's weight: noise / (noise + the variance of the cell's own firing). */
    public ResponseWeights weights(NoiseCovariance noise) {
        IntFunction<double[]> ofCell = cell -> {
            double ratio = direct.means[cell] * direct.means[cell] / noise.variances[cell];
            return Vectors.of(
                    lit[cell].count(),
                    entry -> 1
                            / (1
                                    + ratio
                                            * rig.failures.variance(
                                                    rates[cell], lit[cell].light[entry], rested[cell][entry])));
        };
        return new ResponseWeights(
                seen,
                LitTrials.matrix(
                        lit, rig.failures == FiringFailures.NONE ? cell -> new double[0] : ofCell, seen.trialCount()));
    }

    @Override
    public InferredFiring learn(TrialResiduals residuals) {
        return learn(residuals, NoiseShape.gaussian(residuals.noise.variances), (sender, responder) -> 0);
    }

    /** {@code effects} are those that the residuals are about, by sender and responder. */
    public InferredFiring learn(TrialResiduals residuals, NoiseShape shape, Matrix.Entries effects) {
        boolean searches = rounds > 0 && rounds <= LAST_SEARCH_ROUND;
        double[] usualRest = Vectors.of(lit.length, cell -> lit[cell].count() > 0 ? Vectors.mean(rested[cell]) : 1);
        double[] usual =
                Vectors.of(lit.length, cell -> direct.isVisible(cell) ? direct.means[cell] * usualRest[cell] : 0);
        StrayLight stray = rounds > 0
                ? rig.stray.learn(
                        residuals, rig.power, usual, (target, other) -> effects.at(target, other) * usualRest[target])
                : rig.stray;
        Matrix own = residuals.values.copy();
        addMeanTo(own, 1);
        PowerResponse power = searches ? learnPower(own, residuals.noise) : rig.power;
        LitTrials[] cells = power == rig.power && stray == rig.stray ? lit : LitTrials.ofEachCell(seen, power, stray);
        double[][] responses = new double[cells.length][];
        Arrays.setAll(responses, cell -> cells[cell].read(own, cell, seen));
        OpsinFatigue fatigue = searches
                ? OpsinFatigue.fit(cells, responses, scatter(residuals.noise), seen.history.times)
                : rig.fatigue;
        double[][] shares = rested(cells, fatigue, seen);
        DirectResponses sizes = learnSizes(cells, shares, responses, residuals);
        IntFunction<FiringFailures.Cell> cellAt = cell -> new FiringFailures.Cell(
                cells[cell].light,
                shares[cell],
                products(responses[cell], Vectors.filled(cells[cell].count(), 1), 1 / shape.scales[cell]),
                sizes.means[cell] / shape.scales[cell],
                shape);
        int[] visible =
                IntStream.range(0, cells.length).filter(sizes::isVisible).toArray();
        FiringFailures failures = searches ? FiringFailures.fit(visible, cellAt) : rig.failures;
        double[][] evidence = (searches ? frozen.rateEvidence : rateEvidence).clone();
        double[][] inferred = new double[cells.length][];
        Arrays.setAll(inferred, cell -> products(cells[cell].light, shares[cell], 1));
        Parallel.forEach(failures == FiringFailures.NONE ? 0 : visible.length, at -> {
            int cell = visible[at];
            FiringFailures.Cell trials = cellAt.apply(cell);
            if (searches) {
                evidence[cell] = failures.logLikelihoods(trials);
                Vectors.addScaled(evidence[cell], 1, frozen.rateEvidence[cell]);
            }
            inferred[cell] = failures.firing(trials, failures.rate(evidence[cell]));
        });
        return new InferredFiring(
                seen,
                new Rig(power, stray, fatigue, failures),
                frozen,
                new History(sizes, evidence),
                cells,
                shares,
                inferred,
                rounds + 1);
    }

    /** Of a visible cell's response when it is aimed at; infinite for the others. */
    private double[] scatter(NoiseCovariance noise) {
        return Vectors.of(
                lit.length,
                cell -> direct.isVisible(cell)
                        ? noise.variances[cell]
                                + Math.pow(direct.means[cell], 2) * rig.failures.variance(rates[cell], 1, 1)
                        : Double.POSITIVE_INFINITY);
    }

    private PowerResponse learnPower(Matrix own, NoiseCovariance noise) {
        double[][] responses = new double[lit.length][];
        double[][] full = new double[lit.length][];
        Arrays.setAll(responses, cell -> lit[cell].read(own, cell, seen));
        Arrays.setAll(full, cell -> products(rested[cell], Vectors.filled(lit[cell].count(), 1), direct.means[cell]));
        return PowerResponse.fit(lit, responses, full, scatter(noise));
    }

    /** The step allows for the share of a cell's own response that its baseline takes back. */
    private DirectResponses learnSizes(
            LitTrials[] cells, double[][] shares, double[][] responses, TrialResiduals residuals) {
        double[] precisions = frozen.direct.precisions.clone();
        double[] pulls = frozen.direct.pulls.clone();
        double withLight =
                IntStream.range(0, seen.trialCount()).filter(seen::isLit).count();
        for (int cell : seen.cells.varying) {
            double count = 0;
            double exposure = 0;
            double cross = 0;
            double squares = 0;
            for (int entry = 0; entry < responses[cell].length; entry++) {
                if (cells[cell].drives[entry] > 0 && !Double.isNaN(responses[cell][entry])) {
                    double mean = cells[cell].light[entry] * shares[cell][entry];
                    count++;
                    exposure += mean * mean;
                    cross += mean * responses[cell][entry];
                    squares += responses[cell][entry] * responses[cell][entry];
                }
            }
            double noise = residuals.noise.variances[cell];
            double weight =
                    noise / (noise + Math.pow(direct.means[cell], 2) * rig.failures.variance(rates[cell], 1, 1));
            double others = Math.max(withLight * seen.cells.count(cell) / seen.trialCount() - count, 0);
            double kept = others / (others + weight * count);
            if (exposure > 0 && kept > 1e-3) {
                double variance = Math.max((squares - cross * cross / exposure + 2 * noise) / (count + 1), noise);
                double precision = kept * exposure / variance;
                precisions[cell] += precision;
                pulls[cell] += precision
                        * (direct.means[cell] + (cross / exposure - direct.means[cell]) / Math.max(kept, LEAST_KEPT));
            }
        }
        return new DirectResponses(precisions, pulls, seen.cells.typicalVariance());
    }
}
