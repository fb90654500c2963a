package org.activestim.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedPoliciesTest {
    private static final int CELLS = 40;
    private static final Circuit CIRCUIT = CircuitFamily.HUBS.generate(CELLS, 2, new Random(1));
    private static final Matrix TRUE_DIRECTIONS = TangentCriterion.directionsOf(CIRCUIT.effects(), 2);
    private static final Limits LIMITS = Limits.groupsOf(5).build();
    private static final Trials NONE = Trials.none(CIRCUIT.rois());
    private static final Trials PAST = CIRCUIT.run(block(Policy.RANDOM, NONE, Focus.EVERY_PAIR, 2, 400), new Random(2));

    /** By symmetry the optimum is the even mixture of all groups of k, whose eigenvalues are known. */
    @Test
    void theUniformDesignReachesTheClosedFormOptimum() {
        double size = 5;
        double optimum = (CELLS - 1) * CELLS * (CELLS - 1) / (size * (CELLS - size)) + CELLS / (size * size);
        assertThat(400 * traceOfInverse(Matrix.identity(CELLS), block(Policy.UNIFORM, NONE, Focus.EVERY_PAIR, 2, 400)))
                .isBetween(optimum, 1.02 * optimum);
        assertThat(400 * traceOfInverse(Matrix.identity(CELLS), PAST.stimuli())).isGreaterThan(1.08 * optimum);
    }

    /** Kiefer and Wolfowitz: a design is A-optimal when no vertex gains more than the design's own mean. */
    @Test
    void theTargetedDesignMeetsTheEquivalenceTheoremOverAllVertices() {
        Random random = new Random(3);
        Matrix directions = Algebra.svd(Matrix.of(10, 3, (cell, mode) -> random.nextGaussian()))
                .left();
        List<Stimulus> design = new Scheduler(
                        Limits.groupsOf(4).build(),
                        Rois.numbered(10),
                        List.of(),
                        new SubspacePlanner(directions, List.of()),
                        1)
                .block(1000, Progress.SILENT);
        double bestGain = IntStream.range(1, 1 << 10)
                .filter(members -> Integer.bitCount(members) <= 4)
                .mapToObj(members -> Stimulus.fromDrives(Vectors.of(10, cell -> members >> cell & 1)))
                .mapToDouble(gain(directions, design))
                .max()
                .orElseThrow();
        assertThat(1000 * bestGain / traceOfInverse(directions, design)).isBetween(1.0, 1.02);
    }

    @Test
    void fromAListTheLargestGainIsChosen() {
        List<Stimulus> past = PAST.stimuli().subList(0, 60);
        List<Stimulus> listed = PAST.stimuli().subList(60, 120);
        UniformPlanner uniform =
                new UniformPlanner(CELLS, IntStream.range(0, CELLS).toArray(), past.subList(0, 5));
        past.subList(5, 60).forEach(uniform::record);
        UniformPlanner atOnce =
                new UniformPlanner(CELLS, IntStream.range(0, CELLS).toArray(), past);
        assertThat(listed).allMatch(group -> Math.abs(uniform.gain(group) / atOnce.gain(group) - 1) < 1e-9);
        assertThat(listed.get(new SubspacePlanner(TRUE_DIRECTIONS, past).choose(listed, new Random(1))))
                .isEqualTo(listed.stream()
                        .max(Comparator.comparingDouble(gain(TRUE_DIRECTIONS, past)))
                        .orElseThrow());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, Policy.RANK_FROM_DATA})
    void lowRankAimsHalfOfItsGroupsAndLowersTheCriterion(int rank) {
        List<Stimulus> block = block(Policy.LOWRANK, PAST, Focus.EVERY_PAIR, rank, 400);
        List<Stimulus> even =
                IntStream.range(0, 200).mapToObj(turn -> block.get(2 * turn)).toList();
        List<Stimulus> odd = IntStream.range(0, 200)
                .mapToObj(turn -> block.get(2 * turn + 1))
                .toList();
        assertThat(traceOfInverse(TRUE_DIRECTIONS, odd)).isLessThan(traceOfInverse(TRUE_DIRECTIONS, even) / 4);
        assertThat(new TangentCriterion(TRUE_DIRECTIONS, even).directionsCovered())
                .isEqualTo(CELLS);
        assertThat(new TangentCriterion(TRUE_DIRECTIONS, block).targetedTerm())
                .isLessThan(new TangentCriterion(TRUE_DIRECTIONS, PAST.stimuli()).targetedTerm() / 3);
    }

    @Test
    void lowRankStartsIsotropicAndDoublesItsEpochs() {
        assertThat(block(Policy.LOWRANK, NONE, Focus.EVERY_PAIR, 2, 20))
                .isEqualTo(block(Policy.UNIFORM, NONE, Focus.EVERY_PAIR, 2, 20));
        assertThat(IntStream.of(0, 2, 100).mapToLong(Policy.LOWRANK::nextRefit)).containsExactly(2L, 4L, 200L);
    }

    @ParameterizedTest
    @EnumSource(names = {"LOWRANK", "UNIFORM", "RANDOM"})
    void aFocusOnFewSendersTargetsThemAloneAndTellsThemApart(Policy policy) {
        List<Stimulus> block = block(policy, PAST, new Focus(new int[] {0, 1, 2, 3}, new int[0]), 2, 30);
        assertThat(block).allMatch(group -> group.cell(group.size() - 1) < 4);
        assertThat(new TangentCriterion(TRUE_DIRECTIONS, block).directionsCovered())
                .isEqualTo(4);
    }

    @Test
    void aFocusOnRespondersAimsAtTheirOwnSenders() {
        Matrix effects = Matrix.of(CELLS, CELLS, (responder, sender) -> sender == (responder < 10 ? 20 : 30) ? 2 : 0);
        Trials past =
                new Circuit(CIRCUIT.rois(), effects, Vectors.filled(CELLS, 0.5)).run(PAST.stimuli(), new Random(1));
        List<Stimulus> block = block(
                Policy.LOWRANK,
                past,
                new Focus(new int[0], IntStream.range(0, 10).toArray()),
                1,
                40);
        assertThat(block.stream().filter(group -> group.driveOf(20) > 0)).hasSizeGreaterThanOrEqualTo(20);
    }

    @Test
    void sendersThatMayNotBeTargetedAreRefused() {
        Limits limits = Limits.groupsOf(1).targets(new int[] {1}).build();
        assertThatThrownBy(() ->
                        Policy.RANDOM.planner(NONE, limits, new Focus(new int[] {2}, new int[0]), 0, Progress.SILENT))
                .hasMessageContaining("none of the senders");
    }

    private static List<Stimulus> block(Policy policy, Trials past, Focus focus, int rank, int count) {
        Planner planner = policy.planner(past, LIMITS, focus, rank, Progress.SILENT);
        return new Scheduler(LIMITS, past.rois(), past.stimuli(), planner, 1).block(count, Progress.SILENT);
    }

    private static Matrix inverseInformation(Matrix directions, List<Stimulus> stimuli) {
        Matrix gram = new Matrix(directions.rows(), directions.rows());
        stimuli.forEach(stimulus -> stimulus.addOuterProductTo(gram));
        return Cholesky.of(directions.transposeTimes(gram.times(directions))).inverse();
    }

    private static double traceOfInverse(Matrix directions, List<Stimulus> stimuli) {
        return Vectors.sum(inverseInformation(directions, stimuli).diagonal());
    }

    private static ToDoubleFunction<Stimulus> gain(Matrix directions, List<Stimulus> past) {
        Matrix inverse = inverseInformation(directions, past);
        return stimulus -> {
            double[] moved = inverse.times(stimulus.combineRows(directions));
            return Vectors.dot(moved, moved);
        };
    }
}
