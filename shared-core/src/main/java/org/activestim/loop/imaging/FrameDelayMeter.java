package org.activestim.loop.imaging;

import org.activestim.loop.Pulse;
import org.activestim.loop.support.RunningMedian;
import org.jspecify.annotations.Nullable;

/**
 * Finds a pulse's artefact in the frames' mean brightness, and so measures how late frames come. The artefact is a
 * step, up or (with a blanked detector) down, that stands far out of the noise and ends as abruptly as the pulse, which
 * a calcium signal does not. The delay is the time from the pulse's middle to the artefact's centre of mass.
 */
final class FrameDelayMeter {
    /** In median steps from one dark frame to the next, which are about a standard deviation of one frame. */
    private static final double LEAST_HEIGHT = 10;
    /** Frames with this share of the peak belong to the artefact. */
    private static final double BODY_SHARE = 0.25;
    /** The frame after those belongs to it too if this many times the next is less than it. */
    private static final double TAIL_DROP = 3;

    private static final int MOST_FRAMES = 1000;

    private final long framePeriodNanos;
    private final RunningMedian step = new RunningMedian(101);
    private final RunningMedian resting = new RunningMedian(3);
    private final double[] excess = new double[MOST_FRAMES];
    private final long[] endNanos = new long[MOST_FRAMES];
    private double previous = Double.NaN;
    private double restingLevel;
    private int frameCount;
    private @Nullable Pulse pulse;

    FrameDelayMeter(long framePeriodNanos) {
        this.framePeriodNanos = framePeriodNanos;
    }

    /** Looks for this pulse in the frames that follow; null for a trial without light. */
    void lookFor(@Nullable Pulse given) {
        pulse = given;
        frameCount = 0;
        restingLevel = resting.value();
    }

    void add(short[] pixels, long frameEndNanos) {
        long sum = 0;
        for (short pixel : pixels) {
            sum += pixel & 0xFFFF;
        }
        double level = sum / (double) pixels.length;
        if (!Double.isNaN(previous)) {
            step.add(Math.abs(level - previous));
        }
        previous = level;
        resting.add(level);
        if (frameCount < MOST_FRAMES) {
            excess[frameCount] = Math.abs(level - restingLevel);
            endNanos[frameCount] = frameEndNanos;
        }
        frameCount++;
    }

    /** The artefact in the frames since the pulse; null if they show none. */
    @Nullable
    Sighting find() {
        Pulse given = pulse;
        int count = Math.min(frameCount, MOST_FRAMES);
        int peak = 0;
        for (int frame = 0; frame < count; frame++) {
            peak = excess[frame] > excess[peak] ? frame : peak;
        }
        double noise = step.value();
        if (given == null || count == 0 || !(excess[peak] > LEAST_HEIGHT * noise)) {
            return null;
        }
        int first = peak;
        int last = peak;
        // A slow train leaves dark frames between its pulses.
        boolean hasGaps = given.litMillis() < given.millis();
        for (int frame = peak - 1; frame >= 0 && (hasGaps || frame == first - 1); frame--) {
            first = excess[frame] > BODY_SHARE * excess[peak] ? frame : first;
        }
        for (int frame = peak + 1; frame < count && (hasGaps || frame == last + 1); frame++) {
            last = excess[frame] > BODY_SHARE * excess[peak] ? frame : last;
        }
        long pulseFrames = (given.endNanos() - given.startNanos()) / framePeriodNanos;
        if (last - first + 1 > 2 + pulseFrames || (hasGaps && last - first + 1 < pulseFrames)) {
            return null;
        }
        if (last + 2 < count && excess[last + 1] > Math.max(LEAST_HEIGHT / 2 * noise, TAIL_DROP * excess[last + 2])) {
            last++;
        }
        double mass = 0;
        double moment = 0;
        for (int frame = Math.max(0, first - 1); frame <= last; frame++) {
            mass += excess[frame];
            moment += excess[frame] * (endNanos[frame] - framePeriodNanos / 2.0 - given.startNanos());
        }
        return new Sighting(frameCount - 1 - last, Math.round(moment / mass - given.millis() * 1e6 / 2));
    }

    /** Where the frames showed a pulse. */
    static final class Sighting {
        /** How many frames have come since its last. */
        final int framesSince;

        final long delayNanos;

        Sighting(int framesSince, long delayNanos) {
            this.framesSince = framesSince;
            this.delayNanos = delayNanos;
        }
    }
}
