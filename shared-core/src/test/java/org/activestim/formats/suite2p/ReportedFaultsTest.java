package org.activestim.formats.suite2p;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.activestim.formats.Samples;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Suite2p's users have run into. Faults in the traces themselves are tested with the responses. */
class ReportedFaultsTest {
    @TempDir
    Path folder;

    private static Recording read(Path picked) {
        return Suite2p.open(picked).recording(Progress.SILENT);
    }

    private StimulusLog log(String text, Recording recording) {
        return LogFile.open(Samples.write(folder.resolve("log.csv"), text)).resolve(recording, LogOptions.DEFAULTS);
    }

    @Test
    void badFramesAreMissingInTheirOwnPlane() throws IOException {
        PlaneSketch.of(1).save(folder.resolve("plane0"));
        PlaneSketch shaken = PlaneSketch.of(1);
        shaken.frames = 3;
        shaken.ops.put("badframes", new boolean[] {false, true, false});
        shaken.save(folder.resolve("plane1"));
        Recording recording = read(folder);
        assertThat(recording.fluorescence(0)).startsWith(1, 2, 3);
        assertThat(recording.fluorescence(1)).startsWith(1, Float.NaN, 3);
    }

    @Test
    void filesThatDisagreeAreRefusedWithTheirCounts() throws IOException {
        PlaneSketch.of(3).save(folder);
        NpyData.of(new float[3][9]).save(folder.resolve("Fneu.npy"));
        assertRefused(() -> Suite2p.open(folder), "frames", "F.npy has 10", "Fneu.npy has 9");
        NpyData.of(new Matrix(4, 2)).save(folder.resolve("iscell.npy"));
        assertRefused(() -> Suite2p.open(folder), "stat.npy has 3", "iscell.npy has 4", "F.npy has 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"imerge", "inmerge", "stale numbers"})
    void aMergedRoiIsCountedOnceAndTakesItsParentsTargets(String evidence) throws IOException {
        PlaneSketch sketch = PlaneSketch.of(3);
        Map<String, Object> merged = sketch.roi(5, 13, 23);
        if (evidence.equals("inmerge")) {
            List.of(1, 2).forEach(parent -> sketch.stat.get(parent).put("inmerge", 3));
        } else {
            merged.put("imerge", evidence.equals("imerge") ? new int[] {1, 2} : new int[] {0, 1});
        }
        Recording recording = read(sketch.save(folder));
        assertThat(recording.rois().numbers()).containsExactly(0, 3);
        assertThat(recording.notes()).singleElement().asString().contains("1 into 3, 2 into 3");
        assertThat(log("frame,rois\n1,1 2\n", recording).stimuli()).containsExactly(Stimulus.of(1));
    }

    @Test
    void theParentsOfARejectedMergeStayCells() throws IOException {
        PlaneSketch sketch = PlaneSketch.of(2);
        sketch.roi(5, 3, 13).put("imerge", List.of(0, 1));
        sketch.notCells.add(2);
        assertThat(read(sketch.save(folder)).rois().numbers()).containsExactly(0, 1);
    }

    /** Three planes of 40 x 30 in two columns, each with one ROI at (3, 5). The last is a frame short. */
    private Path combined(Integer... notCells) throws IOException {
        PlaneSketch sketch = new PlaneSketch();
        sketch.roi(5, 3).put("iplane", 0);
        sketch.roi(5, 43).put("iplane", 1);
        sketch.roi(35, 3).put("iplane", 2);
        float[][] image = new float[60][80];
        image[35][3] = 9;
        sketch.ops.putAll(Map.of("Lx", 80, "Ly", 60, "nplanes", 3, "meanImg", image));
        sketch.notCells.addAll(List.of(notCells));
        Path combined = sketch.save(folder.resolve("combined"));
        float[][] traces = sketch.traces();
        traces[2][9] = 0;
        NpyData.of(traces).save(combined.resolve("F.npy"));
        return combined;
    }

    @ParameterizedTest
    @ValueSource(strings = {"alone", "renamed", "beside its planes"})
    void theCombinedViewIsUntiledAndItsPaddingIsMissing(String where) throws IOException {
        Path picked = where.equals("renamed") ? Files.move(combined(), folder.resolve("shared")) : combined();
        for (int plane = 0; plane < 3 && where.startsWith("beside"); plane++) {
            PlaneSketch.of(1).save(folder.resolve("plane" + plane));
        }
        Recording recording = read(picked);
        assertThat(recording.rois().asList()).extracting(Roi::plane).containsExactly(0, 1, 2);
        assertThat(recording.rois().asList()).allMatch(roi -> roi.centreXPixels() == 3 && roi.centreYPixels() == 5);
        assertThat(recording.field().meanImage(2).orElseThrow()[5 * 40 + 3]).isEqualTo(9);
        assertThat(recording.fluorescence(1)).endsWith(110);
        assertThat(recording.fluorescence(2)).endsWith(209, Float.NaN);
    }

    @Test
    void theUsersEditsWinWhereverTheyWereMade() throws IOException {
        PlaneSketch plane = PlaneSketch.of(1);
        for (int number = 0; number < 3; number++) {
            plane.save(folder.resolve("plane" + number));
        }
        combined(1);
        assertThat(read(folder).rois().numbers()).containsExactly(0, 2);
        combined();
        plane.notCells.add(0);
        plane.save(folder.resolve("plane2"));
        assertThat(read(folder).rois().numbers()).containsExactly(0, 1);
        assertThat(read(folder).notes()).anyMatch(note -> note.contains("differ in their cells"));
    }

    @Test
    void secondsBecomeFramesAtTheRateOfOnePlane() throws IOException {
        for (int number = 0; number < 4; number++) {
            PlaneSketch plane = PlaneSketch.of(1);
            plane.ops.put("nplanes", 4);
            plane.save(folder.resolve("plane" + number));
        }
        assertThat(log("time,roi\n0.4,0\n0.8,3\n", read(folder)).onsetFrames()).containsExactly(3, 6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFlybackPlaneIsSkippedWithANote(boolean hasEmptyFiles) throws IOException {
        Path flyback = PlaneSketch.of(0).save(folder.resolve("plane0"));
        NpyData.of(new double[0]).save(flyback.resolve("stat.npy"));
        for (String name : hasEmptyFiles ? List.<String>of() : List.of("stat", "F", "Fneu", "iscell")) {
            Files.delete(flyback.resolve(name + ".npy"));
        }
        PlaneSketch.of(2).save(folder.resolve("plane1"));
        Recording recording = read(folder);
        assertThat(recording.rois().numbers()).containsExactly(0, 1);
        assertThat(recording.notes()).singleElement().asString().contains("flyback", "plane0");
    }
}
