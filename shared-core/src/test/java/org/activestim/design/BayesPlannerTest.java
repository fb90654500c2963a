package org.activestim.design;

import static org.activestim.estimate.bayes.Experiments.fit;
import static org.activestim.estimate.bayes.Experiments.randomGroups;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BayesPlannerTest {
    private static final int CELLS = 120;
    private static final int SIZE = 10;

    private final Random random = new Random(1);

    private static List<Stimulus> block(Trials trials, Posterior posterior, Focus focus, int count) {
        return new Scheduler(
                        Limits.groupsOf(SIZE).build(),
                        trials.rois(),
                        trials.stimuli(),
                        new BayesPlanner(posterior, focus),
                        1)
                .block(count, Progress.SILENT);
    }

    private Trials start(Circuit circuit, int count) {
        return circuit.run(randomGroups(count, CELLS, SIZE, random), random);
    }

    private static double error(Trials trials, Circuit circuit) {
        return fit(trials).connectivity().errorAgainst(circuit.effects());
    }

    @ParameterizedTest
    @EnumSource(names = {"HUBS", "FLAT", "FAILING"})
    void beatsAThirdMoreRandomTrials(CircuitFamily family) {
        double lead = 0;
        for (int repeat = 0; repeat < 3; repeat++) {
            Circuit circuit = family.generate(CELLS, 4, random);
            Trials trials = start(circuit, 100);
            for (int round = 0; round < 5; round++) {
                trials = trials.followedBy(circuit.run(block(trials, fit(trials), Focus.EVERY_PAIR, 100), random));
            }
            lead += error(start(circuit, 800), circuit) - error(trials, circuit);
        }
        assertThat(lead).isPositive();
    }

    @Test
    void beforeAnyTrialItSpreadsOverAllCells() {
        Trials none = Trials.none(CircuitFamily.FLAT.generate(CELLS, 1, random).rois());
        List<Stimulus> groups = block(none, fit(none), Focus.EVERY_PAIR, 48);
        assertThat(groups).doesNotHaveDuplicates().allMatch(group -> group.size() == SIZE);
        double[] misses = Vectors.of(
                CELLS,
                cell -> groups.stream()
                                .mapToDouble(group -> group.driveOf(cell))
                                .sum()
                        - 4);
        assertThat(Arrays.stream(misses).min().orElseThrow())
                .as("every cell is tested")
                .isGreaterThan(-4);
        assertThat(Vectors.dot(misses, misses) / CELLS)
                .as("random groups give 3.7")
                .isLessThan(1.5);
    }

    @Test
    void aFocusNarrowsTheChosenSendersMost() {
        Circuit circuit = CircuitFamily.FLAT.generate(CELLS, 4, random);
        Trials trials = start(circuit, 400);
        Posterior posterior = fit(trials);
        int[] chosen = IntStream.range(0, 15).toArray();
        double[] doubts = new double[2];
        for (int focused = 0; focused < 2; focused++) {
            List<Stimulus> groups =
                    block(trials, posterior, focused == 1 ? new Focus(chosen, new int[0]) : Focus.EVERY_PAIR, 300);
            Matrix miss = fit(trials.followedBy(circuit.run(groups, random)))
                    .connectivity()
                    .effects()
                    .copy()
                    .addScaled(-1, circuit.effects());
            doubts[focused] = miss.selectColumns(chosen).frobeniusNorm();
        }
        assertThat(doubts[1]).isLessThan(0.85 * doubts[0]);
    }

    @Test
    void fromAListItPrefersTheGroupNotYetTested() {
        Circuit circuit = CircuitFamily.FLAT.generate(CELLS, 4, random);
        List<Stimulus> list = randomGroups(6, CELLS, SIZE, random);
        Trials trials = circuit.run(
                IntStream.range(0, 200).mapToObj(trial -> list.get(trial % 5)).toList(), random);
        assertThat(new BayesPlanner(fit(trials), Focus.EVERY_PAIR).choose(list, random))
                .isEqualTo(5);
    }

    @ParameterizedTest
    @EnumSource(names = {"HUBS", "FLAT", "MIXED", "SPARSE", "SHAREDNOISE"})
    void theForecastMatchesWhatTheTrialsThenGive(CircuitFamily family) {
        double[] misses = new double[2];
        for (int repeat = 0; repeat < 3; repeat++) {
            Circuit circuit = family.generate(CELLS, 4, random);
            Trials trials = start(circuit, 400);
            Posterior posterior = fit(trials);
            List<Stimulus> planned = block(trials, posterior, Focus.EVERY_PAIR, 800);
            double[] forecast = Forecast.expectedErrors(posterior, planned, new int[] {0, 200, 800});
            assertThat(forecast[0]).isEqualTo(posterior.expectedError());
            misses[0] +=
                    (forecast[1] - error(trials.followedBy(circuit.run(planned.subList(0, 200), random)), circuit)) / 3;
            misses[1] += (forecast[2] - error(trials.followedBy(circuit.run(planned, random)), circuit)) / 3;
        }
        assertThat(misses).containsExactly(new double[2], within(0.08));
    }
}
