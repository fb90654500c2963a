package org.activestim.estimate.bayes;

import static org.activestim.estimate.bayes.Experiments.coverage;
import static org.activestim.estimate.bayes.Experiments.fit;
import static org.activestim.estimate.bayes.Experiments.randomGroups;
import static org.activestim.estimate.bayes.Experiments.withResponses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.NuclearEstimator;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.results.Connections;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against circuits with a known answer. */
class BayesEstimatorTest {
    private static final int CELLS = 100;
    private static final Circuit HUBS = CircuitFamily.HUBS.generate(CELLS, 3, new Random(1));
    private static final Trials TRIALS = HUBS.run(randomGroups(800, CELLS, 8, new Random(2)), new Random(3));
    private static final Posterior PLAIN = fit(TRIALS);
    private static final double PLAIN_ERROR = error(PLAIN);

    private final Random random = new Random(4);

    private static double error(Posterior posterior) {
        return posterior.connectivity().errorAgainst(HUBS.effects());
    }

    @Test
    void findsTheRankAndBeatsThePublishedEstimator() {
        assertThat(PLAIN.converged()).isTrue();
        assertThat(PLAIN.rank()).isEqualTo(3);
        assertThat(PLAIN.sharedNoiseFactors()).isZero();
        assertThat(Vectors.mean(PLAIN.noiseVariances())).isCloseTo(0.4, within(0.01));
        double published = NuclearEstimator.crossValidated(false)
                .estimate(TRIALS, Progress.SILENT)
                .errorAgainst(HUBS.effects());
        assertThat(PLAIN_ERROR).isLessThan(0.8 * published);
    }

    @ParameterizedTest
    @EnumSource(CircuitFamily.class)
    void knowsHowWrongItIs(CircuitFamily family) {
        Circuit circuit = family.generate(CELLS, 3, random);
        Posterior posterior = fit(circuit.run(randomGroups(800, CELLS, 8, random), random));
        assertThat(coverage(posterior.connectivity(), circuit.effects())).isBetween(0.92, 0.998);
        assertThat(posterior.connectivity().errorAgainst(circuit.effects()))
                .isLessThan(0.65)
                .isCloseTo(posterior.expectedError(), within(0.08));
    }

    @Test
    void strongSharedNoiseCostsLittle() {
        Matrix shared = Matrix.of(800, 4, (trial, factor) -> random.nextGaussian())
                .times(Matrix.of(4, CELLS, (factor, cell) -> random.nextGaussian()));
        Posterior posterior = fit(
                withResponses(TRIALS, (trial, cell) -> TRIALS.responses().get(trial, cell) + shared.get(trial, cell)));
        assertThat(posterior.sharedNoiseFactors()).isEqualTo(4);
        assertThat(posterior.rank()).isEqualTo(3);
        assertThat(error(posterior)).isLessThan(1.3 * PLAIN_ERROR);
    }

    @Test
    void sharedNoiseAloneIsNotConnectivityEvenWithFewerTrialsThanCells() {
        List<Stimulus> groups = randomGroups(70, CELLS, 8, random);
        Matrix noise = Matrix.of(70, 5, (trial, factor) -> random.nextGaussian())
                .times(Matrix.of(5, CELLS, (factor, cell) -> random.nextGaussian()))
                .addScaled(1, Matrix.of(70, CELLS, (trial, cell) -> random.nextGaussian()));
        Posterior posterior = fit(new Trials(Rois.numbered(CELLS), groups, noise));
        assertThat(posterior.rank()).isZero();
        assertThat(coverage(posterior.connectivity(), new Matrix(CELLS, CELLS))).isGreaterThan(0.999);
    }

    @Test
    void anOffsetIsRecovered() {
        double[] offset = Vectors.of(CELLS, cell -> 5 + 3 * random.nextGaussian());
        Posterior posterior =
                fit(withResponses(TRIALS, (trial, cell) -> TRIALS.responses().get(trial, cell) + offset[cell]));
        assertThat(error(posterior)).isLessThan(1.15 * PLAIN_ERROR);
        double[] miss = posterior.connectivity().offset();
        Vectors.addScaled(miss, -1, offset);
        assertThat(Math.sqrt(Vectors.dot(miss, miss) / CELLS)).isLessThan(0.15);
    }

    @Test
    void missingResponsesCostOnlyTheirInformation() {
        Posterior half = fit(withResponses(
                TRIALS,
                (trial, cell) ->
                        random.nextBoolean() ? Double.NaN : TRIALS.responses().get(trial, cell)));
        Posterior firstHalf = fit(TRIALS.select(IntStream.range(0, 400).toArray()));
        assertThat(error(half)).isLessThan(1.1 * error(firstHalf));
        assertThat(coverage(half.connectivity(), HUBS.effects())).isGreaterThan(0.93);
    }

    @Test
    void aRarelySeenCellGetsWiderIntervalsAndHarmsNoOther() {
        Posterior posterior = fit(withResponses(
                TRIALS,
                (trial, cell) -> cell < 5 && trial >= 60
                        ? Double.NaN
                        : TRIALS.responses().get(trial, cell)));
        Matrix sd = posterior.connectivity().uncertainty().orElseThrow();
        assertThat(Vectors.median(sd.row(0)))
                .isGreaterThan(1.3
                        * Vectors.median(
                                PLAIN.connectivity().uncertainty().orElseThrow().row(0)));
        assertThat(IntStream.range(0, 5)
                        .mapToDouble(cell -> coverage(posterior.connectivity(), HUBS.effects(), cell))
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.9);
        assertThat(error(posterior)).isLessThan(1.25 * PLAIN_ERROR);
    }

    @Test
    void aCellNeverStimulatedCarriesThePriors() {
        List<Stimulus> groups = randomGroups(800, CELLS - 1, 8, random);
        Connectivity fit = fit(HUBS.run(groups, random)).connectivity();
        Matrix sd = fit.uncertainty().orElseThrow();
        assertThat(Vectors.median(sd.column(CELLS - 1))).isGreaterThan(1.3 * Vectors.median(sd.column(0)));
        assertThat(fit.effects().get(0, CELLS - 1)).isCloseTo(0, within(1e-9));
        assertThat(fit.effects().get(CELLS - 1, CELLS - 1))
                .isCloseTo(Vectors.mean(HUBS.effects().diagonal()), within(0.1));
        assertThat(sd.get(CELLS - 1, CELLS - 1)).isBetween(0.4, 0.9);
    }

    @Test
    void cellsAlwaysStimulatedTogetherShareTheBlame() {
        List<Stimulus> groups = randomGroups(600, 39, 4, random).stream()
                .map(group -> Stimulus.fromDrives(Vectors.of(40, cell -> group.driveOf(cell == 39 ? 0 : cell))))
                .toList();
        Connectivity fit = fit(new Trials(
                        Rois.numbered(40),
                        groups,
                        Matrix.of(
                                600,
                                40,
                                (trial, cell) -> random.nextGaussian()
                                        + (cell == 7 ? 4 * groups.get(trial).driveOf(0) : 0))))
                .connectivity();
        for (int suspect : new int[] {0, 39}) {
            assertThat(fit.effects().get(7, suspect)).isCloseTo(2, within(0.4));
            assertThat(fit.uncertainty().orElseThrow().get(7, suspect)).isGreaterThan(1.5);
        }
    }

    @Test
    void oneSpontaneousBurstIsNotAConnection() {
        List<Stimulus> groups = randomGroups(120, 60, 3, random);
        Connectivity fit = fit(new Trials(
                        Rois.numbered(60),
                        groups,
                        Matrix.of(120, 60, (trial, cell) -> random.nextGaussian() + (trial == 2 * cell ? 40 : 0))))
                .connectivity();
        assertThat(coverage(fit, new Matrix(60, 60))).isGreaterThan(0.998);
    }

    @Test
    void burstsThatFallOnASendersFewTrialsAreNotAConnectionButASteadyEffectIs() {
        int cells = 200;
        List<Stimulus> groups = randomGroups(80, cells, 8, random);
        int sender = IntStream.range(1, cells)
                .boxed()
                .max(Comparator.comparingDouble(cell -> groups.stream()
                        .mapToDouble(group -> group.driveOf(cell))
                        .sum()))
                .orElseThrow();
        Matrix responses = Matrix.of(
                groups.size(),
                cells,
                (trial, cell) -> 0.3 * random.nextGaussian()
                        + (random.nextDouble() < 0.1 ? -1.3 * Math.log(random.nextDouble()) : 0)
                        + (cell == 0 ? 4 * groups.get(trial).driveOf(sender) : 0));
        Connectivity fit =
                fit(new Trials(Rois.numbered(cells), groups, responses)).connectivity();
        assertThat(Connections.find(fit, 0.05, 0)).hasSize(1);
        assertThat(fit.effects().get(0, sender)).isBetween(3.0, 5.0);
    }

    @Test
    void positionsSharpenASpatialCircuit() {
        Circuit circuit = CircuitFamily.SPATIAL.generate(CELLS, 1, random);
        Trials trials = circuit.run(randomGroups(300, CELLS, 8, random), random);
        Trials unplaced = new Trials(Rois.numbered(CELLS), trials.stimuli(), trials.responses());
        assertThat(fit(trials).connectivity().errorAgainst(circuit.effects()))
                .isLessThan(0.8 * fit(unplaced).connectivity().errorAgainst(circuit.effects()));
    }

    @Test
    void theUnitOfTheResponsesDoesNotMatter() {
        Matrix scaled = fit(withResponses(
                        TRIALS, (trial, cell) -> 1e6 * TRIALS.responses().get(trial, cell)))
                .connectivity()
                .effects();
        assertThat(scaled.copy()
                        .scale(1e-6)
                        .addScaled(-1, PLAIN.connectivity().effects())
                        .frobeniusNorm())
                .isLessThan(0.02);
    }

    @Test
    void noiseFreeDataAreFittedAlmostExactly() {
        Trials exact = withResponses(
                TRIALS,
                (trial, cell) -> Vectors.dot(
                        HUBS.effects().row(cell), TRIALS.stimuli().get(trial).toDrives(CELLS)));
        assertThat(error(fit(exact))).isLessThan(0.01);
    }

    @Test
    void warmRefitsEndWhereAFreshFitDoes() {
        Posterior warm = fit(Trials.none(HUBS.rois()));
        assertThat(warm.expectedError()).isEqualTo(1);
        for (int count = 50; count <= 750; count += 50) {
            warm = new BayesEstimator()
                    .refit(TRIALS.select(IntStream.range(0, count).toArray()), warm, Progress.SILENT);
        }
        assertThat(error(warm))
                .isCloseTo(error(fit(TRIALS.select(IntStream.range(0, 750).toArray()))), within(0.01));
    }

    @Test
    void repeatsExactlyAndCanBeCancelled() {
        assertThat(fit(TRIALS).connectivity().effects().row(3))
                .isEqualTo(PLAIN.connectivity().effects().row(3));
        Progress cancelled = new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                throw new CancellationException();
            }

            @Override
            public void warn(String plainWords) {}
        };
        assertThatThrownBy(() -> new BayesEstimator().fit(TRIALS, cancelled)).isInstanceOf(CancellationException.class);
    }
}
