package org.activestim.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.activestim.formats.stimlog.LogWriter;
import org.activestim.formats.suite2p.Suite2pWriter;
import org.activestim.linalg.Matrix;
import org.activestim.results.FitResult;
import org.activestim.simulate.CalciumRecording;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.Progress;
import org.activestim.workflow.Fit;
import org.activestim.workflow.FitSettings;
import org.activestim.workflow.Inputs;
import org.apache.commons.io.file.PathUtils;

/**
 * The whole fit, from a Suite2p folder to the report, as the recording grows. Arguments: cells, then each number of
 * trials; a trial is 15 frames. Run it under {@code -Xmx} to show that a size fits a heap. The first size also pays for
 * warming Java up, so give it twice for a fair ratio.
 */
public final class FitBenchmark {
    private static final OperatingSystemMXBean SYSTEM =
            (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();

    private FitBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        String[] sizes = arguments.length > 1 ? arguments : new String[] {"663", "2243"};
        int cells = Integer.parseInt(sizes[0]);
        double previousSeconds = Double.NaN;
        for (String size : List.of(sizes).subList(1, sizes.length)) {
            Path folder = Files.createTempDirectory("activestim-benchmark");
            try {
                previousSeconds = measure(folder, cells, Integer.parseInt(size), previousSeconds);
            } finally {
                PathUtils.deleteDirectory(folder);
            }
        }
    }

    private static double measure(Path folder, int cells, int trials, double previousSeconds) {
        Matrix truth = simulate(folder, cells, trials);
        Inputs inputs = Inputs.builder()
                .suite2p(List.of(folder.resolve("plane0")))
                .stimlogs(List.of(folder.resolve("log.csv")))
                .build();
        long wallStart = System.nanoTime();
        long processorStart = SYSTEM.getProcessCpuTime();
        FitResult result = Fit.run(FitSettings.builder(inputs).build(), folder.resolve("fit"), false, Progress.SILENT);
        double seconds = (SYSTEM.getProcessCpuTime() - processorStart) / 1e9;
        System.out.printf(
                Locale.ROOT,
                "%d cells, %d trials, %d frames, %d MB heap: %.1f s, %.1f s of processor time%s, error %.3f%n",
                cells,
                trials,
                result.activity().orElseThrow().frameCount(),
                Runtime.getRuntime().maxMemory() >> 20,
                (System.nanoTime() - wallStart) / 1e9,
                seconds,
                Double.isNaN(previousSeconds)
                        ? ""
                        : String.format(Locale.ROOT, " (%.1fx the last)", seconds / previousSeconds),
                result.connectivity().errorAgainst(truth));
        return seconds;
    }

    private static Matrix simulate(Path folder, int cells, int trials) {
        Random random = new Random(1);
        CalciumRecording simulated = new CalciumRecording(
                CircuitFamily.HUBS.generate(cells, 15, random),
                CalciumRecording.randomGroups(trials, cells, Math.min(20, cells / 10), random),
                1);
        Suite2pWriter.write(folder.resolve("plane0"), simulated.recording(), new BitSet());
        LogWriter.write(
                folder.resolve("log.csv"),
                simulated.log(),
                simulated.recording().rois());
        return simulated.truth();
    }
}
