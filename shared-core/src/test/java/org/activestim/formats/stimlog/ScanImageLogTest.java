package org.activestim.formats.stimlog;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.activestim.SharedData;
import org.activestim.formats.Samples;
import org.activestim.formats.scanimage.ScanImageHeader;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanImageLogTest {
    private static final Stimulus PAIR = Stimulus.of(0, 3);
    private static final Recording FIVE_FILES = Samples.recording()
            .framesPerFile(new int[] {100, 300, 200, 400, 1000})
            .build();

    @TempDir
    Path folder;

    private StimulusLog read(UnaryOperator<String> change, LogOptions.Builder options) {
        Path header = Samples.write(folder.resolve("header"), change.apply(Samples.text("header.txt")));
        return LogFile.open(header).resolve(FIVE_FILES, options.build());
    }

    @Test
    void theSequenceRunsFromItsPositionOverTheFilesAndWrapsAround() {
        StimulusLog log = read(text -> text, LogOptions.builder());
        assertThat(log.onsetFrames()).containsExactly(0, 100, 400, 600, 1000);
        assertThat(log.stimuli()).containsExactly(Stimulus.of(2), PAIR, Stimulus.of(4), PAIR, Stimulus.of(2));
        assertThat(new int[] {log.durationFrames(0), log.durationFrames(1)}).containsExactly(1, 3);
        assertThat(log.notes()).isEmpty();
    }

    @Test
    void aShiftInTrialsMovesAlongTheSequenceAndLosesNone() {
        assertThat(read(text -> text, LogOptions.builder().shiftTrials(1)).stimuli())
                .containsExactly(PAIR, Stimulus.of(2), PAIR, Stimulus.of(4), PAIR);
    }

    @Test
    void aSequenceThatEndsLeavesLaterFilesWithoutATrial() {
        StimulusLog log = read(text -> text.replace("= Inf", "= 1"), LogOptions.builder());
        assertThat(log.onsetFrames()).containsExactly(0, 100, 400);
        assertThat(log.notes()).singleElement().asString().contains("3 of 5");
    }

    @Test
    void oneLongMovieNeedsAListOfOnsets() {
        LogFile header = LogFile.open(Samples.file("header.txt"));
        assertRefused(
                () -> header.resolve(Samples.recording().build(), LogOptions.DEFAULTS), "frames_per_file", "onsets");
        LogOptions listed = LogOptions.builder()
                .onsets(Samples.write(folder.resolve("on.csv"), "time\n1\n2\n"))
                .build();
        assertThat(header.resolve(Samples.recording().build(), listed).onsetFrames())
                .containsExactly(20, 40);
    }

    @Test
    void aTiffGivesTheSameAsItsText() throws IOException {
        String[] halves = Samples.text("header.txt").split("\n\n");
        ByteBuffer tiff =
                ByteBuffer.allocate(4000).order(ByteOrder.LITTLE_ENDIAN).put(new byte[] {'I', 'I', 43, 0, 8, 0, 0, 0});
        tiff.putLong(3900)
                .putInt(117637889)
                .putInt(4)
                .putInt(halves[0].length() + 1)
                .putInt(halves[1].length() + 1);
        tiff.put((halves[0] + "\0" + halves[1] + "\0").getBytes(StandardCharsets.UTF_8));
        Path file = Files.write(folder.resolve("a.tif"), tiff.array());
        assertThat(LogFile.open(file).resolve(FIVE_FILES, LogOptions.DEFAULTS).stimuli())
                .isEqualTo(read(text -> text, LogOptions.builder()).stimuli());
        Files.write(file, tiff.putInt(28, -1).array());
        assertRefused(() -> LogFile.open(file), "claims more than the file holds");
        Files.write(file, tiff.putInt(16, 0).array());
        assertRefused(() -> LogFile.open(file), "without the header");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "[1 2 1 3] | [0 1 2] | groups from 1 to 3",
                "'sequence' | 'onDemand' | on demand",
                "mroiEnable = false | mroiEnable = true | mROI",
                "pixelsPerLine = 200 | pixelsPerLine = 256 | 256 x 100",
                "photostimRoiGroups | others | no photostimulation groups"
            })
    void whatCannotBeTrustedIsRefused(String old, String changed, String cause) {
        assertRefused(() -> read(text -> text.replace(old, changed), LogOptions.builder()), cause);
    }

    @ParameterizedTest
    @CsvSource({"example_metadata.txt.gz, 512, 55", "derived_neuron2_slm4.json, 800, 54"})
    void realHeadersGiveAHundredGroupsOfTenInsideTheImage(String name, int side, int nextStimulus) {
        Path file = SharedData.resolve("scanimage-aind/" + name);
        ScanImageHeader header =
                ScanImageHeader.inText(file, TextFile.read(file)).orElseThrow();
        assertThat(header.groups()).hasSize(100).allSatisfy(group -> {
            assertThat(group.lightSeconds()).isCloseTo(0.1, within(1e-9));
            assertThat(group.spots()).hasSize(10).allSatisfy(spot -> {
                assertThat(spot.xPixels(header.widthPixels())).isBetween(0.0, side - 1.0);
                assertThat(spot.yPixels(header.heightPixels())).isBetween(0.0, side - 1.0);
            });
        });
        assertThat(header.sequence()).hasSize(5000).startsWith(nextStimulus - 1);
    }

    private StimulusLog readWith(String setting, LogOptions.Builder options) {
        return read(text -> "SI." + setting + "\n" + text, options);
    }

    @Test
    void filesThatNeedNotStartWithAStimulusNeedOnsets() {
        assertRefused(
                () -> readWith("hScan2D.logFramesPerFile = 1000", LogOptions.builder()),
                "logFramesPerFile",
                "Set onsets");
        assertRefused(() -> readWith("hPhotostim.autoTriggerPeriod = 2", LogOptions.builder()), "autoTriggerPeriod");
        assertThat(readWith("hScan2D.logFramesPerFile = 5000", LogOptions.builder())
                        .notes())
                .isEmpty();
        for (String setting : List.of("extTrigEnable = 0", "hPhotostim.stimImmediately = true")) {
            assertThat(readWith(setting, LogOptions.builder()).notes())
                    .singleElement()
                    .asString()
                    .contains(setting.replaceAll(".*\\.| =.*", ""));
        }
    }

    @Test
    void secondsBecomeFramesAtTheRateAtWhichFramesWereSaved() {
        LogOptions.Builder listed =
                LogOptions.builder().onsets(Samples.write(folder.resolve("on.csv"), "time\n1\n90\n"));
        assertThat(readWith("hScan2D.logAverageFactor = 2", listed).onsetFrames())
                .containsExactly(10, 900);
        assertThat(readWith("hRoiManager.scanVolumeRate = 20.1", listed).onsetFrames())
                .containsExactly(20, 1809);
    }

    @Test
    void aSettingOfAGroupThatWasNotUsedIsNamed() {
        assertThat(read(text -> text.replace("\"sizeXY\"", "\"zSpan\": 30, \"sizeXY\""), LogOptions.builder())
                        .notes())
                .singleElement()
                .asString()
                .contains("zSpan");
    }

    /** Each field is "centre x, centre y, width, height" in degrees, at 20 pixels a degree. */
    private static UnaryOperator<String> mroi(double[]... fields) {
        String rois = Arrays.stream(fields)
                .map(field -> """
                        {"scanfields": {"centerXY": [%s, %s], "sizeXY": [%s, %s], "pixelResolutionXY": [%s, %s]}}""".formatted(field[0], field[1], field[2], field[3], 20 * field[2], 20 * field[3]))
                .collect(Collectors.joining(", "));
        return text -> text.replace("mroiEnable = false", "mroiEnable = true")
                .replace("[-4 -1;6 -1;6 4;-4 4]", "[]")
                .replace("{\"RoiGroups\": {", "{\"RoiGroups\": {\"imagingRoiGroup\": {\"rois\": [" + rois + "]}, ");
    }

    @Test
    void mroiFieldsAreFoundInTheImageAloneStackedOrSideBySide() {
        List<Stimulus> expected = read(text -> text, LogOptions.builder()).stimuli();
        for (UnaryOperator<String> layout : List.of(
                mroi(new double[] {1, 1.5, 10, 5}),
                mroi(new double[] {3.5, 1.5, 5, 5}, new double[] {-1.5, 1.5, 5, 5}))) {
            assertThat(read(layout, LogOptions.builder()).stimuli()).isEqualTo(expected);
        }
        // The lower field lies 20 degrees away in the sample, and 10 lines below the upper in the image.
        UnaryOperator<String> stacked = mroi(new double[] {1, 0, 10, 2}, new double[] {1, 22.75, 10, 2.5});
        assertThat(read(
                                text -> stacked.apply(text)
                                        .replace("[1.5, 2,", "[1.5, 22,")
                                        .replace("2.025]", "22.025]"),
                                LogOptions.builder().matchRadiusPixels(0.5))
                        .stimuli())
                .isEqualTo(expected);
        assertRefused(
                () -> read(mroi(new double[] {0, 0, 3, 3}, new double[] {4, 0, 3, 3}), LogOptions.builder()),
                "2 mROI fields");
    }

    @Test
    void depthChoosesBetweenCellsAboveEachOther() {
        Rois stacked = new Rois(
                List.of(Roi.at(0, 0, 20, 20), Roi.at(1, 0, 50, 60), Roi.at(2, 1, 21, 20), Roi.at(3, 1, 51, 60)));
        Recording recording = Recording.builder(Segmentation.of(stacked, FieldOfView.of(200, 100)), new float[4][200])
                .frameRateHertz(20)
                .framesPerFile(new int[] {100, 100})
                .build();
        Path header = Samples.write(
                folder.resolve("header"),
                "SI.hStackManager.zs = [-33 7]\n" + Samples.text("header.txt").replace("[1 2 1 3]", "[1]"));
        assertThat(LogFile.open(header).resolve(recording, LogOptions.DEFAULTS).stimuli())
                .containsOnly(Stimulus.of(2, 3));
    }

    @ParameterizedTest
    @CsvSource({
        "hStackManager.enable = true|hStackManager.stackMode = 'slow'|hStackManager.zs = [0 9], stackMode",
        "hMotionManager.enable = true|hMotionManager.correctionEnableXY = true, correctionEnableXY",
        "hRoiManager.scanType = 'line', scanType",
        "hPhotostim.syncTriggerTerm = 'frame', syncTriggerTerm",
        "hPhotostim.laserActiveSignalAdvance = 0.05, laserActiveSignalAdvance"
    })
    void aSettingThatMovesTheLightOrTheImageIsNamed(String settings, String said) {
        LogOptions.Builder listed =
                LogOptions.builder().onsets(Samples.write(folder.resolve("on.csv"), "frame\n9\n70\n"));
        assertThat(read(text -> "SI." + settings.replace("|", "\nSI.") + "\n" + text, listed)
                        .notes())
                .singleElement()
                .asString()
                .contains(said);
    }

    @Test
    void aMissingPositionAnOpeningPauseAndOblongPixelsAreNamed() {
        LogOptions.Builder listed =
                LogOptions.builder().onsets(Samples.write(folder.resolve("on.csv"), "frame\n9\n70\n"));
        assertThat(read(
                                text -> text.replace("sequencePosition", "other")
                                        .replace("\"duration\": 0.001", "\"duration\": 0.1")
                                        .replace("[-4 -1;6 -1;6 4;-4 4]", "[-4 -1;6 -1;6 4.5;-4 4.5]"),
                                listed)
                        .notes()
                        .toString())
                .contains("no sequencePosition", "2 frames later", "not square");
    }
}
