package org.activestim.benchmarks;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.activestim.holography.Hologram;
import org.activestim.holography.HologramSolver;
import org.activestim.holography.Spot;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One mask after another for a 1920 x 1152 panel, as the live loop asks for them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
public class HologramBenchmark {
    @Param({"10", "30", "100"})
    public int spots;

    private final HologramSolver solver = new HologramSolver(1920, 1152);
    private final Random random = new Random(1);

    @Benchmark
    public Hologram scattered() {
        return solve(at -> Spot.at(random.nextDouble(-0.2, 0.2), random.nextDouble(-0.2, 0.2)));
    }

    /** The hardest case for uniformity. */
    @Benchmark
    public Hologram onAGrid() {
        return solve(at -> Spot.at(0.02 * (1 + at % 10), 0.02 * (1 + at / 10)));
    }

    private Hologram solve(IntFunction<Spot> spotAt) {
        return solver.solve(IntStream.range(0, spots).mapToObj(spotAt).toList(), random.nextInt());
    }
}
