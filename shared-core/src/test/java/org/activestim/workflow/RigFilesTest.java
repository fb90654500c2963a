package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.Samples;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.simulate.CalciumRecording;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a microscope's own files add to the recording that they belong to. */
class RigFilesTest {
    private static final Recording RECORDING =
            Samples.recording().framesPerFile(new int[] {1000, 1000}).build();

    @TempDir
    Path folder;

    private static LoggedRecording read(LogOptions options, Path... logs) {
        Inputs inputs = Inputs.builder()
                .recording(RECORDING)
                .stimlogs(List.of(logs))
                .log(options)
                .build();
        return LoggedRecording.of(inputs, Progress.SILENT, null).get(0).get();
    }

    @Test
    void scanImageGivesThePixelSizeOnlyOnceItsObjectiveIsCalibrated() {
        for (int micronsPerDegree : new int[] {15, 40}) {
            Path header = Samples.write(
                    folder.resolve("header.txt"),
                    "SI.objectiveResolution = " + micronsPerDegree + "\n" + Samples.text("header.txt"));
            assertThat(read(LogOptions.DEFAULTS, header)
                            .recording
                            .field()
                            .micronsPerPixel()
                            .orElse(0))
                    .isEqualTo(micronsPerDegree == 15 ? 0 : 40 * 10 / 200.0);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NONE", "FILES"})
    void allCyclesOfATimeSeriesAreReadOnceWithItsPixelSize(LogOptions.Restart restart) {
        String run = Samples.text("run-MarkPoints.xml").replace("Iterations=\"2\"", "");
        Path first = Samples.write(folder.resolve("T_Cycle00001_MarkPoints.xml"), run);
        Path second = Samples.write(folder.resolve("T_Cycle00002_MarkPoints.xml"), run);
        String frames = IntStream.range(0, 2000)
                .mapToObj(frame -> (frame == 1000 ? "</Sequence><Sequence cycle='2'>" : "") + "<Frame absoluteTime='"
                        + frame / 16.0 + "'/>")
                .collect(Collectors.joining());
        Samples.write(folder.resolve("T.xml"), """
                <PVScan><PVStateShard><PVStateValue key="pixelsPerLine" value="200"/><PVStateValue key="micronsPerPixel">
                <IndexedValue index="XAxis" value="1.25"/></PVStateValue></PVStateShard>
                <Sequence cycle="1">%s</Sequence></PVScan>""".formatted(frames));
        LoggedRecording read = read(LogOptions.builder().restart(restart).build(), second, first);
        assertThat(read.log.onsetFrames()).containsExactly(16, 33, 51, 1016, 1033, 1051);
        assertThat(read.recording.field().micronsPerPixel()).hasValue(1.25);
    }

    @Test
    void theArtefactShowsWhetherASeriesThatDoesNotSayLitItsPointsTogether() throws IOException {
        Lab lab = new Lab(1, 1);
        StimulusLog truth = lab.simulated.log();
        FieldOfView field = lab.recording().field();
        Path onsets = Files.write(
                folder.resolve("onsets.txt"),
                Arrays.stream(truth.onsetFrames()).mapToObj(String::valueOf).toList());
        double lightMillis = 1e3 * CalciumRecording.LIGHT_FRAMES / CalciumRecording.FRAME_RATE_HERTZ;
        for (boolean together : new boolean[] {true, false}) {
            StringBuilder xml = new StringBuilder("<PVMarkPointSeriesElements>");
            for (Stimulus group : truth.stimuli()) {
                xml.append("<PVMarkPointElement UncagingLaserPower='%d'><PVGalvoPointElement Duration='%s'>"
                        .formatted(group.isBlank() ? 0 : 1, together ? lightMillis : lightMillis / 4));
                for (int target = 0; target < Math.max(1, group.size()); target++) {
                    Roi roi = lab.recording().rois().get(group.isBlank() ? 0 : group.cell(target));
                    xml.append("<Point X='%s' Y='%s'/>"
                            .formatted(
                                    (roi.centreXPixels() + 0.5) / field.widthPixels(),
                                    (roi.centreYPixels() + 0.5) / field.heightPixels()));
                }
                xml.append("</PVGalvoPointElement></PVMarkPointElement>");
            }
            Experiment read = Experiment.load(
                    Inputs.builder()
                            .recording(lab.recording())
                            .stimlogs(List.of(
                                    Files.writeString(folder.resolve("run.xml"), xml + "</PVMarkPointSeriesElements>")))
                            .log(LogOptions.builder().onsets(onsets).build())
                            .build(),
                    Progress.SILENT);
            assertThat(read.settings()).containsEntry("duration", CalciumRecording.LIGHT_FRAMES + " frames");
            assertThat(read.warnings())
                    .anyMatch(warning -> warning.contains(together ? "artefact shows" : "one after another"));
        }
    }
}
