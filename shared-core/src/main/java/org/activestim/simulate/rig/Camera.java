package org.activestim.simulate.rig;

import java.util.List;
import java.util.Random;
import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.jspecify.annotations.Nullable;

/** Frames at a steady rate. Each is drawn when it is asked for, as it would have looked when it was due. */
final class Camera {
    /** A reader further behind than this loses the oldest frames, as it would with a real buffer. */
    private static final int BUFFER_FRAMES = 600;

    private static final double FLOOD_COUNTS_PER_MILLIWATT = 20;

    private final Clock clock;
    private final Laser laser;
    private final Detector detector;
    private final int sidePixels;
    private final double periodNanos;
    private volatile boolean running;
    private long startNanos;
    private long nextNumber;
    private long drawnUntilNanos;
    private double pulseMiddleFramesSum;
    private int pulseCount;

    Camera(Clock clock, Laser laser, int sidePixels, double frameRateHertz, Random random) {
        this.clock = clock;
        this.laser = laser;
        this.sidePixels = sidePixels;
        detector = new Detector(sidePixels, random);
        periodNanos = 1e9 / frameRateHertz;
        drawnUntilNanos = clock.nanos();
    }

    void start() {
        startNanos = clock.nanos();
        nextNumber = 0;
        pulseMiddleFramesSum = 0;
        pulseCount = 0;
        running = true;
    }

    void stop() {
        running = false;
    }

    @Nullable
    Frame next(Sample sample, long deadlineNanos) throws InterruptedException {
        long number = Math.max(nextNumber, (long) ((clock.nanos() - startNanos) / periodNanos) - BUFFER_FRAMES);
        long endNanos = nanosAt(number + 1);
        if (!running || endNanos > Math.max(deadlineNanos, clock.nanos())) {
            clock.sleepUntil(deadlineNanos);
            return null;
        }
        clock.sleepUntil(endNanos);
        nextNumber = number + 1;
        long beginNanos = nanosAt(number);
        if (drawnUntilNanos < beginNanos) {
            sample.advance(drawnUntilNanos, beginNanos, laser.takeUpTo(beginNanos));
        }
        drawnUntilNanos = endNanos;
        List<Flash> flashes = laser.takeUpTo(endNanos);
        flashes.stream().filter(flash -> flash.endNanos <= endNanos).forEach(this::countPulse);
        short[] pixels = detector.scan(
                sample.advance(beginNanos, endNanos, flashes),
                sample.driftXPixels(endNanos),
                sample.driftYPixels(endNanos),
                sample.floods() ? flood(flashes, beginNanos) : new float[sidePixels]);
        return new Frame(number, endNanos, pixels);
    }

    /** The mean time from the start of a pulse's first frame to the pulse's middle, in frames; NaN before any. */
    double pulseMiddleFrames() {
        return pulseMiddleFramesSum / pulseCount;
    }

    private void countPulse(Flash flash) {
        double firstFrame = Math.floor((flash.startNanos - startNanos + 1) / periodNanos);
        pulseMiddleFramesSum += ((flash.startNanos + flash.endNanos) / 2.0 - startNanos) / periodNanos - firstFrame;
        pulseCount++;
    }

    /** Only the rows that are scanned while the light is on show it. */
    private float[] flood(List<Flash> flashes, long beginNanos) {
        float[] counts = new float[sidePixels];
        for (Flash flash : flashes) {
            for (int row = 0; row < sidePixels; row++) {
                long scannedNanos = beginNanos + (long) (periodNanos * (row + 0.5) / sidePixels);
                if (scannedNanos >= flash.startNanos && scannedNanos < flash.endNanos) {
                    counts[row] = (float) (FLOOD_COUNTS_PER_MILLIWATT * flash.milliwatts * flash.field.totalShare());
                }
            }
        }
        return counts;
    }

    private long nanosAt(long frames) {
        return startNanos + Math.round(frames * periodNanos);
    }
}
