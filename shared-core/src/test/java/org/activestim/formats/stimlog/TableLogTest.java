package org.activestim.formats.stimlog;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.activestim.formats.Limits;
import org.activestim.formats.Samples;
import org.activestim.formats.npy.NpyData;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableLogTest {
    @TempDir
    Path folder;

    private StimulusLog read(String lines, Recording recording, LogOptions.Builder options) {
        return LogFile.open(Samples.write(folder.resolve("log.csv"), lines.replace('/', '\n')))
                .resolve(recording, options.build());
    }

    private StimulusLog read(String lines, LogOptions.Builder options) {
        return read(
                lines, Samples.recording().framesPerFile(new int[] {800, 1200}).build(), options);
    }

    private StimulusLog read(String lines) {
        return read(lines, LogOptions.builder());
    }

    private static void assertUsualTrials(StimulusLog log) {
        assertThat(log.onsetFrames()).containsExactly(10, 40, 70);
        assertThat(log.stimuli()).containsExactly(Stimulus.of(0, 1), Stimulus.of(4), Stimulus.BLANK);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "frame,roi/10,0/10,2/40,5/70,",
                "frame,roi/70,NaN/10,2.0/40,5/10,0/10,2",
                "frame,rois/10,\"[0, 2]\"/40,[5]/70,[]",
                "Onset Frame,ROI 1,ROI 2/10,0,2/40,5,/70,,",
                "time,rois/0.5,0 2/2,5/3.5,none",
                "Time (ms),targets/500,0 2/2000,5/3500,",
                "time,rois/0.54,0 2/2.01,5/3.549,",
                "frame,x,y/10,21.5,19/10,50,27/40,110,60/70,,",
                "frames,target,x,y/10,1,20,20/10,2,50,20/40,1,110,60/70,,,",
                "frame,x,y/10,20 50,20 20/40,110,60/70,,",
                "frame,roi,x,y,drive/10,0,1,1,1/10,2,1,1,1/40,5,1,1,1/70,3,1,1,0"
            })
    void everyFormGivesTheSameTrials(String lines) {
        assertUsualTrials(read(lines));
        assertThat(read(lines).notes()).isEmpty();
    }

    @Test
    void eachKeyUndoesItsFault() {
        assertUsualTrials(read(
                "frame,rois/11,1 3/41,6/71,", LogOptions.builder().firstFrame(1).firstRoi(1)));
        assertUsualTrials(
                read("frame,rois/14,0 2/44,5/74,", LogOptions.builder().shiftFrames(-4)));
        assertUsualTrials(
                read("frame,rois/5,0 2/10,5/40,/70,3", LogOptions.builder().shiftTrials(1)));
        assertUsualTrials(
                read("frame,rois/10,3/40,0 2/70,5/99,", LogOptions.builder().shiftTrials(-1)));
        assertUsualTrials(read(
                "frame,x,y/10,20 20,20 50/40,60,110/70,,", LogOptions.builder().swapXy(true)));
        assertUsualTrials(
                read("time,rois/0.333,0 2/1.333,5/2.333,", LogOptions.builder().frameRateHertz(30)));
    }

    @Test
    void aListOfGroupsIsTimedByAListOfOnsets() {
        String groups = "group,roi/1,5/0,0/0,2/2,";
        NpyData.of(new int[] {10, 40, 70}).save(folder.resolve("onsets.npy"));
        assertUsualTrials(read(groups, LogOptions.builder().onsets(folder.resolve("onsets.npy"))));
        for (String onsets :
                List.of("10\n40\n70\n", "10,40,70\n", "Mouse 7\n70\n10\n40.0\n", "trial;time\n1;0,5\n2;2\n3;3,5\n")) {
            assertUsualTrials(
                    read(groups, LogOptions.builder().onsets(Samples.write(folder.resolve("on.txt"), onsets))));
        }
        assertRefused(() -> read(groups), "no onsets");
        Path list = Samples.write(folder.resolve("on.txt"), "trial;frame\n0;990\n1;1.005\n2;1.250\n");
        assertThat(read(groups, LogOptions.builder().onsets(list)).onsetFrames())
                .containsExactly(990, 1005, 1250);
        Samples.write(
                list, IntStream.range(0, 40).mapToObj(trial -> trial + "\n").reduce("trial\n", String::concat));
        assertRefused(() -> read(groups, LogOptions.builder().onsets(list)), "on.txt", "only counts from 0 to 39");
        Path seconds = Samples.write(folder.resolve("on.txt"), "0.5\n2\n3.5\n");
        assertRefused(() -> read(groups, LogOptions.builder().onsets(seconds)), "on.txt", "line 1", "header time");
    }

    @Test
    void aLogThatRestartsIsNoticedAndJoinedOnlyWhenAsked() {
        String lines = "frame,roi/10,0/40,2/70,3/10,4/40,5/70,0";
        assertThat(read(lines).notes()).singleElement().asString().contains("restart=files");
        StimulusLog joined = read(lines, LogOptions.builder().restart(LogOptions.Restart.FILES));
        assertThat(joined.onsetFrames()).containsExactly(10, 40, 70, 810, 840, 870);
        assertRefused(
                () -> read(lines + "/5,0", LogOptions.builder().restart(LogOptions.Restart.FILES)),
                "3 runs",
                "2 files");
    }

    @Test
    void durationsCoverEveryFrameWithLight() {
        String lines = "frame,roi,duration/10,0,2/10,2,4";
        assertThat(read(lines).durationFrames(0)).isEqualTo(4);
        assertThat(read(lines, LogOptions.builder().durationFrames(7)).durationFrames(0))
                .isEqualTo(7);
        assertThat(read("frame,roi/10,0").durationFrames(0)).isEqualTo(StimulusLog.UNKNOWN_DURATION);
        assertThat(read("time,roi,duration_ms/0.5,0,100").durationFrames(0)).isEqualTo(2);
        assertThat(read("time,roi,duration_ms/0.525,0,100").durationFrames(0)).isEqualTo(3);
        assertThat(read("frame,roi,duration/10,0,150/40,0,150").notes())
                .singleElement()
                .asString()
                .contains("still on");
    }

    @ParameterizedTest
    @ValueSource(strings = {"power/10,0 2,1 0.5", "power_mW/10,0,8/10,2,4", "Power (%)/10,0,100/10,2,50"})
    void powersBecomeDrives(String rest) {
        assertThat(read("frame,rois," + rest).stimulus(0).toDrives(2)).containsExactly(1, 0.5);
    }

    @Test
    void aPositionTakesTheNearestCellOrAllWithinAChosenRadius() {
        assertThat(read("frame,x,y/10,24,20/40,26,20").stimuli()).containsExactly(Stimulus.of(0), Stimulus.BLANK);
        assertThat(read("frame,x,y/10,36,20", LogOptions.builder().matchRadiusPixels(16))
                        .stimuli())
                .containsExactly(Stimulus.of(0, 1));
    }

    @Test
    void whatIsLeftOutIsCounted() {
        assertThat(read("frame,roi/10,").notes()).singleElement().asString().contains("no target at all");
        assertThat(read("frame,roi,power/10,0,").notes())
                .singleElement()
                .asString()
                .contains("empty power");
        StimulusLog log = read("frame,rois/10,0 1/5000,0");
        assertThat(log.stimuli()).containsExactly(Stimulus.of(0));
        assertThat(String.join(" ", log.notes())).contains("1 of 2 trials lie outside", "1 of 2 targets", "(ROI 1)");
    }

    @Test
    void aPlaneColumnSettlesBothWaysOfCounting() {
        Rois cells =
                new Rois(List.of(Roi.at(0, 0, 9, 9), Roi.at(1, 0, 50, 9), Roi.at(2, 1, 9, 9), Roi.at(3, 1, 50, 9)));
        Recording planes = Recording.builder(cells, new float[4][50]).build();
        for (String lines : List.of(
                "frame,plane,roi/1,0,1/2,1,2", "frame,plane,roi/1,0,1/2,1,0", "frame,plane,x,y/1,0,50,9/2,1,9,9")) {
            assertThat(read(lines, planes, LogOptions.builder()).stimuli())
                    .containsExactly(Stimulus.of(1), Stimulus.of(2));
        }
        assertRefused(() -> read("time,roi/1,0", planes, LogOptions.builder()), "framerate");
        assertRefused(() -> read("frame,plane,roi/1,0,0/2,1,0"), "2 planes");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "frame,roi/10,2/40,6 | line 3 names ROI 6 | firstroi=1",
                "frame,roi/10,99 | ROI 99 | 0 to 5",
                "frame,roi/10,-1 | ROI -1 | empty",
                "frame,roi,power/10,0,35 | line 2 | between 0 and 1",
                "time,roi,duration/1,0,0.15 | line 2 | duration_s",
                "frame,x,y/10,20, | line 2 | both",
                "frame,x,y/10,0.1,0.2 | no cell within 10.0 pixels | swapxy",
                "frame,roi/90000,0 | 2000 frames | 90000",
                "onset,roi/10,0 | no column for the onsets | frame",
                "frame,neuron/10,0 | no column for the targets | roi",
                "frame,roi | no trials | right file"
            })
    void faultsNameTheirPlaceAndCure(String lines, String place, String cure) {
        assertRefused(() -> read(lines), "log.csv", place, cure);
    }

    @Property(tries = 20, seed = "1")
    void aWrittenLogReadsBackWithItsRowsInAnyOrder(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int[] onsets = random.ints(12, 0, 400)
                .map(frame -> 5 * frame)
                .sorted()
                .distinct()
                .toArray();
        List<Stimulus> stimuli = IntStream.of(onsets)
                .mapToObj(onset ->
                        Stimulus.fromDrives(Vectors.of(5, cell -> Math.max(0, random.nextInt(12) - 7) / 4.0)))
                .toList();
        StimulusLog written =
                new StimulusLog(onsets, random.ints(onsets.length, -1, 5).toArray(), stimuli);
        Path file = Files.createTempFile("log", ".csv");
        LogWriter.write(file, written, Samples.segmentation().cells());
        List<String> lines = new ArrayList<>(Files.readAllLines(file));
        Collections.shuffle(lines.subList(1, lines.size()), random);
        StimulusLog log = LogFile.open(Files.write(file, lines))
                .resolve(Samples.recording().build(), LogOptions.DEFAULTS);
        Files.delete(file);
        assertThat(log).usingRecursiveComparison().ignoringFields("notes").isEqualTo(written);
    }

    @Test
    void aLogPastTheLimitOfTrialsIsRefusedForThat() {
        StringBuilder lines = new StringBuilder("frame,roi\n");
        IntStream.rangeClosed(0, Limits.TRIALS.most())
                .forEach(trial -> lines.append(trial).append(",0\n"));
        Path log = Samples.write(folder.resolve("long.csv"), lines.toString());
        assertRefused(() -> LogFile.open(log), "the limit is 2,000,000");
    }
}
