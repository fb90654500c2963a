package org.activestim.workflow.findings;

import static org.activestim.workflow.findings.Wirings.CELLS;
import static org.activestim.workflow.findings.Wirings.ROIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.PairEvidence;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.response.Activity;
import org.activestim.response.Schedule;
import org.activestim.results.analysis.ChanceCounts;
import org.activestim.results.analysis.Dependence;
import org.activestim.results.analysis.IntervalEstimate;
import org.activestim.results.analysis.PairRegression;
import org.activestim.results.analysis.PairSample;
import org.activestim.results.analysis.RestingCorrelation;
import org.activestim.simulate.Trouble;
import org.activestim.task.Progress;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

class AnalysesTest {
    private static PairSample sample(Matrix wiring, long seed) {
        return PairSample.of(ROIS, Wirings.evidence(wiring, Trouble.usual(), seed, seed), 30);
    }

    /** It prints each rate. -Dcircuits=100 measures them closely. */
    @Test
    void withoutTheStructureEachTestIsWrongOnlyAsOftenAsItSays() {
        Map<String, List<Double>> chances = new TreeMap<>();
        BiConsumer<String, Double> note = (test, p) ->
                chances.computeIfAbsent(test, name -> new ArrayList<>()).add(p);
        for (int circuit = 0; circuit < Integer.getInteger("circuits", 4); circuit++) {
            Random random = new Random(new SplittableRandom(circuit).nextLong());
            Matrix wiring = Wirings.local(random, (responder, sender) -> 1);
            long seed = random.nextLong();
            Trials trials = Wirings.trials(wiring, Trouble.usual(), seed, seed);
            PairSample pairs =
                    PairSample.of(ROIS, PairEvidence.of(trials, Progress.SILENT).orElseThrow(), 30);
            // Shared noise correlates the cells at rest whatever their wiring, and is in the very trials that are
            // fitted.
            Matrix atRest = trials.responses()
                    .selectRows(Indices.where(
                            trials.count(), trial -> trials.stimuli().get(trial).isBlank()));
            double[][] traces =
                    IntStream.range(0, CELLS).mapToObj(atRest::column).toArray(double[][]::new);
            Matrix correlation =
                    Matrix.of(CELLS, CELLS, (i, j) -> new PearsonsCorrelation().correlation(traces[i], traces[j]));
            note.accept("correlation", Dependence.onSimilarity(pairs, correlation::get).pValue);
            ChanceCounts counts = new ChanceCounts(pairs);
            note.accept("hubs", counts.hubs.pValue);
            note.accept("mutual", counts.mutual.pValue);
            for (int repeat = 0; repeat < 5; repeat++) {
                double[] tuning = Vectors.of(CELLS, cell -> 2 * Math.PI * random.nextDouble());
                Matrix noise = Matrix.of(CELLS, CELLS, (row, column) -> 0.05 * random.nextGaussian());
                Matrix.Entries nearness =
                        (i, j) -> Math.exp(-Wirings.distance(i, j) / 100) + noise.get(i, j) + noise.get(j, i);
                double[] red = Vectors.of(CELLS, cell -> random.nextDouble() < 0.2 ? 1 : 0);
                note.accept("tuning", Dependence.onSimilarity(pairs, (i, j) -> Math.cos(tuning[i] - tuning[j])).pValue);
                note.accept("number", Dependence.onSimilarity(pairs, (i, j) -> Math.abs(tuning[i] - tuning[j])).pValue);
                note.accept("nearness", Dependence.onSimilarity(pairs, nearness).pValue);
                note.accept("from", Dependence.contrast(pairs, (i, j) -> red[j], PairRegression.Subject.SENDER).pValue);
                note.accept(
                        "onto", Dependence.contrast(pairs, (i, j) -> red[i], PairRegression.Subject.RESPONDER).pValue);
                note.accept(
                        "within",
                        Dependence.contrast(pairs, (i, j) -> red[i] == red[j] ? 1 : 0, PairRegression.Subject.PAIR)
                                .pValue);
            }
            Matrix even = Wirings.local(
                    random, (i, j) -> 0.06 / (0.02 + 0.2 * Math.exp(-Math.pow(Wirings.distance(i, j) / 110, 2))));
            note.accept("distance", Dependence.onDistance(sample(even, random.nextLong()), 1).pValue);
        }
        chances.forEach((test, values) -> System.out.printf(
                "%s: %d of %d below 0.05%n",
                test, values.stream().filter(p -> p < 0.05).count(), values.size()));
        chances.forEach((test, values) -> assertThat(
                        values.stream().filter(p -> !(p >= 0.05)).count())
                .as(test)
                .isLessThanOrEqualTo(
                        new BinomialDistribution(values.size(), 0.05).inverseCumulativeProbability(0.999)));
    }

    @Test
    void eachStructureIsFoundWhereItExists() {
        Random random = new Random(5);
        double[] tuning = Vectors.of(CELLS, cell -> 2 * Math.PI * random.nextDouble());
        Matrix.Entries alike = (i, j) -> Math.cos(tuning[i] - tuning[j]);
        Matrix wiring = Wirings.local(random, (i, j) -> (1 + 0.9 * alike.at(i, j)) * (j % 5 == 0 ? 3 : 0.6));
        PairSample pairs = sample(wiring, 5);
        Dependence onTuning = Dependence.onSimilarity(pairs, alike);
        assertThat(onTuning.pValue).isLessThan(0.001);
        assertThat(onTuning.share.low).isPositive();
        assertThat(Dependence.onDistance(pairs, 1).effect.high).isNegative();
        assertThat(new ChanceCounts(pairs).hubs.pValue).isLessThan(0.001);
        assertThat(Dependence.contrast(pairs, (i, j) -> j % 5 == 0 ? 1 : 0, PairRegression.Subject.SENDER).low)
                .isPositive();
        assertThat(Dependence.onSimilarity(pairs, (i, j) -> Math.log(Wirings.distance(i, j))).pValue)
                .isNaN();
        assertThat(Dependence.onSimilarity(pairs, (i, j) -> 0.1).pValue).isNaN();

        Matrix oneWay = Wirings.local(random, (i, j) -> 1);
        Matrix twoWay = Matrix.of(CELLS, CELLS, (i, j) -> oneWay.get(Math.min(i, j), Math.max(i, j)));
        assertThat(new ChanceCounts(sample(twoWay, 6)).mutual.low).isGreaterThan(2);
    }

    @Test
    void aPoissonCountOfNoneHasItsClosedForm() {
        IntervalEstimate none = ChanceCounts.poissonRatio(0, 5);
        assertThat(none.pValue).isCloseTo(2 * Math.exp(-5), within(1e-9));
        assertThat(none.high).isCloseTo(-Math.log(0.025) / 5, within(1e-6));
    }

    @Test
    void evokedActivityIsNoSpontaneousCorrelation() {
        Random random = new Random(1);
        float[][] traces = new float[3][2000];
        for (int frame = 0; frame < 2000; frame++) {
            float evoked = frame >= 1000 && frame < 1050 ? 30 : 0;
            traces[0][frame] = (float) random.nextGaussian() + evoked;
            traces[1][frame] = (float) random.nextGaussian() + evoked;
            traces[2][frame] = (float) random.nextGaussian() + traces[0][frame];
        }
        Schedule schedule = new Schedule(new int[] {1000}, new int[] {2}, List.of(Stimulus.of(0)));
        Matrix found = RestingCorrelation.of(new Activity(Rois.numbered(3), traces, schedule, 10))
                .orElseThrow();
        assertThat(found.get(0, 1)).isCloseTo(0, within(0.08));
        assertThat(found.get(0, 2)).isCloseTo(Math.sqrt(0.5), within(0.05));
        assertThat(RestingCorrelation.of(new Activity(Rois.numbered(3), traces, schedule, 40)))
                .isEmpty();
    }
}
