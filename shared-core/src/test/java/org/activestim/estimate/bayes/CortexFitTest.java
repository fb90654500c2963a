package org.activestim.estimate.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.activestim.design.BayesPlanner;
import org.activestim.design.Focus;
import org.activestim.design.Limits;
import org.activestim.design.Planner;
import org.activestim.design.Scheduler;
import org.activestim.estimate.bayes.nuisance.ChangePoints;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.results.Connections;
import org.activestim.results.analysis.ListAccuracy;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.Trouble;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sparse cortex with a rig's troubles, against the simulator's truth. */
class CortexFitTest {
    private static final int CELLS = 150;

    private static Trials run(Cortex cortex, int count) {
        return cortex.run(Cortex.randomGroups(count, CELLS, 10, 0.1, new Random(1)));
    }

    private static ListAccuracy accuracy(Posterior posterior, Cortex cortex) {
        return ListAccuracy.of(Connections.find(posterior.connectivity(), 0.05, 0), cortex);
    }

    @ParameterizedTest
    @EnumSource(Trouble.class)
    void eachTroubleLeavesTheListTrue(Trouble trouble) {
        Cortex cortex = Cortex.sparse(CELLS, List.of(trouble), 1);
        ListAccuracy list = accuracy(Experiments.fit(run(cortex, 1500)), cortex);
        assertThat(list.found()).isGreaterThan(list.existing() / 2);
        assertThat(list.falseShare()).isLessThan(0.09);
        assertThat(list.coverage()).isGreaterThan(trouble == Trouble.SATURATION ? 0.7 : 0.88);
    }

    @Test
    void allTroublesAreMeasuredAndUndone() {
        Cortex cortex = Cortex.sparse(CELLS, Trouble.usual(), 2);
        Posterior posterior = Experiments.fit(run(cortex, 2500));
        ListAccuracy list = accuracy(posterior, cortex);
        assertThat(list.found()).isGreaterThan(list.existing() * 2 / 5);
        assertThat(list.falseShare()).isLessThan(0.09);
        assertThat(list.coverage()).isGreaterThan(0.88);
        FitFindings found = posterior.findings();
        double[] misses = found.successRates.clone();
        Vectors.addScaled(misses, -1, cortex.successRates());
        assertThat(Math.sqrt(Vectors.dot(misses, misses) / CELLS)).isLessThan(0.1);
        assertThat(found.recoverySeconds).isCloseTo(cortex.recoverySeconds(), withinPercentage(40));
        assertThat(posterior.trialTerms.firing.rig.stray.pixelsAt(0.5, posterior.trialTerms.seen.rings))
                .isCloseTo(cortex.reachMicrons(), within(3.0));
        double[] light = posterior.responseModel().light;
        Vectors.addScaled(light, -1, cortex.startle());
        assertThat(Math.sqrt(Vectors.dot(light, light) / CELLS)).isLessThan(0.13);
    }

    @Test
    void modesAndConnectionsAreFoundTogether() {
        Cortex cortex = Cortex.sparseWithModes(CELLS, 2, Trouble.usual(), 3);
        ListAccuracy list = accuracy(Experiments.fit(run(cortex, 2500)), cortex);
        assertThat(list.found()).isGreaterThan(list.existing() / 3);
        assertThat(list.falseShare()).isLessThan(0.09);
    }

    @Test
    void anUndeclaredStepBetweenTwoDesignsIsNoConnection() {
        Random random = new Random(4);
        List<Stimulus> groups = IntStream.range(0, 1200)
                .mapToObj(trial -> Stimulus.of(random.ints(6, trial < 500 ? 0 : 40, trial < 500 ? 70 : 100)
                        .toArray()))
                .toList();
        double[] steps = Vectors.of(100, cell -> 0.5 * random.nextGaussian());
        Trials trials = new Trials(
                Rois.numbered(100),
                groups,
                Matrix.of(1200, 100, (trial, cell) -> random.nextGaussian() + (trial < 500 ? 0 : steps[cell])));
        assertThat(ChangePoints.in(Experiments.observe(trials))[500]).isTrue();
        assertThat(Connections.find(Experiments.fit(trials).connectivity(), 0.05, 0))
                .hasSizeLessThan(2);
    }

    @Test
    void gradedPowerIsLearntFromTheCells() {
        Cortex cortex = Cortex.sparse(CELLS, List.of(Trouble.POWER), 5);
        Random random = new Random(5);
        List<Stimulus> groups = Cortex.randomGroups(1500, CELLS, 10, 0, random).stream()
                .map(group -> Stimulus.fromDrives(
                        Vectors.of(CELLS, cell -> group.driveOf(cell) * (1 + random.nextInt(4)) / 4)))
                .toList();
        Posterior posterior = Experiments.fit(cortex.run(groups));
        double[] fired = new double[2];
        for (int trial = 0; trial < groups.size(); trial++) {
            for (int cell = 0; cell < CELLS; cell++) {
                if (groups.get(trial).driveOf(cell) == 0.25) {
                    fired[0]++;
                    fired[1] += cortex.latestFiring().get(trial, cell);
                }
            }
        }
        assertThat(posterior.trialTerms.firing.rig.power.at(0.25)).isCloseTo(fired[1] / fired[0], within(0.04));
        assertThat(accuracy(posterior, cortex).falseShare()).isLessThan(0.09);
    }

    @Test
    void refitsLookAtABoundedNumberOfTrialsAndLoseLittle() {
        Cortex cortex = Cortex.sparse(CELLS, Trouble.usual(), 6);
        Trials trials = run(cortex, 3000);
        Posterior warm = Experiments.fit(trials.select(IntStream.range(0, 600).toArray()));
        for (int count = 800; count <= 3000; count += 200) {
            warm = new BayesEstimator()
                    .refit(trials.select(IntStream.range(0, count).toArray()), warm, Progress.SILENT);
            assertThat(warm.trialTerms.seen.trialCount()).isLessThanOrEqualTo(1000);
            assertThat(warm.trialCount()).isEqualTo(count);
        }
        ListAccuracy list = accuracy(warm, cortex);
        assertThat(list.found()).isGreaterThan((int)
                (0.88 * accuracy(Experiments.fit(trials), cortex).found()));
        assertThat(list.falseShare()).isLessThan(0.09);
    }

    @Test
    void designedGroupsRestTheCellsSkipTheDeadAndFindMore() {
        Cortex cortex = Cortex.sparse(CELLS, Trouble.usual(), 7);
        Trials first = cortex.run(Cortex.randomGroups(400, CELLS, 5, 0.1, new Random(1)));
        Planner planner = new BayesPlanner(Experiments.fit(first), Focus.EVERY_PAIR);
        List<Stimulus> block = new Scheduler(Limits.groupsOf(5).build(), first.rois(), first.stimuli(), planner, 1)
                .block(1000, Progress.SILENT);
        double[] dead = Vectors.of(CELLS, cell -> cortex.successRates()[cell] == 0 ? 1 : 0);
        assertThat(block.stream()
                        .mapToDouble(group -> Vectors.dot(dead, group.toDrives(CELLS)))
                        .sum())
                .isLessThan(0.18 * 5000);
        assertThat(IntStream.range(1, 1000)
                        .mapToDouble(trial -> Vectors.dot(
                                block.get(trial - 1).toDrives(CELLS),
                                block.get(trial).toDrives(CELLS)))
                        .sum())
                .isLessThan(0.01 * 5000);
        int designed = accuracy(Experiments.fit(first.followedBy(cortex.run(block))), cortex)
                .found();
        Trials random = first.followedBy(cortex.run(Cortex.randomGroups(1000, CELLS, 5, 0, new Random(2))));
        assertThat(designed).isGreaterThan((int)
                (1.1 * accuracy(Experiments.fit(random), cortex).found()));
    }

    /** A window of the latest trials is too short to judge bursts by, and its noise alone would pass for modes. */
    @Test
    void refitsOfALongExperimentKeepUpWithAFreshFit() {
        int cells = 450;
        Cortex cortex = Cortex.sparse(cells, Trouble.usual(), 1);
        Trials all = cortex.run(Cortex.randomGroups(1300, cells, 7, 0.05, new Random(1)));
        BayesEstimator estimator = new BayesEstimator();
        Posterior warm = estimator.fit(all.select(IntStream.range(0, 1150).toArray()), Progress.SILENT);
        for (int count = 1200; count <= 1300; count += 50) {
            warm = estimator.refit(all.select(IntStream.range(0, count).toArray()), warm, Progress.SILENT);
        }
        Posterior fresh = estimator.fit(all, Progress.SILENT);

        assertThat(warm.rank()).isZero();
        assertThat(warm.keptShare).isEqualTo(fresh.keptShare);
        assertThat(warm.expectedError()).isCloseTo(fresh.expectedError(), withinPercentage(7));
        assertThat(warm.connectivity().errorAgainst(cortex.truth()))
                .isLessThan(1.04 * fresh.connectivity().errorAgainst(cortex.truth()));
    }

    /** Above 1,000 cells a refit takes one round, and looks for modes only now and then. */
    @Test
    void hurriedRefitsGoOnLearning() {
        int cells = 1010;
        Cortex cortex = Cortex.sparse(cells, Set.of(), 1);
        Trials all = cortex.run(Cortex.randomGroups(520, cells, 40, 0.05, new Random(1)));
        BayesEstimator estimator = new BayesEstimator();
        Posterior posterior = estimator.fit(all.select(IntStream.range(0, 300).toArray()), Progress.SILENT);
        for (int count : new int[] {400, 460, 520}) { // only the second of these looks for modes
            Posterior later =
                    estimator.refit(all.select(IntStream.range(0, count).toArray()), posterior, Progress.SILENT);

            assertThat(later.trialCount()).isEqualTo(count);
            assertThat(later.modes.senders.directions == posterior.modes.senders.directions)
                    .isEqualTo(count != 460);
            assertThat(later.connectivity().errorAgainst(cortex.truth()))
                    .isLessThan(posterior.connectivity().errorAgainst(cortex.truth()));
            posterior = later;
        }
    }
}
