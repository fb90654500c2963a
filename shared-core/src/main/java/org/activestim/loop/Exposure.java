package org.activestim.loop;

import java.util.Arrays;
import org.activestim.loop.safety.Dose;
import org.activestim.task.Internal;

/** A request for one pulse of light: a mask, and what it will deliver. */
public final class Exposure {
    private final byte[] mask;
    private final Dose dose;
    private final boolean opensGate;

    /**
     * @param mask shared, not copied: the caller leaves it unchanged
     * @param cells for each spot, the number under which its rest is counted: its cell, or any number for a spot of a
     *     calibration pattern
     * @param cellMilliwatts the power in each spot
     * @param totalMilliwatts the power of the whole beam, which also covers what the panel loses
     */
    public Exposure(byte[] mask, int[] cells, double[] cellMilliwatts, double totalMilliwatts, double pulseMillis) {
        this(mask, cells, cellMilliwatts, totalMilliwatts, Train.single(pulseMillis));
    }

    /** The same for a train of pulses. */
    @Internal
    public Exposure(byte[] mask, int[] cells, double[] cellMilliwatts, double totalMilliwatts, Train train) {
        this(mask, new Dose(cells.clone(), cellMilliwatts.clone(), totalMilliwatts, train), true);
        if (cells.length == 0 || cells.length != cellMilliwatts.length) {
            throw new IllegalArgumentException("An exposure needs at least one spot, and a power for each");
        }
        if (Arrays.stream(cells).distinct().count() != cells.length) {
            throw new IllegalArgumentException("An exposure lights each cell once");
        }
    }

    private Exposure(byte[] mask, Dose dose, boolean opensGate) {
        this.mask = mask;
        this.dose = dose;
        this.opensGate = opensGate;
    }

    /** A trial's sounds without its light: the gate, the galvo and the trigger, with the power down. */
    @Internal
    public static Exposure sham(byte[] mask, double leakMilliwatts, Train train) {
        return new Exposure(mask, new Dose(new int[0], new double[0], leakMilliwatts, train), true);
    }

    /** The same power for the same time, with the gate left closed. */
    Exposure behindGate() {
        return new Exposure(mask, dose, false);
    }

    @Internal
    public byte[] mask() {
        return mask;
    }

    @Internal
    public Dose dose() {
        return dose;
    }

    @Internal
    public boolean opensGate() {
        return opensGate;
    }
}
