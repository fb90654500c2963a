package org.activestim.formats.suite2p;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.SharedData;
import org.activestim.formats.Samples;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Suite2pTest {
    @TempDir
    Path folder;

    private static Recording read(Path picked) {
        return Suite2p.open(picked).recording(Progress.SILENT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"protocol2", "protocol3", "protocol4", "version1", "Fall.mat", "Fall-compressed.mat"})
    void everyVersionGivesTheSameRecording(String name) {
        Suite2p suite2p = Suite2p.open(Samples.file(name));
        Recording recording = suite2p.recording(Progress.SILENT);
        assertThat(recording.rois().numbers()).containsExactly(0, 2);
        assertThat(recording.segmentation().others().numbers()).containsExactly(1);
        assertThat(recording.rois().get(1).centreXPixels()).isEqualTo(25.75);
        assertThat(recording.rois().get(1).centreYPixels()).isEqualTo(3);
        assertThat(recording.fluorescence(1)).hasSize(12).startsWith(201, 202);
        assertThat(recording.neuropil(1)[1]).isEqualTo(101);
        assertThat(recording.missingFrames().stream()).containsExactly(4);
        assertThat(recording.frameRateHertz()).hasValue(15.5);
        assertThat(recording.neuropilCoefficient()).isEqualTo(0.6);
        assertThat(recording.framesPerFile()).containsExactly(5, 7);
        assertThat(recording.field().widthPixels()).isEqualTo(32);
        assertThat(recording.field().meanImage(0).orElseThrow()).hasSize(640).startsWith(0, 1, 2);
        assertThat(suite2p.planes().get(0).leastNeuropilPixels()).isEqualTo(99);
        assertThat(suite2p.planes().get(0).medianRadiusPixels()).isEqualTo(1);
        assertThat(recording.notes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "day", "day/suite2p", "day/suite2p/plane0", "day/suite2p/plane0/stat.npy"})
    void anyFolderOnTheWayMayBePicked(String picked) throws IOException {
        PlaneSketch.of(2).save(folder.resolve("day/suite2p/plane0"));
        assertThat(read(folder.resolve(picked)).cellCount()).isEqualTo(2);
    }

    @Test
    void severalOrNoRecordingsAreRefused() throws IOException {
        assertRefused(() -> Suite2p.open(folder), "no Suite2p results");
        assertRefused(() -> Suite2p.open(folder.resolve("typo")), "typo", "no such folder");
        PlaneSketch.of(1).save(folder.resolve("monday/suite2p/plane0"));
        PlaneSketch.of(1).save(folder.resolve("tuesday/suite2p/plane0"));
        assertRefused(() -> Suite2p.open(folder), "several", "monday", "tuesday");
    }

    @Test
    void planesAreNumberedOnInTheirNumericOrder() throws IOException {
        PlaneSketch.of(2).save(folder.resolve("plane2"));
        PlaneSketch last = PlaneSketch.of(1);
        last.level = 5000;
        last.frames = 9;
        last.save(folder.resolve("plane10"));
        Recording recording = read(folder);
        assertThat(recording.rois().asList()).extracting(Roi::plane).containsExactly(2, 2, 10);
        assertThat(recording.fluorescence(2)).startsWith(5000).endsWith(5008, Float.NaN);
        assertThat(read(folder.resolve("plane10")).notes()).anyMatch(note -> note.startsWith("Only plane10"));
    }

    @Test
    void anIncompleteFolderOpensAsFarAsItHasFiles() throws IOException {
        PlaneSketch.of(2).save(folder);
        for (String name : List.of("ops.npy", "iscell.npy", "Fneu.npy")) {
            Files.delete(folder.resolve(name));
            assertThat(read(folder).notes()).anyMatch(note -> note.contains("no " + name));
        }
        assertThat(read(folder).hasNeuropil()).isFalse();
        Files.delete(folder.resolve("F.npy"));
        assertThat(Suite2p.open(folder).segmentation().cells().hasPositions()).isTrue();
        assertRefused(() -> read(folder), "no traces", "F.npy");
    }

    @Test
    void theMovieIsFoundAfterItsFolderHasMoved() throws IOException {
        PlaneSketch sketch = PlaneSketch.of(1);
        sketch.ops.put("reg_file", "D:\\elsewhere\\registered.bin");
        assertThat(Suite2p.open(sketch.save(folder)).planes().get(0).registeredMovie())
                .isEmpty();
        Path movie = Files.createFile(folder.resolve("registered.bin"));
        assertThat(Suite2p.open(folder).planes().get(0).registeredMovie()).hasValue(movie);
    }

    @Test
    void theDefaultFrameRateIsDoubted() throws IOException {
        PlaneSketch sketch = PlaneSketch.of(1);
        sketch.ops.put("fs", 10);
        assertThat(read(sketch.save(folder)).notes()).singleElement().asString().contains("default", "framerate");
    }

    @Test
    void whatIsWrittenReadsBack() {
        Rois rois = new Rois(IntStream.range(0, 2)
                .mapToObj(roi -> new Roi(roi, 0, new int[] {roi, 2}, new int[] {1, 0}, new float[] {3, 1}))
                .toList());
        FieldOfView field = FieldOfView.of(3, 2).withMeanImage(0, new float[] {1, 2, 3, 4, 5, 6});
        Recording written = Recording.builder(Segmentation.of(rois, field), new float[][] {{1, 2, 3}, {4, 5, 6}})
                .frameRateHertz(30)
                .badFrames(BitSet.valueOf(new long[] {2}))
                .build();
        Suite2pWriter.write(folder.resolve("plane0"), written, BitSet.valueOf(new long[] {1}));
        Recording recording = read(folder);
        assertThat(recording.rois().numbers()).containsExactly(1);
        assertThat(recording.rois().get(0).centreXPixels()).isEqualTo(1.25);
        assertThat(recording.fluorescence(0)).isEqualTo(new float[] {4, Float.NaN, 6});
        assertThat(recording.field().meanImage(0).orElseThrow()).containsExactly(1, 2, 3, 4, 5, 6);
        assertThat(recording.frameRateHertz()).hasValue(30);
    }

    @ParameterizedTest
    @CsvSource({
        "suite2p-fissa, 21 cells among 23 ROIs, true",
        "suite2p-pynapple, 20 cells among 219 ROIs, true",
        "suite2p-calscipy, 30 cells among 107 ROIs, false",
        "suite2p-ops-numpy2, 20.00 Hz, false"
    })
    void realFoldersOpen(String name, String expected, boolean hasTraces) {
        Suite2p suite2p = Suite2p.open(SharedData.resolve(name));
        assertThat(suite2p.describe().get(0)).contains(expected);
        assertThat(suite2p.hasTraces()).isEqualTo(hasTraces);
    }
}
