package org.activestim.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.Npz;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.formats.stimlog.LogWriter;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.simulate.CalciumRecording;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;

/** Reading at the paper's size and at ten times it, against copying the same bytes. Times are this thread's CPU. */
public final class ReadingBenchmark {
    private static final int CELLS = 663;
    private static final int FRAMES = 33_700;
    private static final int TRIALS = 10_000;
    private static final int GROUP_SIZE = 20;

    private ReadingBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("activestim-reading");
        try {
            arrays(folder.resolve("traces.npz"));
            double usual = log(folder.resolve("log.csv"), TRIALS);
            double tenfold = log(folder.resolve("log.csv"), 10 * TRIALS);
            print(
                    "log of %,d rows: %.2f s; ten times the trials take %.1f times as long",
                    TRIALS * GROUP_SIZE, usual, tenfold / usual);
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
    }

    private static void arrays(Path file) {
        double[] row = new Random(1).doubles(CELLS).toArray();
        try (NpzWriter archive = new NpzWriter(file)) {
            archive.put("activity", NpyData.ofRows(FRAMES, CELLS, frame -> row));
        }
        double copy = seconds(() -> {
            try (InputStream in = Files.newInputStream(file)) {
                IOUtils.copyLarge(in, OutputStream.nullOutputStream(), new byte[1 << 16]);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        double stream = seconds(() -> {
            try (Npz archive = Npz.open(file)) {
                archive.array("activity").forEachRow((frame, values) -> {});
            }
        });
        print(
                "npz of %d MB, decoded row by row with its checksum: %.2f s, %.1f times a plain read",
                file.toFile().length() >> 20, stream, stream / copy);
    }

    private static double log(Path file, int trials) {
        Rois cells = Rois.numbered(CELLS);
        List<Stimulus> groups = CalciumRecording.randomGroups(trials, CELLS, GROUP_SIZE, new Random(1));
        LogWriter.write(file, new StimulusLog(IntStream.range(0, trials).toArray(), new int[trials], groups), cells);
        float[][] traces = new float[CELLS][];
        Arrays.fill(traces, new float[trials]);
        Recording recording = Recording.builder(cells, traces).build();
        return seconds(() -> LogFile.open(file).resolve(recording, LogOptions.DEFAULTS));
    }

    /** The best of three. */
    private static double seconds(Runnable job) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long best = Long.MAX_VALUE;
        for (int round = 0; round < 3; round++) {
            long start = threads.getCurrentThreadCpuTime();
            job.run();
            best = Math.min(best, threads.getCurrentThreadCpuTime() - start);
        }
        return best / 1e9;
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
