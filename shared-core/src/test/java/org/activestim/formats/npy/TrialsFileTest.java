package org.activestim.formats.npy;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.activestim.SharedData;
import org.activestim.formats.Samples;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrialsFileTest {
    private static final Matrix DRIVES = new Matrix(2, 3, new double[] {1, 0, 0.5, 0, 0, 0});
    private static final Matrix RESPONSES = new Matrix(2, 3, new double[] {1, 2, 3, 4, Double.NaN, 6});

    @TempDir
    Path folder;

    private Trials read(Map<String, NpyData> changes) {
        Map<String, NpyData> arrays =
                new HashMap<>(Map.of("stimuli", NpyData.of(DRIVES), "responses", NpyData.of(RESPONSES)));
        arrays.putAll(changes);
        try (NpzWriter writer = new NpzWriter(folder.resolve("t.npz"))) {
            arrays.forEach(writer::put);
        }
        return TrialsFile.read(folder.resolve("t.npz"));
    }

    @Test
    void columnsFollowTheirRoiNumbersIntoOrder() {
        Trials trials = read(Map.of("rois", NpyData.of(new double[] {9, 2, 4})));
        assertThat(trials.rois().numbers()).containsExactly(2, 4, 9);
        assertThat(trials.stimuli().get(0).toDrives(3)).containsExactly(0, 0.5, 1);
        assertThat(trials.responses().row(0)).containsExactly(2, 3, 1);
    }

    @Test
    void theStoredFormatStaysReadableAndIsWrittenTheSameEachTime() {
        Trials stored = TrialsFile.read(Samples.file("trials-v1.npz"));
        assertThat(stored.rois().numbers()).containsExactly(2, 4, 9);
        TrialsFile.write(folder.resolve("a.npz"), stored);
        Trials again = TrialsFile.read(folder.resolve("a.npz"));
        TrialsFile.write(folder.resolve("b.npz"), again);
        assertThat(again.stimuli()).containsExactly(Stimulus.fromDrives(DRIVES.row(0)), Stimulus.BLANK);
        assertThat(again.responses().copy().data()).isEqualTo(RESPONSES.data());
        assertThat(folder.resolve("b.npz")).hasSameBinaryContentAs(folder.resolve("a.npz"));
    }

    @Test
    void eachFaultIsNamed() {
        assertRefused(() -> read(Map.of("responses", NpyData.of(RESPONSES.transposed()))), "2 x 3", "3 x 2");
        assertRefused(() -> read(Map.of("stimuli", NpyData.of(DRIVES.copy().scale(20)))), "20.0 in row 0, column 0");
        assertRefused(
                () -> read(Map.of("responses", NpyData.of(RESPONSES.copy().scale(1e308)))),
                "infinite in row 0, column 1");
        assertRefused(() -> read(Map.of("rois", NpyData.of(new int[] {1, 1, 2}))), "repeats");
        assertRefused(() -> read(Map.of("rois", NpyData.of(new int[] {1, 2}))), "2 ROIs for 3 columns");
        assertRefused(() -> read(Map.of("version", NpyData.of(2))), "newer ActiveStim");
    }

    @Test
    void realEnsemblesRead() {
        Trials trials = TrialsFile.read(SharedData.resolve("oldenburg2024/experiment10.npz"));
        assertThat(new int[] {trials.count(), trials.cellCount()}).containsExactly(20, 981);
    }
}
