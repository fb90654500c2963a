package org.activestim.estimate.bayes.nuisance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.RepeatedGroups;
import org.activestim.estimate.bayes.data.TrialResiduals;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * What a group does beyond the sum of its targets, on every repeat alike: z[n, i] = g[group of n, i], a random effect
 * with g ~ N(0, ratio * noise[i]). Then k repeats are worth k / (1 + ratio k) independent trials. The ratio comes from the
 * lack-of-fit mean square against pure error, as in a one-way analysis of variance. Cost: trials x cells.
 */
@Internal
public final class GroupMisfit implements ModelTerm<TrialResiduals> {
    /** A smaller change of the ratio is not worth a new eigendecomposition. */
    private static final double NOTICEABLE_LOG_CHANGE = 0.15;

    /** The upper quartile of the cells' z-scores, 0.7 by chance, must pass 1 by this over the root of their number. */
    private static final double FEW_CELLS_Z = 2;

    private static final double LEAST_ASSUMED_RATIO = 0.05;
    private static final double MOST_RATIO = 1e3;

    public final double ratio;

    /** Groups x cells: the means that no linear model gives, scaled so that their variance is that behind the effects. */
    public final Matrix lackOfFit;

    private final RepeatedGroups groups;
    private final Matrix effects;

    /** Of the lack of fit, less what a fitted saturation has taken. */
    public final double freedom;

    private GroupMisfit(RepeatedGroups groups, double ratio, Matrix effects, Matrix lackOfFit, double freedom) {
        this.groups = groups;
        this.ratio = ratio;
        this.effects = effects;
        this.freedom = freedom;
        this.lackOfFit = lackOfFit;
    }

    public static GroupMisfit none(Observations seen) {
        return none(seen, 0);
    }

    /** Where {@code spentFreedom} has gone into a saturation, sums are known not to be linear, and some misfit is assumed. */
    public static GroupMisfit none(Observations seen, double spentFreedom) {
        return new GroupMisfit(
                seen.groups,
                0,
                new Matrix(0, 0),
                new Matrix(0, seen.cellCount()),
                seen.groups.lackOfFitFreedom - spentFreedom);
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        if (ratio > 0) {
            groups.spread(sum, factor, effects);
        }
    }

    @Override
    public double degreesOfFreedom(int responder) {
        double[] discounts = groups.discounts(ratio);
        return ratio > 0
                ? Vectors.sum(Vectors.of(discounts.length, group -> discounts[group] * groups.sizes[group]))
                : 0;
    }

    @Override
    public GroupMisfit learn(TrialResiduals residuals) {
        Observations seen = residuals.seen;
        if (groups.lackOfFitFreedom == 0) {
            return this;
        }
        Matrix whole = residuals.values.copy();
        addMeanTo(whole, 1);
        Matrix counts =
                groups.sums(residuals.weights.weigh(Matrix.of(whole.rows(), whole.columns(), (trial, cell) -> 1)));
        Matrix sums = groups.sums(residuals.weights.weigh(whole.copy()));
        Matrix means = Matrix.of(
                sums.rows(), sums.columns(), (group, cell) -> sums.get(group, cell) / (counts.get(group, cell) + 1e-9));
        groups.spread(whole, -1, means);
        IntStream.range(0, whole.rows())
                .filter(trial -> !seen.isLit(trial))
                .forEach(trial -> whole.setRow(trial, new double[whole.columns()]));
        double learnt =
                ratio(residuals, residuals.weights.whiten(whole).columnSquares(), groups.lackOfFit(means), counts);
        learnt = Math.max(learnt, freedom < groups.lackOfFitFreedom ? LEAST_ASSUMED_RATIO : 0);
        if (learnt == 0) {
            return none(seen);
        }
        double kept = Math.abs(Math.log(learnt / residuals.misfitRatio)) < NOTICEABLE_LOG_CHANGE
                ? residuals.misfitRatio
                : learnt;
        double inUse = residuals.misfitRatio > 0 ? residuals.misfitRatio : kept;
        double spread = groups.count() / freedom;
        return new GroupMisfit(
                groups,
                kept,
                Matrix.of(
                        sums.rows(),
                        sums.columns(),
                        (group, cell) -> sums.get(group, cell) * kept / (1 + kept * counts.get(group, cell))),
                means.scaleRows(Vectors.of(
                        means.rows(), group -> Math.sqrt(spread / (inUse + 1.0 / groups.sizes[group])))),
                freedom);
    }

    /** The median over cells, or half the upper quartile if that is more; 0 when chance explains it. */
    private double ratio(TrialResiduals residuals, double[] withinSquares, Matrix misfits, Matrix counts) {
        Observations seen = residuals.seen;
        double[] free = groups.freeShares();
        double[] squares = misfits.columnSquares();
        boolean[] lit = new boolean[groups.count()];
        IntStream.range(0, seen.trialCount()).forEach(trial -> lit[groups.groupOf[trial]] = seen.isLit(trial));
        List<double[]> found = new ArrayList<>();
        for (int cell : seen.cells.varying) {
            double pureFreedom = 0;
            double freedom = 0;
            double byChance = 0;
            for (int group = 0; group < free.length; group++) {
                double count = counts.get(group, cell);
                if (count > 0 && lit[group]) {
                    pureFreedom += Math.max(count - 1, 0);
                    freedom += free[group];
                    byChance += free[group] / count;
                }
            }
            if (pureFreedom >= 1 && freedom >= 1 && withinSquares[cell] > 0) {
                double excess =
                        squares[cell] * groups.lackOfFitFreedom / this.freedom * pureFreedom / withinSquares[cell]
                                - byChance;
                found.add(
                        new double[] {excess / freedom, excess / byChance / Math.sqrt(2 / freedom + 2 / pureFreedom)});
            }
        }
        double[] ratios = found.stream().mapToDouble(cell -> cell[0]).sorted().toArray();
        double[] scores = found.stream().mapToDouble(cell -> cell[1]).sorted().toArray();
        // Shared noise moves all cells together, so their number buys little certainty.
        return found.isEmpty() || !(scores[scores.length * 3 / 4] > 1 + FEW_CELLS_Z / Math.sqrt(scores.length))
                ? 0
                : Math.min(Math.max(Vectors.median(ratios), ratios[ratios.length * 3 / 4] / 2), MOST_RATIO);
    }
}
