package org.activestim.results.analysis;

import static org.activestim.workflow.findings.Wirings.CELLS;
import static org.activestim.workflow.findings.Wirings.ROIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.simulate.Cortex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellMatchTest {
    @TempDir
    Path folder;

    /** The later segmentation numbers the cells backwards, and has lost the first twenty. */
    @ParameterizedTest
    @CsvSource({"0, 0, 1", "43, 0, 1", "-25, 0.04, 1", "10, 0.02, 2"})
    void aMovedFieldMatchesByPosition(double shift, double radians, double pixelRatio) {
        Random random = new Random(1);
        Rois after = new Rois(IntStream.range(0, CELLS - 20)
                .mapToObj(number -> {
                    double x = ROIS.get(CELLS - 1 - number).centreXPixels() + random.nextGaussian();
                    double y = ROIS.get(CELLS - 1 - number).centreYPixels() + random.nextGaussian();
                    return Roi.at(
                            number,
                            0,
                            (x * Math.cos(radians) - y * Math.sin(radians) + shift) / pixelRatio,
                            (x * Math.sin(radians) + y * Math.cos(radians) - shift / 2) / pixelRatio);
                })
                .toList());
        assertThat(CellMatch.find(ROIS, after, pixelRatio).later)
                .containsExactly(IntStream.range(0, CELLS)
                        .map(cell -> cell < 20 ? CellMatch.NONE : CELLS - 1 - cell)
                        .toArray());
    }

    @Test
    void anotherFieldIsRefusedEvenWithTheSameNumbers() {
        for (int seed = 2; seed < 12; seed++) {
            Rois other = Cortex.sparse(CELLS, Set.of(), seed).rois();
            assertThatThrownBy(() -> CellMatch.find(ROIS, other, 1)).hasMessageContaining("same field");
        }
    }

    @Test
    void withoutPositionsTheNumbersMustAgree() {
        assertThat(CellMatch.find(Rois.numbered(3), Rois.numbered(3), 1).later).containsExactly(0, 1, 2);
        assertThatThrownBy(() -> CellMatch.find(Rois.numbered(3), Rois.numbered(4), 1))
                .hasMessageContaining("before_roi");
    }

    @Test
    void aTableSkipsUnmatchedRowsAndRefusesRepeats() throws IOException {
        Rois after = Rois.withNumbers(new int[] {5, 8, 9});
        Path file = Files.writeString(folder.resolve("matches.csv"), "before_roi,after_roi\n0,9\n1,\n2,5\n3,-1\n");
        assertThat(CellMatch.byTable(Rois.numbered(4), after, file, warning -> {}).later)
                .containsExactly(2, -1, 0, -1);
        Files.writeString(file, "before_roi,after_roi\n0,9\n1,9\n");
        assertThatThrownBy(() -> CellMatch.byTable(Rois.numbered(4), after, file, warning -> {}))
                .hasMessageContaining("also on line 2");
    }
}
