package org.activestim.figure;

import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.results.Connection;
import org.activestim.results.FitResult;
import org.activestim.task.Internal;

/** Values as colours, with the bar that explains them. What is uncertain keeps a quarter of its strength. */
@Internal
public final class ColourBar {
    static final int LEVELS = 63;

    private static final double ROOM_POINTS = 66;
    private static final double FADED_STRENGTH = 0.25;
    private static final double LEAST_DEVIATIONS = 6;
    private static final int MOST_SAMPLES = 20_000;

    private final double limit;
    private final boolean signed;
    private final String label;

    private ColourBar(double limit, boolean signed, String label) {
        this.limit = limit > 0 ? limit : 1;
        this.signed = signed;
        this.label = label;
    }

    public static ColourBar signed(double limit, String label) {
        return new ColourBar(limit, true, label);
    }

    public static ColourBar fromZero(double limit, String label) {
        return new ColourBar(limit, false, label);
    }

    /**
     * The same in every figure of one fit. Scaled to itself, a fit that found only noise would look the most connected of
     * all. So the full colour is at least {@link #LEAST_DEVIATIONS} typical standard deviations, and in a rejected fit
     * even the largest effect is as pale as an uncertain one.
     */
    public static double limitFor(FitResult fit) {
        Matrix effects = fit.connectivity().effects();
        double noise = fit.connectivity()
                .uncertainty()
                .map(deviations -> quantileOfPairs(0.5, deviations))
                .orElse(0.0);
        double least =
                Math.max(LEAST_DEVIATIONS * noise, fit.isRejected() ? largestOfPairs(effects) / FADED_STRENGTH : 0);
        double usual = limitFor(effects, fit.connections());
        return least > usual ? toTwoDigits(least) : usual;
    }

    /**
     * The one rule for the effect that gets the full colour: the size that 1 pair in 200 exceeds, or 1 listed pair in
     * 10 if that is larger, to two digits. In a sparse circuit nearly every pair is noise, so the listed ones set the
     * scale. The diagonal would wash out every connection and is left out, as are zeros and gaps.
     */
    public static double limitFor(Matrix effects, List<Connection> listed) {
        double limit = Math.max(
                quantileOfPairs(0.995, effects),
                quantile(0.9, listed.size(), pair -> listed.get(pair).effect()));
        return limit == 0 ? 1 : toTwoDigits(limit);
    }

    private static double toTwoDigits(double size) {
        double digit = Math.pow(10, Math.floor(Math.log10(size)) - 1);
        return Math.round(size / digit) * digit;
    }

    private static double quantileOfPairs(double share, Matrix values) {
        return quantile(share, values.rows() * values.columns(), pair -> offDiagonal(values, pair));
    }

    private static double largestOfPairs(Matrix values) {
        return IntStream.range(0, values.rows() * values.columns())
                .mapToDouble(pair -> Math.abs(offDiagonal(values, pair)))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    private static double offDiagonal(Matrix values, int pair) {
        int columns = values.columns();
        return pair / columns == pair % columns ? 0 : values.get(pair / columns, pair % columns);
    }

    private static double quantile(double share, int count, IntToDoubleFunction value) {
        // A large prime stride visits every row and column alike.
        double[] sizes = IntStream.range(0, Math.min(count, MOST_SAMPLES))
                .mapToDouble(index -> Math.abs(value.applyAsDouble((int) (index * 2_147_483_647L % count))))
                .filter(size -> size > 0 && Double.isFinite(size))
                .toArray();
        Arrays.sort(sizes);
        return sizes.length == 0 ? 0 : sizes[(int) (share * sizes.length)];
    }

    /** The largest frame of these proportions that leaves these margins, and room for a bar on its right. */
    static Rectangle2D frameIn(Rectangle2D room, double aspect, double leftPoints, double belowPoints) {
        double across = Math.max(20, room.getWidth() - leftPoints - ROOM_POINTS);
        double tall = Math.ceil(Math.min(across / aspect, Math.max(20, room.getHeight() - belowPoints)));
        double wide = Math.ceil(tall * aspect);
        return new Rectangle2D.Double(
                Math.floor(room.getX() + leftPoints + (across - wide) / 2), room.getY(), wide, tall);
    }

    /** From -{@link #LEVELS} to {@link #LEVELS}. */
    int levelOf(double value, boolean sure) {
        return (int) Math.round(LEVELS * Math.max(-1, Math.min(1, value / limit)) * (sure ? 1 : FADED_STRENGTH));
    }

    int colourAt(int level) {
        return signed ? Colours.diverging(level / (double) LEVELS) : Colours.sequential(level / (double) LEVELS);
    }

    void paintBeside(Canvas canvas, Rectangle2D frame, Rectangle2D room) {
        double tall = Math.min(room.getHeight(), Math.max(100, 0.8 * frame.getHeight()));
        double top = Math.max(frame.getY(), frame.getCenterY() - tall / 2);
        Rectangle2D bar = new Rectangle2D.Double(frame.getMaxX() + 8, top, 10, tall);
        byte[] indices = new byte[signed ? 2 * LEVELS + 1 : LEVELS + 1];
        int[] colours = new int[indices.length];
        for (int down = 0; down < indices.length; down++) {
            indices[down] = (byte) down;
            colours[down] = colourAt(LEVELS - down);
        }
        canvas.image(new IndexedImage(1, indices, colours), bar, false);
        canvas.stroke(bar, Colours.RULE, 1);
        canvas.text(Ticks.brief(limit), bar.getMaxX() + 3, bar.getY(), Canvas.LEFT);
        canvas.text("0", bar.getMaxX() + 3, signed ? bar.getCenterY() : bar.getMaxY(), Canvas.LEFT);
        if (signed) {
            canvas.text(Ticks.brief(-limit), bar.getMaxX() + 3, bar.getMaxY(), Canvas.LEFT);
        }
        boolean fitsBetweenNumbers = canvas.widthOf(label) < tall - 20;
        canvas.upright(label, bar.getMaxX() + (fitsBetweenNumbers ? 22 : 41), bar.getCenterY());
    }
}
