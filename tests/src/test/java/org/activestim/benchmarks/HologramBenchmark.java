package org.activestim.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import org.activestim.holography.Hologram;
import org.activestim.holography.HologramSolver;
import org.activestim.holography.Spot;
import org.activestim.linalg.Algebra;

/**
 * One mask after another for a 1920 x 1152 panel, as the live loop asks for them. Times are also given relative to
 * the first row. With -Dactivestim.kernels=ejml it measures the fallback.
 */
public final class HologramBenchmark {
    private static final HologramSolver SOLVER = new HologramSolver(1920, 1152);
    private static final int MASKS = 15;

    private HologramBenchmark() {}

    public static void main(String[] arguments) {
        System.out.println(Algebra.backEnd() + ", " + Runtime.getRuntime().availableProcessors() + " cores");
        Random random = new Random(1);
        for (int mask = 0; mask < MASKS; mask++) {
            SOLVER.solve(scattered(30, false, random), mask);
        }
        System.out.println(
                "spots                  median ms  relative  slowest ms  worst uniformity  least efficiency");
        double usual = measure("30 scattered", () -> scattered(30, false, random), Double.NaN);
        measure("30 graded, in depth", () -> scattered(30, true, random), usual);
        measure("30 on a grid", HologramBenchmark::grid, usual);
        measure("10 scattered", () -> scattered(10, false, random), usual);
        measure("100 scattered", () -> scattered(100, false, random), usual);
    }

    private static double measure(String name, Supplier<List<Spot>> pattern, double usualMillis) {
        double[] millis = new double[MASKS];
        double uniformity = 1;
        double efficiency = 1;
        for (int mask = 0; mask < MASKS; mask++) {
            List<Spot> spots = pattern.get();
            long start = System.nanoTime();
            Hologram hologram = SOLVER.solve(spots, mask);
            millis[mask] = (System.nanoTime() - start) / 1e6;
            uniformity = Math.min(uniformity, hologram.uniformity());
            efficiency = Math.min(efficiency, hologram.efficiency());
        }
        Arrays.sort(millis);
        double median = millis[MASKS / 2];
        double relative = Double.isNaN(usualMillis) ? 1 : median / usualMillis;
        System.out.printf(
                Locale.ROOT,
                "%-22s %9.1f %9.2f %11.1f %17.3f %17.3f%n",
                name,
                median,
                relative,
                millis[MASKS - 1],
                uniformity,
                efficiency);
        return median;
    }

    private static List<Spot> scattered(int count, boolean graded, Random random) {
        List<Spot> spots = new ArrayList<>();
        while (spots.size() < count) {
            Spot flat = Spot.at(random.nextDouble(-0.2, 0.2), random.nextDouble(-0.2, 0.2));
            spots.add(
                    graded
                            ? new Spot(flat.fx(), flat.fy(), random.nextDouble(-10, 10), random.nextDouble(0.3, 1))
                            : flat);
        }
        return spots;
    }

    private static List<Spot> grid() {
        List<Spot> spots = new ArrayList<>();
        for (int at = 0; at < 30; at++) {
            spots.add(Spot.at(0.025 * (1 + at % 6), 0.025 * (1 + at / 6)));
        }
        return spots;
    }
}
