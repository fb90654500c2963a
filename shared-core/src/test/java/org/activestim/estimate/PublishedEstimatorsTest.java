package org.activestim.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Both problems are convex, so their optimality conditions, computed trial by trial, certify an answer. */
class PublishedEstimatorsTest {
    private static final int CELLS = 24;
    private static final Circuit CIRCUIT = CircuitFamily.HUBS.generate(CELLS, 2, new Random(1));

    static Stream<Estimator> estimators() {
        return Stream.of(
                NuclearEstimator.crossValidated(true),
                NuclearEstimator.withRadius(3, false),
                NuclearEstimator.of(null, true, true),
                LeastSquaresEstimator.crossValidated(true),
                LeastSquaresEstimator.withRidge(0, true));
    }

    @ParameterizedTest
    @CsvSource({"200, 0, false, 2", "200, 0.3, true, 2", "12, 0.2, true, 0.5", "200, 0.1, false, 0"})
    void theRidgeBalancesTheGradient(int count, double missing, boolean offset, double ridge) {
        Trials trials = trials(count, missing);
        Connectivity fit = LeastSquaresEstimator.withRidge(ridge, offset).estimate(trials, Progress.SILENT);
        Matrix penalty = Matrix.of(
                CELLS, CELLS, (row, column) -> row == column ? 0 : fit.effects().get(row, column));
        assertThat(descent(trials, fit).addScaled(-ridge, penalty).frobeniusNorm())
                .isLessThan(1e-4);
        assertOffset(trials, fit, offset);
    }

    @ParameterizedTest
    @CsvSource({"200, 0, false, 3", "200, 0.3, true, 3", "15, 0.1, true, 2", "200, 0, true, 0.2"})
    void theNuclearEstimateClosesTheDualityGap(int count, double missing, boolean offset, double radius) {
        Trials trials = trials(count, missing);
        NuclearEstimator.Fit fit = NuclearEstimator.withRadius(radius, offset).fit(trials, Progress.SILENT);
        Matrix descent = descent(trials, fit.connectivity());
        double bestInBall = radius * Algebra.svd(descent).values()[0];
        assertThat(Vectors.sum(Algebra.svd(fit.coupling()).values())).isCloseTo(radius, within(1e-6));
        assertThat(descent.dot(fit.coupling())).isCloseTo(bestInBall, within(1e-3 * bestInBall));
        assertThat(descent.diagonal()).containsExactly(new double[CELLS], within(0.01));
        assertOffset(trials, fit.connectivity(), offset);
    }

    @ParameterizedTest
    @CsvSource({"200, 0, false, 10", "200, 0.3, true, 10", "15, 0.1, true, 2"})
    void theBallAroundAllClosesTheDualityGapWithNoFreeDiagonal(
            int count, double missing, boolean offset, double radius) {
        Trials trials = trials(count, missing);
        Connectivity fit = NuclearEstimator.of(radius, offset, true).estimate(trials, Progress.SILENT);
        Matrix descent = descent(trials, fit);
        double bestInBall = radius * Algebra.svd(descent).values()[0];
        assertThat(Vectors.sum(Algebra.svd(fit.effects()).values())).isCloseTo(radius, within(1e-6));
        assertThat(descent.dot(fit.effects())).isCloseTo(bestInBall, within(1e-3 * bestInBall));
        assertOffset(trials, fit, offset);
    }

    @Test
    void aroundAllCrossValidationComesCloseToTuningOnTheTruth() {
        Trials trials = trials(300, 0.05);
        double chosen = error(NuclearEstimator.of(null, true, true), trials);
        DoubleStream.of(1, 2, 4, 8, 12, 16, 24, 32, 64)
                .forEach(radius ->
                        assertThat(chosen).isLessThan(1.08 * error(NuclearEstimator.of(radius, true, true), trials)));
    }

    @Test
    void aRadiusThatDoesNotBindGivesLeastSquares() {
        Trials trials = trials(200, 0.1);
        Matrix plain = LeastSquaresEstimator.withRidge(0, false)
                .estimate(trials, Progress.SILENT)
                .effects();
        Connectivity loose = NuclearEstimator.withRadius(1e4, false).estimate(trials, Progress.SILENT);
        assertThat(loose.errorAgainst(plain)).isLessThan(1e-3);
    }

    @Test
    void crossValidationComesCloseToTuningOnTheTruth() {
        Trials trials = trials(300, 0.05);
        double nuclear = error(NuclearEstimator.crossValidated(true), trials);
        double ridge = error(LeastSquaresEstimator.crossValidated(true), trials);
        assertThat(nuclear).isLessThan(ridge);
        DoubleStream.of(1, 2, 3, 4, 6, 9)
                .forEach(radius -> assertThat(nuclear)
                        .isLessThan(1.08 * error(NuclearEstimator.withRadius(radius, true), trials)));
        DoubleStream.of(1, 10, 30, 100)
                .forEach(given -> assertThat(ridge)
                        .isLessThan(1.08 * error(LeastSquaresEstimator.withRidge(given, true), trials)));
    }

    @Test
    void theChosenRadiusFollowsTheUnitsOfTheResponses() {
        Trials trials = trials(100, 0);
        Trials larger = new Trials(
                trials.rois(), trials.stimuli(), trials.responses().copy().scale(1000));
        NuclearEstimator estimator = NuclearEstimator.crossValidated(true);
        assertThat(estimator.fit(larger, Progress.SILENT).radius() / 1000)
                .isCloseTo(estimator.fit(trials, Progress.SILENT).radius(), within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void whatWasNeverSeenIsZeroAndTheRestIsFinite(Estimator estimator) {
        Trials whole = trials(120, 0);
        Trials withoutCell0 = whole.select(IntStream.range(0, 120)
                .filter(trial -> whole.stimuli().get(trial).driveOf(0) == 0)
                .toArray());
        Matrix responses = Matrix.of(withoutCell0.count(), CELLS, (trial, cell) -> {
            boolean hidden = cell == 1 || withoutCell0.stimuli().get(trial).driveOf(cell) > 0;
            return hidden ? Double.NaN : withoutCell0.responses().get(trial, cell);
        });
        Matrix effects = estimator
                .estimate(new Trials(whole.rois(), withoutCell0.stimuli(), responses), Progress.SILENT)
                .effects();
        assertThat(effects.frobeniusNorm()).isBetween(0.1, 20.0);
        assertThat(List.of(effects.column(0), effects.row(1), effects.diagonal()))
                .allSatisfy(entries -> assertThat(entries).containsExactly(new double[CELLS], within(1e-9)));
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void tooFewGroupsStillGiveAFiniteAnswer(Estimator estimator) {
        for (List<Stimulus> stimuli : List.of(
                List.<Stimulus>of(),
                List.of(Stimulus.BLANK),
                Collections.nCopies(5, Stimulus.of(1, 2)),
                List.of(Stimulus.of(1), Stimulus.of(2)))) {
            Connectivity fit = estimator.estimate(CIRCUIT.run(stimuli, new Random(3)), Progress.SILENT);
            assertThat(fit.effects().frobeniusNorm() + Math.abs(Vectors.sum(fit.offset())))
                    .isLessThan(50);
        }
    }

    @Test
    void negativeSettingsAreRefused() {
        assertThatThrownBy(() -> NuclearEstimator.withRadius(-1, true)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> LeastSquaresEstimator.withRidge(Double.NaN, true))
                .isInstanceOf(BadInputException.class);
    }

    @Test
    void foldsKeepRepeatsTogetherAndBlanksInTraining() {
        List<Stimulus> stimuli = IntStream.range(0, 40)
                .mapToObj(trial -> trial % 8 == 0 ? Stimulus.BLANK : Stimulus.of(trial % 8))
                .toList();
        Trials trials = new Trials(Rois.numbered(8), stimuli, new Matrix(40, 8));
        GroupFolds folds = new GroupFolds(trials, 3, 5);
        List<Stimulus> scored = new ArrayList<>();
        for (int fold = 0; fold < folds.count(); fold++) {
            List<Stimulus> held = trials.select(folds.heldOut(fold)).stimuli();
            assertThat(trials.select(folds.training(fold)).stimuli())
                    .hasSize(40 - held.size())
                    .doesNotContainAnyElementsOf(held);
            scored.addAll(held);
        }
        assertThat(scored).hasSize(35).doesNotContain(Stimulus.BLANK);
        assertThat(new GroupFolds(trials, 20, 5).count()).isEqualTo(7);
    }

    private static double error(Estimator estimator, Trials trials) {
        return estimator.estimate(trials, Progress.SILENT).errorAgainst(CIRCUIT.effects());
    }

    /** Graded drives, a baseline of 0.5, and responses missing at random. */
    private static Trials trials(int count, double missing) {
        Random random = new Random(count);
        List<Stimulus> stimuli = Stream.generate(() -> Stimulus.fromDrives(
                        Vectors.of(CELLS, cell -> random.nextDouble() < 0.25 ? 1 - 0.5 * random.nextDouble() : 0)))
                .limit(count)
                .toList();
        Matrix responses = CIRCUIT.run(stimuli, random).responses();
        return new Trials(
                CIRCUIT.rois(),
                stimuli,
                Matrix.of(
                        count,
                        CELLS,
                        (trial, cell) -> random.nextDouble() < missing
                                        && stimuli.get(trial).driveOf(cell) == 0
                                ? Double.NaN
                                : 0.5 + responses.get(trial, cell)));
    }

    private static Matrix residuals(Trials trials, Connectivity fit) {
        return Matrix.of(trials.count(), CELLS, (trial, cell) -> {
            double response = trials.responses().get(trial, cell);
            return Double.isNaN(response)
                    ? 0
                    : response - fit.predict(trials.stimuli().get(trial))[cell];
        });
    }

    /** Minus the gradient of half the squared error, responder x stimulated. */
    private static Matrix descent(Trials trials, Connectivity fit) {
        return residuals(trials, fit)
                .transposeTimes(Matrix.of(
                        trials.count(),
                        CELLS,
                        (trial, cell) -> trials.stimuli().get(trial).driveOf(cell)));
    }

    private static void assertOffset(Trials trials, Connectivity fit, boolean fitted) {
        double[] zero =
                fitted ? residuals(trials, fit).transposeTimes(Vectors.filled(trials.count(), 1)) : fit.offset();
        assertThat(zero).containsExactly(new double[CELLS], within(0.01));
    }
}
