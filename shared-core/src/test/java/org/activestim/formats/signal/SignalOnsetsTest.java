package org.activestim.formats.signal;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.Samples;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The recording has 2,000 frames at 20 Hz by its own account. The signals are sampled at 1 kHz, with noise. */
class SignalOnsetsTest {
    private static final int[] ONSETS = {100, 400, 900, 1990};
    private static final double TRUE_RATE = 19.7;
    private static final double IMAGING_START = 3;

    private final Random random = new Random(1);
    private final Map<String, DoubleUnaryOperator> channels = new LinkedHashMap<>();

    @TempDir
    Path folder;

    /** High for {@code duty} of each scanned frame. */
    private static DoubleUnaryOperator clock(int planes, double duty) {
        return time -> {
            double frames = (time - IMAGING_START) * TRUE_RATE;
            return frames >= 0 && frames < 2000 && frames * planes % 1 < duty ? 5 : 0;
        };
    }

    /** Five pulses of 10 ms at 50 Hz, from 0.4 of each onset's frame, weaker from trial to trial. */
    private static DoubleUnaryOperator trains(double start, double rate, int... frames) {
        return time -> IntStream.range(0, frames.length)
                .filter(trial -> {
                    double since = time - start - (frames[trial] + 0.4) / rate;
                    return since >= 0 && since < 0.1 && since % 0.02 < 0.01;
                })
                .mapToDouble(trial -> 4.0 / (1 + trial))
                .sum();
    }

    private Path paq() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeFloat(1000);
        out.writeFloat(channels.size());
        for (String word : Collections.nCopies(3, channels.keySet()).stream()
                .flatMap(Set::stream)
                .toList()) {
            out.writeFloat(word.length());
            for (int at = 0; at < word.length(); at++) {
                out.writeFloat(word.charAt(at));
            }
        }
        for (int sample = 0; sample < 108_000; sample++) {
            for (DoubleUnaryOperator channel : channels.values()) {
                out.writeFloat((float) (channel.applyAsDouble(sample / 1e3) + 0.02 * random.nextGaussian()));
            }
        }
        return Files.write(folder.resolve("t001.paq"), bytes.toByteArray());
    }

    private StimulusLog read(Path signal, LogOptions.Builder options) {
        Path groups = Samples.write(folder.resolve("groups.csv"), "group,roi\n0,0\n1,2\n2,3\n3,4\n");
        return LogFile.open(groups)
                .resolve(Samples.recording().build(), options.onsets(signal).build());
    }

    @Test
    void theClockPlacesEachTrainWhateverTheRateAndThePlanes() throws IOException {
        for (int planes : new int[] {1, 3}) {
            channels.put("ai0", trains(IMAGING_START, TRUE_RATE, 50, 60, 70));
            channels.put("ai1", clock(planes, planes == 1 ? 0.95 : 0.2));
            channels.put("ai2", trains(IMAGING_START, TRUE_RATE, ONSETS));
            channels.put("ai3", time -> 0);
            StimulusLog log = read(paq(), LogOptions.builder());
            assertThat(log.onsetFrames()).isEqualTo(ONSETS);
            assertThat(log.notes())
                    .singleElement()
                    .asString()
                    .contains("4 of the 20 rising edges of \"ai2\"", "clock \"ai1\"");
        }
    }

    @Test
    void aPreviewScanIsNotCountedAndAClockThatDoesNotFitIsDoubted() throws IOException {
        channels.put("frame_clock", time -> clock(1, 0.5).applyAsDouble(time < 1.5 ? time + 10 : time));
        channels.put("markpoints2packio", trains(IMAGING_START, TRUE_RATE, ONSETS));
        StimulusLog log = read(paq(), LogOptions.builder());
        assertThat(log.onsetFrames()).isEqualTo(ONSETS);
        assertThat(log.doubt()).isEmpty();
        channels.put(
                "frame_clock",
                time -> clock(1, 0.5).applyAsDouble(time < IMAGING_START ? time + 197 / TRUE_RATE : time));
        assertThat(read(paq(), LogOptions.builder()).doubt().orElseThrow().reason())
                .contains("2000 frames");
    }

    @Test
    void twoChannelsThatCouldBeTheTriggerAreLeftToTheUser() throws IOException {
        channels.put("frame_clock", clock(1, 0.5));
        channels.put("Input 1", trains(IMAGING_START, TRUE_RATE, 10, 30, 50, 70));
        channels.put("Input 2", trains(IMAGING_START, TRUE_RATE, ONSETS));
        Path signal = paq();
        assertRefused(() -> read(signal, LogOptions.builder()), "\"Input 2\" (20)", "Set trigger");
        assertThat(read(signal, LogOptions.builder().triggerChannel("input_2")).onsetFrames())
                .isEqualTo(ONSETS);
        assertRefused(() -> read(signal, LogOptions.builder().triggerChannel("Input 7")), "no channel \"Input 7\"");
        assertThat(read(signal, LogOptions.builder().triggerChannel("Input 1").frameClockChannel("none"))
                        .onsetFrame(0))
                .isEqualTo(70);
    }

    @Test
    void aVoltageRecordingStartsWithTheFirstFrameInAnySpelling() throws IOException {
        DoubleUnaryOperator trigger = trains(0, 20, ONSETS);
        String text = "Time(ms), Input 0, Input 1\r\n"
                + IntStream.range(0, 50_000)
                        .mapToObj(row -> 2.0 * row + ", 0.01, " + trigger.applyAsDouble(row / 500.0) + "\r\n")
                        .collect(Collectors.joining());
        Path file = folder.resolve("T-001_Cycle00001_VoltageRecording_001.csv");
        StimulusLog log = read(Files.writeString(file, text + "100000.0, 0.0"), LogOptions.builder());
        assertThat(log.onsetFrames()).isEqualTo(ONSETS);
        assertThat(log.doubt()).isEmpty();
        Files.writeString(file, text.replace(',', ';').replace('.', ','), StandardCharsets.UTF_16);
        assertThat(read(file, LogOptions.builder()).onsetFrames()).isEqualTo(ONSETS);
        Files.writeString(file, text.replaceAll("(?m)^([^,]+), ([^,]+), (.+)$", "$3,$1,remark,$2"));
        assertThat(read(file, LogOptions.builder()).onsetFrames()).isEqualTo(ONSETS);
        Files.copy(file, folder.resolve("T-001_Cycle00002_VoltageRecording_001.csv"));
        assertThat(read(file, LogOptions.builder()).doubt().orElseThrow().reason())
                .contains("Cycle00002");
        Files.delete(folder.resolve("T-001_Cycle00002_VoltageRecording_001.csv"));
        Files.writeString(file, text.replace("\n200.0, 0.01", "\n200.0, x"));
        assertRefused(() -> read(file, LogOptions.builder()), "line 102");
        Files.writeString(file, text.replaceAll("\\n5\\d{3}\\.0.*\\r", ""));
        assertRefused(() -> read(file, LogOptions.builder()), "not evenly spaced");
    }

    @Test
    void aTableOfOnsetsInMillisecondsIsNoSignal() {
        String rows = IntStream.range(0, 40)
                .mapToObj(trial -> 500 * trial + "," + trial + "\n")
                .collect(Collectors.joining());
        assertThat(SampleTable.startsWith("Time(ms),trial\n" + rows)).isFalse();
    }

    @Test
    void auxTriggersAreReadAcrossTheTiffsOfTwoColoursAndTwoPlanes() throws IOException {
        for (int part = 0; part < 2; part++) {
            ByteBuffer tiff = ByteBuffer.allocate(1 << 20)
                    .put(new byte[] {'M', 'M', 0, 42})
                    .putInt(8);
            for (int page = 0; page < 4000; page++) {
                int scanned = page / 2;
                double stamp = scanned / 40.0;
                boolean lit = scanned % 2 == 1 && Arrays.binarySearch(ONSETS, 1000 * part + scanned / 2) >= 0;
                byte[] text = ("frameTimestamps_sec = " + stamp + "\nauxTrigger0 = []\nauxTrigger2 = ["
                                + (lit ? (stamp + 0.002) + " " : "") + "]\n")
                        .getBytes(StandardCharsets.US_ASCII);
                int at = tiff.position() + 18;
                tiff.putShort((short) 1)
                        .putShort((short) 270)
                        .putShort((short) 2)
                        .putInt(text.length)
                        .putInt(at)
                        .putInt(page == 3999 ? 0 : at + text.length)
                        .put(text);
            }
            Files.write(folder.resolve("run_0000" + (part + 1) + ".tif"), Arrays.copyOf(tiff.array(), tiff.position()));
        }
        Files.createFile(folder.resolve("stack_00001.tif"));
        StimulusLog log = read(folder.resolve("run_00001.tif"), LogOptions.builder());
        assertThat(log.onsetFrames()).isEqualTo(ONSETS);
        assertThat(log.notes()).singleElement().asString().contains("auxTrigger2", "2 pulses a frame");
    }

    /** Two cycles of 1,000 frames, in each of which the light comes in frames 100 and 900. */
    private Path cycles(double hertz, boolean withClock) throws IOException {
        DoubleUnaryOperator trigger = trains(0, hertz, 100, 900);
        String text = "Time(ms), Input 0, Input 1\n"
                + IntStream.range(0, (int) (200 * 1000 / hertz))
                        .mapToObj(row -> 5 * row + ", " + trigger.applyAsDouble(row / 200.0) + ", "
                                + (withClock && row > 0 && (row - 1) / 200.0 * hertz % 1 < 0.5 ? 5 : 0) + "\n")
                        .collect(Collectors.joining());
        Files.writeString(folder.resolve("T_Cycle00002_VoltageRecording_001.csv"), text);
        return Files.writeString(folder.resolve("T_Cycle00001_VoltageRecording_001.csv"), text);
    }

    @Test
    void theCyclesOfAVoltageRecordingArePlacedByTheirClockTheirMoviesOrTheRecordingsXml() throws IOException {
        StimulusLog clocked = read(cycles(TRUE_RATE, true), LogOptions.builder());
        assertThat(clocked.onsetFrames()).containsExactly(100, 900, 1100, 1900);
        assertThat(clocked.doubt()).isEmpty();

        LogOptions first = LogOptions.builder().onsets(cycles(20, false)).build();
        Recording twoMovies =
                Samples.recording().framesPerFile(new int[] {1010, 990}).build();
        assertThat(LogFile.open(folder.resolve("groups.csv"))
                        .resolve(twoMovies, first)
                        .onsetFrames())
                .containsExactly(100, 900, 1110, 1910);

        Files.writeString(
                folder.resolve("T.xml"),
                IntStream.range(0, 2000)
                        .mapToObj(frame -> (frame == 1000 ? "</Sequence><Sequence cycle='2'>" : "")
                                + "<Frame absoluteTime='" + (3 + (frame < 1000 ? 0 : 7) + frame / TRUE_RATE) + "'/>")
                        .collect(Collectors.joining("", "<PVScan><Sequence cycle='1'>", "</Sequence></PVScan>")));
        StimulusLog listed = read(cycles(TRUE_RATE, false), LogOptions.builder());
        assertThat(listed.onsetFrames()).containsExactly(100, 900, 1100, 1900);
        assertThat(listed.doubt()).isEmpty();
        assertThat(read(folder.resolve("T_Cycle00002_VoltageRecording_001.csv"), LogOptions.builder())
                        .onsetFrames())
                .containsExactly(1100, 1900);
    }
}
