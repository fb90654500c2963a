package org.activestim.estimate.bayes.data;

import org.activestim.linalg.Matrix;
import org.activestim.task.Internal;

/**
 * The senders' or the responders' side of the low-rank part. Mode k's column has the Gaussian posterior with precision
 * strength[k] * metric + diag(1 / scales), where the metric is U'U for senders and the noise precision for responders.
 */
@Internal
public interface FactorCovariance {
    /** Each cell's prior variance. */
    double[] scales();

    /** The posterior mean of each column, from its column of {@code targets}. */
    Matrix solve(Matrix targets, double[] strengths);

    /** {@link #solve}, and the {@link #moment} of that. */
    default Matrix[] solveWithMoment(Matrix targets, double[] strengths) {
        Matrix means = solve(targets, strengths);
        return new Matrix[] {means, moment(means)};
    }

    /** Cells x modes. */
    Matrix variances(double[] strengths);

    /** tr(metric * covariance) for one mode; times the strength, the number of entries that the data determine. */
    double spread(double strength);

    /** columns' * metric * columns. */
    Matrix moment(Matrix columns);
}
