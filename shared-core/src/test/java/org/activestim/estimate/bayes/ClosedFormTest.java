package org.activestim.estimate.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.FactorCovariance;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.NullTail;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.modes.ResponderCovariance;
import org.activestim.estimate.bayes.nuisance.NuisanceBaseline;
import org.activestim.estimate.bayes.planning.CoStimulation;
import org.activestim.estimate.bayes.planning.SenderVarianceReduction;
import org.activestim.estimate.bayes.sparse.SlabMixture;
import org.activestim.estimate.bayes.sparse.SpikeAndSlabSampler;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.apache.commons.math3.distribution.NormalDistribution;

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

    private static void assertMatches(FactorCovariance side, Matrix metric, Matrix targets) {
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
        DesignGram gram = DesignGram.centred(DesignMatrix.of(groups, CELLS), centring);
        Matrix dense = Matrix.of(
                groups.size(), CELLS, (trial, cell) -> groups.get(trial).driveOf(cell));
        Matrix mean = new Matrix(1, CELLS, dense.columnMeans());
        Matrix metric = Algebra.gram(dense).addScaled(-centring * groups.size(), Algebra.gram(mean));
        SenderCovariance side = new SenderCovariance(gram, scales(random));
        assertMatches(side, metric, metric.times(Matrix.of(CELLS, 2, (cell, mode) -> random.nextGaussian())));
        assertThat(side.spread(2)).isCloseTo(metric.dot(covariance(metric, 2, side.scales())), within(1e-7));
    }

    @Property(tries = 8, seed = "1")
    void respondersUnderSharedNoise(@ForAll @IntRange(min = 0, max = 3) int factors) {
        Random random = new Random(factors);
        NoiseCovariance noise =
                new NoiseCovariance(scales(random), Matrix.of(CELLS, factors, (cell, factor) -> random.nextGaussian()));
        Matrix precision = Cholesky.of(
                        Matrix.ofDiagonal(noise.variances).addScaled(1, noise.loadings.timesTranspose(noise.loadings)))
                .inverse();
        assertMatches(
                new ResponderCovariance(noise, scales(random)),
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
        SenderVarianceReduction doubt = new SenderVarianceReduction(
                new SenderCovariance(
                        DesignGram.centred(DesignMatrix.of(groups.subList(0, trials), CELLS), centring), scales),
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

    @Property(tries = 5, seed = "1")
    void coStimulationIsTheCentredGramMatrixOfEachBlock(@ForAll @IntRange(min = 3, max = 20) int trials) {
        List<Stimulus> groups = Experiments.randomGroups(2 * trials, CELLS, 3, new Random(trials));
        DesignMatrix known = DesignMatrix.of(groups.subList(0, trials), CELLS);
        List<Stimulus> planned = groups.subList(trials, 2 * trials);
        CoStimulation together = new CoStimulation(DesignGram.centred(known, 0.4));
        planned.forEach(together::observe);

        Matrix expected =
                DesignGram.centred(known, 1).plus(DesignGram.centred(DesignMatrix.of(planned, CELLS), 1)).matrix;
        for (int cell = 0; cell < CELLS; cell++) {
            double[] row = expected.row(cell);
            row[cell] = 0;
            assertThat(together.row(cell)).containsExactly(row, within(1e-6));
        }
    }

    @Property(tries = 20, seed = "1")
    void aPairsPosteriorMatchesQuadrature(@ForAll @DoubleRange(min = -7.9, max = 7.9) double z) {
        double[] means = {1, 4, -1, -4};
        double[] weights = {0.06, 0.02, 0.01, 0.01};
        double error = 0.53125; // the middle of its class
        double[] moments = new double[3];
        for (double effect = -15; effect < 15; effect += 0.002) {
            double prior = 0;
            for (int part = 0; part < weights.length; part++) {
                prior += weights[part]
                        * new NormalDistribution(null, means[part], 0.3 * Math.abs(means[part])).density(effect);
            }
            double size = effect / error;
            Vectors.addScaled(moments, 0.002 * prior / 0.9 * Math.exp(size * z - size * size / 2), new double[] {
                1, size, size * size
            });
        }
        SlabMixture slab = new SlabMixture(new double[] {1, 4}, 0.3, weights, 0);
        SlabMixture.PairPosterior exact = slab.new PairPosterior().at(z, error, 0.08 / 0.9, 0.02 / 0.9);
        assertThat(new double[] {exact.logOdds, exact.mean, exact.meanSquare})
                .containsExactly(
                        new double[] {Math.log(moments[0]), moments[1] / moments[0], moments[2] / moments[0]},
                        within(1e-5));
        float[] table = slab.table(SlabMixture.classOf(error));
        double position = (z + SlabMixture.TABLE_Z) * SlabMixture.TABLE_STEPS_PER_Z;
        int at = (int) position * SlabMixture.TABLE_WIDTH;
        assertThat((0.08 * SpikeAndSlabSampler.between(table, at, position % 1)
                                + 0.02 * SpikeAndSlabSampler.between(table, at + 3, position % 1))
                        / 0.9)
                .isCloseTo(moments[0], withinPercentage(4));
    }

    /** A mean of n exponential values has the rate function n (t - log(1 + t)), at t above its mean. */
    @Property(tries = 10, seed = "1")
    void theTailOfASkewedMeanMatchesTheGammaLaw(@ForAll @IntRange(min = 5, max = 200) int count) {
        double[] values = Vectors.of(3000, step -> 0.01 * (step + 0.5));
        NullTail tail = NullTail.of(values, Vectors.of(values.length, step -> 0.01 * Math.exp(-values[step])));
        double above = 4 / Math.sqrt(count);
        assertThat(tail.logExcess(4, count)).isCloseTo(8 - count * (above - Math.log1p(above)), within(0.1));
        assertThat(tail.logExcess(-2.1, count)).isZero();
    }

    /** P is written out here as the inverse of the covariance of misfit, nuisances and noise. */
    @Property(tries = 5, seed = "1")
    void theGramMatrixIsThatOfGeneralisedLeastSquares(@ForAll @DoubleRange(min = 0, max = 2) double ratio) {
        Random random = new Random(1);
        List<Stimulus> pool = Experiments.randomGroups(12, CELLS, 3, random);
        List<Stimulus> groups = IntStream.range(0, 45)
                .mapToObj(trial -> trial % 9 == 0 ? Stimulus.BLANK : pool.get(random.nextInt(12)))
                .toList();
        Trials trials =
                new Trials(Rois.numbered(CELLS), groups, Matrix.of(45, CELLS, (trial, cell) -> random.nextGaussian()));
        Observations seen = Experiments.observe(trials);
        NuisanceBaseline baseline = NuisanceBaseline.start(seen, false);
        baseline = baseline.learn(Experiments.residuals(seen, baseline, ratio));
        Matrix columns = baseline.regressors.columns;
        Matrix covariance = Matrix.of(45, 45, (one, other) -> groups.get(one).equals(groups.get(other)) ? ratio : 0)
                .addToDiagonal(1)
                .addScaled(1e6, columns.timesTranspose(columns));
        Matrix dense = seen.aimed.rows(IntStream.range(0, 45).toArray());
        assertThat(baseline.projection
                        .gram(seen.aimed)
                        .matrix
                        .copy()
                        .addScaled(
                                -1, dense.transposeTimes(Cholesky.of(covariance).solve(dense)))
                        .frobeniusNorm())
                .isLessThan(1e-3);
    }
}
