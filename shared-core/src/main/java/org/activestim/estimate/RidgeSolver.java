package org.activestim.estimate;

import java.util.Arrays;
import org.activestim.linalg.Vectors;
import org.activestim.task.Progress;

/**
 * Ridge regression with missing responses. The right filling x of the gaps is the one that the fit predicts back:
 * (I - hat) x = the prediction from the observed responses. That is symmetric, so conjugate gradients solve it, for all
 * cells at once and with one factorisation.
 *
 * <p>A step takes O(senders^2 x cells).
 */
final class RidgeSolver {
    private static final double SQUARED_TOLERANCE = 1e-16;
    private static final int MOST_STEPS = 1000;

    private RidgeSolver() {}

    static Connectivity solve(NormalEquations regression, double ridge, Progress progress) {
        progress.step("Fitting least squares", 0);
        RidgeSystem system = new RidgeSystem(regression, ridge, true);
        double[][] filled = regression.emptyGaps();
        if (Arrays.stream(filled).anyMatch(gaps -> gaps.length > 0)) {
            fill(filled, regression, system, progress);
        }
        NormalEquations.Sums sums = regression.sums(filled);
        return regression.connectivity(system.solve(sums.cross), sums);
    }

    private static void fill(double[][] filled, NormalEquations regression, RidgeSystem system, Progress progress) {
        NormalEquations.Sums observed = regression.sums(filled);
        double[][] residual = regression.predictGaps(system.solve(observed.cross), observed);
        double[][] direction = Arrays.stream(residual).map(double[]::clone).toArray(double[][]::new);
        double[] goal = Vectors.of(filled.length, cell -> SQUARED_TOLERANCE * squared(residual[cell]));
        for (int step = 0; step < MOST_STEPS; step++) {
            progress.step("Fitting least squares around missing responses", step / (step + 20.0));
            NormalEquations.Sums sums = regression.sumsOfGapsAlone(direction);
            double[][] echo = regression.predictGaps(system.solve(sums.cross), sums);
            boolean moved = false;
            for (int cell = 0; cell < filled.length; cell++) {
                if (squared(residual[cell]) > goal[cell]) {
                    moved |= advance(filled[cell], residual[cell], direction[cell], echo[cell]);
                }
            }
            if (!moved) {
                return;
            }
        }
        progress.warn("Least squares did not fully converge, because many responses are missing. Use a larger ridge.");
    }

    /** One conjugate-gradient step, or false when only directions that the data do not determine are left. */
    private static boolean advance(double[] filled, double[] residual, double[] direction, double[] echo) {
        double[] image = direction.clone();
        Vectors.addScaled(image, -1, echo);
        double curvature = Vectors.dot(direction, image);
        if (curvature <= 1e-12 * squared(direction)) {
            return false;
        }
        double before = squared(residual);
        Vectors.addScaled(filled, before / curvature, direction);
        Vectors.addScaled(residual, -before / curvature, image);
        Vectors.scale(direction, squared(residual) / before);
        Vectors.addScaled(direction, 1, residual);
        return true;
    }

    private static double squared(double[] vector) {
        return Vectors.dot(vector, vector);
    }
}
