package org.activestim.estimate.bayes.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;

/** Pairs pooled by standard error and z-score, so that fitting their prior costs the same for any number of them. */
final class ScoreHistogram {
    /** Two rows to a doubling of the standard error, over 32 doublings about the usual one. */
    private static final int ROW_BITS = 51;

    private static final int ROWS = 64;

    /** Four columns to a standard error up to {@link #LINEAR_Z}, then four to a doubling. */
    private static final int COLUMNS_PER_SIGN = 96;

    private static final double LINEAR_Z = 6;
    private static final int SUMS = 4;

    private final double[] sums = new double[ROWS * 2 * COLUMNS_PER_SIGN * SUMS];
    private final long firstRow;
    private final double usualError;

    ScoreHistogram(double usualError) {
        this.usualError = usualError;
        firstRow = (Double.doubleToRawLongBits(usualError) >> ROW_BITS) - ROWS / 2;
    }

    /** {@code logExcess} is that of {@code NullTail}. */
    void add(double z, double error, double logExcess) {
        long row = (Double.doubleToRawLongBits(error) >> ROW_BITS) - firstRow;
        double size = z < 0 ? -z : z;
        int column = size < LINEAR_Z
                ? (int) (4 * size)
                : (int) Math.min(4 * LINEAR_Z + 4 * Math.log(size / LINEAR_Z) / Math.log(2), COLUMNS_PER_SIGN - 1);
        int at = (((row < 0 ? 0 : row < ROWS ? (int) row : ROWS - 1) * 2 + (z < 0 ? 1 : 0)) * COLUMNS_PER_SIGN + column)
                * SUMS;
        sums[at]++;
        sums[at + 1] += z;
        sums[at + 2] += error;
        sums[at + 3] += logExcess;
    }

    /** Of the same usual error. */
    void add(ScoreHistogram other) {
        Vectors.addScaled(sums, 1, other.sums);
    }

    /** Each occupied bin's count, and its mean z, standard error and log excess; by rising standard error. */
    double[][] bins() {
        return IntStream.range(0, sums.length / SUMS)
                .map(bin -> bin * SUMS)
                .filter(at -> sums[at] > 0)
                .mapToObj(at -> Vectors.of(SUMS, sum -> sum == 0 ? sums[at] : sums[at + sum] / sums[at]))
                .toArray(double[][]::new);
    }

    /** The geometric mean of the better half of the standard errors. */
    double smallError() {
        double[][] bins = bins();
        double wanted = Arrays.stream(bins).mapToDouble(bin -> bin[0]).sum() / 2;
        double count = 0;
        double logs = 0;
        for (int bin = 0; bin < bins.length && count < wanted; bin++) {
            count += bins[bin][0];
            logs += bins[bin][0] * Math.log(bins[bin][2]);
        }
        return count > 0 ? Math.exp(logs / count) : usualError;
    }
}
