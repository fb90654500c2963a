package org.activestim.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.activestim.formats.npy.NpyHeader;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Files that would exhaust the heap or the stack, or run code, if they were believed. They are read in a 32 MB JVM. */
class DamageTest {
    private static final int BOMB_MEGABYTES = 80;

    @TempDir
    Path folder;

    private final Map<Path, String> causeOfFile = new TreeMap<>();

    /** Prints the refusal of each file. */
    public static void main(String[] files) {
        for (String name : files) {
            Path file = Path.of(name);
            try {
                if (name.endsWith(".npz")) {
                    TrialsFile.read(file);
                } else if (name.endsWith(".npy") || name.endsWith(".mat")) {
                    Suite2p.open(file).recording(Progress.SILENT);
                } else if (name.endsWith(".nwb") || name.endsWith(".hdf5")) {
                    RecordingSource.at(file).recording(Progress.SILENT);
                } else if (file.getParent().endsWith("onsets")) {
                    LogFile.open(Samples.file("header.txt"))
                            .resolve(
                                    Samples.recording().build(),
                                    LogOptions.builder().onsets(file).build());
                } else {
                    LogFile.open(file).resolve(Samples.recording().build(), LogOptions.DEFAULTS);
                }
                System.out.println("accepted " + name);
            } catch (BadInputException refusal) {
                System.out.println(refusal.getMessage());
            }
        }
    }

    @Test
    void eachIsRefusedInWordsUnderASmallHeap() throws Exception {
        addArrays();
        addPickles();
        addMatFiles();
        addLogs();
        addHdf5AndWorkbooks();
        addSignals();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName()));
        causeOfFile.keySet().forEach(file -> command.add(file.toString()));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        List<String> lines = process.inputReader()
                .lines()
                .filter(line -> !line.startsWith("Picked up"))
                .toList();
        assertThat(process.waitFor()).as("%s", String.join("\n", lines)).isZero();
        assertThat(lines).hasSameSizeAs(causeOfFile.values());
        Iterator<String> line = lines.iterator();
        assertAll(causeOfFile.values().stream()
                .<Executable>map(cause -> () -> assertThat(line.next()).contains(cause)));
        assertThat(folder.resolve("executed")).doesNotExist();
    }

    private void addArrays() throws IOException {
        byte[] sound = Files.readAllBytes(Samples.file("protocol4/F.npy"));
        add("cut/F.npy", "claims 3 x 12 numbers", Arrays.copyOf(sound, sound.length - 5));
        add("boast/F.npy", "claims 100000 x 2000000000 numbers", NpyHeader.encode("<f4", 100_000, 2_000_000_000));
        add("cut.npz", "not a whole .npz", Arrays.copyOf(Files.readAllBytes(Samples.file("trials-v1.npz")), 600));
        add("expands.npz", "Memory & Threads", zeroArchive(BOMB_MEGABYTES / 2 * 128));
        add("overruns.npz", "claims 2 x 1024 numbers", zeroArchive(2));
    }

    private void addPickles() throws IOException {
        String foreign = "cos\nsystem\nX\16\0\0\0touch executed\u0085R";
        addPickle("foreign/stat.npy", "\"os.system\", which ActiveStim never runs", foreign + ".");
        addPickle("needed/ops.npy", "fs names the Python code", "}X\2\0\0\0fs" + foreign + "s.");
        addPickle("unneeded/ops.npy", "has no ROIs", "}X\5\0\0\0other" + foreign + "s.");
        addPickle("instance/stat.npy", "makes no sense", "(ios\nsystem\n.");
        addPickle("boasting/stat.npy", "ends too early", "B\377\377\377\177.");
        addPickle(
                "deep/stat.npy",
                "should be numbers",
                "]}X\4\0\0\0xpix" + "]".repeat(20_000) + "a".repeat(19_999) + "sa.");
        addPickle("endless/stat.npy", "Memory & Threads", "]\u0094".repeat(2_000_000) + ".");
        // Each list holds the one before it twice, so hashing the last as a key would take 2^60 steps.
        addPickle("doubling/ops.npy", "has no ROIs", "}]q\0" + "0(h\0h\0lq\0".repeat(60) + "Ns.");
    }

    private void addMatFiles() throws IOException {
        byte[] header = Arrays.copyOf(Files.readAllBytes(Samples.file("Fall.mat")), 128);
        byte[] nested = new byte[0];
        for (int depth = 0; depth < 2000; depth++) {
            nested = join(matStart(1, 1, nested.length), nested);
        }
        add("deep.mat", "nested too deeply", join(header, nested));
        add("boast.mat", "claims more than it holds", join(header, matStart(1, 2_000_000_000, 0)));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            out.write(matStart(6, 1 << 27, 1 << 30));
        }
        add("expands.mat", "Memory & Threads", join(header, integers(15, packed.size()), packed.toByteArray()));
        header[125] = 2;
        add("hdf5.mat", "-v7", header);
    }

    private void addLogs() throws IOException {
        String run = Samples.text("run-MarkPoints.xml");
        Path secret = Samples.write(folder.resolve("secret.txt"), "secret");
        add("entity.xml", "DOCTYPE", "<!DOCTYPE a [<!ENTITY e SYSTEM \"" + secret.toUri() + "\">]><a>&e;</a>");
        add("deep.xml", "nested too deeply", "<a>".repeat(20_000));
        add("cut.xml", "breaks off at line", run.substring(0, 700));
        add("endless.xml", "the limit is 2,000,000", run.replace("Iterations=\"2\"", "Iterations=\"2000000000\""));
        add("long.xml", "Memory & Threads", run.replace("Iterations=\"2\"", "Iterations=\"600000\""));
        add("deep.txt", "nested too deeply", "SI.VERSION_MAJOR = 2022\n{\"RoiGroups\": " + "[".repeat(20_000) + "}");
        add("cut.txt", "breaks off", Samples.text("header.txt").substring(0, 1200));
        add("ranges.csv", "Memory & Threads", "frame,rois\n" + "1,0-199999\n".repeat(500));
        add("wide.csv", "line 2", "frame,roi\n" + "1,".repeat(900_000));
        add("tall.csv", "line 2", "frame,roi\n1,\"" + "1 2\n".repeat(400_000) + "\"");
        add("unclosed.csv", "line 2", "frame,roi\n1,\"" + "1 2\n".repeat(500_000));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            writeZeros(out, BOMB_MEGABYTES);
        }
        add("expands.gz", "expands to more than", packed.toByteArray());
    }

    private void addHdf5AndWorkbooks() throws IOException {
        for (String name : List.of("patterned.nwb", "caiman.hdf5")) {
            byte[] sound = Files.readAllBytes(Samples.file("hdf5/" + name));
            add("cut-" + name, "ends too early", Arrays.copyOf(sound, sound.length / 2));
        }
        // The shape of estimates/C and YrA, as it is and at most: 5 x 50.
        String caiman = Files.readString(Samples.file("hdf5/caiman.hdf5"), StandardCharsets.ISO_8859_1);
        for (int frames : new int[] {10_000_000, 2_000_000_000}) {
            add(
                    "boast" + frames + ".hdf5",
                    frames > Limits.FRAMES.most() ? "the limit is 20,000,000" : "claims more than the file holds",
                    caiman.replace(latin(integers(5, 0, 50, 0)), latin(integers(5, 0, frames, 0)))
                            .getBytes(StandardCharsets.ISO_8859_1));
        }
        byte[] book = Files.readAllBytes(Samples.file("hdf5/log.xlsx"));
        add("cut.xlsx", "cut.xlsx", Arrays.copyOf(book, book.length / 2));
        for (String part : List.of("xl/sharedStrings.xml", "xl/worksheets/sheet2.xml")) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ZipFile sound = new ZipFile(Samples.file("hdf5/log.xlsx").toFile());
                    ZipOutputStream zip = new ZipOutputStream(bytes)) {
                for (ZipEntry entry : Collections.list(sound.entries())) {
                    zip.putNextEntry(new ZipEntry(entry.getName()));
                    String text = latin(sound.getInputStream(entry).readAllBytes());
                    zip.write((entry.getName().equals(part)
                                    ? text.replaceFirst("<(t|v)>", "$0" + "1".repeat(40 << 20))
                                    : text)
                            .getBytes(StandardCharsets.ISO_8859_1));
                }
            }
            String name = "expands" + part.length() + ".xlsx";
            add(name, name, bytes.toByteArray());
        }
    }

    private void addSignals() throws IOException {
        add(
                "onsets/channels.paq",
                "not that of a PackIO",
                ByteBuffer.allocate(8).putFloat(1000).putFloat(2e9f).array());
        ByteBuffer flicker = ByteBuffer.allocate(24 << 20)
                .putFloat(1000)
                .putFloat(1)
                .putFloat(0)
                .putFloat(0)
                .putFloat(0);
        while (flicker.hasRemaining()) {
            flicker.putFloat(flicker.position() % 8);
        }
        add("onsets/flicker.paq", "flicker.paq", flicker.array());
        String table = Samples.text("VoltageRecording.csv");
        add("onsets/endless.csv", "has no end", table + "1".repeat(1 << 20));
        byte[] episode = Files.readAllBytes(Samples.file("hdf5/Episode001.h5"));
        add("onsets/cut.h5", "ends too early", Arrays.copyOf(episode, episode.length / 2));
        for (int length : new int[] {40, Integer.MAX_VALUE}) {
            ByteBuffer tiff =
                    ByteBuffer.allocate(100).put(new byte[] {'M', 'M', 0, 42}).putInt(8);
            // One description, and itself for the next page.
            tiff.putShort((short) 1)
                    .putShort((short) 270)
                    .putShort((short) 2)
                    .putInt(length)
                    .putInt(26)
                    .putInt(8);
            tiff.put("frameTimestamps_sec = 0\nauxTrigger0 = []".getBytes(StandardCharsets.US_ASCII));
            add("onsets/circle" + length + "x.tif", "x.tif", tiff.array());
        }
    }

    private static String latin(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static byte[] zeroArchive(int claimedRows) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(1);
            for (String name : List.of("stimuli.npy", "responses.npy")) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(NpyHeader.encode("<f8", claimedRows, 1024));
                writeZeros(zip, claimedRows > 2 ? BOMB_MEGABYTES / 2 : 1);
            }
        }
        return bytes.toByteArray();
    }

    private static void writeZeros(OutputStream out, int megabytes) throws IOException {
        byte[] zeros = new byte[1 << 20];
        for (int written = 0; written < megabytes; written++) {
            out.write(zeros);
        }
    }

    /** The tag, flags, dimensions and name of a variable called stat. */
    private static byte[] matStart(int kind, int columns, int contentBytes) {
        return integers(14, 40 + contentBytes, 6, 8, kind, 0, 5, 8, 1, columns, 4 << 16 | 1, 0x74617473);
    }

    private static byte[] integers(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(values);
        return bytes.array();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(whole::writeBytes);
        return whole.toByteArray();
    }

    private void addPickle(String name, String cause, String instructions) throws IOException {
        add(name, cause, join(NpyHeader.encode("|O"), instructions.getBytes(StandardCharsets.ISO_8859_1)));
    }

    private void add(String name, String cause, String text) throws IOException {
        add(name, cause, text.getBytes(StandardCharsets.UTF_8));
    }

    private void add(String name, String cause, byte[] bytes) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        causeOfFile.put(Files.write(file, bytes), cause);
    }
}
