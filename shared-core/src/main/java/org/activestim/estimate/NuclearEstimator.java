package org.activestim.estimate;

import java.util.OptionalDouble;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Trials;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Least squares within a nuclear-norm ball, after Wagenmaker, Mi et al. (2024), section 4.1:
 *
 * <pre>min over H = D + C of sum over trials of |z - H u|^2, where the singular values of C sum to at most a radius</pre>
 *
 * D is a free diagonal, or with {@code aroundAll} zero, as in the paper. {@link NuclearSolver} gives the cost.
 */
public final class NuclearEstimator implements Estimator {
    private static final double TOLERANCE = 1e-5;
    private static final double SEARCH_TOLERANCE = 5e-3;
    private static final double RADIUS_GROWTH = 1.7;
    private static final int RADII_TRIED = 20;

    private final OptionalDouble radius;
    private final boolean fitsOffset;
    private final boolean freesDiagonal;

    private NuclearEstimator(OptionalDouble radius, boolean fitsOffset, boolean freesDiagonal) {
        this.freesDiagonal = freesDiagonal;
        this.radius = radius;
        this.fitsOffset = fitsOffset;
    }

    /** Chooses the radius by holding out whole groups. */
    public static NuclearEstimator crossValidated(boolean fitsOffset) {
        return of(null, fitsOffset, false);
    }

    /** {@code radius} is in the units of the responses. */
    public static NuclearEstimator withRadius(double radius, boolean fitsOffset) {
        return of(radius, fitsOffset, false);
    }

    /** With {@code aroundAll} it is the paper's literal estimator. Without a radius, held-out groups choose one. */
    public static NuclearEstimator of(@Nullable Double radius, boolean fitsOffset, boolean aroundAll) {
        return new NuclearEstimator(
                radius == null ? OptionalDouble.empty() : OptionalDouble.of(NuclearBall.checkedRadius(radius)),
                fitsOffset,
                !aroundAll);
    }

    @Override
    public Connectivity estimate(Trials trials, Progress progress) {
        return fit(trials, progress).connectivity();
    }

    /** The estimate with its radius and its low-rank part. */
    public Fit fit(Trials trials, Progress progress) {
        NormalEquations.requireMemory(trials, 1);
        NormalEquations regression = new NormalEquations(trials, fitsOffset);
        double chosen = radius.isPresent() ? radius.getAsDouble() : crossValidate(trials, regression, progress);
        NuclearSolver solver = new NuclearSolver(regression, freesDiagonal);
        Connectivity connectivity = solver.solve(chosen, TOLERANCE, progress);
        return new Fit(connectivity, solver.coupling(), chosen);
    }

    private double crossValidate(Trials trials, NormalEquations regression, Progress progress) {
        Progress inner = progress.within("Choosing the radius", 0);
        CrossValidation validation = new CrossValidation(trials, training -> {
            NuclearSolver solver = new NuclearSolver(new NormalEquations(training, fitsOffset), freesDiagonal);
            return tried -> solver.solve(tried, SEARCH_TOLERANCE, inner);
        });
        Matrix rough = RidgeSolver.solve(regression, RidgeSystem.unit(regression), inner)
                .effects();
        // The largest singular value of a ridge estimate sets the scale of the search.
        double strongest = NuclearBall.operatorNorm(
                (freesDiagonal ? rough.offDiagonal() : rough).selectColumns(regression.senders()));
        if (!validation.isPossible()) {
            progress.warn("With fewer than two distinct groups the radius cannot be cross-validated.");
            return strongest;
        }
        if (!freesDiagonal) {
            // Direct responses take up the ball as it grows, so the error may rise before it falls.
            double growth = Math.pow(4.0 * regression.senders().length, 1.0 / (RADII_TRIED - 1));
            return validation.lowest(
                    Vectors.of(RADII_TRIED, step -> strongest / 4 * Math.pow(growth, step)), fitsOffset);
        }
        double best = validation.best(radiiFrom(strongest / RADIUS_GROWTH));
        // Where noise makes up most of that scale, the first radius is already too large.
        return best > 0 ? best : validation.best(radiiFrom(strongest / 20));
    }

    private static double[] radiiFrom(double first) {
        return Vectors.of(RADII_TRIED, step -> step == 0 ? 0 : first * Math.pow(RADIUS_GROWTH, step - 1));
    }

    /** A nuclear-norm estimate. */
    public static final class Fit {
        private final Connectivity connectivity;
        private final Matrix coupling;
        private final double radius;

        private Fit(Connectivity connectivity, Matrix coupling, double radius) {
            this.connectivity = connectivity;
            this.coupling = coupling.freeze();
            this.radius = radius;
        }

        public Connectivity connectivity() {
            return connectivity;
        }

        /** The part inside the ball. Off the diagonal it equals the effects. */
        public Matrix coupling() {
            return coupling;
        }

        /** As given, or as cross-validation chose it. */
        public double radius() {
            return radius;
        }
    }
}
