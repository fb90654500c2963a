package org.activestim.workflow.findings;

import static org.activestim.workflow.findings.Wirings.CELLS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.PairEvidence;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.results.analysis.ChangeList;
import org.activestim.simulate.Trouble;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;

class ChangeListTest {
    private static final Set<Trouble> TROUBLES = Set.of(Trouble.BURSTS, Trouble.SHARED, Trouble.DRIFT);
    private static final Matrix WIRING = Wirings.local(new Random(1), (responder, sender) -> 1);
    private static final PairEvidence BEFORE = Wirings.evidence(WIRING, TROUBLES, 1, 1);

    private static List<ChangeList.Pair> changesTo(Matrix wiring) {
        return new ChangeList(
                        BEFORE,
                        Wirings.evidence(wiring, TROUBLES, 1, 2),
                        IntStream.range(0, CELLS).toArray(),
                        0.05)
                .listed;
    }

    private static double[] gains(long seed) {
        Random random = new Random(seed);
        return Vectors.of(CELLS, cell -> Math.exp(0.5 * random.nextGaussian()));
    }

    @Test
    void eachPairsOwnEstimateIsUnshrunkAndItsErrorHonest() {
        double[] scores = IntStream.range(0, CELLS * CELLS)
                .filter(pair -> pair / CELLS != pair % CELLS)
                .mapToDouble(
                        pair -> (BEFORE.effect(pair / CELLS, pair % CELLS) - WIRING.get(pair / CELLS, pair % CELLS))
                                / BEFORE.error(pair / CELLS, pair % CELLS))
                .toArray();
        assertThat(Vectors.mean(scores)).isBetween(-0.1, 0.1);
        assertThat(Math.sqrt(Vectors.dot(scores, scores) / scores.length)).isBetween(0.9, 1.07);
    }

    @Test
    void cellsThatBecameEasierToFireAreNoChange() {
        assertThat(changesTo(WIRING.copy().scaleColumns(gains(2)))).hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void cellsThatBecameBrighterAreNoChange() {
        assertThat(changesTo(WIRING.copy().scaleRows(gains(3)))).hasSizeLessThanOrEqualTo(1);
    }

    /** It prints its counts. -Dcircuits=24 measures them more closely. */
    @Test
    void underARigsTroublesTheListAndItsProbabilitiesAreWrongOnlyAsOftenAsTheySay() {
        int circuits = Integer.getInteger("circuits", 2);
        int idleLists = 0;
        int listed = 0;
        int wrong = 0;
        double foreseenFalse = 0;
        int possibleFalse = 0;
        int[] same = Indices.upTo(CELLS);
        for (int circuit = 0; circuit < circuits; circuit++) {
            Random random = new Random(new SplittableRandom(circuit).nextLong());
            Matrix wiring = Wirings.local(random, (responder, sender) -> 1);
            Matrix later = Matrix.of(
                    CELLS, CELLS, (i, j) -> wiring.get(i, j) + (i != j && random.nextDouble() < 0.01 ? 0.5 : 0));
            long tissue = random.nextLong();
            PairEvidence before = Wirings.evidence(wiring, Trouble.usual(), tissue, 1);
            idleLists += new ChangeList(before, Wirings.evidence(wiring, Trouble.usual(), tissue, 2), same, 0.05)
                            .listed.isEmpty()
                    ? 0
                    : 1;
            ChangeList changes =
                    new ChangeList(before, Wirings.evidence(later, Trouble.usual(), tissue, 3), same, 0.05);
            Predicate<ChangeList.Pair> isFalse =
                    pair -> later.get(pair.responder, pair.sender) == wiring.get(pair.responder, pair.sender);
            listed += changes.listed.size();
            wrong += (int) changes.listed.stream().filter(isFalse).count();
            possibleFalse += (int) changes.possible.stream().filter(isFalse).count();
            foreseenFalse += changes.possible.stream()
                    .mapToDouble(pair -> 1 - pair.probability)
                    .sum();
            assertThat(changes.possible)
                    .startsWith(changes.listed.toArray(ChangeList.Pair[]::new))
                    .extracting(pair -> -pair.probability)
                    .isSorted();
        }
        System.out.printf(
                "%d of %d idle lists; %d of %d listed are false; %d possible are false, %.0f foreseen%n",
                idleLists, circuits, wrong, listed, possibleFalse, foreseenFalse);
        assertThat(idleLists)
                .isLessThanOrEqualTo(new BinomialDistribution(circuits, 0.05).inverseCumulativeProbability(0.99));
        assertThat(listed).isGreaterThan(10 * circuits);
        assertThat(wrong)
                .isLessThanOrEqualTo(new BinomialDistribution(listed, 0.05).inverseCumulativeProbability(0.999));
        assertThat((double) possibleFalse).isLessThan(1.3 * foreseenFalse + 10);
    }

    @Test
    void newLostAndReversedConnectionsAreFound() {
        Matrix later = WIRING.copy();
        int[] strong = IntStream.range(0, CELLS * CELLS)
                .filter(pair -> pair / CELLS != pair % CELLS && WIRING.get(pair / CELLS, pair % CELLS) > 0.55)
                .limit(40)
                .toArray();
        for (int at = 0; at < strong.length; at++) {
            later.data()[strong[at]] *= at % 2 == 0 ? 0 : -1;
        }
        IntStream.range(0, 20).forEach(cell -> later.add(cell + 50, cell, 0.6));
        List<ChangeList.Pair> listed = changesTo(later);
        long right = listed.stream()
                .filter(pair -> pair.change()
                                * (later.get(pair.responder, pair.sender) - WIRING.get(pair.responder, pair.sender))
                        > 0)
                .count();
        assertThat(right).isGreaterThanOrEqualTo(54);
        assertThat(listed.size() - right).isLessThanOrEqualTo(7);
    }
}
