package org.activestim.estimate.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;

/** The structured shortcuts against dense Gaussian conditioning. */
class ClosedFormTest {
    private static final int CELLS = 9;
    private static final double[] STRENGTHS = {7, 0.3};

    private static double[] scales(Random random) {
        return Vectors.of(CELLS, cell -> Math.exp(random.nextGaussian()));
    }

    private static Matrix covariance(Matrix metric, double strength, double[] scales) {
        return Cholesky.of(Matrix.ofDiagonal(Vectors.of(scales.length, cell -> 1 / scales[cell]))
                        .addScaled(strength, metric))
                .inverse();
    }

    private static void assertMatches(Side side, Matrix metric, Matrix targets) {
        for (int mode = 0; mode < STRENGTHS.length; mode++) {
            Matrix covariance = covariance(metric, STRENGTHS[mode], side.scales());
            assertThat(side.solve(targets, STRENGTHS).column(mode))
                    .containsExactly(covariance.times(targets.column(mode)), within(1e-7));
            assertThat(side.variances(STRENGTHS).column(mode)).containsExactly(covariance.diagonal(), within(1e-7));
        }
        assertThat(side.moment(targets)
                        .addScaled(-1, targets.transposeTimes(metric.times(targets)))
                        .frobeniusNorm())
                .isLessThan(1e-7);
    }

    @Property(tries = 20, seed = "1")
    void sendersWithFewOrManyGroups(
            @ForAll @IntRange(min = 2, max = 25) int trials, @ForAll @DoubleRange(min = 0, max = 1) double centring) {
        Random random = new Random(trials);
        List<Stimulus> groups = new ArrayList<>(Experiments.randomGroups(trials, CELLS, 3, random));
        groups.add(groups.get(0));
        StimulusTable table = new StimulusTable(groups, CELLS);
        Matrix dense = Matrix.of(
                groups.size(), CELLS, (trial, cell) -> groups.get(trial).driveOf(cell));
        Matrix mean = new Matrix(1, CELLS, dense.columnMeans());
        Matrix metric = Algebra.gram(dense).addScaled(-centring * groups.size(), Algebra.gram(mean));
        SendSide side = new SendSide(table, centring, scales(random));
        assertMatches(side, metric, metric.times(Matrix.of(CELLS, 2, (cell, mode) -> random.nextGaussian())));
        assertThat(side.spread(2)).isCloseTo(metric.dot(covariance(metric, 2, side.scales())), within(1e-7));
    }

    @Property(tries = 8, seed = "1")
    void respondersUnderSharedNoise(@ForAll @IntRange(min = 0, max = 3) int factors) {
        Random random = new Random(factors);
        Noise noise = new Noise(scales(random), Matrix.of(CELLS, factors, (cell, factor) -> random.nextGaussian()));
        Matrix precision = Cholesky.of(
                        Matrix.ofDiagonal(noise.variances).addScaled(1, noise.loadings.timesTranspose(noise.loadings)))
                .inverse();
        assertMatches(
                new ReceiveSide(noise, scales(random)),
                precision,
                Matrix.of(CELLS, 2, (cell, mode) -> random.nextGaussian()));
        assertThat(noise.precisions).containsExactly(precision.diagonal(), within(1e-9));
    }

    /** The offset is written out here as a tenth regressor with its own prior. */
    @Property(tries = 10, seed = "1")
    void aGroupsGainIsTheExactFallInVariance(@ForAll @IntRange(min = 3, max = 20) int trials) {
        Random random = new Random(trials);
        List<Stimulus> groups = Experiments.randomGroups(trials + 4, CELLS, 3, random);
        double centring = 0.6;
        double strength = 1.7;
        double[] scales = scales(random);
        double[] importance = scales(random);
        SendDoubt doubt = new SendDoubt(
                new SendSide(new StimulusTable(groups.subList(0, trials), CELLS), centring, scales),
                strength,
                importance);
        double[] priors = Vectors.of(
                CELLS + 1, cell -> cell < CELLS ? scales[cell] : centring / (1 - centring) / trials / strength);
        double[] variance = Vectors.of(
                5,
                more -> Vectors.dot(
                        importance,
                        covariance(
                                        Algebra.gram(Matrix.of(
                                                trials + more,
                                                CELLS + 1,
                                                (trial, cell) -> cell < CELLS
                                                        ? groups.get(trial).driveOf(cell)
                                                        : 1)),
                                        strength,
                                        priors)
                                .diagonal()));
        for (int more = 0; more < 4; more++) {
            Stimulus next = groups.get(trials + more);
            double[] drives = Vectors.of(CELLS + 1, cell -> cell < CELLS ? next.driveOf(cell) : 1);
            double fall = Vectors.dot(drives, Vectors.of(CELLS + 1, cell -> Vectors.dot(doubt.fall[cell], drives)));
            double surprise =
                    Vectors.dot(drives, Vectors.of(CELLS + 1, cell -> Vectors.dot(doubt.surprise[cell], drives)));
            assertThat(fall / (1 + surprise)).isCloseTo(variance[more] - variance[more + 1], within(1e-8));
            doubt.observe(next);
        }
    }

    @Property(tries = 20, seed = "1")
    void theMixturePosteriorMatchesQuadrature(@ForAll @DoubleRange(min = -8, max = 8) double estimate) {
        double[] weights = {0.9, 0.09, 0.009, 0.001};
        double[] variances = {0.1, 2.1, 8.1, 50.1};
        double[] moments = new double[3];
        for (double effect = -20; effect < 20; effect += 0.01) {
            double prior = 0;
            for (int part = 0; part < weights.length; part++) {
                prior +=
                        weights[part] * Math.exp(-effect * effect / (2 * variances[part])) / Math.sqrt(variances[part]);
            }
            double density = prior * Math.exp(-Math.pow(estimate - effect, 2) / (2 * 1.5));
            Vectors.addScaled(moments, density, new double[] {1, effect, effect * effect});
        }
        double mean = moments[1] / moments[0];
        double[] posterior = new double[2];
        new PairPrior(0, 0.1, 0.1, 2).posterior(estimate, 1.5, posterior);
        assertThat(posterior).containsExactly(new double[] {mean, moments[2] / moments[0] - mean * mean}, within(1e-6));
    }
}
