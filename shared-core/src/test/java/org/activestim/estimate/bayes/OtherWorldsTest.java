package org.activestim.estimate.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.results.Connection;
import org.activestim.results.Connections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Designs and responses that the simulator does not make. */
class OtherWorldsTest {
    private final Random random = new Random(1);

    private static Connections list(Connectivity fit) {
        return Connections.find(fit, 0.05, 0);
    }

    private double burst(double chance, double size) {
        return random.nextDouble() < chance ? -size * Math.log(random.nextDouble()) : 0;
    }

    private static Trials linear(Rois rois, List<Stimulus> groups, Matrix bySender, Matrix.Entries noise) {
        return new Trials(
                rois,
                groups,
                DesignMatrix.of(groups, rois.size())
                        .times(bySender)
                        .addScaled(1, Matrix.of(groups.size(), rois.size(), noise)));
    }

    private Matrix sparse(int cells, double share, double size) {
        return Matrix.of(
                cells,
                cells,
                (sender, responder) -> sender != responder && random.nextDouble() < share
                        ? size * (0.7 + 0.6 * random.nextDouble())
                        : 0);
    }

    private static double falseShare(Connections list, Matrix bySender) {
        return list.stream()
                        .filter(pair -> bySender.get(pair.stimulated(), pair.responder()) == 0)
                        .count()
                / Math.max(list.size(), 1.0);
    }

    @Test
    void onePatchedCellUnderFewerGroupsThanTargets() {
        int found = 0;
        int wrong = 0;
        double strongest = 0;
        for (int cell = 0; cell < 10; cell++) {
            Rois rois = Rois.numbered(1)
                    .withTargets(IntStream.range(0, 60)
                            .map(target -> MatrixLayout.NO_ROI)
                            .toArray());
            List<Stimulus> groups = IntStream.range(0, 32)
                    .mapToObj(trial ->
                            Stimulus.of(random.ints(1, 61).distinct().limit(8).toArray()))
                    .toList();
            Matrix synapses = new Matrix(61, 61);
            synapses.set(groups.get(0).cell(0), 0, 3.7);
            synapses.set(groups.get(1).cell(4), 0, 2);
            Connectivity fit = Experiments.fit(linear(
                            rois,
                            groups,
                            synapses,
                            (trial, unit) -> unit == 0 ? 0.3 + 0.45 * random.nextGaussian() : Double.NaN))
                    .connectivity();
            long right = list(fit).stream()
                    .filter(pair -> synapses.get(pair.stimulated(), 0) != 0)
                    .count();
            found += (int) right;
            wrong += list(fit).size() - (int) right;
            strongest += fit.effects().get(0, groups.get(0).cell(0)) / 10;
        }
        assertThat(found).isGreaterThanOrEqualTo(16);
        assertThat(wrong).isLessThanOrEqualTo(2);
        assertThat(strongest).isCloseTo(3.7, within(0.5));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6})
    void aMatrixMeasuredCellByCellPredictsASecondMeasurementBetterThanItself(int repeats) {
        int cells = 100;
        Matrix truth = Matrix.of(cells, cells, (sender, responder) -> 0.15 * random.nextGaussian() + burst(0.06, 1.5));
        List<Stimulus> groups = IntStream.range(0, repeats * cells)
                .mapToObj(trial -> Stimulus.of(trial % cells))
                .toList();
        Trials trials = linear(
                Rois.numbered(cells),
                groups,
                truth,
                (trial, cell) ->
                        random.nextDouble() < 0.45 ? Double.NaN : 0.3 * random.nextGaussian() + burst(0.01, 1));
        Matrix fitted = Experiments.fit(trials).connectivity().effects();
        double[] squares = new double[2];
        for (int pair = 0; pair < cells * cells; pair++) {
            int sender = pair / cells;
            int responder = pair % cells;
            double raw = IntStream.range(0, repeats)
                    .mapToDouble(repeat -> trials.responses().get(repeat * cells + sender, responder))
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN);
            if (sender != responder && !Double.isNaN(raw)) {
                squares[0] += Math.pow(fitted.get(responder, sender) - truth.get(sender, responder), 2);
                squares[1] += Math.pow(raw - truth.get(sender, responder), 2);
            }
        }
        assertThat(squares[0]).isLessThan(0.8 * squares[1]);
    }

    @Test
    void fewerGroupsThanCellsEachRepeated() {
        Matrix truth = sparse(150, 0.01, 0.8);
        List<Stimulus> pool = Experiments.randomGroups(60, 150, 10, random);
        List<Stimulus> groups = IntStream.range(0, 1200)
                .mapToObj(trial -> pool.get(random.nextInt(60)))
                .toList();
        Connections list =
                list(Experiments.fit(linear(Rois.numbered(150), groups, truth, (trial, cell) -> random.nextGaussian()))
                        .connectivity());
        assertThat(list).hasSizeGreaterThan(100);
        assertThat(falseShare(list, truth)).isLessThan(0.1);
    }

    @ParameterizedTest
    @ValueSource(ints = {25, 120})
    void aMisfitThatRepeatsShareIsNoConnection(int groupCount) {
        List<Stimulus> pool = Experiments.randomGroups(groupCount, 40, 6, random);
        List<Stimulus> groups = IntStream.range(0, 20 * groupCount)
                .mapToObj(trial -> pool.get(trial % groupCount))
                .toList();
        Matrix misfits = Matrix.of(groupCount, 40, (group, cell) -> random.nextGaussian());
        Connectivity fit = Experiments.fit(linear(
                        Rois.numbered(40),
                        groups,
                        new Matrix(40, 40),
                        (trial, cell) -> random.nextGaussian() + misfits.get(trial % groupCount, cell)))
                .connectivity();
        assertThat(list(fit)).hasSizeLessThan(3);
        assertThat(Experiments.coverage(fit, new Matrix(40, 40))).isGreaterThan(groupCount > 40 ? 0.94 : 0.8);
    }

    @Test
    void effectsThatComeAsRareSpikesAreNotClippedAway() {
        Matrix chances = sparse(80, 0.03, 0.2);
        List<Stimulus> groups = Experiments.randomGroups(2000, 80, 6, random);
        Matrix input = DesignMatrix.of(groups, 80).times(chances);
        Connections list = list(Experiments.fit(new Trials(
                        Rois.numbered(80),
                        groups,
                        Matrix.of(
                                2000,
                                80,
                                (trial, cell) -> 0.1 * random.nextGaussian()
                                        + (random.nextDouble() < 0.03 + input.get(trial, cell) ? 1 : 0))))
                .connectivity());
        assertThat(list).hasSizeGreaterThan(150);
        assertThat(falseShare(list, chances)).isLessThan(0.09);
        assertThat(list.stream().mapToDouble(Connection::effect).average().orElseThrow())
                .isCloseTo(0.2, within(0.03));
    }

    @Test
    void aResponseThatVariesWithoutSpikesIsNotTakenForFailures() {
        Matrix truth = sparse(80, 0.04, 0.5);
        List<Stimulus> groups = Experiments.randomGroups(1500, 80, 6, random);
        Posterior posterior = Experiments.fit(linear(
                Rois.numbered(80),
                groups,
                truth,
                (trial, cell) -> 0.5 * random.nextGaussian()
                        + (random.nextBoolean() ? 4 : 0) * groups.get(trial).driveOf(cell)));
        assertThat(posterior.trialTerms.transmission.trial).isLessThan(0.1);
        Connections list = list(posterior.connectivity());
        assertThat(falseShare(list, truth)).isLessThan(0.09);
        assertThat(list.stream().mapToDouble(Connection::effect).average().orElseThrow())
                .isCloseTo(0.5, within(0.04));
    }

    @Test
    void saturatingSumsArePredictedBetterThanByTheirSlopes() {
        Matrix truth = sparse(30, 0.25, 1);
        List<Stimulus> groups = Experiments.randomGroups(700, 30, 10, random);
        Matrix input = DesignMatrix.of(groups, 30).times(truth);
        Matrix means = Matrix.of(700, 30, (trial, cell) -> 3 * Math.tanh(input.get(trial, cell) / 2));
        Posterior posterior = Experiments.fit(new Trials(
                Rois.numbered(30),
                groups.subList(0, 600),
                Matrix.of(600, 30, (trial, cell) -> means.get(trial, cell) + 0.3 * random.nextGaussian())));
        double[] squares = new double[2];
        ResponseModel model = posterior.responseModel();
        for (int trial = 600; trial < 700; trial++) {
            double[][] misses = {
                model.predict(groups.get(trial)), posterior.connectivity().predict(groups.get(trial))
            };
            for (int kind = 0; kind < 2; kind++) {
                Vectors.addScaled(misses[kind], -1, means.row(trial));
                squares[kind] += Vectors.dot(misses[kind], misses[kind]);
            }
        }
        assertThat(squares[0]).isLessThan(0.4 * squares[1]);
    }
}
