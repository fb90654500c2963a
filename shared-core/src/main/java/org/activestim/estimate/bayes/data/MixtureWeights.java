package org.activestim.estimate.bayes.data;

import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** The weights of a mixture of known components: w[k] = (sum of responsibilities + prior counts) / total, by EM. */
@Internal
public final class MixtureWeights {
    private MixtureWeights() {}

    /** {@code likelihoods} are observations x components, and each observation was seen {@code counts} times. */
    public static double[] fit(
            double[][] likelihoods, double[] counts, double[] start, double[] priorCounts, int steps) {
        double[] weights = start.clone();
        double total = Vectors.sum(counts) + Vectors.sum(priorCounts);
        for (int step = 0; step < steps; step++) {
            double[] pulls = new double[weights.length];
            for (int row = 0; row < likelihoods.length; row++) {
                Vectors.addScaled(
                        pulls, counts[row] / (Vectors.dot(weights, likelihoods[row]) + 1e-280), likelihoods[row]);
            }
            for (int part = 0; part < weights.length; part++) {
                weights[part] = (weights[part] * pulls[part] + priorCounts[part]) / total;
            }
        }
        return weights;
    }
}
