package org.activestim.workflow.findings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * A group g with a low expected squared error, |wanted - sum over g of effects|^2 + sum over g of variances. Targets are
 * added, dropped and swapped while that falls, starting from each of the best single targets. It need not be the least.
 */
final class PatternSearch {
    private static final int STARTS = 12;
    private static final int NONE = -1;

    private final double[][] effects;
    private final double[] ownCosts;
    private final double[] wanted;
    private final int mostTargets;
    private final BiPredicate<Integer, Integer> compatible;

    /** {@code effects} are candidates x cells, and each candidate's variance is summed over the cells. */
    PatternSearch(
            Matrix effects,
            double[] variances,
            double[] wanted,
            int mostTargets,
            BiPredicate<Integer, Integer> compatible) {
        this.effects = new double[effects.rows()][];
        Arrays.setAll(this.effects, effects::row);
        ownCosts = Vectors.of(variances.length, at -> variances[at] + Vectors.dot(this.effects[at], this.effects[at]));
        this.wanted = wanted;
        this.mostTargets = mostTargets;
        this.compatible = compatible;
    }

    /** At least one candidate, and no two that are incompatible. */
    List<Integer> best() {
        return IntStream.of(Indices.ascending(effects.length, candidate -> rise(candidate, wanted)))
                .limit(STARTS)
                .mapToObj(this::descendFrom)
                .min(Comparator.comparingDouble(this::cost))
                .orElseThrow(IllegalStateException::new);
    }

    /** Less the cost of no target at all. */
    double cost(List<Integer> group) {
        double[] missing = wanted.clone();
        double cost = 0;
        for (int target : group) {
            cost += rise(target, missing);
            Vectors.addScaled(missing, -1, effects[target]);
        }
        return cost;
    }

    private double rise(int candidate, double[] missing) {
        return ownCosts[candidate] - 2 * Vectors.dot(effects[candidate], missing);
    }

    private List<Integer> descendFrom(int first) {
        List<Integer> group = new ArrayList<>();
        group.add(first);
        for (boolean moved = true; moved; ) {
            moved = false;
            while (group.size() < mostTargets && refill(group, NONE)) {
                moved = true;
            }
            for (int target : new ArrayList<>(group)) {
                group.remove(Integer.valueOf(target));
                moved |= refill(group, target);
            }
        }
        return group;
    }

    /** Gives one free place to the best candidate, or to none. Returns whether that differs from its last holder. */
    private boolean refill(List<Integer> group, int holder) {
        double[] missing = wanted.clone();
        group.forEach(target -> Vectors.addScaled(missing, -1, effects[target]));
        int best = holder;
        double least = holder == NONE ? 0 : rise(holder, missing);
        if (least > 0 && !group.isEmpty()) {
            best = NONE;
            least = 0;
        }
        for (int candidate = 0; candidate < effects.length; candidate++) {
            int entrant = candidate;
            double rise = rise(candidate, missing);
            if (rise < least - 1e-9 * ownCosts[candidate]
                    && group.stream().allMatch(target -> target != entrant && compatible.test(target, entrant))) {
                best = candidate;
                least = rise;
            }
        }
        if (best != NONE) {
            group.add(best);
        }
        return best != holder;
    }
}
