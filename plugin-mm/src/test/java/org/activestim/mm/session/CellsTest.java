package org.activestim.mm.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.gui.OvalRoi;
import ij.gui.PointRoi;
import ij.gui.Roi;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.activestim.formats.RecordingSource;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.Rois;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CellsTest {
    private final List<String> warnings = new ArrayList<>();

    @Test
    void takesAnOutlinesOwnPixels() {
        Rois cells = Cells.fromOutlines(warnings::add, new OvalRoi(10, 20, 9, 9), new Roi(-2, 0, 4, 3))
                .cells();
        assertThat(cells.numbers()).containsExactly(0, 1);
        assertThat(cells.get(0).centreXPixels()).isEqualTo(14);
        assertThat(cells.get(0).centreYPixels()).isEqualTo(24);
        assertThat(cells.get(0).pixelCount()).isBetween(60, 70);
        assertThat(cells.get(1).pixelCount()).isEqualTo(6);
    }

    @Test
    void numbersOutlinesAsFijiDoes() {
        Rois named = Cells.fromOutlines(warnings::add, square("17", 0), square("4", 10))
                .cells();
        assertThat(named.numbers()).containsExactly(4, 17);
        assertThat(named.get(0).centreXPixels()).isEqualTo(11);
        assertThat(Cells.fromOutlines(warnings::add, square("17", 0), square("0012-0034", 10), square("4", 20))
                        .cells()
                        .numbers())
                .containsExactly(4, 17, 18);
        assertThat(warnings).singleElement().asString().contains("18 to 18");
        assertThatThrownBy(() -> Cells.fromOutlines(warnings::add, square("7", 0), square("07", 10)))
                .hasMessageContaining("named 7");
    }

    @Test
    void refusesWhatIsNoCellOfThisImage() {
        assertThatThrownBy(() -> Cells.fromOutlines(warnings::add)).hasMessageContaining("ROI Manager is empty");
        assertThatThrownBy(() -> Cells.fromOutlines(warnings::add, square("a", 0), new PointRoi(3, 3)))
                .hasMessageContaining("Entry 2");
        assertThatThrownBy(() -> Cells.requireInside(
                        Cells.fromOutlines(warnings::add, square("a", 62)), CameraGeometry.of(64, 64)))
                .hasMessageContaining("64 x 64");
    }

    private static Roi square(String name, int left) {
        Roi square = new Roi(left, 0, 3, 3);
        square.setName(name);
        return square;
    }

    @Test
    void takesTheCellsOfAnNwbFile(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("session.nwb");
        try (InputStream sample = RecordingSource.class.getResourceAsStream("hdf5/allen.nwb")) {
            Files.copy(sample, file);
        }
        assertThat(Cells.fromSuite2p(file).cells().numbers()).containsExactly(0, 2, 3, 4);
    }
}
