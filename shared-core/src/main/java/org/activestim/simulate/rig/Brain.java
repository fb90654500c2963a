package org.activestim.simulate.rig;

import java.util.List;
import java.util.Random;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The hidden circuit behind a slow calcium indicator, with spontaneous activity, in tissue that drifts. */
final class Brain implements Sample {
    /** The rise in dF/F for a response of 1 in the circuit's own units, about a directly lit cell's. */
    static final double RISE_PER_RESPONSE = 0.3;

    static final double DECAY_SECONDS = 0.6;

    /** Opsins saturate: more light than this many times full drive adds nothing. */
    private static final double MOST_DRIVE = 4;

    private static final double LEAST_DRIVE = 1e-4;
    private static final double DRIVE_SCATTER = 0.2;
    private static final double EVENTS_PER_SECOND = 1.5;
    private static final double MEAN_EVENT_RISE = 0.12;
    private static final int SHARED_FACTORS = 6;
    private static final double SHARED_SECONDS = 0.5;
    private static final double SHARED_RISE_PER_SECOND = 0.04;

    private final Anatomy anatomy;
    private final Matrix risesOfEachTarget;
    private final Matrix sharedLoadings;
    private final Random random;
    private final double driftPixels;
    private final long originNanos;
    private final double[] change;
    private final double[] sharedState = new double[SHARED_FACTORS];
    private @Nullable Flash known;
    private double[] drivesOfKnown = {};

    Brain(Anatomy anatomy, Matrix effects, double driftPixels, long originNanos, Random random) {
        this.anatomy = anatomy;
        this.driftPixels = driftPixels;
        this.originNanos = originNanos;
        this.random = random;
        risesOfEachTarget = effects.transposed().scale(RISE_PER_RESPONSE);
        sharedLoadings = Matrix.of(SHARED_FACTORS, effects.rows(), (factor, cell) -> random.nextGaussian());
        change = new double[effects.rows()];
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
        double seconds = (toNanos - fromNanos) / 1e9;
        Vectors.scale(change, Math.exp(-seconds / DECAY_SECONDS));
        addSpontaneous(Math.min(seconds, DECAY_SECONDS));
        for (Flash flash : flashes) {
            long litNanos = flash.overlapNanos(fromNanos, toNanos);
            double secondsSince = (toNanos - Math.max(fromNanos, flash.startNanos) - litNanos / 2.0) / 1e9;
            excite(flash, litNanos / 1e6 / VirtualRig.PULSE_MILLIS * Math.exp(-secondsSince / DECAY_SECONDS));
        }
        return anatomy.draw(change);
    }

    /** Events have their mean taken off, so that the resting image is the mean image and dF/F has a known unit. */
    private void addSpontaneous(double seconds) {
        double chance = EVENTS_PER_SECOND * seconds;
        for (int cell = 0; cell < change.length; cell++) {
            double size = random.nextDouble() < chance ? -Math.log(1 - random.nextDouble()) : 0;
            change[cell] += MEAN_EVENT_RISE * (size - chance);
        }
        double kept = Math.exp(-seconds / SHARED_SECONDS);
        for (int factor = 0; factor < SHARED_FACTORS; factor++) {
            sharedState[factor] = kept * sharedState[factor] + Math.sqrt(1 - kept * kept) * random.nextGaussian();
            sharedLoadings.addRowTo(change, factor, SHARED_RISE_PER_SECOND * seconds * sharedState[factor]);
        }
    }

    private void excite(Flash flash, double shareOfPulse) {
        if (flash != known) {
            known = flash;
            drivesOfKnown = drives(flash.field, flash.milliwatts, flash.startNanos);
            for (int cell = 0; cell < change.length; cell++) {
                drivesOfKnown[cell] *= Math.max(0, 1 + DRIVE_SCATTER * random.nextGaussian());
            }
        }
        for (int cell = 0; cell < change.length; cell++) {
            if (drivesOfKnown[cell] > LEAST_DRIVE) {
                risesOfEachTarget.addRowTo(change, cell, shareOfPulse * drivesOfKnown[cell]);
            }
        }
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
