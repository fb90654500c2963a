package org.activestim.estimate.bayes.firing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * A lit cell answers less for a while: rested = 1 / (1 + depth * h), where h sums the earlier light, each pulse fading as
 * exp(-time / recovery). Both constants are least-squares estimates from the cells' own responses, with each cell's size
 * profiled out. Cost: lit trials x the recovery times tried.
 */
@Internal
public final class OpsinFatigue {
    static final OpsinFatigue NONE = new OpsinFatigue(0, 1);

    /** Recovery is tried at 1, 2, 4 ... 64 intervals between trials. Anything slower cannot be told from bleaching. */
    private static final int DOUBLINGS = 6;

    private static final double LEAST_Z = 4;
    private static final int NEWTON_STEPS = 4;

    public final double depth;
    public final double recoveryIntervals;

    private OpsinFatigue(double depth, double recoveryIntervals) {
        this.depth = depth;
        this.recoveryIntervals = recoveryIntervals;
    }

    /** On each of a cell's lit trials. */
    double[] rested(LitTrials cell, double[] times) {
        double[] shares = depth > 0 ? loads(cell, times, recoveryIntervals) : new double[cell.count()];
        for (int entry = 0; entry < shares.length; entry++) {
            shares[entry] = 1 / (1 + depth * shares[entry]);
        }
        return shares;
    }

    /** The h that the next trial would find, were it to follow at the usual interval. */
    public double loadAfter(LitTrials cell, double[] times) {
        int last = cell.count() - 1;
        return last < 0 || depth == 0
                ? 0
                : (loads(cell, times, recoveryIntervals)[last] + cell.light[last])
                        * Math.exp(-(times[times.length - 1] + 1 - times[cell.places[last]]) / recoveryIntervals);
    }

    private static double[] loads(LitTrials cell, double[] times, double recovery) {
        double[] loads = new double[cell.count()];
        for (int entry = 1; entry < loads.length; entry++) {
            double elapsed = times[cell.places[entry]] - times[cell.places[entry - 1]];
            loads[entry] = elapsed > 20 * recovery
                    ? 0
                    : (loads[entry - 1] + cell.light[entry - 1]) * Math.exp(-elapsed / recovery);
        }
        return loads;
    }

    /** From the cells whose variance is finite. */
    static OpsinFatigue fit(LitTrials[] cells, double[][] responses, double[] variances, double[] times) {
        int[] used = IntStream.range(0, cells.length)
                .filter(cell -> Double.isFinite(variances[cell]))
                .toArray();
        Fitter fitter = (recovery, steps) -> {
            double[][] loads = new double[cells.length][];
            Arrays.stream(used).forEach(cell -> loads[cell] = loads(cells[cell], times, recovery));
            double depth = 0;
            double gain = 0;
            for (int step = 0; step < steps; step++) {
                double[] sums = new double[3];
                for (int cell : used) {
                    addSums(sums, cells[cell], responses[cell], loads[cell], depth, variances[cell]);
                }
                double change = sums[1] > 0 ? Math.max(sums[0] / sums[1], -depth) : 0;
                gain = sums[2] + change * (2 * sums[0] - change * sums[1]);
                if (step == 0 && change * change * sums[1] < LEAST_Z * LEAST_Z) {
                    return new double[] {0, sums[2]};
                }
                depth += change;
            }
            return new double[] {depth, gain};
        };
        // Fatigue of any of these speeds shows at one of two, which spares the search where there is none.
        if (fitter.fit(2, 1)[0] == 0 && fitter.fit(16, 1)[0] == 0) {
            return NONE;
        }
        double[] gains = Vectors.of(DOUBLINGS + 1, doubling -> fitter.fit(1 << doubling, NEWTON_STEPS)[1]);
        int best = IntStream.range(0, gains.length)
                .reduce((one, other) -> gains[other] > gains[one] ? other : one)
                .orElse(0);
        double bend = best > 0 && best < DOUBLINGS ? 2 * gains[best] - gains[best - 1] - gains[best + 1] : 0;
        double recovery = Math.pow(2, best + (bend > 0 ? (gains[best + 1] - gains[best - 1]) / (2 * bend) : 0));
        double depth = fitter.fit(recovery, NEWTON_STEPS + 2)[0];
        return depth > 0 ? new OpsinFatigue(depth, recovery) : NONE;
    }

    /** Adds one cell's Gauss-Newton gradient and curvature for the depth, and its explained sum of squares. */
    private static void addSums(
            double[] sums, LitTrials cell, double[] responses, double[] loads, double depth, double variance) {
        double meanSquares = 0;
        double meanSlope = 0;
        double slopeSquares = 0;
        double meanResponse = 0;
        double slopeResponse = 0;
        for (int entry = 0; entry < loads.length; entry++) {
            if (cell.drives[entry] > 0 && !Double.isNaN(responses[entry])) {
                double rested = 1 / (1 + depth * loads[entry]);
                double mean = cell.light[entry] * rested;
                double slope = -mean * rested * loads[entry];
                meanSquares += mean * mean;
                meanSlope += mean * slope;
                slopeSquares += slope * slope;
                meanResponse += mean * responses[entry];
                slopeResponse += slope * responses[entry];
            }
        }
        if (meanSquares > 0) {
            double size = meanResponse / meanSquares;
            sums[0] += size * (slopeResponse - size * meanSlope) / variance;
            sums[1] += size * size * (slopeSquares - meanSlope * meanSlope / meanSquares) / variance;
            sums[2] += size * meanResponse / variance;
        }
    }

    private interface Fitter {
        /** The depth, 0 unless it is clear, and the explained sum of squares. */
        double[] fit(double recovery, int steps);
    }
}
