package org.activestim.formats.stimlog;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.SharedData;
import org.activestim.formats.Samples;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.recording.Recording;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

class PrairieViewLogTest {
    private static final Stimulus ROW = Stimulus.of(0, 1, 2);
    private static final Stimulus SPREAD = Stimulus.of(0, 3, 4);

    @TempDir
    Path folder;

    private StimulusLog read(String text, LogOptions.Builder options) {
        return LogFile.open(Samples.write(folder.resolve("series.xml"), text))
                .resolve(Samples.recording().build(), options.build());
    }

    private static LogOptions.Builder withPoints(Path environment) {
        return LogOptions.builder().points(Samples.file("points.gpl")).environment(environment);
    }

    private static void assertBothIterations(StimulusLog log) {
        assertThat(log.stimuli()).containsExactly(ROW, SPREAD, Stimulus.BLANK, ROW, SPREAD, Stimulus.BLANK);
        assertThat(log.onsetFrames()).containsExactly(20, 42, 64, 96, 118, 140);
        assertThat(log.durationFrames(0)).isEqualTo(2);
        assertThat(log.notes()).anyMatch(note -> note.contains("not measured"));
    }

    @Test
    void aRunsFileNeedsNothingElse() {
        assertBothIterations(read("\ufeff" + Samples.text("run-MarkPoints.xml"), LogOptions.builder()));
    }

    @Test
    void aSavedSeriesTakesItsScaleFromARunTheSettingsOrATable() {
        Path table = Samples.write(folder.resolve("scale.csv"), "left,right,top,bottom\n-4,6,5,-5\n");
        String series = Samples.text("saved-series.xml");
        for (Path scale : List.of(Samples.file("run-MarkPoints.xml"), Samples.file("rig.env"), table)) {
            assertBothIterations(read(series, withPoints(scale)));
        }
        assertThat(read(series, withPoints(Samples.file("rig.env"))).notes())
                .anyMatch(note -> note.contains("high voltage to low"));
        assertRefused(() -> read(series, LogOptions.builder()), "Set points");
        Samples.write(folder.resolve("beside.gpl"), Samples.text("points.gpl"));
        assertRefused(() -> read(series, LogOptions.builder()), "Set environment");
        assertRefused(() -> read(series.replace("1-3", "2-4"), withPoints(table)), "\"Row\"", "points.gpl");
    }

    @Test
    void aTriggeredSeriesNeedsMeasuredOnsets() {
        String series = Samples.text("run-MarkPoints.xml")
                .replace(
                        "TriggerFrequency=\"None\" TriggerSelection=\"None\"",
                        "TriggerFrequency=\"FirstRepetition\" TriggerSelection=\"PFI1\"");
        assertRefused(() -> read(series, LogOptions.builder()), "triggers", "6 trials", "onsets");
        Path onsets = Samples.write(folder.resolve("on.txt"), "7\n90\n");
        StimulusLog log = read(series, LogOptions.builder().onsets(onsets));
        assertThat(log.onsetFrames()).containsExactly(7, 90);
        assertThat(log.doubt().orElseThrow().reason()).contains("6 trials", "2 onsets");
        Samples.write(onsets, "1\n2\n3\n4\n5\n6\n7\n");
        assertRefused(() -> read(series, LogOptions.builder().onsets(onsets)), "7 onsets", "6 trials");
    }

    @Test
    void pointsVisitedSlowlyAreTrialsOfTheirOwnAndQuicklyOneTrial() {
        String inTurn =
                Samples.text("run-MarkPoints.xml").replace("AllPointsAtOnce=\"True\"", "AllPointsAtOnce=\"False\"");
        StimulusLog quick = read(inTurn, LogOptions.builder());
        assertThat(quick.stimulus(0)).isEqualTo(ROW);
        assertThat(quick.durationFrames(0)).isEqualTo(7);
        StimulusLog slow =
                read(inTurn.replace("InterPointDelay=\"20\"", "InterPointDelay=\"490\""), LogOptions.builder());
        assertThat(slow.stimuli()).startsWith(Stimulus.of(0), Stimulus.of(1), Stimulus.of(2), Stimulus.of(0));
        assertThat(slow.onsetFrames()).startsWith(20, 30, 40, 50);
    }

    @Test
    void aPointListAloneIsNoLog() {
        assertRefused(() -> LogFile.open(Samples.file("points.gpl")), "point list", "as points");
    }

    @Test
    void theRealSeriesFallsOnTheCellsOfItsRealSegmentation() {
        Segmentation cells =
                Suite2p.open(SharedData.resolve("suite2p-calscipy")).segmentation();
        Recording recording =
                Recording.builder(cells, new float[30][600]).frameRateHertz(30).build();
        LogOptions options = LogOptions.builder()
                .points(SharedData.resolve("bruker-calscipy/saved_gpl.gpl"))
                .environment(Samples.write(folder.resolve("scale.csv"), "left,right,top,bottom\n-7.6,7.6,-8.3,8.3\n"))
                .build();
        StimulusLog log = LogFile.open(SharedData.resolve("bruker-calscipy/saved_series.xml"))
                .resolve(recording, options);
        assertThat(log.stimuli()).extracting(Stimulus::size).containsExactly(0, 0, 1, 30, 6, 4);
        assertThat(log.onsetFrames()).startsWith(30, 60, 90, 120);
    }

    private Path onsets(int count) {
        return Samples.write(
                folder.resolve("on.txt"),
                IntStream.range(0, count).mapToObj(trial -> 20 * trial + "\n").collect(Collectors.joining()));
    }

    @Test
    void theNumberOfOnsetsSaysWhatATrialIs() {
        String inTurn = Samples.text("run-MarkPoints.xml").replace("Once=\"True\"", "Once=\"False\"");
        assertThat(read(inTurn, LogOptions.builder().onsets(onsets(56))).stimuli())
                .startsWith(Stimulus.of(0), Stimulus.of(1), Stimulus.of(2), Stimulus.of(0));
        assertThat(read(inTurn, LogOptions.builder().onsets(onsets(24))).stimuli())
                .startsWith(ROW, ROW, ROW, ROW, SPREAD);
        StimulusLog slow = read(
                inTurn.replace("Delay=\"20\"", "Delay=\"400\""),
                LogOptions.builder().onsets(onsets(6)));
        assertThat(slow.stimuli()).startsWith(ROW, SPREAD);
        assertThat(slow.notes()).anyMatch(note -> note.contains("each element"));
    }

    @Test
    void weightsAreDrivesAndMustMatchTheirPoints() {
        String run = Samples.text("run-MarkPoints.xml");
        String weighted = run.replace("Power=\"8\"", "Power=\"8\" CustomLaserPercent=\"0.5,1,0\"");
        assertThat(read(weighted, LogOptions.builder()).stimulus(0).toDrives(5)).containsExactly(0.5, 1, 0, 0, 0);
        assertRefused(() -> read(weighted.replace("1,0", "1"), LogOptions.builder()), "line 3", "3 points");
    }

    @ParameterizedTest
    @CsvSource({
        "'AllPointsAtOnce=\"True\"', '', AllPointsAtOnce",
        "'Frequency=\"None\" TriggerSelection', 'Frequency=\"None\" parameterSet=\"Zoom4\" TriggerSelection', parameterSet",
        "'IsSpiral=\"True\"', 'SpiralSizeInMicrons=\"60\"', wider than a cell",
        "Spiral, Helix, HelixRevolutions",
        "'Duration=\"10\"', '', no Duration",
        "'Co\" UncagingLaserPower=\"0', 'Son\" UncagingLaserPower=\"8', more than one UncagingLaser"
    })
    void whatIsAssumedOrNotUsedIsSaid(String old, String changed, String said) {
        assertThat(read(Samples.text("run-MarkPoints.xml").replace(old, changed), LogOptions.builder())
                        .notes())
                .anyMatch(note -> note.contains(said));
    }

    @Test
    void cyclesArePlacedByTheRecordingsXmlOrByOnsetsAndOtherwiseNamed() {
        String run = Samples.text("run-MarkPoints.xml").replace("Iterations=\"2\"", "");
        LogFile first = LogFile.open(Samples.write(folder.resolve("T_Cycle00001_MarkPoints.xml"), run));
        LogFile second = LogFile.open(Samples.write(folder.resolve("T_Cycle00002_MarkPoints.xml"), run));
        Recording recording = Samples.recording().build();
        StimulusLog alone = first.resolve(recording, LogOptions.DEFAULTS);
        assertThat(alone.stimuli()).hasSize(3);
        assertThat(alone.notes()).anyMatch(note -> note.contains("T_Cycle00002_MarkPoints.xml"));
        assertThat(first.resolve(
                                recording,
                                LogOptions.builder().onsets(onsets(6)).build())
                        .stimuli())
                .hasSize(6);

        // 1,000 frames to a cycle at 25 Hz, not Suite2p's 20, with 7 s between the cycles.
        StringBuilder xml = new StringBuilder("<PVScan version='5.8'>");
        for (int cycle = 0; cycle < 2; cycle++) {
            xml.append("<Sequence cycle='").append(cycle + 1).append("'>");
            for (int frame = 0; frame < 1000; frame++) {
                xml.append("<Frame absoluteTime='")
                        .append(3 + 47 * cycle + frame / 25.0)
                        .append("'/>");
            }
            xml.append("</Sequence>");
        }
        Samples.write(folder.resolve("T.xml"), xml + "</PVScan>");
        StimulusLog both = first.resolve(recording, LogOptions.DEFAULTS);
        assertThat(both.onsetFrames()).containsExactly(25, 52, 80, 1025, 1052, 1080);
        assertThat(both.notes()).anyMatch(note -> note.contains("25.00 Hz"));
        assertThat(second.resolve(recording, LogOptions.DEFAULTS).onsetFrames()).containsExactly(1025, 1052, 1080);
        Recording shorter = Recording.builder(Samples.segmentation(), new float[5][500])
                .frameRateHertz(20)
                .build();
        assertThat(first.resolve(shorter, LogOptions.DEFAULTS).notes()).anyMatch(note -> note.contains("500 frames"));
    }

    @Test
    void naparmsTargetsComeFromItsPointsFile() throws IOException {
        String element = """
                <PVMarkPointElement Repetitions="%s" UncagingLaserPower="%s">
                <PVGalvoPointElement InitialDelay="%s" InterPointDelay="%s" Duration="%s" Indices="%s"/>
                </PVMarkPointElement>""";
        String series = "<PVSavedMarkPointSeriesElements Category='NAPARM'>" + element.formatted(1, 0, 0, 0, 1, 1)
                + element.formatted(2, 0.9, 1000, 80, 20, 2) + element.formatted(2, 1.2, 800, 80, 20, 1)
                + "</PVSavedMarkPointSeriesElements>";
        assertRefused(() -> read(series, LogOptions.builder()), "Naparm", "_Points.mat");
        Struct points = Mat5.newStruct();
        Map.of("X", new int[] {21, 51, 111}, "Y", new int[] {21, 21, 61}, "Group", new int[] {1, 1, 2})
                .forEach((name, values) -> {
                    Matrix row = Mat5.newMatrix(1, values.length);
                    IntStream.range(0, values.length).forEach(at -> row.setInt(at, values[at]));
                    points.set(name, row);
                });
        Mat5.writeToFile(
                Mat5.newMatFile().addArray("points", points),
                folder.resolve("series_Points.mat").toFile());
        StimulusLog log = read(series, LogOptions.builder().matchRadiusPixels(0.5));
        assertThat(log.stimuli()).containsExactly(Stimulus.of(4), Stimulus.of(0, 1));
        assertThat(log.onsetFrames()).containsExactly(20, 40);
    }

    @Test
    void oneTriggerForEachSweepTimesItsTrialsByTheirDelays() {
        String swept = Samples.text("run-MarkPoints.xml")
                .replaceFirst(
                        "TriggerFrequency=\"None\" TriggerSelection=\"None\"", "TriggerFrequency=\"First Repetition\"");
        Path triggers = Samples.write(folder.resolve("triggers.csv"), "frame\n100\n500\n");
        StimulusLog log = read(swept, LogOptions.builder().onsets(triggers));
        assertThat(log.onsetFrames()).containsExactly(120, 142, 164, 520, 542, 564);
        assertThat(log.doubt()).isEmpty();
        assertThat(read(
                                swept.replace("First Repetition\"", "First Repetition\" TriggerCount=\"2\""),
                                LogOptions.builder().onsets(onsets(6)))
                        .notes())
                .anyMatch(note -> note.contains("InitialDelay put the light 20 frames later"))
                .anyMatch(note -> note.contains("TriggerCount"));
    }
}
