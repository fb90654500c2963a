package org.activestim.estimate;

import java.util.OptionalDouble;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Trials;
import org.activestim.task.Progress;

/**
 * The paper's estimator: least squares over H = diagonal + coupling, where the diagonal is free and the coupling's
 * singular values sum to at most a radius.
 */
public final class NuclearEstimator implements Estimator {
    private static final double TOLERANCE = 1e-5;
    private static final double SEARCH_TOLERANCE = 5e-3;
    private static final double RADIUS_GROWTH = 1.7;
    private static final int RADII_TRIED = 20;

    private final OptionalDouble radius;
    private final boolean fitsOffset;

    private NuclearEstimator(OptionalDouble radius, boolean fitsOffset) {
        this.radius = radius;
        this.fitsOffset = fitsOffset;
    }

    /** Chooses the radius by holding out whole groups. */
    public static NuclearEstimator crossValidated(boolean fitsOffset) {
        return new NuclearEstimator(OptionalDouble.empty(), fitsOffset);
    }

    /** {@code radius} is in the units of the responses. */
    public static NuclearEstimator withRadius(double radius, boolean fitsOffset) {
        return new NuclearEstimator(OptionalDouble.of(NuclearBall.checkedRadius(radius)), fitsOffset);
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
        NuclearSolver solver = new NuclearSolver(regression);
        Connectivity connectivity = solver.solve(chosen, TOLERANCE, progress);
        return new Fit(connectivity, solver.coupling(), chosen);
    }

    private double crossValidate(Trials trials, NormalEquations regression, Progress progress) {
        Progress inner = progress.within("Choosing the radius", 0);
        CrossValidation validation = new CrossValidation(trials, training -> {
            NuclearSolver solver = new NuclearSolver(new NormalEquations(training, fitsOffset));
            return tried -> solver.solve(tried, SEARCH_TOLERANCE, inner);
        });
        double strongest = strongestMode(regression, inner);
        if (!validation.isPossible()) {
            progress.warn("With fewer than two distinct groups the radius cannot be cross-validated.");
            return strongest;
        }
        double best = validation.best(radiiFrom(strongest / RADIUS_GROWTH));
        // Where noise makes up most of that scale, the first radius is already too large.
        return best > 0 ? best : validation.best(radiiFrom(strongest / 20));
    }

    private static double[] radiiFrom(double first) {
        return Vectors.of(RADII_TRIED, step -> step == 0 ? 0 : first * Math.pow(RADIUS_GROWTH, step - 1));
    }

    /** The largest singular value of a ridge estimate of the coupling, which sets the scale of the search. */
    private static double strongestMode(NormalEquations regression, Progress progress) {
        Matrix coupling = RidgeSolver.solve(regression, RidgeSystem.unit(regression), progress)
                .effects()
                .offDiagonal();
        return NuclearBall.operatorNorm(coupling.selectColumns(regression.senders()));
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
