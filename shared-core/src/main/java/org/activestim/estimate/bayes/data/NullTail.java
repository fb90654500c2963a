package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * How rare a large mean of few skewed values is. By the saddlepoint approximation, a mean of n values that lies z standard
 * errors out is as rare as a Gaussian one at r, where r^2 = 2 n K*(z / sqrt(n)) and K* is the Legendre transform of the
 * values' cumulant generating function. So a burst or two on a sender's few trials is not taken for a connection.
 * Where the noise is measured on few groups instead, the tail is Student's.
 */
@Internal
public final class NullTail {
    public static final NullTail GAUSSIAN = new NullTail(new double[0][], Double.POSITIVE_INFINITY);

    /** Within this many standard errors, the Gaussian will do. */
    public static final double LEAST_Z = 2;

    private static final double STEP = 0.05;
    private static final int STEPS = 400;
    private static final int TILTS = 70;

    /** K* at multiples of {@link #STEP}, above zero and below. */
    private final double[][] rates;

    private final double freedom;

    private final double mostCount;

    private NullTail(double[][] rates, double freedom) {
        this(rates, freedom, Double.POSITIVE_INFINITY);
    }

    private NullTail(double[][] rates, double freedom, double mostCount) {
        this.mostCount = mostCount;
        this.rates = rates;
        this.freedom = freedom;
    }

    /** For a variance that was estimated with so many degrees of freedom. */
    public static NullTail student(double freedom) {
        return new NullTail(new double[0][], freedom);
    }

    /** Gaussian for means of {@code count} values or more. */
    public NullTail forFewerThan(double count) {
        return new NullTail(rates, freedom, count);
    }

    public boolean allowsForBursts() {
        return rates.length > 0;
    }

    /** For the clipped score plus {@code kept} times what clipping leaves out. */
    public static NullTail of(NoiseShape shape, double kept) {
        if (!shape.isHeavy()) {
            return GAUSSIAN;
        }
        double slope = shape.shareWithin(shape.lowLimit, shape.highLimit);
        double[] scores = Arrays.stream(shape.values)
                .map(value ->
                        kept * value + (1 - kept) * Math.max(shape.lowLimit, Math.min(shape.highLimit, value)) / slope)
                .toArray();
        return of(scores, shape.shares);
    }

    public static NullTail of(double[] values, double[] shares) {
        double mean = Vectors.dot(values, shares);
        double spread = Math.sqrt(Vectors.dot(Vectors.of(values.length, at -> Math.pow(values[at] - mean, 2)), shares));
        double[][] rates = new double[2][STEPS];
        for (int side = 0; side < 2; side++) {
            for (int tilts = 0; tilts < TILTS; tilts++) {
                double tilt = 0.01 * Math.pow(1.1, tilts);
                double sum = 0;
                for (int at = 0; at < values.length; at++) {
                    sum += shares[at] * Math.exp((1 - 2 * side) * tilt * (values[at] - mean) / spread);
                }
                double cumulant = Math.log(sum);
                for (int step = 0; step < STEPS; step++) {
                    rates[side][step] = Math.max(rates[side][step], tilt * step * STEP - cumulant);
                }
            }
        }
        return new NullTail(rates, Double.POSITIVE_INFINITY);
    }

    /** The logarithm of how much likelier than under a Gaussian it is that noise gives {@code z}; at least 0. */
    public double logExcess(double z, double count) {
        if (this == GAUSSIAN || Math.abs(z) < LEAST_Z || !(count > 0 && count < mostCount)) {
            return 0;
        }
        if (!allowsForBursts()) {
            return Math.max(z * z - (freedom + 1) * Math.log1p(z * z / freedom), 0) / 2;
        }
        double[] side = rates[z > 0 ? 0 : 1];
        double position = Math.abs(z) / Math.sqrt(count) / STEP;
        int step = (int) Math.min(position, STEPS - 2);
        return Math.max(z * z / 2 - count * (side[step] + (position - step) * (side[step + 1] - side[step])), 0);
    }
}
