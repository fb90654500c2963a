package org.activestim.response;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * The weights over a snippet's bins that give the size of a known shape with the least variance, and are blind to a
 * nuisance shape: f minimises f'Cf with f'shape = total and f'nuisance near 0. Bins before the onset get negative
 * weights, which is the regression on the earlier state. There is one solution for each pattern of missing bins.
 *
 * <p>This is the best linear unbiased estimate. Each solution takes O(bins^3).
 */
final class FrameWeights {
    /** The nuisance counts as noise of this variance, in units of a cell's own. */
    private static final double NUISANCE_VARIANCE = 1000;

    private final Matrix covariance;
    private final double[] shape;
    private final double total;
    private final Map<Integer, Solution> solutions = new ConcurrentHashMap<>();

    FrameWeights(Matrix noise, double[] shape, double[] nuisance, double total) {
        covariance = Matrix.of(
                shape.length,
                shape.length,
                (row, column) -> noise.get(row, column) + NUISANCE_VARIANCE * nuisance[row] * nuisance[column]);
        this.shape = shape;
        this.total = total;
    }

    /** Weighs the snippets, which lie end to end, into {@code sizes}, and gives each result's relative variance. */
    void weigh(double[] snippets, double[] sizes, double[] variances) {
        int bins = shape.length;
        Solution solution = solutions.computeIfAbsent(0, this::solve);
        for (int index = 0; index < sizes.length; index++) {
            int present = 0;
            for (int bin = 0; bin < bins; bin++) {
                present |= Double.isNaN(snippets[index * bins + bin]) ? 0 : 1 << bin;
            }
            if (present != solution.present) {
                solution = solutions.computeIfAbsent(present, this::solve);
            }
            double size = 0;
            for (int used = 0; used < solution.bins.length; used++) {
                size += solution.weights[used] * snippets[index * bins + solution.bins[used]];
            }
            sizes[index] = Double.isFinite(solution.variance) ? size : Double.NaN;
            variances[index] = solution.variance;
        }
    }

    private Solution solve(int present) {
        int[] bins = Indices.where(shape.length, bin -> (present >> bin & 1) == 1);
        double[] seen = Vectors.of(bins.length, used -> shape[bins[used]]);
        double[] weights =
                Cholesky.of(covariance.selectRows(bins).selectColumns(bins)).solve(seen);
        double information = Vectors.dot(weights, seen);
        Vectors.scale(weights, total / information);
        return new Solution(present, bins, weights, information > 0 ? 1 / information : Double.NaN);
    }

    private static final class Solution {
        final int present;
        final int[] bins;
        final double[] weights;
        final double variance;

        Solution(int present, int[] bins, double[] weights, double variance) {
            this.present = present;
            this.bins = bins;
            this.weights = weights;
            this.variance = variance;
        }
    }
}
