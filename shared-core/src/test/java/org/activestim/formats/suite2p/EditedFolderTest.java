package org.activestim.formats.suite2p;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.formats.Samples;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.saved.PickleWriter;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What happens to a Suite2p folder between the experiment and its analysis. */
class EditedFolderTest {
    @TempDir
    Path folder;

    private StimulusLog resolve(PlaneSketch sketch, String log, LogOptions.Builder options) throws IOException {
        Recording recording =
                Suite2p.open(sketch.save(folder.resolve("plane0"))).recording(Progress.SILENT);
        return LogFile.open(Samples.write(folder.resolve("log.csv"), log)).resolve(recording, options.build());
    }

    @Test
    void drawnRoisMoveEveryNumberAndFirstroiMovesTheLogWithThem() throws IOException {
        PlaneSketch sketch = PlaneSketch.of(4);
        sketch.stat.subList(0, 2).forEach(roi -> roi.put("manual", 1));
        LogOptions.Builder lowered = LogOptions.builder().firstRoi(-2);
        assertThat(resolve(sketch, "frame,roi\n3,1\n", lowered).stimuli()).containsExactly(Stimulus.of(3));
        assertThat(Suite2p.open(folder).notes())
                .singleElement()
                .asString()
                .contains("2 ROIs were drawn", "lower firstroi by 2");
        assertRefused(() -> resolve(sketch, "frame,roi\n3,-1\n", lowered), "Leave the cell empty");
    }

    @Test
    void targetsInTheRawImageAreMovedWithTheRegistration() throws IOException {
        PlaneSketch sketch = PlaneSketch.of(3);
        sketch.ops.put("xoff", new int[] {6, 6, 7, -30, 6});
        for (int shift : new int[] {6, 0}) {
            StimulusLog log = resolve(
                    sketch, "frame,x,y\n2," + (3 + shift) + ",5\n6," + (13 + shift) + ",5\n", LogOptions.builder());
            assertThat(log.stimuli()).containsExactly(Stimulus.of(0), Stimulus.of(1));
            assertThat(log.notes())
                    .singleElement()
                    .asString()
                    .contains("6 pixels", shift > 0 ? "and were." : "were not moved");
        }
    }

    @Test
    void aMatFileOlderThanTheCurationIsNamed() throws IOException {
        Path mat = Files.copy(Samples.file("Fall.mat"), folder.resolve("Fall.mat"));
        Segmentation saved = Suite2p.open(mat).segmentation();
        int count = saved.cells().size() + saved.others().size();
        for (boolean edited : new boolean[] {false, true}) {
            NpyData.of(Matrix.of(
                            count,
                            2,
                            (roi, column) -> (saved.cells().cellOf(roi) >= 0) != (edited && roi == 0) ? 1 : 0))
                    .save(folder.resolve("iscell.npy"));
            assertThat(Suite2p.open(mat).notes().toString().contains("iscell.npy beside it"))
                    .isEqualTo(edited);
        }
    }

    @Test
    void theRegisteredMeanImageWinsOverTheRawOne() throws IOException {
        PlaneSketch.of(1).save(folder);
        Files.delete(folder.resolve("ops.npy"));
        PickleWriter.write(folder.resolve("db.npy"), Map.of("Lx", 2, "Ly", 1, "meanImg", new int[] {1, 2}));
        PickleWriter.write(folder.resolve("reg_outputs.npy"), Map.of("meanImg", new int[] {3, 4}));
        assertThat(Suite2p.open(folder).segmentation().field().meanImage(0).orElseThrow())
                .containsExactly(3, 4);
    }

    static Stream<Arguments> settings() {
        int[] wandering =
                IntStream.range(0, 100).map(frame -> frame < 80 ? 0 : 9).toArray();
        float[][] warped = Stream.generate(() -> new float[] {0, 3}).limit(100).toArray(float[][]::new);
        return Stream.of(
                Arguments.of("first 6 frames", Map.of("frames_include", 6)),
                Arguments.of("bruker_bidirectional", Map.of("bruker_bidirectional", true, "nplanes", 3)),
                Arguments.of("do_registration was off", Map.of("run", Map.of("do_registration", 0))),
                Arguments.of("do_registration=2", Map.of("do_registration", 2)),
                Arguments.of("bidiphase", Map.of("bidiphase", -6)),
                Arguments.of("90 columns", Map.of("sbx_ndeadcols", 90, "sbx_ndeadrows", -1)),
                Arguments.of("20% of the frames", Map.of("xoff", wandering, "yoff", new int[100])),
                Arguments.of("by 3 pixels more", Map.of("xoff", new int[100], "yoff", new int[100], "yoff1", warped)),
                Arguments.of("by \"a_00003.tif\"", Map.of("filelist", List.of("D:\\a_00001.tif", "D:\\a_00003.tif"))),
                Arguments.of("several names", Map.of("file_list", List.of("rest_00001.tif", "stim_00001.tif"))),
                Arguments.of("Suite2p read 20", Map.of("nframes", 20)),
                Arguments.of("not square", Map.of("diameter", List.of(6, 12))),
                Arguments.of("neuropil_extract", Map.of("neuropil_extract", false)));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void aSettingThatChangesAMeaningIsNamed(String said, Map<String, Object> settings) throws IOException {
        PlaneSketch sketch = PlaneSketch.of(2);
        sketch.ops.putAll(settings);
        assertThat(Suite2p.open(sketch.save(folder)).notes())
                .singleElement()
                .asString()
                .contains(said);
    }

    @Test
    void usualSettingsSayNothingAndAMissingCoefficientIsSaid() throws IOException {
        PlaneSketch sketch = PlaneSketch.of(2);
        sketch.ops.putAll(Map.of(
                "frames_include",
                -1,
                "do_registration",
                true,
                "bidiphase",
                "auto",
                "diameter",
                List.of(0, 0),
                "filelist",
                List.of(
                        "T_Cycle00001_Ch2_000001.ome.tif",
                        "T_Cycle00001_Ch2_000002.ome.tif",
                        "T_Cycle00002_Ch2_000001.ome.tif")));
        assertThat(Suite2p.open(sketch.save(folder)).notes()).isEmpty();
        sketch.ops.remove("neucoeff");
        assertThat(Suite2p.open(sketch.save(folder)).notes())
                .singleElement()
                .asString()
                .contains("taken to be 0.7");
    }

    @Test
    void aTargetGoesToTheRoiThatHasATraceAndNotToItsFlatDouble() {
        Rois cells = new Rois(List.of(Roi.at(0, 0, 20, 20), Roi.at(1, 0, 21, 20)));
        Recording recording =
                Recording.builder(cells, new float[][] {{0, 0, 0}, {5, 7, 6}}).build();
        assertThat(LogFile.open(Samples.write(folder.resolve("log.csv"), "frame,x,y\n1,20,20\n"))
                        .resolve(recording, LogOptions.DEFAULTS)
                        .stimuli())
                .containsExactly(Stimulus.of(1));
    }
}
