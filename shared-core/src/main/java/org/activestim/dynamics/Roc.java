package org.activestim.dynamics;

import org.activestim.linalg.Vectors;

/** A receiver operating characteristic, from the strictest threshold at (0, 0) to the loosest at (1, 1). */
public final class Roc {
    private final double[] falsePositiveRates;
    private final double[] truePositiveRates;

    Roc(double[] falsePositiveRates, double[] truePositiveRates) {
        this.falsePositiveRates = falsePositiveRates;
        this.truePositiveRates = truePositiveRates;
    }

    public double[] falsePositiveRates() {
        return falsePositiveRates.clone();
    }

    public double[] truePositiveRates() {
        return truePositiveRates.clone();
    }

    /** The AUROC: 0.5 by chance, 1 at best, and NaN when there was nothing to detect. */
    public double area() {
        if (truePositiveRates.length == 0) {
            return Double.NaN;
        }
        return Vectors.sum(Vectors.of(
                truePositiveRates.length - 1,
                point -> (falsePositiveRates[point + 1] - falsePositiveRates[point])
                        * (truePositiveRates[point + 1] + truePositiveRates[point])
                        / 2));
    }
}
