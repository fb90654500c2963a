package org.activestim.dynamics;

import static org.activestim.task.Progress.SILENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TreeMap;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.Npz;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavedModelTest {
    @TempDir
    Path folder;

    @Test
    void opensVersionOne() throws URISyntaxException {
        SavedModel saved =
                SavedModel.read(Path.of(getClass().getResource("model-v1.npz").toURI()));
        assertThat(saved.model().rois().numbers()).containsExactly(4, 9);
        assertThat(saved.model().activityWeights(0).row(1)).containsExactly(0.125, 0.5);
        assertThat(saved.model().stimulusWeights(1).row(0)).containsExactly(0.25, 0);
        assertThat(saved.model().offset()).containsExactly(0.5, -1);
        assertThat(saved.model().pulse().hiddenFrames()).isEqualTo(2);
        assertThat(saved.trialNoise().orElseThrow()).containsExactly(0.75, 1.5);
        assertThat(saved.frameRateHertz()).hasValue(20);
    }

    @Test
    void theSavedFactorsMakeTheSavedMatrices() {
        Random random = new Random(1);
        Traces traces = Circuits.record(
                Circuits.lowRank(8, 2, Pulse.IMPULSE, random),
                Circuits.schedule(8, 900, 30, 2, 1, random),
                0.2,
                random);
        Study study = Study.run(
                traces,
                ModelSettings.builder().order(2).rank(2).holdout(Holdout.NONE).build(),
                SILENT);
        study.toSave(OptionalDouble.empty(), SILENT).write(folder.resolve(SavedModel.FILE));
        ArModel read = SavedModel.read(folder).model();
        assertThat(Designs.distance(Designs.weights(read), Designs.weights(study.model())))
                .isZero();
        try (Npz archive = Npz.open(folder.resolve(SavedModel.FILE))) {
            for (String name : List.of("A", "B")) {
                Matrix sum = archive.array(name + "_U")
                        .matrices()
                        .get(1)
                        .timesTranspose(archive.array(name + "_V").matrices().get(1));
                sum.addScaled(
                        1,
                        Matrix.identity(8)
                                .scaleRows(archive.array(name + "_D").matrix().row(1)));
                assertThat(Designs.distance(sum, archive.array(name).matrices().get(1)))
                        .isLessThan(1e-12);
            }
        }
    }

    /** Noise that enters n frames before the end of the sum is counted (1 - a^n) / (1 - a) times. */
    @Test
    void theSimulatorHasTheClosedFormResponseAndNoiseOfALeakyCell() {
        Random random = new Random(2);
        ArModel leaky = ArModel.of(
                Rois.numbered(12),
                new Matrix[] {Matrix.identity(12).scale(0.8)},
                new Matrix[] {Matrix.identity(12)},
                new double[12],
                Pulse.IMPULSE);
        Traces traces = Circuits.record(leaky, Circuits.schedule(12, 6000, 99, 4, 1, random), 0.1, random);
        SavedModel saved = Study.run(
                        traces,
                        ModelSettings.builder()
                                .order(1)
                                .rank(0)
                                .holdout(Holdout.NONE)
                                .build(),
                        SILENT)
                .toSave(OptionalDouble.empty(), SILENT);
        double[] counts = Vectors.of(15, frame -> (1 - Math.pow(0.8, frame + 1)) / 0.2);
        assertThat(Vectors.mean(saved.trialResponse(SILENT).effects().diagonal()))
                .isCloseTo(counts[14], within(0.05));
        assertThat(Vectors.mean(saved.trialNoise().orElseThrow()))
                .isCloseTo(0.1 * Math.sqrt(Vectors.dot(counts, counts)), withinPercentage(6));
    }

    @Test
    void needsOnlyTheCoefficientsAndRefusesWhatCannotBeAModel() {
        assertThat(SavedModel.read(write(Map.of())).model().order()).isEqualTo(1);
        Map<String, Map<String, NpyData>> faults = Map.of(
                "newer ActiveStim", Map.of("version", NpyData.of(new int[] {2})),
                "order x cells x cells", Map.of("A", NpyData.of(Matrix.identity(2))),
                "the shape of A", Map.of("B", NpyData.of(List.of(Matrix.identity(3)))),
                "should have finite",
                        Map.of("B", NpyData.of(List.of(Matrix.identity(2).scale(Double.NaN)))),
                "2 finite numbers", Map.of("v", NpyData.of(new double[3])),
                "ascending", Map.of("rois", NpyData.of(new int[] {5, 1})),
                "lit and hidden", Map.of("pulse", NpyData.of(new int[] {0, 0})));
        faults.forEach((words, arrays) -> assertThatThrownBy(() -> SavedModel.read(write(arrays)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("made.npz", words));
    }

    private Path write(Map<String, NpyData> changes) {
        NpyData square = NpyData.of(List.of(Matrix.identity(2)));
        Map<String, NpyData> arrays = new TreeMap<>(Map.of("A", square, "B", square, "v", NpyData.of(new double[2])));
        arrays.putAll(changes);
        try (NpzWriter archive = new NpzWriter(folder.resolve("made.npz"))) {
            arrays.forEach(archive::put);
        }
        return folder.resolve("made.npz");
    }
}
