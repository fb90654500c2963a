package org.activestim.estimate;

import org.activestim.linalg.Matrix;
import org.activestim.task.Progress;

/**
 * Least squares over a nuclear-norm ball and any free diagonal, by over-relaxed ADMM: a ridge step towards the ball,
 * then a projection onto it. Gaps take the last step's predictions, which makes that step a proximal one and leaves the
 * solution exact. Each solve starts from the last.
 *
 * <pre>W = argmin |Z - U W|^2 + rho |W - C + Y|^2;  C = project(W + Y);  Y += W - C</pre>
 *
 * The weight rho follows the balance of the two residuals (Boyd et al., 2011). A step takes O(senders^2 x cells).
 */
final class NuclearSolver {
    private static final double RELAXATION = 1.6;
    private static final int MOST_STEPS = 3000;
    private static final int STEPS_BETWEEN_REBALANCING = 5;
    private static final double IMBALANCE = 4;

    private final NormalEquations regression;
    private final boolean freesDiagonal;
    private final double unit;
    private RidgeSystem system;
    private NormalEquations.Sums sums;
    private Matrix weights;
    private Matrix coupling;
    private Matrix dual;

    NuclearSolver(NormalEquations regression, boolean freesDiagonal) {
        this.freesDiagonal = freesDiagonal;
        this.regression = regression;
        unit = RidgeSystem.unit(regression);
        system = new RidgeSystem(regression, unit, freesDiagonal);
        sums = regression.sums(regression.emptyGaps());
        coupling = new Matrix(sums.cross.rows(), sums.cross.columns());
        dual = coupling.copy();
        weights = coupling.copy();
    }

    /** Iterates until both residuals are below {@code tolerance}, relative to the coupling. */
    Connectivity solve(double radius, double tolerance, Progress progress) {
        for (int step = 1; step <= MOST_STEPS; step++) {
            progress.step("Fitting the nuclear-norm estimate", step / (step + 20.0));
            Matrix centre = coupling.copy().addScaled(-1, dual);
            weights = system.solve(sums.cross, centre);
            sums = regression.sums(regression.predictGaps(weights, sums));
            Matrix free = withDiagonalOf(centre, weights);
            Matrix previous = coupling;
            dual.addScaled(RELAXATION, free).addScaled(1 - RELAXATION, previous);
            coupling = NuclearBall.project(dual, radius);
            dual.addScaled(-1, coupling);
            double outside = free.addScaled(-1, coupling).frobeniusNorm();
            double change = previous.addScaled(-1, coupling).frobeniusNorm();
            double size = Math.max(coupling.frobeniusNorm(), 1e-2 * weights.frobeniusNorm());
            if (Math.max(outside, change) <= tolerance * size) {
                return connectivity();
            }
            if (step % STEPS_BETWEEN_REBALANCING == 0) {
                rebalance(outside, change);
            }
        }
        progress.warn("The nuclear-norm fit did not fully converge. A smaller radius converges sooner.");
        return connectivity();
    }

    /** The part inside the ball, responder x stimulated. */
    Matrix coupling() {
        return regression.expand(coupling);
    }

    private Connectivity connectivity() {
        return regression.connectivity(withDiagonalOf(weights, coupling), sums);
    }

    /** A penalty that keeps the two residuals alike converges fastest. */
    private void rebalance(double outside, double change) {
        double factor = outside > IMBALANCE * change ? 2 : change > IMBALANCE * outside ? 0.5 : 1;
        double penalty = factor * system.ridge();
        if (factor != 1 && penalty > 1e-4 * unit && penalty < 1e4 * unit) {
            system = new RidgeSystem(regression, penalty, freesDiagonal);
            dual.scale(1 / factor);
        }
    }

    private Matrix withDiagonalOf(Matrix diagonalSource, Matrix rest) {
        Matrix result = rest.copy();
        int[] senders = regression.senders();
        for (int row = 0; row < senders.length && freesDiagonal; row++) {
            result.set(row, senders[row], diagonalSource.get(row, senders[row]));
        }
        return result;
    }
}
