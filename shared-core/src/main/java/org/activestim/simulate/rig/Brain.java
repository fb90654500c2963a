package org.activestim.simulate.rig;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.simulate.Calcium;
import org.activestim.simulate.Cortex;
import org.jspecify.annotations.Nullable;

/** The hidden {@link Cortex} behind its {@link Calcium}, in tissue that moves. The optics make its stray light. */
final class Brain implements Sample {
    /** Opsins saturate: more light than this many times full drive adds nothing. */
    private static final double MOST_DRIVE = 4;

    private static final double LEAST_DRIVE = 1e-4;
    private static final double DRIVE_SCATTER = 0.2;

    /** A flash with less than this drive in all startles no cell. */
    private static final double LEAST_STARTLING_DRIVE = 0.1;

    /** Flashes of one mask and power that are no further apart than this are a train. */
    private static final long LONGEST_GAP_NANOS = 500_000_000;

    private final Anatomy anatomy;
    private final Cortex cortex;
    private final Calcium calcium;
    private final Random random;
    private final double driftPixels;
    private final long originNanos;
    private @Nullable Flash known;
    private double[] responseToKnown = {};

    Brain(Anatomy anatomy, Cortex cortex, double driftPixels, long originNanos, Random random) {
        this.anatomy = anatomy;
        this.cortex = cortex;
        this.driftPixels = driftPixels;
        this.originNanos = originNanos;
        this.random = random;
        calcium = new Calcium(cortex.cellCount(), random);
    }

    /** The rise in dF/F of each cell when a rested one alone gets full drive. */
    Matrix truth() {
        return cortex.truth().scale(Calcium.risePerResponse(cortex));
    }

    /** Each cell's drive for a pulse of the standard length: the square of its power, relative to full drive. */
    double[] drives(FarField field, double milliwatts, long nanos) {
        double[] shares = anatomy.catchLight(field, driftXPixels(nanos), driftYPixels(nanos));
        return Vectors.of(
                shares.length,
                cell -> Math.min(MOST_DRIVE, Math.pow(shares[cell] * milliwatts / VirtualRig.CELL_MILLIWATTS, 2)));
    }

    @Override
    public float[] advance(long fromNanos, long toNanos, List<Flash> flashes) {
        calcium.advance((toNanos - fromNanos) / 1e9);
        double rise = Calcium.risePerResponse(cortex);
        for (Flash flash : flashes) {
            long litNanos = flash.overlapNanos(fromNanos, toNanos);
            double secondsSince = (toNanos - Math.max(fromNanos, flash.startNanos) - litNanos / 2.0) / 1e9;
            double shareOfPulse = litNanos / 1e6 / VirtualRig.PULSE_MILLIS;
            calcium.raise(rise * shareOfPulse * Math.exp(-secondsSince / Calcium.DECAY_SECONDS), responseTo(flash));
        }
        double[] change = calcium.relativeChange();
        Vectors.addScaled(change, rise, cortex.baseline((toNanos - originNanos) / 1e9));
        return anatomy.draw(change);
    }

    /** Who fires is settled once for each pulse or train, however many frames it spans. */
    private double[] responseTo(Flash flash) {
        Flash before = known;
        known = flash;
        if (before == null
                || before.field != flash.field
                || before.milliwatts != flash.milliwatts
                || flash.startNanos - Math.min(flash.startNanos, before.endNanos) > LONGEST_GAP_NANOS) {
            double[] drives = drives(flash.field, flash.milliwatts, flash.startNanos);
            Arrays.setAll(
                    drives,
                    cell -> drives[cell] < LEAST_DRIVE
                            ? 0
                            : drives[cell] * Math.max(0, 1 + DRIVE_SCATTER * random.nextGaussian()));
            double[] fired = cortex.fire(drives, (flash.startNanos - originNanos) / 1e9);
            responseToKnown = cortex.evoked(fired, Vectors.sum(drives) > LEAST_STARTLING_DRIVE);
        }
        return responseToKnown;
    }

    @Override
    public double driftXPixels(long nanos) {
        return driftPixels * (0.9 * wave(nanos, 310) + 0.1 * wave(nanos, 0.43));
    }

    @Override
    public double driftYPixels(long nanos) {
        return driftPixels * (0.85 * wave(nanos, -190) + 0.15 * wave(nanos, 0.37));
    }

    @Override
    public boolean floods() {
        return true;
    }

    private double wave(long nanos, double periodSeconds) {
        return Math.sin(2 * Math.PI * (nanos - originNanos) / 1e9 / periodSeconds);
    }
}
