package org.activestim.holography;

/** From image pixels to phase ramps in cycles per panel pixel: fx = a x + b y + c, and fy = d x + e y + f. */
public final class AffineMap {
    private final double[] terms;
    private final double determinant;

    /** The six terms a to f. The map must be invertible. */
    public AffineMap(double... terms) {
        if (terms.length != 6) {
            throw new IllegalArgumentException("an affine map has 6 terms, not " + terms.length);
        }
        this.terms = terms.clone();
        determinant = terms[0] * terms[4] - terms[1] * terms[3];
        if (determinant == 0 || !Double.isFinite(determinant + terms[2] + terms[5])) {
            throw new IllegalArgumentException("the affine map cannot be inverted");
        }
    }

    public double fx(double xPixels, double yPixels) {
        return terms[0] * xPixels + terms[1] * yPixels + terms[2];
    }

    public double fy(double xPixels, double yPixels) {
        return terms[3] * xPixels + terms[4] * yPixels + terms[5];
    }

    public double xPixels(double fx, double fy) {
        return (terms[4] * (fx - terms[2]) - terms[1] * (fy - terms[5])) / determinant;
    }

    public double yPixels(double fx, double fy) {
        return (terms[0] * (fy - terms[5]) - terms[3] * (fx - terms[2])) / determinant;
    }

    /** The map whose terms undo this one's. */
    public AffineMap inverse() {
        return new AffineMap(
                terms[4] / determinant,
                -terms[1] / determinant,
                xPixels(0, 0),
                -terms[3] / determinant,
                terms[0] / determinant,
                yPixels(0, 0));
    }

    public double[] terms() {
        return terms.clone();
    }
}
