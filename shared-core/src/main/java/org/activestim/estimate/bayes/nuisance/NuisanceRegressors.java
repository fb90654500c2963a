package org.activestim.estimate.bayes.nuisance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.TrialContext;
import org.activestim.task.Internal;

/**
 * The columns F of all that may move a response whoever is targeted: an offset, any light, the amount of light, steps
 * at the borders of blocks, the user's covariates, and drift as a discrete cosine basis over the trials.
 */
@Internal
public final class NuisanceRegressors {
    public static final int OFFSET = 0;
    public static final int LIGHT = 1;
    public static final int AMOUNT = 2;

    /** The fastest drift has a period of 80 trials, so that drift costs at most a fortieth of the information. */
    public static final int TRIALS_PER_COSINE = 40;

    private static final int MOST_COSINES = 48;

    /** The amount's coefficient joins every effect, so it is fitted only where it is known far better than they are. */
    private static final double AMOUNT_EXPOSURES = 4;

    /** Trials x regressors. A regressor that these trials cannot tell from the offset is all zero. */
    public final Matrix columns;

    /** The mean total drive of the trials with light, about which {@link #AMOUNT} is taken. */
    public final double usualAmount;

    public final boolean knowsAmount;

    public NuisanceRegressors(Observations seen) {
        int count = seen.trialCount();
        double[] light = Vectors.of(count, trial -> seen.isLit(trial) ? 1 : 0);
        double[] amounts = Vectors.of(count, trial -> Vectors.sum(seen.aimed.valuesIn[trial]));
        double lit = Vectors.sum(light);
        usualAmount = Vectors.sum(amounts) / Math.max(lit, 1);
        List<double[]> found = new ArrayList<>();
        found.add(Vectors.filled(count, 1));
        found.add(lit < count ? light : new double[count]);
        double[] excess = Vectors.of(count, trial -> light[trial] * (amounts[trial] - usualAmount));
        double exposure = Vectors.median(Arrays.stream(seen.aimed.valuesOf)
                .filter(drives -> drives.length > 0)
                .mapToDouble(drives -> Vectors.dot(drives, drives))
                .toArray());
        // Carried back to no light at all, it must not make the offset less certain than one trial does.
        knowsAmount = Vectors.dot(excess, excess) > Math.max(AMOUNT_EXPOSURES * exposure, usualAmount * usualAmount);
        found.add(knowsAmount ? excess : new double[count]);
        TrialContext context = seen.trials.context();
        boolean[] steps = ChangePoints.in(seen);
        for (int first = 1; first < count; first++) {
            int border = first;
            if (steps[first] || context.block(first) != context.block(first - 1)) {
                found.add(standardised(Vectors.of(count, trial -> trial < border ? 0 : 1)));
            }
        }
        for (int covariate = 0; covariate < context.covariates().columns(); covariate++) {
            found.add(standardised(context.covariates().column(covariate)));
        }
        for (int order = 1; order <= Math.min(count / TRIALS_PER_COSINE, MOST_COSINES); order++) {
            double frequency = Math.PI * order / count;
            found.add(Vectors.of(count, trial -> Math.cos(frequency * (trial + 0.5))));
        }
        Matrix rows = new Matrix(found.size(), count);
        IntStream.range(0, found.size()).forEach(row -> rows.setRow(row, found.get(row)));
        columns = rows.transposed();
    }

    /** An unknown value becomes the mean. */
    private static double[] standardised(double[] values) {
        double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
        double mean = Vectors.mean(known);
        double[] centred =
                Vectors.of(values.length, trial -> Double.isFinite(values[trial]) ? values[trial] - mean : 0);
        double spread = Math.sqrt(Vectors.dot(centred, centred) / values.length);
        Vectors.scale(centred, spread > 1e-12 * Math.abs(mean) ? 1 / spread : 0);
        return centred;
    }
}
