package org.activestim.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.junit.jupiter.api.Test;

class TangentCriterionTest {
    @Test
    void equalsTheTraceOverAnExplicitBasisOfTheTangentSpace() {
        int cells = 6;
        int rank = 2;
        Random random = new Random(1);
        Matrix right = Algebra.svd(Matrix.of(cells, cells, (row, column) -> random.nextGaussian()))
                .right();
        List<Stimulus> stimuli = Stream.generate(
                        () -> Stimulus.fromDrives(Vectors.of(cells, cell -> random.nextDouble())))
                .limit(15)
                .toList();
        // With the identity as left singular vectors, the basis is e_i v_j' for i or j below the rank.
        int[] basis = IntStream.range(0, cells * cells)
                .filter(pair -> pair / cells < rank || pair % cells < rank)
                .toArray();
        Matrix measurements = Matrix.of(
                15 * cells,
                basis.length,
                (measurement, element) -> measurement % cells == basis[element] / cells
                        ? stimuli.get(measurement / cells).combineRows(right)[basis[element] % cells]
                        : 0);
        double trace =
                Vectors.sum(Cholesky.of(Algebra.gram(measurements)).inverse().diagonal());

        TangentCriterion criterion = new TangentCriterion(right.selectColumns(new int[] {0, 1}), stimuli);
        assertThat(criterion.value()).isCloseTo(trace, within(1e-8));
        assertThat(criterion.directionsCovered()).isEqualTo(cells);
    }

    @Test
    void repeatsOfOneGroupCoverOneDirection() {
        Matrix effects = Matrix.identity(4).scale(50);
        effects.set(3, 0, 1);
        TangentCriterion criterion = new TangentCriterion(
                TangentCriterion.directionsOf(effects, 3),
                List.of(Stimulus.of(0, 1), Stimulus.of(0, 1), Stimulus.BLANK));
        assertThat(criterion.rank()).isEqualTo(1);
        assertThat(criterion.directionsCovered()).isEqualTo(1);
        assertThat(criterion.targetedTerm()).isCloseTo(3 / 2.0, within(1e-9));
        assertThat(criterion.isotropicTerm()).isCloseTo(1 / 4.0, within(1e-9));
    }
}
