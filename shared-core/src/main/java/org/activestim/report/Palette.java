package org.activestim.report;

import java.util.Arrays;
import java.util.stream.Collectors;

/** The colours of signed effects: blue for suppression, white for none, red for excitation. Colour-blind-safe. */
public final class Palette {
    private static final int[] STOPS = {0x0b3d78, 0x2f7fbf, 0x9ccbe6, 0xffffff, 0xf7b48f, 0xd9552b, 0x7f1610};

    private Palette() {}

    /** The colour, as 0xRRGGBB, of a value between -1 and 1; values beyond take the ends' colours. */
    public static int diverging(double value) {
        double position = (Math.max(-1, Math.min(1, value)) + 1) / 2 * (STOPS.length - 1);
        int stop = Math.min((int) position, STOPS.length - 2);
        int colour = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = STOPS[stop] >> shift & 0xff;
            int to = STOPS[stop + 1] >> shift & 0xff;
            colour |= (int) Math.round(from + (position - stop) * (to - from)) << shift;
        }
        return colour;
    }

    /** The stops of a CSS gradient: the whole scale, or its upper half. */
    static String gradient(boolean signed) {
        return Arrays.stream(STOPS, signed ? 0 : STOPS.length / 2, STOPS.length)
                .mapToObj(Palette::css)
                .collect(Collectors.joining(","));
    }

    static String css(int colour) {
        return "#" + Integer.toHexString(0x1000000 | colour).substring(1);
    }
}
