package org.activestim.benchmarks;

import com.sun.management.GarbageCollectionNotificationInfo;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;
import org.activestim.linalg.Algebra;
import org.activestim.loop.Clock;
import org.activestim.loop.Protocol;
import org.activestim.loop.Run;
import org.activestim.loop.RunState;
import org.activestim.loop.Snapshot;
import org.activestim.loop.Timing;
import org.activestim.simulate.rig.VirtualRig;

/**
 * The closed loop in real time at the paper's size, on the virtual rig, whose optics and rendering share the cores with
 * it. The argument is the number of trials (2,000, which takes 25 minutes); run it with -Xmx1g. It exits with 1 if a
 * frame was lost or a trial was late.
 */
public final class LoopBenchmark {
    private static final double MEGABYTE = 1 << 20;
    private static final int PARTS = 10;

    private final AtomicLong leastAfterCollection = new AtomicLong(Long.MAX_VALUE);
    private final AtomicLong mostAfterCollection = new AtomicLong();
    private final AtomicLong longestCollectionMillis = new AtomicLong();

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int trials = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 2000;
        Path folder = Files.createTempDirectory("activestim-loop");
        boolean passed;
        try {
            passed = new LoopBenchmark().run(trials, folder.resolve("run.journal"));
        } finally {
            Files.deleteIfExists(folder.resolve("run.journal"));
            Files.delete(folder);
        }
        System.exit(passed ? 0 : 1);
    }

    private boolean run(int trials, Path journal) throws IOException, InterruptedException {
        VirtualRig rig = VirtualRig.builder(Clock.SYSTEM)
                .neurons(663)
                .imageSidePixels(512)
                .frameRateHertz(30)
                .panel(1920, 1152)
                .build();
        Protocol protocol = Protocol.builder()
                .limits(rig.doseLimits())
                .cellMilliwatts(VirtualRig.CELL_MILLIWATTS)
                .groupSize(30)
                .trialMillis(750)
                .trialCount(trials)
                .build();
        Run run = Run.builder(rig, Clock.SYSTEM, rig.trueCalibration(), System.err::println)
                .protocol(protocol)
                .cells(rig.rois())
                .segmentedImage(rig.meanImage())
                .journal(journal)
                .build();
        print(
                "663 cells, 512 x 512 at 30 Hz, 1920 x 1152 panel, groups of 30, 750 ms trials; %d cores, %s, heap limit %.0f MB",
                Runtime.getRuntime().availableProcessors(),
                Algebra.backEnd(),
                Runtime.getRuntime().maxMemory() / MEGABYTE);
        watchHeap();
        run.arm();
        run.start();
        print("%8s %8s %6s %15s %24s", "trials", "frames", "late", "expected error", "heap after GC, MB");
        int part = 1;
        while (!run.awaitEnd(200)) {
            if (part < PARTS && run.snapshot().trialCount() >= (double) trials * part / PARTS) {
                printProgress(run.snapshot());
                part++;
            }
        }
        Snapshot end = run.snapshot();
        printProgress(end);
        printLatencies(run.timing());
        print(
                "%s%nLost frames %d, late trials %d, held trials %d, refits %d, longest collection %d ms, journal %.0f MB",
                end.message(),
                end.droppedFrames(),
                end.lateTrials(),
                end.heldTrials(),
                end.fitErrors().length,
                longestCollectionMillis.get(),
                Files.exists(journal) ? Files.size(journal) / MEGABYTE : 0);
        return end.state() == RunState.FINISHED && end.droppedFrames() == 0 && end.lateTrials() == 0;
    }

    private void printProgress(Snapshot now) {
        double[] errors = now.fitErrors();
        long least = leastAfterCollection.getAndSet(Long.MAX_VALUE);
        long most = mostAfterCollection.getAndSet(0);
        print(
                "%8d %8d %6d %15.3f %24s",
                now.trialCount(),
                now.frameCount(),
                now.lateTrials(),
                errors.length == 0 ? Double.NaN : errors[errors.length - 1],
                most == 0 ? "no GC" : Math.round(least / MEGABYTE) + " to " + Math.round(most / MEGABYTE));
    }

    private static void printLatencies(Timing timing) {
        print("%-14s %9s %9s %9s %9s", "ms", "median", "90%", "99%", "most");
        for (Timing.Step step : Timing.Step.values()) {
            print(
                    "%-14s %9.2f %9.2f %9.2f %9.2f",
                    step.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    timing.percentileMillis(step, 50),
                    timing.percentileMillis(step, 90),
                    timing.percentileMillis(step, 99),
                    timing.percentileMillis(step, 100));
        }
    }

    /** Listens to the collections that happen anyway, since forcing one would make a trial late. */
    private void watchHeap() {
        String[] pools = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(MemoryPoolMXBean::getName)
                .toArray(String[]::new);
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            ((NotificationEmitter) collector)
                    .addNotificationListener(
                            (notice, unused) -> {
                                var collection = GarbageCollectionNotificationInfo.from(
                                                (CompositeData) notice.getUserData())
                                        .getGcInfo();
                                long used = Arrays.stream(pools)
                                        .mapToLong(pool -> collection
                                                .getMemoryUsageAfterGc()
                                                .get(pool)
                                                .getUsed())
                                        .sum();
                                leastAfterCollection.accumulateAndGet(used, Math::min);
                                mostAfterCollection.accumulateAndGet(used, Math::max);
                                longestCollectionMillis.accumulateAndGet(collection.getDuration(), Math::max);
                            },
                            null,
                            null);
        }
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
