package org.activestim.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.activestim.design.BayesPlanner;
import org.activestim.design.Focus;
import org.activestim.design.Limits;
import org.activestim.design.Scheduler;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.linalg.Algebra;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.Progress;

/** What the live loop computes, as shares of a 750 ms trial, over the last fifth of 2,000 trials of 663 cells. */
public final class PlanningBenchmark {
    private static final double TRIAL_NANOS = 750e6;
    private static final int TIMED_FROM_TRIALS = 1600;

    private PlanningBenchmark() {}

    public static void main(String[] arguments) {
        Random random = new Random(1);
        Circuit circuit = CircuitFamily.HUBS.generate(663, 15, random);
        BayesEstimator estimator = new BayesEstimator();
        Trials trials = Trials.none(circuit.rois());
        Posterior posterior = estimator.fit(trials, Progress.SILENT);
        List<Long> refits = new ArrayList<>();
        List<Long> planners = new ArrayList<>();
        List<Long> groups = new ArrayList<>();
        while (trials.count() < 2000) {
            long start = System.nanoTime();
            posterior = estimator.refit(trials, posterior, Progress.SILENT);
            long fitted = System.nanoTime();
            BayesPlanner planner = new BayesPlanner(posterior, Focus.EVERY_PAIR);
            long prepared = System.nanoTime();
            Scheduler scheduler = new Scheduler(
                    Limits.groupsOf(30).build(), circuit.rois(), trials.stimuli(), planner, trials.count());
            boolean timed = trials.count() > TIMED_FROM_TRIALS;
            List<Stimulus> block = new ArrayList<>();
            while (block.size() < (trials.count() < TIMED_FROM_TRIALS ? 200 : 20)) {
                long asked = System.nanoTime();
                block.add(scheduler.next());
                if (timed) {
                    groups.add(System.nanoTime() - asked);
                }
            }
            if (timed) {
                refits.add(fitted - start);
                planners.add(prepared - fitted);
            }
            trials = trials.followedBy(circuit.run(block, random));
        }
        System.out.println(Algebra.backEnd() + ", " + Runtime.getRuntime().availableProcessors() + " cores");
        print("one group", groups);
        print("warm refit", refits);
        print("new planner", planners);
    }

    private static void print(String name, List<Long> nanos) {
        nanos.sort(null);
        System.out.printf(
                Locale.ROOT,
                "%-12s median %.2f%% of a trial, 95th percentile %.2f%%%n",
                name,
                100 * nanos.get(nanos.size() / 2) / TRIAL_NANOS,
                100 * nanos.get(nanos.size() * 95 / 100) / TRIAL_NANOS);
    }
}
