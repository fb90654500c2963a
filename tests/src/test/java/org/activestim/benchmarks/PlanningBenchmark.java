package org.activestim.benchmarks;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.activestim.design.BayesPlanner;
import org.activestim.design.Focus;
import org.activestim.design.Limits;
import org.activestim.design.Scheduler;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.CircuitFamily;
import org.activestim.simulate.Cortex;
import org.activestim.task.Progress;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The parts of one turn of the live loop, after 900 trials of the paper's size, with groups of 30. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
public class PlanningBenchmark {
    @Param({"HUBS", "CORTEX"})
    public CircuitFamily circuit;

    private Trials trials;
    private Trials withMore;
    private Posterior posterior;
    private Scheduler scheduler;

    @Setup
    public void fit() {
        Random random = new Random(1);
        Cortex cortex = Cortex.of(circuit.generate(663, 15, random), circuit.troubles(), 1);
        withMore = cortex.run(Cortex.randomGroups(936, 663, 30, 0.05, random));
        trials = withMore.select(IntStream.range(0, 900).toArray());
        posterior = new BayesEstimator().fit(trials, Progress.SILENT);
    }

    @Setup(Level.Iteration)
    public void schedule() {
        scheduler = new Scheduler(Limits.groupsOf(30).build(), trials.rois(), trials.stimuli(), newPlanner(), 1);
    }

    @Benchmark
    public Stimulus oneGroup() {
        return scheduler.next();
    }

    @Benchmark
    public BayesPlanner newPlanner() {
        return new BayesPlanner(posterior, Focus.EVERY_PAIR);
    }

    @Benchmark
    public Posterior warmRefit() {
        return new BayesEstimator().refit(withMore, posterior, Progress.SILENT);
    }
}
