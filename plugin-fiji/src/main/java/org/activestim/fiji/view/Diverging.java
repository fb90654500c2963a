package org.activestim.fiji.view;

import ij.ImagePlus;
import ij.process.LUT;
import org.activestim.report.Palette;

/** The report's colours for signed values, as an ImageJ look-up table. */
public final class Diverging {
    private static final int LEVELS = 256;

    private Diverging() {}

    /** Blue at {@code -limit}, white at zero and red at {@code limit}. */
    public static void apply(ImagePlus image, double limit) {
        byte[][] channels = new byte[3][LEVELS];
        for (int level = 0; level < LEVELS; level++) {
            int colour = Palette.diverging(2.0 * level / (LEVELS - 1) - 1);
            for (int channel = 0; channel < 3; channel++) {
                channels[channel][level] = (byte) (colour >> 8 * (2 - channel));
            }
        }
        image.setLut(new LUT(channels[0], channels[1], channels[2]));
        image.setDisplayRange(-limit, limit);
    }
}
