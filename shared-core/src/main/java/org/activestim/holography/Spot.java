package org.activestim.holography;

/**
 * One focus, as the phase that makes it: 2 pi (fx column + fy row + defocus r^2), where r is the distance from the
 * panel's centre in halves of its longer side.
 */
public final class Spot {
    /** Steeper ramps alias: the light goes to the opposite side. */
    static final double MAX_CYCLES_PER_PIXEL = 0.5;

    private final double fx;
    private final double fy;
    private final double defocusWaves;
    private final double power;

    /** The ramps are in cycles per panel pixel; {@code power} is relative to the other spots of the mask. */
    public Spot(double fx, double fy, double defocusWaves, double power) {
        if (!Double.isFinite(fx + fy + defocusWaves + power) || power <= 0) {
            throw new IllegalArgumentException("A spot needs a finite position and a power above zero");
        }
        this.fx = fx;
        this.fy = fy;
        this.defocusWaves = defocusWaves;
        this.power = power;
    }

    /** In the focal plane, at unit power. */
    public static Spot at(double fx, double fy) {
        return new Spot(fx, fy, 0, 1);
    }

    public double fx() {
        return fx;
    }

    public double fy() {
        return fy;
    }

    public double defocusWaves() {
        return defocusWaves;
    }

    public double power() {
        return power;
    }

    public Spot withPower(double relativePower) {
        return new Spot(fx, fy, defocusWaves, relativePower);
    }

    /** Whether the phase changes by less than half a cycle between neighbouring pixels all over such a panel. */
    boolean fitsPanel(int width, int height) {
        double lensSlopePerPixel = Math.abs(curvature(width, height));
        return Math.abs(fx) + lensSlopePerPixel * width <= MAX_CYCLES_PER_PIXEL
                && Math.abs(fy) + lensSlopePerPixel * height <= MAX_CYCLES_PER_PIXEL;
    }

    /** Cycles per squared pixel. */
    double curvature(int width, int height) {
        double radius = Math.max(width, height) / 2.0;
        return defocusWaves / (radius * radius);
    }
}
