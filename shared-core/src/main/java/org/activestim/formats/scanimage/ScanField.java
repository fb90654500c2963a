package org.activestim.formats.scanimage;

import org.activestim.formats.LitGroup.Spot;

/** The imaged rectangle in scan degrees, which may be shifted and turned. */
final class ScanField {
    private final double[] origin;
    private final double[] across;
    private final double[] down;

    /** The x and y of the top left, top right, bottom right and bottom left corners. */
    ScanField(double[] corners) {
        origin = new double[] {corners[0], corners[1]};
        across = new double[] {corners[2] - corners[0], corners[3] - corners[1]};
        down = new double[] {corners[6] - corners[0], corners[7] - corners[1]};
    }

    double signedArea() {
        return across[0] * down[1] - across[1] * down[0];
    }

    Spot spotAt(double xDegrees, double yDegrees, double power) {
        double x = xDegrees - origin[0];
        double y = yDegrees - origin[1];
        return new Spot(
                (x * down[1] - y * down[0]) / signedArea(), (y * across[0] - x * across[1]) / signedArea(), power);
    }

    /** The x and y in degrees of a place given as fractions of the image. */
    double[] degreesAt(double acrossFraction, double downFraction) {
        return new double[] {
            origin[0] + acrossFraction * across[0] + downFraction * down[0],
            origin[1] + acrossFraction * across[1] + downFraction * down[1]
        };
    }
}
