package org.activestim.benchmarks;

import java.lang.management.ManagementFactory;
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
import org.activestim.results.Connections;
import org.activestim.results.analysis.ListAccuracy;
import org.activestim.simulate.CircuitFamily;
import org.activestim.simulate.Cortex;
import org.activestim.task.Progress;

/**
 * What the live loop computes as an experiment grows, in trials of 750 ms. Arguments: the circuit, the cells, the last trial,
 * and how many trials apart the refits are. Run it under {@code -Xmx} to show that a size fits a heap.
 */
public final class LiveBenchmark {
    private static final double TRIAL_NANOS = 750e6;
    private static final int GROUP_SIZE = 30;
    private static final int FIRST_TRIALS = 900;
    private static final int TRIALS_PER_ROW = 1000;

    private LiveBenchmark() {}

    public static void main(String[] arguments) {
        CircuitFamily family = CircuitFamily.named(arguments[0]);
        int cells = Integer.parseInt(arguments[1]);
        int lastTrial = Integer.parseInt(arguments[2]);
        int step = Integer.parseInt(arguments[3]);
        Random random = new Random(1);
        Cortex cortex = Cortex.of(family.generate(cells, 15, random), family.troubles(), 1);
        Trials trials = cortex.run(Cortex.randomGroups(FIRST_TRIALS, cells, GROUP_SIZE, 0.1, random));
        BayesEstimator estimator = new BayesEstimator();
        long start = System.nanoTime();
        Posterior posterior = estimator.fit(trials, Progress.SILENT);
        System.out.printf(
                Locale.ROOT,
                "%s, %d MB heap; the first fit took %.0f trials%n",
                Algebra.backEnd(),
                Runtime.getRuntime().maxMemory() >> 20,
                (System.nanoTime() - start) / TRIAL_NANOS);
        Scheduler scheduler = new Scheduler(
                Limits.groupsOf(GROUP_SIZE).chosenBlanks().build(),
                cortex.rois(),
                trials.stimuli(),
                new BayesPlanner(posterior, Focus.EVERY_PAIR),
                1);
        List<Long> groups = new ArrayList<>();
        List<Long> refits = new ArrayList<>();
        while (trials.count() < lastTrial) {
            List<Stimulus> block = new ArrayList<>();
            while (block.size() < step) {
                start = System.nanoTime();
                block.add(scheduler.next());
                groups.add(System.nanoTime() - start);
            }
            trials = trials.followedBy(cortex.run(block));
            start = System.nanoTime();
            posterior = estimator.refit(trials, posterior, Progress.SILENT);
            scheduler.usePlanner(new BayesPlanner(posterior, Focus.EVERY_PAIR), trials.count());
            refits.add(System.nanoTime() - start);
            if (trials.count() % TRIALS_PER_ROW < step || trials.count() >= lastTrial) {
                print(trials.count(), groups, refits, posterior, cortex);
                groups.clear();
                refits.clear();
            }
        }
    }

    private static void print(int trials, List<Long> groups, List<Long> refits, Posterior posterior, Cortex cortex) {
        ListAccuracy list =
                ListAccuracy.of(Connections.find(posterior.connectivity(), Connections.USUAL_RATE, 0), cortex);
        System.gc();
        System.out.printf(
                Locale.ROOT,
                "to trial %d: a group %.1f%% of a trial (95%%: %.1f%%), refit and planner %.1f trials (most %.1f), "
                        + "%d MB held, error %.3f, rank %d, %d found, %.0f%% false%n",
                trials,
                100 * quantile(groups, 0.5),
                100 * quantile(groups, 0.95),
                quantile(refits, 0.5),
                quantile(refits, 1),
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
                posterior.connectivity().errorAgainst(cortex.truth()),
                posterior.rank(),
                list.found(),
                100 * list.falseShare());
    }

    private static double quantile(List<Long> nanos, double share) {
        nanos.sort(null);
        return nanos.get((int) (share * (nanos.size() - 1))) / TRIAL_NANOS;
    }
}
