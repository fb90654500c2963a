package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.GroupFolds;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Eigen;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * The trials of each distinct group, and the classical split of their scatter into pure error, within groups, and lack
 * of fit: the part of the groups' means that no sum of effects can give.
 */
@Internal
public final class RepeatedGroups {
    /** Fewer degrees of freedom than this, on either side, cannot show a misfit. */
    private static final int LEAST_FREEDOM = 8;

    private static final double UNTESTED_SHARE = 1e-9;

    public final int[] groupOf;
    public final int[] sizes;

    /** The degrees of freedom of the lack of fit; 0 where it cannot be measured. */
    public final int lackOfFitFreedom;

    /** Groups x trials, of ones. */
    private final DesignMatrix membership;

    /** Groups x directions: an orthonormal basis of all that an offset, the light and the effects can give. */
    private final Matrix linear;

    RepeatedGroups(int[] labels, DesignMatrix aimed) {
        groupOf = labels;
        sizes = new int[Arrays.stream(labels).max().orElse(-1) + 1];
        int[] firsts = new int[sizes.length];
        int repeats = 0;
        for (int trial = labels.length - 1; trial >= 0; trial--) {
            firsts[labels[trial]] = trial;
            repeats += sizes[labels[trial]]++ > 0 && aimed.cellsIn[trial].length > 0 ? 1 : 0;
        }
        int[][] members = new int[labels.length][];
        Arrays.setAll(members, trial -> new int[] {labels[trial]});
        double[][] ones = new double[labels.length][];
        Arrays.fill(ones, new double[] {1});
        membership = DesignMatrix.byTrial(members, ones, sizes.length);
        int[] used = IntStream.range(0, aimed.cellCount)
                .filter(cell -> aimed.trialsOf[cell].length > 0)
                .toArray();
        boolean measurable = repeats >= Math.max(LEAST_FREEDOM, sizes.length / 10)
                && sizes.length >= used.length + 2 + LEAST_FREEDOM;
        linear = measurable
                ? basis(Matrix.sideBySide(
                        aimed.rows(firsts).selectColumns(used),
                        Matrix.of(
                                firsts.length,
                                2,
                                (group, column) -> column == 0 || aimed.cellsIn[firsts[group]].length > 0 ? 1 : 0)))
                : new Matrix(sizes.length, 0);
        lackOfFitFreedom = measurable ? sizes.length - linear.columns() : 0;
    }

    /** An orthonormal basis of these columns. */
    static Matrix basis(Matrix columns) {
        Eigen eigen = Algebra.eigen(Algebra.gram(columns));
        double[] values = eigen.values();
        int[] kept = IntStream.range(0, values.length)
                .filter(at -> values[at] > UNTESTED_SHARE * values[0])
                .toArray();
        return columns.times(eigen.vectors().selectColumns(kept))
                .scaleColumns(Vectors.of(kept.length, at -> 1 / Math.sqrt(values[at])));
    }

    public int count() {
        return sizes.length;
    }

    /** Whether a typical group was given more than once. */
    boolean mostlyRepeat() {
        return GroupFolds.mostlyRepeat(sizes);
    }

    /** Groups x columns: the sum over each group's trials. */
    public Matrix sums(Matrix byTrial) {
        return membership.transposeTimes(byTrial);
    }

    /** Adds {@code factor} times each group's row to all of its trials. */
    public void spread(Matrix byTrial, double factor, Matrix byGroup) {
        int width = byTrial.columns();
        double[] values = byTrial.data();
        for (int trial = 0; trial < groupOf.length; trial++) {
            for (int column = 0; column < width; column++) {
                values[trial * width + column] += factor * byGroup.get(groupOf[trial], column);
            }
        }
    }

    /** In place: what is left of the groups' means beyond any linear model. */
    public Matrix lackOfFit(Matrix groupMeans) {
        Algebra.addProduct(groupMeans, -1, linear, false, linear.transposeTimes(groupMeans), false);
        return groupMeans;
    }

    /** For each group, the share of its own error that {@link #lackOfFit} leaves. */
    public double[] freeShares() {
        double[] leverages = linear.transposed().columnSquares();
        return Vectors.of(leverages.length, group -> Math.max(1 - leverages[group], 0));
    }

    /** Of the group's sum, the share that V^-1 takes from each of its trials, where V = I + ratio * (same group). */
    public double[] discounts(double ratio) {
        return Vectors.of(sizes.length, group -> ratio / (1 + ratio * sizes[group]));
    }

    /** In place: V^-1 * byTrial. */
    public Matrix decorrelate(Matrix byTrial, double ratio) {
        if (ratio > 0) {
            spread(byTrial, -1, sums(byTrial).scaleRows(discounts(ratio)));
        }
        return byTrial;
    }

    /** X'V^-1 X. */
    public Matrix gram(DesignMatrix design, double ratio) {
        Matrix gram = design.gram();
        if (ratio > 0) {
            Matrix sums = new Matrix(count(), design.cellCount);
            double[] discounts = discounts(ratio);
            for (int trial = 0; trial < groupOf.length; trial++) {
                double root = Math.sqrt(discounts[groupOf[trial]]);
                for (int entry = 0; entry < design.cellsIn[trial].length; entry++) {
                    sums.add(groupOf[trial], design.cellsIn[trial][entry], root * design.valuesIn[trial][entry]);
                }
            }
            gram.addScaled(-1, Algebra.gram(sums));
        }
        return gram;
    }
}
