package org.activestim.report;

import java.util.Arrays;
import org.activestim.linalg.Matrix;

/** A matrix in diverging colours around zero, with a colour bar. Missing entries are grey. */
public final class HeatMap extends Figure {
    private static final int MOST_PIXELS = 1000;
    private static final int MOST_SAMPLES = 20_000;
    private static final int LEVELS = 63;
    private static final int MISSING = 255;
    private static final int MISSING_COLOUR = 0xc8c8c8;

    private final String title;
    private final Matrix values;
    private final String xLabel;
    private final String yLabel;
    private String caption = "";
    private String unit = "";
    private double limit = Double.NaN;

    /** Columns run along x and rows down y. */
    public HeatMap(String title, Matrix values, String xLabel, String yLabel) {
        this.title = title;
        this.values = values;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    /** A magnitude that about one entry in a hundred exceeds, off the diagonal: a good end for a colour scale. */
    public static double colourLimit(Matrix values) {
        long entries = (long) values.rows() * values.columns();
        int samples = (int) Math.min(entries, MOST_SAMPLES);
        double[] sizes = new double[samples];
        int kept = 0;
        for (int sample = 0; sample < samples; sample++) {
            // A large prime stride visits rows and columns evenly.
            long entry = samples == entries ? sample : sample * 2_147_483_647L % entries;
            int row = (int) (entry / values.columns());
            int column = (int) (entry % values.columns());
            double size = Math.abs(values.get(row, column));
            if (row != column && size > 0 && Double.isFinite(size)) {
                sizes[kept++] = size;
            }
        }
        Arrays.sort(sizes, 0, kept);
        return kept == 0 ? 1 : sizes[(int) (0.99 * kept)];
    }

    public HeatMap caption(String text) {
        caption = text;
        return this;
    }

    /** The colour bar's label. */
    public HeatMap unit(String text) {
        unit = text;
        return this;
    }

    /** The magnitude at the ends of the colour bar; by default {@link #colourLimit}. */
    public HeatMap limit(double magnitude) {
        limit = magnitude;
        return this;
    }

    @Override
    String html() {
        double end = limit > 0 ? limit : colourLimit(values);
        return Templates.fill(
                "heatmap",
                Templates.values(
                        "title", title,
                        "caption", caption,
                        "xLabel", xLabel,
                        "yLabel", yLabel,
                        "unit", unit,
                        "limit", Numbers.brief(end),
                        "gradient", Palette.gradient(true),
                        "png", picture(end)));
    }

    /** Large matrices are shrunk by keeping each block's strongest entry, so that no connection vanishes. */
    private String picture(double end) {
        int down = Math.max(1, (values.rows() + MOST_PIXELS - 1) / MOST_PIXELS);
        int across = Math.max(1, (values.columns() + MOST_PIXELS - 1) / MOST_PIXELS);
        int height = Math.max(1, (values.rows() + down - 1) / down);
        int width = Math.max(1, (values.columns() + across - 1) / across);
        byte[] pixels = new byte[width * height];
        Arrays.fill(pixels, (byte) MISSING);
        for (int row = 0; row < values.rows(); row++) {
            for (int column = 0; column < values.columns(); column++) {
                double value = values.get(row, column);
                int pixel = row / down * width + column / across;
                int shown = pixels[pixel] & 0xff;
                int level = (int) Math.round(LEVELS * Math.max(-1, Math.min(1, value / end)));
                if (!Double.isNaN(value) && (shown == MISSING || Math.abs(level) > Math.abs(shown - LEVELS))) {
                    pixels[pixel] = (byte) (level + LEVELS);
                }
            }
        }
        int[] colours = new int[256];
        Arrays.setAll(colours, index -> Palette.diverging((index - LEVELS) / (double) LEVELS));
        colours[MISSING] = MISSING_COLOUR;
        return Png.base64(width, height, pixels, colours);
    }
}
