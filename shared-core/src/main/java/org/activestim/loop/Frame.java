package org.activestim.loop;

import org.jspecify.annotations.Nullable;

/** One image of the activity channel. Its pixels are shared for speed: nobody changes them once it is made. */
public final class Frame {
    private final long number;
    private final long endNanos;
    private final short[] pixels;
    private final @Nullable Object source;

    /**
     * @param number the camera's own count, from 0 at {@link Rig#startFrames}, so that a lost frame leaves a gap
     * @param endNanos on the run's clock, when the exposure ended or, failing that, when the frame reached the
     *     computer; never when it was taken from the buffer
     * @param pixels unsigned, row by row
     * @param source whatever the rig's own {@link FrameSink} needs to save the frame
     */
    public Frame(long number, long endNanos, short[] pixels, @Nullable Object source) {
        this.number = number;
        this.endNanos = endNanos;
        this.pixels = pixels;
        this.source = source;
    }

    public Frame(long number, long endNanos, short[] pixels) {
        this(number, endNanos, pixels, null);
    }

    public long number() {
        return number;
    }

    public long endNanos() {
        return endNanos;
    }

    public short[] pixels() {
        return pixels;
    }

    public @Nullable Object source() {
        return source;
    }
}
