package org.activestim.figure;

import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.activestim.task.Internal;

/** Single trials as rows of colour, the earliest at the top, with time running across. */
@Internal
public final class TrialRaster {
    private static final int ABSENT = 2 * ColourBar.LEVELS + 1;
    private static final double LABEL_POINTS = 18;
    /** Of the values, this share stays below the full colour. */
    private static final double UNSATURATED_SHARE = 0.99;

    private final int[] trials;
    private final double[] times;
    private final String timeLabel;
    private final ColourBar colours;
    private final IndexedImage image;

    /** Each trial has one value for each of the {@code times}, which are evenly spaced and at least two. */
    public TrialRaster(
            int[] trials, IntFunction<double[]> valuesOfTrial, double[] times, String timeLabel, String unit) {
        this.trials = trials.clone();
        this.times = times.clone();
        this.timeLabel = timeLabel;
        double[] values = Arrays.stream(trials)
                .mapToObj(valuesOfTrial)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        double[] sizes = Arrays.stream(values)
                .filter(Double::isFinite)
                .map(Math::abs)
                .sorted()
                .toArray();
        colours = ColourBar.signed(sizes.length == 0 ? 1 : sizes[(int) (UNSATURATED_SHARE * sizes.length)], unit);
        byte[] indices = new byte[values.length];
        for (int at = 0; at < values.length; at++) {
            indices[at] =
                    (byte) (Double.isNaN(values[at]) ? ABSENT : colours.levelOf(values[at], true) + ColourBar.LEVELS);
        }
        int[] palette = new int[ABSENT + 1];
        Arrays.setAll(palette, index -> index == ABSENT ? Colours.SHADE : colours.colourAt(index - ColourBar.LEVELS));
        image = new IndexedImage(times.length, indices, palette);
    }

    /** Where the rows go. */
    public static Rectangle2D frameIn(Rectangle2D room) {
        return new Rectangle2D.Double(
                room.getX() + 52,
                room.getY() + 4,
                Math.max(20, room.getWidth() - 122),
                Math.max(20, room.getHeight() - 42));
    }

    /** All the rows span the height of {@code whole}, which a zoom makes taller than the frame. */
    public void paint(Canvas canvas, Rectangle2D room, Rectangle2D whole, OptionalInt markedTrial) {
        Rectangle2D frame = frameIn(room);
        double tall = whole.getHeight() / trials.length;
        int marked = markedTrial.isPresent() ? Arrays.binarySearch(trials, markedTrial.getAsInt()) : -1;
        canvas.clipped(frame, () -> {
            canvas.image(
                    image,
                    new Rectangle2D.Double(frame.getX(), whole.getY(), frame.getWidth(), whole.getHeight()),
                    false);
            if (marked >= 0) {
                canvas.stroke(
                        new Rectangle2D.Double(
                                frame.getX(), whole.getY() + marked * tall - 1, frame.getWidth(), tall + 2),
                        Colours.INK,
                        1.2);
            }
        });
        canvas.stroke(frame, Colours.RULE, 1);
        for (int row = 0; row < trials.length; row += (int) Math.ceil(LABEL_POINTS / tall)) {
            double y = whole.getY() + (row + 0.5) * tall;
            if (y >= frame.getY() && y <= frame.getMaxY()) {
                canvas.line(frame.getX() - 3, y, frame.getX(), y, Colours.INK, 1);
                canvas.text(String.valueOf(trials[row]), frame.getX() - 5, y, Canvas.RIGHT);
            }
        }
        double span = (times[1] - times[0]) * times.length;
        for (double tick : Ticks.linear(times[0], times[0] + span, frame.getWidth() / 50)) {
            double x = frame.getX() + (tick - times[0]) / span * frame.getWidth();
            canvas.line(x, frame.getMaxY(), x, frame.getMaxY() + 3, Colours.INK, 1);
            canvas.text(Ticks.label(tick), x, frame.getMaxY() + 11, Canvas.CENTRE);
        }
        canvas.text(timeLabel, frame.getCenterX(), frame.getMaxY() + 27, Canvas.CENTRE);
        canvas.upright("Trial", room.getX() + 9, frame.getCenterY());
        colours.paintBeside(canvas, frame, room);
    }

    /** The trial whose row is at this height. */
    public int trialAt(double y, Rectangle2D whole) {
        return trials[
                Math.max(0, Math.min(trials.length - 1, (int)
                        ((y - whole.getY()) / whole.getHeight() * trials.length)))];
    }
}
