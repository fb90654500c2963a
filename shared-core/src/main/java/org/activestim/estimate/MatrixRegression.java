package org.activestim.estimate;

import java.util.Arrays;
import java.util.List;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Heap;
import org.activestim.task.Progress;

/**
 * The paper's general estimator, for scalar measurements z = tr(theta' input) + noise of a rectangular matrix.
 *
 * <p>This is section 4.1 of Wagenmaker, Mi et al. (2024). A step takes O(measurements x entries), and one projection.
 */
public final class MatrixRegression {
    private static final double TOLERANCE = 1e-9;
    private static final int MOST_STEPS = 50_000;

    private MatrixRegression() {}

    /**
     * The theta with the least squared error among those whose singular values sum to at most {@code radius}, by
     * accelerated projected gradient. It stops when the duality gap proves that the error is within a part in 10^9 of
     * the measurements' energy from its minimum.
     *
     * @param inputs one for each measurement, all of theta's shape
     */
    public static Matrix withinNuclearNorm(
            List<Matrix> inputs, double[] measurements, double radius, Progress progress) {
        NuclearBall.checkedRadius(radius);
        if (inputs.isEmpty()
                || inputs.size() != measurements.length
                || !Arrays.stream(measurements).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("Each input needs one finite measurement, and there must be some");
        }
        Matrix design = stacked(inputs);
        double curvature = Math.pow(NuclearBall.operatorNorm(design), 2);
        double goal = TOLERANCE * Vectors.dot(measurements, measurements);
        Matrix theta = new Matrix(inputs.get(0).rows(), inputs.get(0).columns());
        Matrix ahead = theta.copy();
        int run = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            progress.step("Fitting the nuclear-norm estimate", step / (step + 200.0));
            if (step % 10 == 0) {
                Matrix slope = gradient(design, measurements, theta);
                if (slope.dot(theta) + radius * NuclearBall.operatorNorm(slope) <= goal) {
                    return theta;
                }
            }
            Matrix next = NuclearBall.project(
                    ahead.copy().addScaled(-1 / curvature, gradient(design, measurements, ahead)), radius);
            Matrix move = next.copy().addScaled(-1, theta);
            boolean uphill = ahead.addScaled(-1, next).dot(move) > 0;
            run = uphill ? 0 : run + 1;
            ahead = next.copy().addScaled(run / (run + 3.0), move);
            theta = next;
        }
        progress.warn("The nuclear-norm fit did not fully converge. Inputs of similar sizes converge sooner.");
        return theta;
    }

    private static Matrix gradient(Matrix design, double[] measurements, Matrix theta) {
        double[] residual = design.times(theta.data());
        Vectors.addScaled(residual, -1, measurements);
        return new Matrix(theta.rows(), theta.columns(), design.transposeTimes(residual));
    }

    private static Matrix stacked(List<Matrix> inputs) {
        int rows = inputs.get(0).rows();
        int columns = inputs.get(0).columns();
        Heap.require("Fitting " + inputs.size() + " measurements", 5.0 * Double.BYTES * inputs.size() * rows * columns);
        Matrix design = new Matrix(inputs.size(), rows * columns);
        for (int index = 0; index < inputs.size(); index++) {
            Matrix input = inputs.get(index);
            if (input.rows() != rows || input.columns() != columns || !Double.isFinite(input.frobeniusNorm())) {
                throw new IllegalArgumentException("Input " + index + " is not a finite matrix of the first's shape");
            }
            design.setRow(index, input.copy().data());
        }
        return design;
    }
}
