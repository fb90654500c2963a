package org.activestim.estimate.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.NullTail;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.PairExposures;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.estimate.bayes.effects.DistanceSurround;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.effects.EffectTerm;
import org.activestim.estimate.bayes.effects.FaintEffects;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.modes.LowRankModes;
import org.activestim.estimate.bayes.nuisance.FactorAnalysis;
import org.activestim.estimate.bayes.nuisance.GroupMisfit;
import org.activestim.estimate.bayes.nuisance.NuisanceBaseline;
import org.activestim.estimate.bayes.nuisance.ResponseSaturation;
import org.activestim.estimate.bayes.nuisance.SharedNoise;
import org.activestim.estimate.bayes.sparse.SparseConnections;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.Cortex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every term owes the fit: it finds its own kind of signal, and finds little in noise. */
class ModelTermContractTest {
    private static final int CELLS = 40;
    private static final int TRIALS = 900;
    private static final Random RANDOM = new Random(1);
    private static final List<Stimulus> POOL = Experiments.randomGroups(150, CELLS, 5, RANDOM);
    private static final List<Stimulus> GROUPS = IntStream.range(0, TRIALS)
            .mapToObj(trial -> POOL.get(trial % POOL.size()))
            .toList();
    private static final Rois ROIS = Cortex.sparse(CELLS, List.of(), 1).rois();
    private static final Matrix NOISE = gaussian(TRIALS, CELLS);
    private static final Matrix INPUT = gaussian(TRIALS, CELLS).scale(2);

    /** {@code fit} gives the term after a few rounds on noise plus this multiple of the signal. */
    record Case(String name, Matrix signal, Function<Double, ModelTerm<?>> fit) {
        @Override
        public String toString() {
            return name;
        }

        Matrix mean(ModelTerm<?> term) {
            Matrix mean = new Matrix(signal.rows(), signal.columns());
            term.addMeanTo(mean, 1);
            return mean;
        }
    }

    private static Matrix gaussian(int rows, int columns) {
        return Matrix.of(rows, columns, (row, column) -> RANDOM.nextGaussian());
    }

    private static Observations observe(Matrix signal) {
        return Experiments.observe(new Trials(ROIS, GROUPS, NOISE.copy().addScaled(1, signal)));
    }

    private static Case onTrials(String name, Matrix signal, Function<Observations, ModelTerm<TrialResiduals>> start) {
        return new Case(name, signal, size -> {
            Observations seen = observe(signal.copy().scale(size).addScaled(1, INPUT));
            ModelTerm<TrialResiduals> term = start.apply(seen);
            NoiseCovariance noise = NoiseCovariance.privateOnly(Vectors.filled(CELLS, 1));
            TrialResiduals residuals =
                    new TrialResiduals(seen, INPUT, InferredFiring.start(seen).weights(noise), noise, 0);
            residuals.takeOut(term);
            for (int round = 0; round < 4; round++) {
                term = residuals.replace(term, term.learn(residuals));
            }
            return term;
        });
    }

    private static Case onEffects(String name, Matrix.Entries effects, Function<Observations, EffectTerm> start) {
        Matrix signal =
                Matrix.of(CELLS, CELLS, (sender, responder) -> sender == responder ? 0 : effects.at(sender, responder));
        return new Case(name, signal, size -> {
            Observations seen =
                    observe(DesignMatrix.of(GROUPS, CELLS).times(signal.copy().scale(size)));
            NoiseCovariance noise = NoiseCovariance.privateOnly(Vectors.filled(CELLS, 1));
            InferredFiring firing = InferredFiring.start(seen);
            EffectResiduals residuals = new EffectResiduals(
                    seen.aimed.transposeTimes(seen.trials.responses().copy()),
                    new SenderCovariance(DesignGram.centred(seen.aimed, 1e-9), Vectors.filled(CELLS, 1)),
                    noise,
                    PairExposures.of(seen, seen.aimed, firing.weights(noise), false),
                    seen,
                    firing,
                    NullTail.GAUSSIAN,
                    TRIALS - CELLS,
                    false);
            EffectTerm term = start.apply(seen);
            for (int round = 0; round < 4; round++) {
                term = residuals.replace(term, (EffectTerm) term.learn(residuals));
            }
            return term instanceof SparseConnections sparse ? sparse.summarised(residuals) : term;
        });
    }

    static Stream<Case> terms() {
        Matrix byGroup = gaussian(POOL.size(), CELLS);
        Matrix dense = gaussian(CELLS, CELLS);
        Matrix lowRank = gaussian(CELLS, 2).times(gaussian(2, CELLS));
        return Stream.of(
                onTrials(
                        "baseline",
                        Matrix.of(TRIALS, CELLS, (trial, cell) -> dense.get(0, cell) * Math.sin(trial / 90.0) + 1),
                        seen -> NuisanceBaseline.start(seen, false)),
                onTrials(
                        "firing",
                        Matrix.of(
                                TRIALS,
                                CELLS,
                                (trial, cell) -> 3 * GROUPS.get(trial).driveOf(cell)),
                        InferredFiring::start),
                onTrials(
                        "misfit",
                        Matrix.of(TRIALS, CELLS, (trial, cell) -> byGroup.get(trial % POOL.size(), cell)),
                        GroupMisfit::none),
                onTrials(
                        "saturation",
                        Matrix.of(TRIALS, CELLS, (trial, cell) -> 0.8 - 0.5 * Math.abs(INPUT.get(trial, cell))),
                        seen -> ResponseSaturation.NONE),
                onTrials(
                        "shared noise",
                        gaussian(TRIALS, 2).times(gaussian(2, CELLS)),
                        seen -> new SharedNoise(
                                NoiseCovariance.privateOnly(Vectors.filled(CELLS, 1)),
                                new FactorAnalysis(seen, TRIALS))),
                onEffects(
                        "surround",
                        (sender, responder) ->
                                0.5 * Math.exp(-ROIS.get(sender).distancePixels(ROIS.get(responder)) / 50),
                        seen -> DistanceSurround.none(seen.rings)),
                onEffects(
                        "modes",
                        (sender, responder) -> 0.2 * lowRank.get(sender, responder),
                        seen -> LowRankModes.none(CELLS)),
                onEffects(
                        "faint effects",
                        (sender, responder) -> 0.4 * dense.get(sender, responder),
                        seen -> FaintEffects.NONE),
                onEffects(
                        "connections",
                        (sender, responder) -> dense.get(sender, responder) > 1.7 ? 0.7 : 0,
                        seen -> SparseConnections.none(CELLS)));
    }

    @ParameterizedTest
    @MethodSource("terms")
    void findsItsOwnSignalAndKnowsItsDoubt(Case term) {
        ModelTerm<?> learnt = term.fit.apply(1.0);
        Matrix miss = term.mean(learnt).addScaled(-1, term.signal);
        assertThat(miss.frobeniusNorm()).isLessThan(0.45 * term.signal.frobeniusNorm());
        assertThat(learnt.degreesOfFreedom(0)).isBetween(0.0, (double) POOL.size());
        if (learnt instanceof EffectTerm effects) {
            Matrix variances = new Matrix(CELLS, CELLS);
            effects.addVarianceTo(variances);
            assertThat(Arrays.stream(variances.data()).min().orElseThrow()).isNotNegative();
            assertThat(Vectors.sum(variances.data()) / miss.dot(miss)).isBetween(0.2, 4.0);
        }
    }

    @ParameterizedTest
    @MethodSource("terms")
    void findsLittleInNoise(Case term) {
        assertThat(term.mean(term.fit.apply(0.0)).frobeniusNorm()).isLessThan(0.15 * term.signal.frobeniusNorm());
    }

    @ParameterizedTest
    @MethodSource("terms")
    void takingItOutUndoesAddingIt(Case term) {
        ModelTerm<?> learnt = term.fit.apply(1.0);
        Matrix sum = term.mean(learnt);
        learnt.addMeanTo(sum, 2);
        learnt.addMeanTo(sum, -3);
        assertThat(sum.frobeniusNorm()).isLessThan(1e-9);
    }

    /** Otherwise the faint effects make up for that step in full, and the two push each other further in every round. */
    @Test
    void aStepOnAPairThatWasNeverSeenLeavesThePullsAsTheyAre() {
        Random random = new Random(1);
        List<Stimulus> groups = Experiments.randomGroups(60, 6, 2, random);
        Observations seen = Experiments.observe(new Trials(
                Rois.numbered(6),
                groups,
                Matrix.of(
                        60,
                        6,
                        (trial, cell) ->
                                cell == 1 && groups.get(trial).driveOf(0) > 0 ? Double.NaN : random.nextGaussian())));
        NoiseCovariance noise = NoiseCovariance.privateOnly(Vectors.filled(6, 1));
        InferredFiring firing = InferredFiring.start(seen);
        EffectResiduals residuals = new EffectResiduals(
                new Matrix(6, 6),
                new SenderCovariance(DesignGram.centred(seen.aimed, 1), Vectors.filled(6, 1)),
                noise,
                PairExposures.of(seen, seen.aimed, firing.weights(noise), false),
                seen,
                firing,
                NullTail.GAUSSIAN,
                50,
                false);

        residuals.replacePairwise(FaintEffects.NONE, onePair(0, 1));
        assertThat(residuals.pulls.frobeniusNorm()).isZero();

        residuals.replacePairwise(FaintEffects.NONE, onePair(0, 2));
        assertThat(residuals.pulls.get(0, 2)).isCloseTo(-residuals.senders.gram.exposure(0), within(1e-6));
    }

    private static EffectTerm onePair(int sender, int responder) {
        return new EffectTerm() {
            @Override
            public void addMeanTo(Matrix sum, double factor) {
                sum.add(sender, responder, factor);
            }

            @Override
            public void addVarianceTo(Matrix sum) {}

            @Override
            public EffectTerm learn(EffectResiduals residuals) {
                return this;
            }

            @Override
            public double degreesOfFreedom(int cell) {
                return 0;
            }
        };
    }
}
