package org.activestim.results.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.results.Connection;
import org.activestim.task.Internal;

/** Whether connections depend on something: how often an effect is clear, and how large it is on average, with its sign. */
@Internal
public final class Dependence {
    private static final int BINS = 10;

    /** A bin with fewer pairs has no interval worth drawing. */
    private static final int LEAST_PAIRS = 30;

    /** Slopes: for a doubling of distance, or for a standard deviation of a similarity. */
    public final IntervalEstimate share;

    public final IntervalEstimate effect;

    /** The lesser p, doubled for having looked twice. */
    public final double pValue;

    /** A row for each bin: its mean x, its pairs, then the share and the effect, each with its interval's half width. */
    public final Matrix bins;

    private Dependence(IntervalEstimate share, IntervalEstimate effect, Matrix bins) {
        this.share = share;
        this.effect = effect;
        this.bins = bins;
        pValue = Math.min(2 * Math.min(share.pValue, effect.pValue), 1);
    }

    public static Dependence onDistance(PairSample pairs, double unitsPerPixel) {
        double[] doublings = Vectors.of(pairs.size(), at -> Math.log(pairs.distancesPixels[at]) / Math.log(2));
        PairRegression regression = new PairRegression(pairs, doublings, PairRegression.Subject.DISTANCE);
        return new Dependence(
                regression.slope(regression.controlled(pairs.clear)),
                regression.slope(regression.controlled(pairs.effects)),
                bins(
                        pairs,
                        IntStream.range(0, pairs.size()).map(pairs::band).toArray(),
                        Vectors.of(pairs.size(), at -> unitsPerPixel * pairs.distancesPixels[at]),
                        pairs.clear,
                        pairs.effects));
    }

    /** Pairs whose similarity is not finite are left out. The bins hold what the controls leave, about the overall mean. */
    public static Dependence onSimilarity(PairSample all, Matrix.Entries similarity) {
        PairSample pairs = all.knowing(similarity);
        if (pairs.size() < LEAST_PAIRS) {
            return new Dependence(IntervalEstimate.UNKNOWN, IntervalEstimate.UNKNOWN, new Matrix(0, 6));
        }
        double[] x = pairs.of(similarity);
        double mean = Vectors.mean(x);
        double deviation = Math.sqrt(Vectors.mean(Vectors.of(x.length, at -> Math.pow(x[at] - mean, 2))));
        boolean varies = Arrays.stream(x).anyMatch(value -> value != x[0]);
        PairRegression regression = new PairRegression(
                pairs,
                Vectors.of(x.length, at -> varies ? (x[at] - mean) / deviation : 0),
                PairRegression.Subject.PAIR);
        double[] clear = regression.controlled(pairs.clear);
        double[] effects = regression.controlled(pairs.effects);
        return new Dependence(
                regression.slope(clear),
                regression.slope(effects),
                bins(
                        pairs,
                        PairSample.quantiles(x, BINS),
                        x,
                        about(clear, pairs.clear),
                        about(effects, pairs.effects)));
    }

    /** The mean effect where {@code isOfKind} is 1, less that where it is 0. Pairs where it is NaN are left out. */
    public static IntervalEstimate contrast(PairSample all, Matrix.Entries isOfKind, PairRegression.Subject subject) {
        PairSample pairs = all.knowing(isOfKind);
        PairRegression regression = new PairRegression(pairs, pairs.of(isOfKind), subject);
        return regression.slope(regression.controlled(pairs.effects));
    }

    private static double[] about(double[] rest, double[] raw) {
        double mean = Vectors.mean(raw);
        return Vectors.of(rest.length, at -> mean + rest[at]);
    }

    private static Matrix bins(PairSample pairs, int[] binOf, double[] x, double[] clear, double[] effects) {
        double[] sizes = PairSample.sums(binOf, PairSample.BANDS, Vectors.filled(x.length, 1));
        int[] kept = Indices.where(sizes.length, bin -> sizes[bin] >= LEAST_PAIRS);
        Matrix table = new Matrix(kept.length, 6);
        for (int row = 0; row < kept.length; row++) {
            int bin = kept[row];
            table.set(row, 0, PairSample.sums(binOf, sizes.length, x)[bin] / sizes[bin]);
            table.set(row, 1, sizes[bin]);
            int column = 2;
            for (double[] values : new double[][] {clear, effects}) {
                double mean = PairSample.sums(binOf, sizes.length, values)[bin] / sizes[bin];
                double variance =
                        pairs.varianceOfSum(Vectors.of(x.length, at -> binOf[at] == bin ? values[at] - mean : 0));
                table.set(row, column++, mean);
                table.set(row, column++, Connection.HALF_WIDTH_95 * Math.sqrt(variance) / sizes[bin]);
            }
        }
        return table;
    }
}
