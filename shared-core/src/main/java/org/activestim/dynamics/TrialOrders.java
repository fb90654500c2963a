package org.activestim.dynamics;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.design.SubspacePlanner;
import org.activestim.dynamics.regression.LaggedMoments;
import org.activestim.dynamics.regression.RidgeWeights;
import org.activestim.estimate.GroupFolds;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.task.Progress;

/**
 * One split of a recording's groups, whose training trials are given to an AR-1 fit in a random or an active order.
 *
 * <p>The active order minimises tr((V' S V)^-1) over the trials not yet taken, as in Wagenmaker, Mi et al. (2024),
 * section 5.2. Each point of a curve costs one fit, O(d^3).
 */
final class TrialOrders {
    private static final double TEST_SHARE = 0.2;
    /** With less, the error leaps up when the distinct groups taken are about as many as the cells. */
    private static final double RIDGE_FRAMES = 1;
    /** Among more groups, each choice looks at a random stretch of this many, so that the cost is linear in the trials. */
    private static final int MOST_CANDIDATES = 500;

    /** The training trials, in the random order. */
    final List<Integer> shuffled;

    final List<Integer> test;
    private final RecordedTrials trials;
    private final RidgeWeights ridge;
    private final Random random;

    TrialOrders(RecordedTrials trials, OptionalDouble ridge, Random random) {
        this.trials = trials;
        this.ridge = RidgeWeights.of(ridge, RIDGE_FRAMES, trials.training);
        this.random = random;
        List<List<Integer>> groups = GroupFolds.shuffledGroups(
                IntStream.range(0, trials.count()).mapToObj(trials::group).collect(Collectors.toList()), random);
        long held = Math.max(1, Math.round(TEST_SHARE * groups.size()));
        test = groups.stream().limit(held).flatMap(List::stream).sorted().collect(Collectors.toList());
        shuffled = groups.stream()
                .skip(held)
                .flatMap(List::stream)
                .sorted()
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(shuffled, random);
    }

    /** The test error after each of these numbers of trials, in the random order. */
    double[] randomErrors(int[] counts, Progress progress) {
        return errors(counts, (model, taken, more) -> shuffled.subList(taken.size(), taken.size() + more), progress);
    }

    /** The same in the active order, which starts as the random one does because nothing is known yet. */
    double[] activeErrors(int[] counts, int rank, Progress progress) {
        return errors(
                counts,
                (model, taken, more) -> mostInformative(directions(model, rank), taken, more, progress),
                progress);
    }

    /** Greedy steps of Frank-Wolfe on the A-optimal design for these directions, among the trials not yet taken. */
    List<Integer> mostInformative(Matrix directions, List<Integer> taken, int more, Progress progress) {
        Set<Integer> gone = new HashSet<>(taken);
        Map<Stimulus, Deque<Integer>> left = new LinkedHashMap<>();
        shuffled.stream()
                .filter(trial -> !gone.contains(trial))
                .forEach(trial -> left.computeIfAbsent(trials.stimulus(trial), key -> new ArrayDeque<>())
                        .add(trial));
        SubspacePlanner planner = new SubspacePlanner(
                directions, taken.stream().map(trials::stimulus).collect(Collectors.toList()));
        List<Stimulus> candidates = new ArrayList<>(left.keySet());
        List<Deque<Integer>> repeats = new ArrayList<>(left.values());
        List<Integer> chosen = new ArrayList<>();
        while (chosen.size() < more) {
            progress.step("Choosing trials", chosen.size() / (double) more);
            int first =
                    candidates.size() > MOST_CANDIDATES ? random.nextInt(candidates.size() - MOST_CANDIDATES + 1) : 0;
            int best = first
                    + planner.choose(
                            candidates.subList(first, Math.min(first + MOST_CANDIDATES, candidates.size())), random);
            planner.record(candidates.get(best));
            chosen.add(repeats.get(best).remove());
            if (repeats.get(best).isEmpty()) {
                candidates.remove(best);
                repeats.remove(best);
            }
        }
        return chosen;
    }

    private double[] errors(int[] counts, Order order, Progress progress) {
        List<Integer> taken = new ArrayList<>(shuffled.subList(0, counts[0]));
        LaggedMoments moments = LaggedMoments.of(trials.training, trials.targets(taken), progress);
        double[] errors = new double[counts.length];
        for (int point = 0; point < counts.length; point++) {
            ArModel model = new ArFitter(trials.training, trials.targets(taken), moments, ridge).fullRank(progress);
            errors[point] = trials.error(model, test, progress);
            if (point + 1 < counts.length) {
                List<Integer> block = order.next(model, taken, counts[point + 1] - taken.size());
                moments.add(LaggedMoments.of(trials.training, trials.targets(block), progress));
                taken.addAll(block);
            }
        }
        return errors;
    }

    /** The top right singular vectors of B. */
    private static Matrix directions(ArModel model, int rank) {
        Matrix vectors = Algebra.eigen(Algebra.gram(model.stimulusWeights(0))).vectors();
        return vectors.selectColumns(IntStream.range(0, rank).toArray());
    }

    private interface Order {
        List<Integer> next(ArModel latest, List<Integer> taken, int more);
    }
}
