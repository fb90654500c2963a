package org.activestim.simulate;

import java.util.Arrays;
import java.util.Optional;
import org.activestim.design.ErrorCurves;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** The relative error off the diagonal against the number of trials, over repeats of one experiment. */
public final class LearningCurve {
    private static final int NO_REPEAT = -1;

    private final String name;
    private final int[] trialCounts;
    private final Matrix errors;
    private final double connectionsFound;
    private final double falseShare;

    /** {@code errors} is repeats x trial counts. */
    LearningCurve(String name, int[] trialCounts, Matrix errors) {
        this(name, trialCounts, errors, Double.NaN, Double.NaN);
    }

    private LearningCurve(String name, int[] trialCounts, Matrix errors, double connectionsFound, double falseShare) {
        this.name = name;
        this.trialCounts = trialCounts.clone();
        this.errors = errors.freeze();
        this.connectionsFound = connectionsFound;
        this.falseShare = falseShare;
    }

    /** With the score of the last fit's list of connections. */
    @Internal
    public LearningCurve withList(double found, double falseShareOfList) {
        return new LearningCurve(name, trialCounts, errors, found, falseShareOfList);
    }

    /** True connections listed after the last trial, as a mean over repeats; NaN if the list was not scored. */
    public double connectionsFound() {
        return connectionsFound;
    }

    /** The share of that list that is false. */
    public double falseShare() {
        return falseShare;
    }

    public String name() {
        return name;
    }

    /** Where the error was measured, in ascending order. */
    public double[] trialCounts() {
        return Vectors.of(trialCounts.length, point -> trialCounts[point]);
    }

    public double[] meanErrors() {
        return meanWithout(NO_REPEAT);
    }

    /** Of the means; NaN with a single repeat. */
    public double[] standardErrors() {
        return Vectors.of(trialCounts.length, point -> ErrorCurves.standardError(errors.column(point)));
    }

    /**
     * How many trials each needs to reach the lowest error that both reach. Empty when either had reached it by its
     * first measurement, or neither does better than guessing zero; nothing is extrapolated.
     */
    public Optional<Saving> savingOver(LearningCurve baseline) {
        double[] whole = atEqualError(baseline, NO_REPEAT);
        if (Double.isNaN(whole[1] + whole[2]) || whole[0] >= 1) {
            return Optional.empty();
        }
        int repeats = Math.min(repeats(), baseline.repeats());
        double[] jackknife = Vectors.of(repeats, left -> {
            double[] without = atEqualError(baseline, left);
            return without[2] / without[1];
        });
        double standardError = (repeats - 1) * ErrorCurves.standardError(jackknife);
        return Optional.of(new Saving(whole[0], whole[1], whole[2], standardError));
    }

    private int repeats() {
        return errors.rows();
    }

    /** The common error, the trials that this needs, and those that the baseline needs. */
    private double[] atEqualError(LearningCurve baseline, int repeatLeftOut) {
        double[] ours = meanWithout(repeatLeftOut);
        double[] theirs = baseline.meanWithout(repeatLeftOut);
        double error = Math.max(lowest(ours), lowest(theirs));
        return new double[] {
            error,
            ErrorCurves.trialsToReach(error, trialCounts, ours),
            ErrorCurves.trialsToReach(error, baseline.trialCounts, theirs)
        };
    }

    private double[] meanWithout(int repeatLeftOut) {
        Matrix kept = errors.selectRows(Indices.where(repeats(), repeat -> repeat != repeatLeftOut));
        return Vectors.of(trialCounts.length, point -> Vectors.mean(kept.column(point)));
    }

    private static double lowest(double[] curve) {
        return Arrays.stream(curve).min().orElse(Double.NaN);
    }
}
