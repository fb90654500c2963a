package org.activestim.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.activestim.design.TangentCriterion;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Svd;
import org.activestim.recording.Stimulus;
import org.activestim.simulate.CalciumRecording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NuclearErrorBoundTest {
    private static final int CELLS = 7;
    private static final int RANK = 2;

    /** With 6 targets, one cell is never lit and S is singular. */
    @ParameterizedTest
    @CsvSource({"1, 7", "2, 7", "3, 6"})
    void itIsTheTheoremWithItsOperatorsWrittenOut(long seed, int targets) {
        Random random = new Random(seed);
        List<Stimulus> stimuli = CalciumRecording.randomGroups(30, targets, 3, random);
        Matrix left = basis(CELLS, random);
        Matrix right = basis(targets, random);
        Matrix offLeft = Matrix.identity(CELLS).addScaled(-1, left.timesTranspose(left));
        Matrix offRight = Matrix.identity(CELLS).addScaled(-1, right.timesTranspose(right));
        int entries = CELLS * CELLS;
        Matrix normal = Matrix.of(
                entries, entries, (a, b) -> offLeft.get(a / CELLS, b / CELLS) * offRight.get(a % CELLS, b % CELLS));
        Matrix tangent = Matrix.identity(entries).addScaled(-1, normal);
        Matrix measure = Matrix.of(
                stimuli.size() * CELLS,
                entries,
                (row, entry) ->
                        row % CELLS == entry / CELLS ? stimuli.get(row / CELLS).driveOf(entry % CELLS) : 0);
        Svd along = Algebra.svd(measure.times(tangent));
        Svd across = Algebra.svd(measure.times(normal));
        double mu = Algebra.svd(range(along).transposeTimes(range(across))).values()[0];
        double[] inverses = Arrays.stream(along.values())
                .filter(value -> value > 1e-6)
                .map(value -> 1 / (value * value))
                .toArray();
        double largest = inverses[inverses.length - 1];
        double expected = 4
                        / (1 - mu)
                        * Math.sqrt(Arrays.stream(inverses).sum() + 2 * largest * Math.log(entries / 0.025))
                + 4 * across.values()[0] * largest * (2 * Math.sqrt(CELLS) + Math.sqrt(2 * Math.log(1 / 0.025)));

        assertThat(new TangentCriterion(right, stimuli).errorBound()).isCloseTo(expected, withinPercentage(1e-3));
    }

    @Test
    void withFewerGroupsThanCellsItIsInfinite() {
        Random random = new Random(1);
        for (int groups = 0; groups < CELLS; groups++) {
            List<Stimulus> stimuli = CalciumRecording.randomGroups(groups, CELLS, 3, random);
            assertThat(new TangentCriterion(basis(CELLS, random), stimuli).errorBound())
                    .isInfinite();
        }
    }

    private static Matrix basis(int cellsUsed, Random random) {
        return Algebra.svd(Matrix.of(CELLS, RANK, (cell, mode) -> cell < cellsUsed ? random.nextGaussian() : 0))
                .left();
    }

    private static Matrix range(Svd svd) {
        return svd.left().selectColumns(Indices.where(svd.values().length, at -> svd.values()[at] > 1e-6));
    }
}
