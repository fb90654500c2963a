package org.activestim.holography;

import org.activestim.recording.CameraGeometry;

/** Calibrations for tests. */
public final class Rigs {
    /** Turned a quarter and mirrored, with the zero order at (100, 110). */
    public static final AffineMap MAP = new AffineMap(0, 0.003, -0.33, 0.0035, 0, -0.35);

    private Rigs() {}

    public static Calibration.Builder with(Panel panel) {
        PowerCurve power = new PowerCurve(new double[] {0, 1, 2}, new double[] {0, 50, 250});
        return Calibration.builder(CameraGeometry.of(256, 240), panel, MAP, power);
    }
}
