package org.activestim.fiji.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.activestim.fiji.shell.Shell;
import org.activestim.formats.json.Json;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.linalg.Matrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DynamicsCommandsTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream messages = new ByteArrayOutputStream();

    /** Six cells that copy their own stimulus a frame later, with a little noise. */
    @BeforeEach
    void writeTraces() {
        Random random = new Random(1);
        Matrix stimuli = Matrix.of(600, 6, (frame, cell) -> frame % 10 == 0 ? random.nextInt(2) : 0);
        Matrix activity = Matrix.of(
                600, 6, (frame, cell) -> stimuli.get(Math.max(0, frame - 1), cell) + 0.01 * random.nextGaussian());
        try (NpzWriter archive = new NpzWriter(folder.resolve("traces.npz"))) {
            archive.put("activity", NpyData.of(activity)).put("stimuli", NpyData.of(stimuli));
        }
    }

    @Test
    void theThreeCommandsShareOneFolder() {
        assertThat(
                        run(
                                "dynamics --traces TRACES --rank Full --order 1 --holdout tail --ranks none --gruunits 0 --window 4 --framerate 30"))
                .isZero();
        assertThat(run("predict --model OUT --rois 1,3-4 --frames 5")).isZero();
        assertThat(run("replay --traces TRACES --splits 1")).isZero();
        Path out = folder.resolve("out");
        assertThat(Json.read(out.resolve("summary.json")).text("rank")).isEqualTo("full");
        Matrix response = NpyArray.open(out.resolve("responses.npy")).matrices().get(0);
        assertThat(response.get(1, 3)).isBetween(0.95, 1.05);
        assertThat(response.get(1, 2)).isBetween(-0.05, 0.05);
        assertThat(out.resolve("replay.html")).exists();
    }

    @ParameterizedTest
    @CsvSource({
        "dynamics --traces TRACES --rank -3, or full",
        "dynamics --traces TRACES --ranks 5;x, whole numbers",
        "dynamics --traces TRACES --window 1, window is 1",
        "dynamics --traces TRACES --stimlog TRACES, Keep one",
        "dynamics, or traces",
        "replay --traces TRACES --rank 7, from 1 to 6",
        "predict --model TRACES --rois 1, named \"A\"",
        "predict --model TRACES, either rois"
    })
    void badInputGetsStatusTwoAndItsCure(String line, String cure) {
        assertThat(run(line)).isEqualTo(2);
        assertThat(messages.toString(StandardCharsets.UTF_8)).contains(cure);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    private int run(String line) {
        PrintStream stream = new PrintStream(messages, true, StandardCharsets.UTF_8);
        String[] words = Stream.of((line + " --out OUT").split(" "))
                .map(word -> switch (word) {
                    case "TRACES" -> folder.resolve("traces.npz").toString();
                    case "OUT" -> folder.resolve("out").toString();
                    default -> word;
                })
                .toArray(String[]::new);
        return Shell.run(stream, stream, words);
    }
}
