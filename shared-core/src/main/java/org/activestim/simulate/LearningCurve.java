package org.activestim.simulate;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** The relative error off the diagonal against the number of trials, over repeats of one experiment. */
public final class LearningCurve {
    private static final int NO_REPEAT = -1;

    private final String name;
    private final int[] trialCounts;
    private final Matrix errors;

    /** {@code errors} is repeats x trial counts. */
    LearningCurve(String name, int[] trialCounts, Matrix errors) {
        this.name = name;
        this.trialCounts = trialCounts.clone();
        this.errors = errors.freeze();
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
        return Vectors.of(
                trialCounts.length, point -> Math.sqrt(spread(errors.column(point)) / repeats() / (repeats() - 1)));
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
        double standardError = Math.sqrt(spread(jackknife) * (repeats - 1) / repeats);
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
        return new double[] {error, trialsToReach(error, ours), baseline.trialsToReach(error, theirs)};
    }

    /** Interpolates between logarithms, in which learning curves are nearly straight. */
    private double trialsToReach(double error, double[] curve) {
        for (int point = 1; point < curve.length && curve[point - 1] > error; point++) {
            if (curve[point] <= error) {
                double part = Math.log(curve[point - 1] / error) / Math.log(curve[point - 1] / curve[point]);
                return trialCounts[point - 1] * Math.pow(trialCounts[point] / (double) trialCounts[point - 1], part);
            }
        }
        return Double.NaN;
    }

    private double[] meanWithout(int repeatLeftOut) {
        Matrix kept = errors.selectRows(IntStream.range(0, repeats())
                .filter(repeat -> repeat != repeatLeftOut)
                .toArray());
        return Vectors.of(trialCounts.length, point -> Vectors.mean(kept.column(point)));
    }

    private static double lowest(double[] curve) {
        return Arrays.stream(curve).min().orElse(Double.NaN);
    }

    /** The sum of squares about the mean. */
    private static double spread(double[] values) {
        double mean = Vectors.mean(values);
        return Vectors.sum(Vectors.of(values.length, index -> Math.pow(values[index] - mean, 2)));
    }
}
