package org.activestim.estimate;

import java.util.OptionalDouble;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Trials;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;

/**
 * Minimises the squared error of the observed responses plus ridge times the squared effects off the diagonal.
 *
 * <pre>min over H, b of sum over trials of |z - H u - b|^2 + ridge |H - diag(H)|^2</pre>
 *
 * For d cells of which m were targets, a fit takes O(m^2 d).
 */
public final class LeastSquaresEstimator implements Estimator {
    /** In units of a sender's exposure. It picks the smallest answer where the stimuli leave many. */
    private static final double LEAST_RIDGE = 1e-8;

    private static final int RIDGES_TRIED = 14;

    private final OptionalDouble ridge;
    private final boolean fitsOffset;

    private LeastSquaresEstimator(OptionalDouble ridge, boolean fitsOffset) {
        this.ridge = ridge;
        this.fitsOffset = fitsOffset;
    }

    /** Chooses the ridge by holding out whole groups. */
    public static LeastSquaresEstimator crossValidated(boolean fitsOffset) {
        return new LeastSquaresEstimator(OptionalDouble.empty(), fitsOffset);
    }

    public static LeastSquaresEstimator withRidge(double ridge, boolean fitsOffset) {
        if (!(ridge >= 0 && Double.isFinite(ridge))) {
            throw new BadInputException("The ridge must be 0 or more, not " + ridge + ".");
        }
        return new LeastSquaresEstimator(OptionalDouble.of(ridge), fitsOffset);
    }

    @Override
    public Connectivity estimate(Trials trials, Progress progress) {
        return fit(trials, progress).connectivity();
    }

    /** The estimate with the ridge that gave it. */
    public Fit fit(Trials trials, Progress progress) {
        NormalEquations.requireMemory(trials, 1);
        NormalEquations regression = new NormalEquations(trials, fitsOffset);
        double unit = RidgeSystem.unit(regression);
        double chosen = ridge.isPresent() ? ridge.getAsDouble() : crossValidate(trials, unit, progress);
        return new Fit(RidgeSolver.solve(regression, Math.max(chosen, LEAST_RIDGE * unit), progress), chosen);
    }

    private double crossValidate(Trials trials, double unit, Progress progress) {
        Progress inner = progress.within("Choosing the ridge", 0);
        CrossValidation validation = new CrossValidation(trials, training -> {
            NormalEquations regression = new NormalEquations(training, fitsOffset);
            return logRidge -> RidgeSolver.solve(regression, Math.exp(logRidge), inner);
        });
        if (!validation.isPossible()) {
            progress.warn("With fewer than two distinct groups the ridge cannot be cross-validated.");
            return unit;
        }
        return Math.exp(validation.best(Vectors.of(RIDGES_TRIED, step -> Math.log(300 * unit) - step * Math.log(3))));
    }

    /** A least-squares estimate. */
    public static final class Fit {
        private final Connectivity connectivity;
        private final double ridge;

        private Fit(Connectivity connectivity, double ridge) {
            this.connectivity = connectivity;
            this.ridge = ridge;
        }

        public Connectivity connectivity() {
            return connectivity;
        }

        /** As given, or as cross-validation chose it. */
        public double ridge() {
            return ridge;
        }
    }
}
