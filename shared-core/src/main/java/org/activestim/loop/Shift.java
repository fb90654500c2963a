package org.activestim.loop;

/** What lies at (x, y) in a reference lies at (x + xPixels, y + yPixels) in a frame. */
final class Shift {
    static final Shift NONE = new Shift(0, 0);

    final double xPixels;
    final double yPixels;

    Shift(double xPixels, double yPixels) {
        this.xPixels = xPixels;
        this.yPixels = yPixels;
    }

    Shift plus(Shift other) {
        return new Shift(xPixels + other.xPixels, yPixels + other.yPixels);
    }

    Shift minus(Shift other) {
        return new Shift(xPixels - other.xPixels, yPixels - other.yPixels);
    }

    Shift towards(Shift other, double share) {
        return new Shift(xPixels + share * (other.xPixels - xPixels), yPixels + share * (other.yPixels - yPixels));
    }

    double lengthPixels() {
        return Math.hypot(xPixels, yPixels);
    }
}
