package org.activestim.estimate.bayes.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * The distribution of private noise, pooled over cells in units of each one's mean absolute deviation. It is read from a
 * histogram, with no assumed form, and gives Huber's clipped score with the limits that make it most efficient, and a
 * two-Gaussian density for judging single responses. Cost: trials x cells.
 */
@Internal
public final class NoiseShape {
    /** The histogram's bins per unit, and its half-width. Values beyond keep their own mean in the last bins. */
    private static final int BINS_PER_UNIT = 8;

    private static final int REACH = 40;
    private static final int BINS = 2 * REACH * BINS_PER_UNIT;
    private static final double[] LIMITS = {1, 1.25, 1.5, 2, 2.5, 3, 4, 6};

    /** Clipping is used only when it lowers an estimate's variance to this share, and on this many responses. */
    private static final double WORTHWHILE = 0.93;

    private static final int LEAST_RESPONSES = 200;
    private static final int EM_STEPS = 25;

    /** Each cell's unit, which for Gaussian noise is its standard deviation. */
    public final double[] scales;

    /** The occupied bins: their mean values and their shares of all responses. */
    final double[] values;

    final double[] shares;

    final double lowLimit;
    final double highLimit;

    /** Share, mean and variance of the narrow Gaussian, then of the wide one. */
    private final double[] mixture;

    private NoiseShape(double[] scales, double[] values, double[] shares, double count) {
        this.scales = scales;
        this.values = values;
        this.shares = shares;
        double best = WORTHWHILE * clippedVariance(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        double[] limits = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
        for (double low : count >= LEAST_RESPONSES ? LIMITS : new double[0]) {
            for (double high : LIMITS) {
                double variance = clippedVariance(-low, high);
                if (variance < best) {
                    best = variance;
                    limits = new double[] {-low, high};
                }
            }
        }
        lowLimit = limits[0];
        highLimit = limits[1];
        mixture = isHeavy() ? twoGaussians() : new double[] {0.998, 0, 1, 0.002, 0, 16};
    }

    public static NoiseShape gaussian(double[] variances) {
        return new NoiseShape(
                Vectors.of(variances.length, cell -> Math.sqrt(variances[cell])), new double[0], new double[0], 0);
    }

    /** From the residuals that count in full; where groups repeat, from their pure error, which no effect can enter. */
    public static NoiseShape of(TrialResiduals residuals) {
        int cells = residuals.values.columns();
        double[] sums = new double[cells];
        double[] counts = new double[cells];
        // Half a million responses fix the shape well enough.
        int stride = Math.max(
                (int) Math.min((long) residuals.values.rows() * cells / 400_000, residuals.values.rows() / 500), 1);
        Matrix errors = residuals.seen.groups.mostlyRepeat() ? pureErrors(residuals) : residuals.values;
        List<double[]> rows = new ArrayList<>();
        for (int trial = 0; trial < residuals.values.rows(); trial += stride) {
            double[] row = errors.row(trial);
            for (int cell : residuals.weights.exceptions.cellsIn[trial]) {
                row[cell] = 0;
            }
            for (int cell = 0; cell < cells; cell++) {
                sums[cell] += Math.abs(row[cell]);
                counts[cell] += row[cell] == 0 ? 0 : 1;
            }
            rows.add(row);
        }
        double[] scales = Vectors.of(
                cells,
                cell -> (Math.sqrt(Math.PI / 2) * sums[cell] + Math.sqrt(residuals.noise.variances[cell]))
                        / (counts[cell] + 1));
        double[] binCounts = new double[BINS];
        double[] binSums = new double[BINS];
        for (double[] row : rows) {
            for (int cell = 0; cell < cells; cell++) {
                if (row[cell] != 0) {
                    double value = row[cell] / scales[cell];
                    int bin = (int) ((value + REACH) * BINS_PER_UNIT);
                    bin = bin < 0 ? 0 : bin < BINS ? bin : BINS - 1;
                    binCounts[bin]++;
                    binSums[bin] += value;
                }
            }
        }
        int[] used = IntStream.range(0, BINS).filter(bin -> binCounts[bin] > 0).toArray();
        double total = Vectors.sum(binCounts);
        return new NoiseShape(
                scales,
                Vectors.of(used.length, at -> binSums[used[at]] / binCounts[used[at]]),
                Vectors.of(used.length, at -> binCounts[used[at]] / total),
                total);
    }

    private static Matrix pureErrors(TrialResiduals residuals) {
        RepeatedGroups groups = residuals.seen.groups;
        Matrix values = residuals.values;
        Matrix sums = groups.sums(values);
        Matrix counts = groups.sums(
                Matrix.of(values.rows(), values.columns(), (trial, cell) -> values.get(trial, cell) != 0 ? 1 : 0));
        return Matrix.of(values.rows(), values.columns(), (trial, cell) -> {
            double count = counts.get(groups.groupOf[trial], cell);
            return count > 1 && values.get(trial, cell) != 0
                    ? (values.get(trial, cell) - sums.get(groups.groupOf[trial], cell) / count)
                            * Math.sqrt(count / (count - 1))
                    : 0;
        });
    }

    public boolean isHeavy() {
        return Double.isFinite(highLimit);
    }

    /** The variance of an estimate from clipped values, per value. */
    private double clippedVariance(double low, double high) {
        double sum = 0;
        double squares = 0;
        for (int bin = 0; bin < values.length; bin++) {
            double clipped = Math.max(low, Math.min(high, values[bin]));
            sum += shares[bin] * clipped;
            squares += shares[bin] * clipped * clipped;
        }
        return (squares - sum * sum) / Math.pow(shareWithin(low, high), 2);
    }

    double shareWithin(double low, double high) {
        double share = 0;
        for (int bin = 0; bin < values.length; bin++) {
            share += values[bin] > low && values[bin] < high ? shares[bin] : 0;
        }
        return share;
    }

    private double[] twoGaussians() {
        double[] parts = {0.9, 0, 0.6, 0.1, 0, 9};
        for (int step = 0; step < EM_STEPS; step++) {
            double[] sums = new double[parts.length];
            for (int bin = 0; bin < values.length; bin++) {
                double narrow = part(parts, 0, values[bin], 0);
                double inNarrow = narrow / (narrow + part(parts, 3, values[bin], 0) + Double.MIN_NORMAL);
                for (int first = 0; first < parts.length; first += 3) {
                    double weight = shares[bin] * (first == 0 ? inNarrow : 1 - inNarrow) + 1e-12;
                    sums[first] += weight;
                    sums[first + 1] += weight * values[bin];
                    sums[first + 2] += weight * values[bin] * values[bin];
                }
            }
            for (int first = 0; first < parts.length; first += 3) {
                parts[first] = sums[first];
                parts[first + 1] = sums[first + 1] / sums[first];
                parts[first + 2] = Math.max(sums[first + 2] / sums[first] - parts[first + 1] * parts[first + 1], 0.01);
            }
        }
        return parts;
    }

    private static double part(double[] parts, int first, double value, double addedVariance) {
        double precision = 1 / (parts[first + 2] + addedVariance);
        double miss = value - parts[first + 1];
        return parts[first] * Math.sqrt(precision) * Math.exp(-miss * miss * precision / 2);
    }

    /** Of noise plus an independent Gaussian, up to a constant factor; never 0. */
    public double density(double value, double addedVariance) {
        return part(mixture, 0, value, addedVariance) + part(mixture, 3, value, addedVariance) + 1e-30;
    }

    /** The part of whitened residuals that the clipped score, scaled to a slope of 1, leaves out. Columns sum to 0. */
    public Matrix excess(Matrix whitened) {
        int cells = whitened.columns();
        double[] all = whitened.data();
        double[] inside = Vectors.filled(cells, 20 * shareWithin(lowLimit, highLimit));
        double[] counts = Vectors.filled(cells, 20);
        Matrix excess = new Matrix(whitened.rows(), cells);
        double[] clipped = excess.data();
        for (int at = 0; at < all.length; ) {
            for (int cell = 0; cell < cells; cell++, at++) {
                double low = lowLimit * scales[cell];
                double high = highLimit * scales[cell];
                clipped[at] = all[at] < low ? low : all[at] > high ? high : all[at];
                if (all[at] != 0) {
                    counts[cell]++;
                    inside[cell] += clipped[at] == all[at] ? 1 : 0;
                }
            }
        }
        excess.scaleColumns(Vectors.of(cells, cell -> -counts[cell] / inside[cell]))
                .addScaled(1, whitened);
        double[] sums = excess.transposeTimes(Vectors.filled(excess.rows(), 1));
        for (int at = 0; at < all.length; ) {
            for (int cell = 0; cell < cells; cell++, at++) {
                clipped[at] -= all[at] != 0 ? sums[cell] / Math.max(counts[cell] - 20, 1) : 0;
            }
        }
        return excess;
    }
}
