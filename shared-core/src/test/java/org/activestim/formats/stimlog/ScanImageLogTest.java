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
import java.util.function.UnaryOperator;
import org.activestim.SharedData;
import org.activestim.formats.Samples;
import org.activestim.formats.scanimage.ScanImageHeader;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.Recording;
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
}
