package org.activestim.estimate.bayes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Progress;

/** Tiny, degenerate, gappy and badly scaled trials must all give a sane answer. */
class AwkwardTrialsTest {
    private static Trials awkward(Random random) {
        int cells = 1 + random.nextInt(random.nextBoolean() ? 5 : 30);
        int count = random.nextInt(random.nextBoolean() ? 6 : 150);
        double density = random.nextDouble() * 1.1;
        boolean graded = random.nextBoolean();
        List<Stimulus> pool = IntStream.rangeClosed(0, random.nextInt(random.nextBoolean() ? 4 : 200))
                .mapToObj(group -> Stimulus.fromDrives(Vectors.of(
                        cells,
                        cell -> random.nextDouble() < density * density ? (graded ? random.nextDouble() : 1) : 0)))
                .toList();
        List<Stimulus> stimuli = IntStream.range(0, count)
                .mapToObj(trial -> pool.get(random.nextInt(pool.size())))
                .toList();
        int rank = 1 + random.nextInt(8);
        Matrix effects = Matrix.of(cells, rank, (cell, mode) -> random.nextGaussian())
                .times(Matrix.of(rank, cells, (mode, cell) -> random.nextGaussian()));
        double noise = new double[] {0, 0.01, 1, 10}[random.nextInt(4)];
        double missing = new double[] {0, 0, 0.1, 0.9}[random.nextInt(4)];
        double unit = Math.pow(10, random.nextInt(13) - 6);
        double[] gains =
                Vectors.of(cells, cell -> random.nextInt(10) == 0 ? 0 : unit * Math.exp(random.nextGaussian()));
        return new Trials(
                Rois.numbered(cells),
                stimuli,
                Matrix.of(
                        count,
                        cells,
                        (trial, cell) -> random.nextDouble() < missing
                                ? Double.NaN
                                : gains[cell]
                                        * (Vectors.dot(
                                                        effects.row(cell),
                                                        stimuli.get(trial).toDrives(cells))
                                                + noise * random.nextGaussian()
                                                + 1)));
    }

    @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
    void everyResultIsFiniteAndInProportion(@ForAll long seed) {
        Trials trials = awkward(new Random(seed));
        Posterior earlier = Experiments.fit(
                trials.select(IntStream.range(0, trials.count() * 2 / 3).toArray()));
        assertSane(trials, new BayesEstimator().refit(trials, earlier, Progress.SILENT));
        assertSane(trials, Experiments.fit(trials));
    }

    private static void assertSane(Trials trials, Posterior posterior) {
        Connectivity fit = posterior.connectivity();
        double size = Matrix.of(trials.count(), trials.cellCount(), (trial, cell) -> {
                    double response = trials.responses().get(trial, cell);
                    return Double.isNaN(response) ? 0 : response;
                })
                .frobeniusNorm();
        assertThat(fit.effects().frobeniusNorm()).isLessThanOrEqualTo(100 * size);
        assertThat(Vectors.sum(fit.offset())).isFinite();
        assertThat(fit.uncertainty().orElseThrow().frobeniusNorm()).isFinite().isPositive();
        assertThat(posterior.expectedError()).isBetween(0.0, 1.0);
        assertThat(ErrorEvolution.after(posterior, List.of(Stimulus.of(0)))).isBetween(0.0, 1.001);
        Draft draft = new Outlook(posterior, cell -> true, cell -> true).draft();
        draft.setDrive(0, 1);
        assertThat(draft.gain()).isFinite();
    }
}
