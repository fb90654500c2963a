package org.activestim.response.pixels;

/** One channel of a motion-corrected recording. It is read an image at a time, so it may be larger than memory. */
public interface Movie {
    /** What the user calls it, for messages. */
    String name();

    int widthPixels();

    int heightPixels();

    int planeCount();

    /** Of each plane. */
    int frameCount();

    /** Fills {@code pixels}, row by row. Planes and frames count from 0. */
    void read(int plane, int frame, float[] pixels);
}
