package org.activestim.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.CalciumRecording;
import org.activestim.simulate.Circuit;
import org.junit.jupiter.api.Test;

class ChecksTest {
    private static final int CELLS = 40;
    private static final Rois ROIS = Rois.numbered(CELLS);

    /** Strong direct responses, and two patterns of coupling that give every pair this mean square. */
    private static Matrix effects(double meanSquare) {
        return Matrix.of(
                CELLS,
                CELLS,
                (row, column) -> row == column
                        ? 5
                        : Math.sqrt(meanSquare / 2) * (sign(row) * sign(column / 2) + sign(row / 2) * sign(column)));
    }

    private static int sign(int index) {
        return index % 2 == 0 ? 1 : -1;
    }

    private static Trials trials(Matrix effects, long seed) {
        Random random = new Random(seed);
        return new Circuit(ROIS, effects, Vectors.filled(CELLS, 1))
                .run(CalciumRecording.randomGroups(600, CELLS, 4, random), random);
    }

    private static HeldOutTest score(Matrix fitted, Matrix truth) {
        return HeldOutTest.score(
                        new Connectivity(ROIS, fitted, null, new double[CELLS]), trials(truth, 1), trials(truth, 2))
                .orElseThrow();
    }

    @Test
    void theSpectrumCountsPatternsAndIgnoresDirectResponses() {
        assertThat(Spectrum.of(trials(effects(0.05), 1), 1).patternsAboveChance())
                .isEqualTo(2);
        Spectrum none = Spectrum.of(trials(effects(0), 1), 1);
        assertThat(none.patternsAboveChance()).isZero();
        // The edge for a square matrix of unit noise is twice the root of its side; a small one falls short of it.
        assertThat(none.shuffled()[0] / (2 * Math.sqrt(CELLS))).isBetween(0.75, 1.05);
    }

    @Test
    void theTruthLeavesOnlyTheNoiseAndAWrongFitDoesHarm() {
        HeldOutTest right = score(effects(0.25), effects(0.25));
        assertThat(right.errorRatio()).isCloseTo(1 / (1 + 4 * 0.25 * 0.92), within(0.04));
        assertThat(right.beatsNoCoupling()).isTrue();
        assertThat(right.binnedResponses()[0]).isCloseTo(right.binnedPredictions()[0], within(0.1));
        HeldOutTest wrong = score(effects(0.25), effects(0));
        assertThat(wrong.errorRatio()).isGreaterThan(1.5);
        assertThat(wrong.beatsNoCoupling()).isFalse();
    }

    @Test
    void coverageSaysWhatTheGroupsCannotFix() {
        List<Stimulus> groups = List.of(Stimulus.of(0, 1, 2), Stimulus.of(2, 3), Stimulus.of(2, 3), Stimulus.BLANK);
        Coverage coverage = new Coverage(new Trials(Rois.numbered(5), groups, new Matrix(4, 5)));
        assertThat(coverage.blankCount()).isEqualTo(1);
        assertThat(String.join("\n", coverage.warnings()))
                .contains("2 distinct groups fix only 2 of the 4 directions")
                .contains("2 cells were only ever stimulated together", "1 of the 5 cells were never");
        assertThat(new Coverage(trials(effects(0), 1)).warnings()).isEmpty();
    }
}
