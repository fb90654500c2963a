package org.activestim.formats.stimlog;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.activestim.SharedData;
import org.activestim.formats.Samples;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.recording.Recording;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
        assertThat(log.notes()).singleElement().asString().contains("6 trials", "2 onsets");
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
}
