package org.activestim.results;

import org.activestim.task.Internal;

/** One pair in a list of {@link Connections}. Cells are indices into the fit's ROIs. */
public final class Connection {
    /** Of a Gaussian, in standard deviations. */
    @Internal
    public static final double HALF_WIDTH_95 = 1.959964;

    private final int stimulated;
    private final int responder;
    private final double effect;
    private final double standardDeviation;
    private final double qValue;
    private final double distancePixels;
    private final boolean strayLight;

    Connection(
            int stimulated,
            int responder,
            double effect,
            double standardDeviation,
            double qValue,
            double distancePixels,
            boolean strayLight) {
        this.stimulated = stimulated;
        this.responder = responder;
        this.effect = effect;
        this.standardDeviation = standardDeviation;
        this.qValue = qValue;
        this.distancePixels = distancePixels;
        this.strayLight = strayLight;
    }

    public int stimulated() {
        return stimulated;
    }

    public int responder() {
        return responder;
    }

    public double effect() {
        return effect;
    }

    public double standardDeviation() {
        return standardDeviation;
    }

    /** The lower end of the 95% interval. */
    public double low() {
        return effect - HALF_WIDTH_95 * standardDeviation;
    }

    /** The upper end of the 95% interval. */
    public double high() {
        return effect + HALF_WIDTH_95 * standardDeviation;
    }

    /** The lowest false-discovery rate at which this pair is listed. */
    public double qValue() {
        return qValue;
    }

    /** Sideways, between centres; NaN when a position is unknown. */
    public double distancePixels() {
        return distancePixels;
    }

    /** Whether the responder lies so near that the light itself may have reached it. */
    public boolean mayBeStrayLight() {
        return strayLight;
    }
}
