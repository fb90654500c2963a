package org.activestim.workflow.stacks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.Samples;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.formats.suite2p.Suite2pWriter;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.response.Activity;
import org.activestim.response.Schedule;
import org.activestim.response.pixels.Movie;
import org.activestim.response.pixels.TriggeredImage;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a movie in which cell 0 rises by 40 after each even trial, and the light fills the onset's frame. */
class StacksTest {
    private static final int WIDTH = 48;
    private static final int HEIGHT = 32;
    private static final int FRAMES = 50;
    private static final int BAD_FRAME = 12;
    private static final int[] ONSETS = {10, 20, 30, 40};
    private static final Rois CELLS = new Rois(List.of(
            new Roi(0, 0, new int[] {10, 11}, new int[] {8, 8}, new float[] {1, 3}),
            new Roi(1, 0, new int[] {30, 30}, new int[] {20, 21}, new float[] {1, 1})));

    @TempDir
    Path plane;

    private static float[] frame(int frame) {
        float[] pixels = new float[WIDTH * HEIGHT];
        Arrays.fill(pixels, frame == BAD_FRAME || (frame > 0 && frame % 10 == 0) ? 3000 : -5);
        float rise = frame > 10 && frame % 20 > 10 && frame % 20 < 15 ? 40 : 0;
        pixels[8 * WIDTH + 10] += 100 + rise;
        pixels[8 * WIDTH + 11] += 200 + rise;
        pixels[20 * WIDTH + 30] += 70;
        pixels[21 * WIDTH + 30] += 70;
        return pixels;
    }

    @BeforeEach
    void writeFolder() throws IOException {
        FieldOfView field = FieldOfView.of(WIDTH, HEIGHT).withMeanImage(0, frame(1));
        Suite2pWriter.write(
                plane,
                Recording.builder(Segmentation.of(CELLS, field), new float[2][FRAMES])
                        .frameRateHertz(10)
                        .build(),
                new BitSet());
        ByteBuffer bytes = ByteBuffer.allocate(2 * WIDTH * HEIGHT * FRAMES).order(ByteOrder.LITTLE_ENDIAN);
        for (int frame = 0; frame < FRAMES; frame++) {
            for (float pixel : frame(frame)) {
                bytes.putShort((short) pixel);
            }
        }
        Files.write(plane.resolve("data.bin"), bytes.array());
    }

    private static Activity activity() {
        float[][] traces = new float[2][FRAMES];
        traces[0][BAD_FRAME] = Float.NaN;
        traces[1][BAD_FRAME] = Float.NaN;
        List<Stimulus> groups = List.of(Stimulus.of(0), Stimulus.of(1), Stimulus.of(0), Stimulus.BLANK);
        return new Activity(CELLS, traces, new Schedule(ONSETS, new int[] {1, 1, 1, 1}, groups), 10);
    }

    private List<String> warningsFromExtracting(Recording[] result) {
        List<String> warnings = new ArrayList<>();
        Suite2p folder = Suite2p.open(plane);
        result[0] = MovieTraces.withSuite2p(new RegisteredMovie(folder), folder, new Progress() {
            @Override
            public void step(String activity, double fractionDone) {}

            @Override
            public void warn(String plainWords) {
                warnings.add(plainWords);
            }
        });
        return warnings;
    }

    @Test
    void tracesFromDataBinAreTheWeightedSignedPixels() {
        Recording[] recording = new Recording[1];
        assertThat(warningsFromExtracting(recording)).isEmpty();
        assertThat(recording[0].fluorescence(0)[0]).isEqualTo(170);
        assertThat(recording[0].fluorescence(0)[11]).isEqualTo(210);
        assertThat(recording[0].fluorescence(1)[11]).isEqualTo(65);
        assertThat(recording[0].neuropil(1)[11]).isEqualTo(-5);
        assertThat(recording[0].frameRateHertz()).hasValue(10);
    }

    @Test
    void aMovieThatIsOutOfRegisterIsNoticed() throws IOException {
        byte[] bytes = Files.readAllBytes(plane.resolve("data.bin"));
        System.arraycopy(bytes, 0, bytes, 2 * 3 * WIDTH, bytes.length - 2 * 3 * WIDTH);
        Files.write(plane.resolve("data.bin"), bytes);
        assertThat(warningsFromExtracting(new Recording[1]))
                .singleElement()
                .asString()
                .contains("may miss their cells");
    }

    @Test
    void aTruncatedOrAbsentMovieIsRefused() throws IOException {
        Files.write(plane.resolve("data.bin"), new byte[2 * WIDTH * HEIGHT * 7]);
        assertThatThrownBy(() -> new RegisteredMovie(Suite2p.open(plane)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("cut short");
        Files.delete(plane.resolve("data.bin"));
        assertThatThrownBy(() -> new RegisteredMovie(Suite2p.open(plane)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("delete_bin");
    }

    @Test
    void theDifferenceShowsTheResponseAndNeitherTheLightNorABadFrame() {
        Difference difference = Difference.ofGroup(activity(), 0);
        TriggeredImage image = difference.measure(new RegisteredMovie(Suite2p.open(plane)), 99, 4, Progress.SILENT);
        float[] expected = new float[WIDTH * HEIGHT];
        Arrays.fill(expected, 8 * WIDTH + 10, 8 * WIDTH + 12, 40);
        assertThat(image.trialCount()).isEqualTo(2);
        assertThat(image.difference(0)).containsExactly(expected, within(1e-3f));
        assertThat(difference.targets().numbers()).containsExactly(0);
    }

    @Test
    void aGroupOrCellThatWasNeverLitIsRefused() {
        assertThatThrownBy(() -> Difference.ofGroup(activity(), 2)).hasMessageContaining("2 distinct groups");
        assertThatThrownBy(() -> Difference.ofRoi(activity(), 5)).hasMessageContaining("not one of the cells");
    }

    @Test
    void theRoisOfAnNwbOrCaimanFileTakeTheirTracesFromAMovie() {
        // ROI n lies at x = 20 + 30 n and the pixel to its right.
        Movie ramp = new Movie() {
            @Override
            public String name() {
                return "ramp";
            }

            @Override
            public int widthPixels() {
                return 200;
            }

            @Override
            public int heightPixels() {
                return 100;
            }

            @Override
            public int planeCount() {
                return 1;
            }

            @Override
            public int frameCount() {
                return 2;
            }

            @Override
            public void read(int plane, int frame, float[] pixels) {
                IntStream.range(0, pixels.length).forEach(at -> pixels[at] = at % 200 + 1000 * frame);
            }
        };
        for (String name : List.of("hdf5/allen.nwb", "hdf5/caiman.hdf5")) {
            Recording taken = MovieTraces.withRoisOf(ramp, RecordingSource.at(Samples.file(name)), 7, Progress.SILENT);
            assertThat(taken.fluorescence(taken.rois().cellOf(2))).containsExactly(80.5f, 1080.5f);
            assertThat(taken.frameRateHertz()).hasValue(20);
        }
    }
}
