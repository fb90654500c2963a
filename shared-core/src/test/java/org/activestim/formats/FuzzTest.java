package org.activestim.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.activestim.formats.bruker.TSeries;
import org.activestim.formats.export.RigExport;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

/** Whatever is done to a file, its reader succeeds or refuses. Raise the rounds with {@code -Dfuzz.rounds=20000}. */
class FuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 120);
    private static final Recording RECORDING =
            Samples.recording().framesPerFile(new int[] {500, 500, 1000}).build();
    private static final String[] TOKENS = {
        "-1",
        "0",
        "1e308",
        "1e999",
        "2147483647",
        "99999999999",
        "NaN",
        "null",
        "[]",
        "{}",
        "\"\"",
        "0.5",
        "1-9",
        "[[1]]",
        ""
    };

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "protocol2/stat.npy",
                "protocol4/stat.npy",
                "protocol3/ops.npy",
                "version1/db.npy",
                "protocol4/F.npy",
                "protocol4/iscell.npy"
            })
    void suite2pFolders(String name) throws IOException {
        try (Stream<Path> files = Files.list(Samples.file(name).getParent())) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
        fuzz(name, file -> Suite2p.open(folder).recording(Progress.SILENT));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Fall.mat", "Fall-compressed.mat"})
    void matFiles(String name) throws IOException {
        fuzz(name, file -> Suite2p.open(file).recording(Progress.SILENT));
    }

    @ParameterizedTest
    @ValueSource(strings = {"suite2p.nwb", "allen.nwb", "patterned.nwb", "caiman.hdf5", "Fall-7.3.mat"})
    void hdf5Recordings(String name) throws IOException {
        fuzz("hdf5/" + name, file -> RecordingSource.at(file).recording(Progress.SILENT));
    }

    @ParameterizedTest
    @ValueSource(strings = {"allen.nwb", "patterned-aimed.nwb", "log.xlsx"})
    void binaryLogs(String name) throws IOException {
        fuzz("hdf5/" + name, file -> LogFile.open(file).resolve(RECORDING, LogOptions.DEFAULTS));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "triggers.paq",
                "triggers.tif",
                "VoltageRecording.csv",
                "hdf5/Episode001.h5",
                "hdf5/onsets.xlsx",
                "onsets.npy"
            })
    void onsets(String name) throws IOException {
        fuzz(
                name,
                file -> LogFile.open(Samples.file("header.txt"))
                        .resolve(RECORDING, LogOptions.builder().onsets(file).build()));
    }

    @Test
    void theXmlOfATimeSeries() throws IOException {
        String xml =
                "<PVScan><PVStateValue key='micronsPerPixel'><IndexedValue index='XAxis' value='1.2'/></PVStateValue>"
                        + "<Sequence cycle='1'><Frame absoluteTime='1'/><Frame absoluteTime='1.5'/></Sequence>"
                        + "<Sequence cycle='2'><Frame absoluteTime='4'/></Sequence></PVScan>";
        fuzz(
                xml.getBytes(StandardCharsets.UTF_8),
                "T.xml",
                file -> TSeries.read(file, 3).ifPresent(frames -> frames.framesAt(new double[] {0.7, 2})));
    }

    @Test
    void naparmsPoints() throws IOException {
        Struct points = Mat5.newStruct();
        Map.of("X", 21, "Y", 21, "Z", 1, "Group", 1, "Weight", 1)
                .forEach((key, value) -> points.set(key, Mat5.newScalar(value)));
        Path mat = folder.resolve("sound.mat");
        try (Sink sink = Sinks.newStreamingFile(mat.toFile())) {
            Mat5.newWriter(sink).setDeflateLevel(0).writeMat(Mat5.newMatFile().addArray("points", points));
        }
        LogFile series = LogFile.open(Samples.write(
                folder.resolve("n.xml"),
                "<PVSavedMarkPointSeriesElements><PVMarkPointElement><PVGalvoPointElement InitialDelay='900' Indices='1'/>"
                        + "</PVMarkPointElement></PVSavedMarkPointSeriesElements>"));
        fuzz(Files.readAllBytes(mat), "n_Points.mat", file -> series.resolve(RECORDING, LogOptions.DEFAULTS));
    }

    @Test
    void archives() throws IOException {
        fuzz("trials-v1.npz", TrialsFile::read);
        fuzz("trials-v2.npz", TrialsFile::read);
    }

    @ParameterizedTest
    @ValueSource(strings = {"log.csv", "header.txt", "run-MarkPoints.xml", "saved-series.xml"})
    void logs(String name) throws IOException {
        LogOptions options = LogOptions.builder()
                .points(Samples.file("points.gpl"))
                .environment(Samples.file("rig.env"))
                .build();
        fuzz(name, file -> {
            LogFile log = LogFile.open(file);
            log.describe();
            log.resolve(RECORDING, options);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "header.txt",
                "points.gpl run-MarkPoints.xml",
                "run-MarkPoints.xml points.gpl",
                "rig.env points.gpl saved-series.xml"
            })
    void templates(String names) throws IOException {
        List<Path> templates =
                new ArrayList<>(Stream.of(names.split(" ")).map(Samples::file).toList());
        try (OutputFolder out = OutputFolder.open(folder.resolve("out"), false)) {
            fuzz(names.split(" ")[0], file -> {
                templates.set(0, file);
                RigExport.modelledOn(templates)
                        .write(List.of(Stimulus.of(1, 2), Stimulus.BLANK), Samples.segmentation(), out);
            });
        }
    }

    private void fuzz(String sample, Consumer<Path> reader) throws IOException {
        fuzz(
                Files.readAllBytes(Samples.file(sample)),
                Samples.file(sample).getFileName().toString(),
                reader);
    }

    private void fuzz(byte[] sound, String sample, Consumer<Path> reader) throws IOException {
        Path file = folder.resolve(sample);
        reader.accept(Files.write(file, sound));
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            try {
                reader.accept(Files.write(file, mutate(sound, new SplittableRandom(round))));
            } catch (BadInputException refusal) {
                assertThat(refusal.getMessage())
                        .as("%s, round %d", sample, round)
                        .doesNotContain("Exception")
                        .hasSizeLessThan(900);
                refused++;
            } catch (RuntimeException | Error crash) {
                throw new AssertionError(sample + ", round " + round, crash);
            }
        }
        assertThat(refused).isPositive();
    }

    private static byte[] mutate(byte[] sound, SplittableRandom random) {
        byte[] bytes = sound.clone();
        for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
            int at = random.nextInt(bytes.length);
            int length = Math.min(1 + random.nextInt(12), bytes.length - at);
            String text = new String(bytes, StandardCharsets.ISO_8859_1);
            switch (random.nextInt(9)) {
                case 0 -> bytes = Arrays.copyOf(bytes, at);
                case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                case 2 -> bytes[at] = (byte) random.nextInt(256);
                case 3 -> Arrays.fill(bytes, at, at + Math.min(length, 4), (byte) (random.nextBoolean() ? 0x7f : 0xff));
                case 4 -> System.arraycopy(bytes, random.nextInt(bytes.length - length + 1), bytes, at, length);
                case 5 ->
                    bytes = (text.substring(0, at) + text.substring(at + length)).getBytes(StandardCharsets.ISO_8859_1);
                default ->
                    bytes = (text.substring(0, at)
                                    + text.substring(at)
                                            .replaceFirst(
                                                    "\\[[^\\[\\]]*]|-?[\\d.]*\\d",
                                                    TOKENS[random.nextInt(TOKENS.length)]))
                            .getBytes(StandardCharsets.ISO_8859_1);
            }
        }
        return bytes;
    }
}
