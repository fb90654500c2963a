package org.activestim.simulate.rig;

import java.util.List;
import org.activestim.loop.Clock;

/** An even fluorescent slide, which either glows or bleaches by the square of the light. */
final class Slide implements Sample {
    private static final double SPOT_SIGMA_PIXELS = 2.5;
    private static final float RESTING_COUNTS = 400;
    private static final double GLOW_COUNTS = 3000;
    private static final double BLEACHING_MILLIS = 100;

    private final int sidePixels;
    private final boolean bleaches;
    private final float[] resting;

    Slide(int sidePixels, boolean bleaches) {
        this.sidePixels = sidePixels;
        this.bleaches = bleaches;
        resting = new float[sidePixels * sidePixels];
        for (int y = 0; y < sidePixels; y++) {
            for (int x = 0; x < sidePixels; x++) {
                double offCentre = Math.hypot(x - sidePixels / 2.0, y - sidePixels / 2.0) / sidePixels;
                resting[y * sidePixels + x] = (float) (RESTING_COUNTS * (1 - offCentre * offCentre));
            }
        }
    }

    @Override
    public float[] advance(long fromNanos, long toNanos, List<Flash> flashes) {
        float[] image = bleaches || flashes.isEmpty() ? resting : resting.clone();
        for (Flash flash : flashes) {
            double litMillis = Clock.millisOf(flash.overlapNanos(fromNanos, toNanos));
            if (litMillis == 0) {
                continue;
            }
            float[] shares = flash.field.gathered(sidePixels, SPOT_SIGMA_PIXELS);
            for (int at = 0; at < image.length; at++) {
                double relative = shares[at] * flash.milliwatts / VirtualRig.CELL_MILLIWATTS;
                double excitation = relative * relative * litMillis;
                image[at] = (float)
                        (bleaches
                                ? image[at] * Math.exp(-excitation / BLEACHING_MILLIS)
                                : image[at] + GLOW_COUNTS * excitation / Clock.millisOf(toNanos - fromNanos));
            }
        }
        return image;
    }

    @Override
    public boolean floods() {
        return bleaches;
    }
}
