package org.activestim.design;

import static org.activestim.estimate.bayes.Experiments.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.GroupSizeYield;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.results.Connections;
import org.activestim.simulate.Cortex;
import org.activestim.simulate.Trouble;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;

/** The design on sparse cortex, with a rig's troubles. */
class CortexDesignTest {
    private static final int CELLS = 150;
    private static final int SIZE = 6;
    private static final Limits CHOSEN = Limits.groupsOf(SIZE).chosenBlanks().build();

    private static Trials randomTrials(Cortex cortex, int count, int size) {
        return cortex.run(Cortex.randomGroups(count, CELLS, size, 0.1, new Random(count)));
    }

    private static List<Stimulus> block(Trials past, Limits limits, Focus focus, int count) {
        return new Scheduler(limits, past.rois(), past.stimuli(), new BayesPlanner(fit(past), focus), 1)
                .block(count, Progress.SILENT);
    }

    private static int listed(Trials trials) {
        return Connections.find(fit(trials).connectivity(), 0.05, 0).size();
    }

    private static long uses(List<Stimulus> groups, int... together) {
        return groups.stream()
                .filter(group -> Arrays.stream(together).allMatch(cell -> group.driveOf(cell) > 0))
                .count();
    }

    private static long blanks(List<Stimulus> groups) {
        return groups.stream().filter(Stimulus::isBlank).count();
    }

    @Test
    void theListGrowsAsForecastAndFasterThanWithRandomGroups() {
        double[] totals = new double[3];
        for (int seed = 1; seed <= 3; seed++) {
            Cortex cortex = Cortex.sparse(CELLS, Trouble.usual(), seed);
            Trials past = randomTrials(cortex, 600, SIZE);
            List<Stimulus> groups = block(past, CHOSEN, Focus.EVERY_PAIR, 900);
            Posterior posterior = fit(past);
            int[] more = {900};
            totals[0] += listed(past)
                    * Forecast.listGrowth(posterior, groups, more, Forecast.expectedErrors(posterior, groups, more))[0];
            totals[1] += listed(past.followedBy(cortex.run(groups)));
            totals[2] += listed(randomTrials(cortex.afresh(7), 1500, SIZE));
        }

        assertThat(totals[0]).isCloseTo(totals[1], withinPercentage(20));
        assertThat(totals[1]).isGreaterThan(1.1 * totals[2]);
    }

    @Test
    void blanksFollowWhatMovesTheCellsAndAGivenShareIsExact() {
        Trials quiet = randomTrials(Cortex.sparse(CELLS, Set.of(), 1), 500, SIZE);
        Trials startled = randomTrials(Cortex.sparse(CELLS, Set.of(Trouble.STARTLE), 1), 500, SIZE);

        assertThat(blanks(block(Trials.none(quiet.rois()), CHOSEN, Focus.EVERY_PAIR, 100)))
                .isEqualTo(10);
        assertThat(blanks(block(quiet, CHOSEN, Focus.EVERY_PAIR, 300))).isZero();
        assertThat(blanks(block(startled, CHOSEN, Focus.EVERY_PAIR, 300))).isEqualTo(300 * SIZE / CELLS);
        assertThat(blanks(block(startled, CHOSEN.toBuilder().blankShare(0).build(), Focus.EVERY_PAIR, 300)))
                .isZero();
    }

    @Test
    void deadCellsAreSparedButLookedAtAgain() {
        Cortex cortex = Cortex.sparse(CELLS, Set.of(Trouble.FAILURES), 2);
        List<Stimulus> groups = block(randomTrials(cortex, 400, SIZE), CHOSEN, Focus.EVERY_PAIR, 600);

        long[] ofDead = IntStream.range(0, CELLS)
                .filter(cell -> cortex.successRates()[cell] == 0)
                .mapToLong(cell -> uses(groups, cell))
                .toArray();
        assertThat(Arrays.stream(ofDead).summaryStatistics()).satisfies(uses -> {
            assertThat(uses.getMin()).isPositive();
            assertThat(uses.getAverage()).as("an even design gives 23").isLessThan(3);
        });
    }

    @Test
    void aMarkerIsAHintAtFirstAndIsForgottenIfItMarksSomethingElse() {
        Cortex cortex = Cortex.sparse(CELLS, Set.of(), 3);
        int[] marked = IntStream.range(0, CELLS / 2).toArray();
        Focus hinted = Focus.EVERY_PAIR.withMarked(marked);
        ToDoubleFunction<List<Stimulus>> markedShare = groups ->
                Arrays.stream(marked).mapToDouble(cell -> uses(groups, cell)).sum()
                        / (SIZE * (groups.size() - blanks(groups)));

        List<Stimulus> first = block(Trials.none(cortex.rois()), CHOSEN, hinted, 200);
        Trials past = randomTrials(cortex, 400, SIZE);

        assertThat(markedShare.applyAsDouble(first)).isGreaterThan(0.65);
        assertThat(IntStream.range(0, CELLS)).allMatch(cell -> uses(first, cell) > 0);
        assertThat(markedShare.applyAsDouble(block(past, CHOSEN, hinted, 200)))
                .isCloseTo(markedShare.applyAsDouble(block(past, CHOSEN, Focus.EVERY_PAIR, 200)), within(0.03));
    }

    @Test
    void aListedPairIsMeasuredWithItsResponderDarkAndItsNeighbourApart() {
        Cortex cortex = Cortex.sparse(CELLS, Set.of(Trouble.SPILL), 4);
        int[] senders = {3, 40, 77, 110};
        int[] responders = {40, 90, 12, 3};
        List<Stimulus> groups = block(randomTrials(cortex, 500, SIZE), CHOSEN, Focus.onPairs(senders, responders), 200);

        for (int pair = 0; pair < senders.length; pair++) {
            int sender = senders[pair];
            int nearest = IntStream.range(0, CELLS)
                    .filter(cell -> cell != sender)
                    .boxed()
                    .min(Comparator.comparingDouble(cell -> cortex.distanceMicrons(sender, cell)))
                    .orElseThrow();
            assertThat(uses(groups, sender)).as("random groups give 8").isBetween(35L, 120L);
            assertThat(uses(groups, sender, responders[pair])).isZero();
            assertThat(uses(groups, nearest) - uses(groups, nearest, sender)).isGreaterThan(12);
        }
    }

    @Test
    void theYieldOfAGroupSizeFollowsFatigue() {
        double[] gains = new double[2];
        for (int tires = 0; tires < 2; tires++) {
            Cortex cortex = Cortex.sparse(CELLS, tires == 1 ? Set.of(Trouble.FATIGUE) : Set.of(), 5);
            GroupSizeYield yields = new GroupSizeYield(fit(randomTrials(cortex, 700, 15)), cell -> true);
            gains[tires] = yields.of(30) / yields.of(15);
            // The yield says how many trials of the smaller groups one of the larger is worth.
            double smaller = fit(randomTrials(cortex.afresh(1), (int) (700 * gains[tires]), 15))
                    .connectivity()
                    .errorAgainst(cortex.truth());
            double larger =
                    fit(randomTrials(cortex.afresh(2), 700, 30)).connectivity().errorAgainst(cortex.truth());
            assertThat(larger).isCloseTo(smaller, withinPercentage(10));
        }

        assertThat(gains[0]).isGreaterThan(1.25 * gains[1]);
    }
}
