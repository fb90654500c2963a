package org.activestim.simulate;

import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.activestim.design.BayesPlanner;
import org.activestim.design.Focus;
import org.activestim.design.Limits;
import org.activestim.design.Planner;
import org.activestim.design.Policy;
import org.activestim.design.Scheduler;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.NuclearEstimator;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.recording.TrialContext;
import org.activestim.recording.Trials;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.activestim.task.Progress;

/** Whole experiments on one circuit, from the first trial, in which no policy or estimator sees the truth. */
public final class Comparison {
    /** The first block is a sixteenth of the trials, and the count then grows by the square root of 2. */
    private static final int BLOCKS = 9;

    private static final int LEAST_FIRST_BLOCK = 8;

    private final Cortex cortex;
    private final Matrix truth;
    private final Limits limits;
    private final int[] trialCounts;
    private final int repeats;
    private final int rank;
    private final long seed;

    /** @param rank for the lowrank policy, or {@link Policy#RANK_FROM_DATA} */
    public Comparison(Circuit circuit, Limits limits, int trialCount, int repeats, int rank, long seed) {
        this(limits, Cortex.of(circuit, Collections.emptySet(), seed), trialCount, repeats, rank, seed);
    }

    private Comparison(Limits limits, Cortex cortex, int trialCount, int repeats, int rank, long seed) {
        if (trialCount < 2 * LEAST_FIRST_BLOCK || repeats < 1) {
            throw new BadInputException(
                    "A comparison needs at least " + 2 * LEAST_FIRST_BLOCK + " trials and 1 repeat.");
        }
        limits.requireFeasible(cortex.rois());
        Heap.require("Simulating " + trialCount + " trials", 3.0 * Double.BYTES * trialCount * cortex.cellCount());
        this.cortex = cortex;
        truth = cortex.truth();
        this.limits = limits;
        this.repeats = repeats;
        this.rank = rank;
        this.seed = seed;
        trialCounts = IntStream.range(0, BLOCKS)
                .map(block -> (int) (trialCount / Math.pow(2, (BLOCKS - 1 - block) / 2.0)))
                .filter(count -> count >= LEAST_FIRST_BLOCK)
                .toArray();
    }

    /** The same under a cortex's troubles. */
    @Internal
    public static Comparison on(Cortex cortex, Limits limits, int trialCount, int repeats, int rank, long seed) {
        return new Comparison(limits, cortex, trialCount, repeats, rank, seed);
    }

    @Internal
    public Cortex cortex() {
        return cortex;
    }

    /** Runs one contender. Repeats differ in their noise and random choices, and use the same seeds for all. */
    public LearningCurve run(Contender contender, Progress progress) {
        return run(contender, progress, last -> {});
    }

    /** Also hands over the last estimate of each repeat. */
    @Internal
    public LearningCurve run(Contender contender, Progress progress, Consumer<Connectivity> lastEstimates) {
        SplittableRandom seeds = new SplittableRandom(seed);
        Matrix errors = new Matrix(repeats, trialCounts.length);
        for (int repeat = 0; repeat < repeats; repeat++) {
            errors.setRow(repeat, experiment(contender, repeat, seeds.split(), progress, lastEstimates));
        }
        return new LearningCurve(contender.name(), trialCounts, errors);
    }

    private double[] experiment(
            Contender contender, int repeat, SplittableRandom seeds, Progress progress, Consumer<Connectivity> last) {
        Policy policy = contender.policy();
        int aimed = contender.rankOr(rank);
        Cortex animal = cortex.afresh(seeds.nextLong());
        Trials trials = Trials.none(cortex.rois());
        Planner first = policy.planner(trials, limits, Focus.EVERY_PAIR, aimed, Progress.SILENT);
        Scheduler scheduler = new Scheduler(limits, cortex.rois(), trials.stimuli(), first, seeds.nextLong());
        long nextRefit = policy.nextRefit(0);
        double[] errors = new double[trialCounts.length];
        for (int block = 0; block < trialCounts.length; block++) {
            Progress inner = progress.within(
                    "Simulating " + contender.name() + ", repeat " + (repeat + 1) + " of " + repeats,
                    (repeat + block / (double) trialCounts.length) / repeats);
            Stimulus[] groups = new Stimulus[trialCounts[block] - trials.count()];
            for (int trial = 0; trial < groups.length; trial++) {
                inner.step("Choosing groups", 0);
                groups[trial] = scheduler.next();
            }
            // The recording never stops, so these are not blocks with a baseline of their own.
            trials = trials.followedBy(
                    animal.run(Arrays.asList(groups)).withContext(TrialContext.inOrder(groups.length)));
            Posterior posterior = contender.estimator().isPresent() ? null : new BayesEstimator().fit(trials, inner);
            NuclearEstimator.Fit steering = contender.steering().isPresent()
                    ? contender.steering().get().fit(trials, inner)
                    : null;
            Connectivity estimate = posterior != null
                    ? posterior.connectivity()
                    : steering != null
                            ? steering.connectivity()
                            : contender.estimator().get().estimate(trials, inner);
            errors[block] = estimate.errorAgainst(truth);
            if (block + 1 == trialCounts.length) {
                last.accept(estimate);
            } else if (trials.count() >= nextRefit) {
                Planner refitted = policy == Policy.BAYES && posterior != null
                        ? new BayesPlanner(posterior, Focus.EVERY_PAIR)
                        : steering != null
                                ? Policy.lowRankFrom(steering.coupling(), trials, limits, aimed)
                                : policy.planner(trials, limits, Focus.EVERY_PAIR, aimed, inner);
                scheduler.usePlanner(refitted, trials.count());
                nextRefit = policy.nextRefit(trials.count());
            }
        }
        return errors;
    }
}
