package org.activestim.estimate.bayes;

import org.activestim.linalg.Vectors;

/** The priors of all rings of distance, averaged over pairs. Variances are for a responder of unit scale. */
final class LonePrior {
    private final PairPrior[] rings;
    private final double[] shares;

    LonePrior(PairPrior[] rings, double[] shares) {
        this.rings = rings;
        this.shares = shares;
    }

    double variance() {
        return Vectors.dot(shares, Vectors.of(rings.length, ring -> rings[ring].variance()));
    }

    /** See {@link PairPrior#varianceLeft}. */
    double varianceLeft(double noise, double factor) {
        return Vectors.dot(shares, Vectors.of(rings.length, ring -> rings[ring].varianceLeft(noise, factor)));
    }
}
