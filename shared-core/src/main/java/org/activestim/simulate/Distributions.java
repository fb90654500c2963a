package org.activestim.simulate;

import java.util.Random;

/** The distributions that {@link Random} lacks. */
final class Distributions {
    private Distributions() {}

    static double uniform(Random random, double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    static double logNormal(Random random, double median, double sdOfLog) {
        return median * Math.exp(sdOfLog * random.nextGaussian());
    }

    static double exponential(Random random, double mean) {
        return -mean * Math.log(1 - random.nextDouble());
    }

    /** The next value of an Ornstein-Uhlenbeck process of unit variance, after this many time constants. */
    static double wander(Random random, double value, double timeConstants) {
        double kept = Math.exp(-timeConstants);
        return kept * value + Math.sqrt(1 - kept * kept) * random.nextGaussian();
    }
}
