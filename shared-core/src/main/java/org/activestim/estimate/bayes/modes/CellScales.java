package org.activestim.estimate.bayes.modes;

import java.util.Arrays;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/**
 * How strongly each cell takes part in the modes: log variance = slope * trait + width * Gaussian. The width is
 * learnt, so hubs are found where there are hubs, and a circuit of equals pays nothing for the search. Immutable.
 * Cost: cells x modes x grid.
 */
@Internal
public final class CellScales {
    private static final double[] WIDTHS = {0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.5, 1.8, 2.2, 2.7, 3.3};
    private static final double[] GRID = Vectors.of(41, index -> 0.4 * (index - 20));
    private static final double SLOPE_PRIOR_PRECISION = 4;

    /** The Gaussian prior variance that stands in for each cell's mixture. */
    public final double[] variances;

    /** What a cell's trait alone says of its variance. */
    final double[] expected;

    private final double slope;
    private final double usualSlope;

    private CellScales(double[] variances, double[] expected, double slope, double usualSlope) {
        this.variances = variances;
        this.expected = expected;
        this.slope = slope;
        this.usualSlope = usualSlope;
    }

    /** Before any evidence; {@code traits} are centred logarithms. */
    static CellScales initial(double[] traits, double usualSlope) {
        double[] expected = Vectors.of(traits.length, cell -> Math.exp(usualSlope * traits[cell]));
        return new CellScales(expected, expected, usualSlope, usualSlope);
    }

    /** From a factor's posterior under these scales, in axes where its columns are independent. */
    CellScales learn(Matrix means, Matrix posteriorVariances, double[] traits) {
        if (means.columns() == 0) {
            return initial(traits, usualSlope);
        }
        int cells = variances.length;
        double[] centres = Vectors.of(cells, cell -> Math.exp(slope * traits[cell]));
        double[][] likelihoods = new double[cells][];
        double[] typicalPrecisions = new double[cells];
        Parallel.forEach(cells, cell -> {
            double[] variance = posteriorVariances.row(cell);
            double[] precision =
                    Vectors.of(variance.length, mode -> Math.max(1 / variance[mode] - 1 / variances[cell], 0));
            double[] pull = Vectors.of(variance.length, mode -> means.get(cell, mode) / variance[mode]);
            likelihoods[cell] = likelihood(precision, pull, centres[cell]);
            typicalPrecisions[cell] = Vectors.median(precision);
        });
        double width = likeliestWidth(likelihoods);
        double[] prior = prior(width);
        double[] learnt = new double[cells];
        double gradient = SLOPE_PRIOR_PRECISION * (usualSlope - slope);
        double curvature = SLOPE_PRIOR_PRECISION;
        for (int cell = 0; cell < cells; cell++) {
            double[] likelihood = likelihoods[cell];
            double[] posterior = Vectors.of(GRID.length, point -> prior[point] * likelihood[point]);
            Vectors.scale(posterior, 1 / Vectors.sum(posterior));
            learnt[cell] = equallyShrinkingVariance(posterior, centres[cell], typicalPrecisions[cell]);
            double shift = Vectors.dot(posterior, GRID);
            double doubt = Vectors.dot(posterior, Vectors.of(GRID.length, point -> Math.pow(GRID[point] - shift, 2)));
            gradient += traits[cell] * shift / (width * width);
            curvature += traits[cell] * traits[cell] * Math.max(1 - doubt / (width * width), 0.2) / (width * width);
        }
        return new CellScales(learnt, centres, Math.max(-1, Math.min(2, slope + gradient / curvature)), usualSlope);
    }

    /** Of each grid point, from the data alone, relative to the likeliest. */
    private static double[] likelihood(double[] precisions, double[] pulls, double centre) {
        double[] logs = Vectors.of(GRID.length, point -> {
            double variance = centre * Math.exp(GRID[point]);
            double sum = 0;
            double product = 1; // one logarithm for many modes
            for (int mode = 0; mode < precisions.length; mode++) {
                double widening = 1 + variance * precisions[mode];
                sum += pulls[mode] * pulls[mode] * variance / widening;
                product *= widening;
                if (product > 1e200) {
                    sum -= Math.log(product);
                    product = 1;
                }
            }
            return (sum - Math.log(product)) / 2;
        });
        double best = Arrays.stream(logs).max().orElse(0);
        return Vectors.of(logs.length, point -> Math.exp(logs[point] - best));
    }

    private static double likeliestWidth(double[][] likelihoods) {
        double bestWidth = WIDTHS[0];
        double best = Double.NEGATIVE_INFINITY;
        for (double width : WIDTHS) {
            double[] prior = prior(width);
            double evidence = -width * width / 2;
            for (double[] likelihood : likelihoods) {
                evidence += Math.log(Vectors.dot(prior, likelihood));
            }
            if (evidence > best) {
                best = evidence;
                bestWidth = width;
            }
        }
        return bestWidth;
    }

    /** The floor lets a cell that is unlike all others escape. */
    private static double[] prior(double width) {
        double[] weights = Vectors.of(GRID.length, point -> Math.exp(-Math.pow(GRID[point] / width, 2) / 2) + 1e-7);
        Vectors.scale(weights, 1 / Vectors.sum(weights));
        return weights;
    }

    private static double equallyShrinkingVariance(double[] posterior, double centre, double precision) {
        double kept = 0;
        double weight = 0;
        for (int point = 0; point < GRID.length; point++) {
            double variance = centre * Math.exp(GRID[point]);
            kept += posterior[point] * variance / (1 + variance * precision);
            weight += posterior[point] / (1 + variance * precision);
        }
        return kept / weight;
    }
}
