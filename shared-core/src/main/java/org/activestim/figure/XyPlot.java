package org.activestim.figure;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** Series on shared axes. Each takes the next colour, and anything with an empty name stays out of the legend. */
@Internal
public final class XyPlot implements Drawing {
    private static final int MOST_BINS = 40;
    private static final double LEGEND_LINE_POINTS = 15;
    private static final double[] NO_BAND = {};

    private final String xLabel;
    private final String yLabel;
    private final List<Series> series = new ArrayList<>();
    private final List<Stripe> stripes = new ArrayList<>();
    private final List<double[]> heldPoints = new ArrayList<>();
    private List<String> rowNames = Collections.emptyList();
    private boolean logX;
    private boolean logY;

    /** Behind the series; without width, it is a rule. */
    private static final class Stripe {
        final double fromX;
        final double toX;
        final String name;

        Stripe(double fromX, double toX, String name) {
            this.fromX = fromX;
            this.toX = toX;
            this.name = name;
        }

        void paint(Canvas canvas, double left, double right, double top, double bottom) {
            if (fromX == toX) {
                canvas.stroke(new Line2D.Double((left + right) / 2, top, (left + right) / 2, bottom), Colours.QUIET, 1);
            } else {
                canvas.fill(new Rectangle2D.Double(left, top, Math.max(0, right - left), bottom - top), Colours.SHADE);
            }
        }
    }

    public XyPlot(String xLabel, String yLabel) {
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    public XyPlot logX() {
        logX = true;
        return this;
    }

    public XyPlot logY() {
        logY = true;
        return this;
    }

    /** Widens the axes to hold this point; NaN leaves an axis alone. */
    public XyPlot holding(double x, double y) {
        heldPoints.add(new double[] {x, y});
        return this;
    }

    public XyPlot line(String name, double[] xs, double[] ys) {
        return band(name, xs, ys, NO_BAND);
    }

    /** A line inside a band that reaches {@code halfWidths} above and below it. */
    public XyPlot band(String name, double[] xs, double[] ys, double[] halfWidths) {
        return add(Series.Kind.LINE, name, xs, ys, halfWidths);
    }

    /** A dashed grey line, for a control or chance. */
    public XyPlot reference(String name, double[] xs, double[] ys) {
        return add(Series.Kind.REFERENCE, name, xs, ys, NO_BAND);
    }

    /** The dashed line y = x, over zero and the finite {@code xs}. */
    public XyPlot equality(String name, double[] xs) {
        double[] ends = {0, 0};
        Arrays.stream(xs).filter(Double::isFinite).forEach(x -> {
            ends[0] = Math.min(ends[0], x);
            ends[1] = Math.max(ends[1], x);
        });
        return reference(name, ends, ends);
    }

    public XyPlot points(String name, double[] xs, double[] ys) {
        return add(Series.Kind.POINTS, name, xs, ys, NO_BAND);
    }

    /** Points with error bars that reach {@code halfWidths} above and below them. */
    public XyPlot errorBars(String name, double[] xs, double[] ys, double[] halfWidths) {
        double[] ends = Vectors.of(2 * xs.length, at -> ys[at / 2] + (at % 2 == 0 ? -1 : 1) * halfWidths[at / 2]);
        return add(Series.Kind.WHISKERS, "", Vectors.of(ends.length, at -> xs[at / 2]), ends, NO_BAND)
                .points(name, xs, ys);
    }

    /** A forest plot: a named row for each estimate with its interval, the first on top, and a rule at zero. */
    public XyPlot forest(List<String> names, double[] estimates, double[] lows, double[] highs) {
        rowNames = new ArrayList<>(names);
        double[] rows = Vectors.of(names.size(), row -> -row);
        double[] ends = Vectors.of(2 * rows.length, at -> (at % 2 == 0 ? lows : highs)[at / 2]);
        add(Series.Kind.WHISKERS, "", ends, Vectors.of(ends.length, at -> rows[at / 2]), NO_BAND);
        return points("", estimates, rows).stripe("", 0, 0).holding(0, 0.5).holding(0, 0.5 - rows.length);
    }

    /** Counts of the finite values in equal bins. */
    public XyPlot histogram(String name, double[] values) {
        double[] finite =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        if (finite.length == 0) {
            return this;
        }
        int bins = (int) Math.min(MOST_BINS, Math.ceil(1.5 * Math.sqrt(finite.length)));
        double range = finite[finite.length - 1] - finite[0];
        double width = (range > 0 ? range : 1) / bins;
        double[] edges = new double[bins + 1];
        double[] counts = new double[bins + 1];
        Arrays.setAll(edges, edge -> finite[0] + edge * width);
        for (double value : finite) {
            counts[Math.min(bins - 1, (int) ((value - finite[0]) / width))]++;
        }
        return add(Series.Kind.BARS, name, edges, counts, NO_BAND);
    }

    /** A pale stripe, such as the time with the light on. Equal ends give a rule, and NaN gives nothing. */
    public XyPlot stripe(String name, double fromX, double toX) {
        if (!Double.isNaN(fromX + toX)) {
            stripes.add(new Stripe(fromX, toX, name));
        }
        return this;
    }

    private XyPlot add(Series.Kind kind, String name, double[] xs, double[] ys, double[] halfWidths) {
        int coloured = (int) series.stream()
                .filter(one -> one.kind != Series.Kind.REFERENCE && one.kind != Series.Kind.WHISKERS)
                .count();
        series.add(new Series(kind, name, xs, ys, halfWidths, coloured));
        return this;
    }

    @Override
    public void paint(Canvas canvas, Rectangle2D room) {
        AxisRange across = new AxisRange(logX);
        AxisRange up = new AxisRange(logY);
        series.forEach(one -> one.extend(across, up));
        for (double[] point : heldPoints) {
            across.include(point[0]);
            up.include(point[1]);
        }
        across.pad(0.02);
        up.pad(0.05);
        double top = paintLegend(canvas, room);
        double height = Math.max(20, room.getMaxY() - top - 36);
        double[] upTicks = rowNames.isEmpty() ? up.ticks(height / 32) : Vectors.of(rowNames.size(), row -> -row);
        DoubleFunction<String> upLabel = rowNames.isEmpty() ? Ticks::label : tick -> rowNames.get((int) -tick);
        double left = room.getX() + 24 + widest(canvas, upTicks, upLabel);
        Rectangle2D frame = new Rectangle2D.Double(left, top, Math.max(20, room.getMaxX() - left - 14), height);
        canvas.clipped(
                frame,
                () -> stripes.forEach(stripe -> stripe.paint(
                        canvas,
                        left + across.shareOf(stripe.fromX) * frame.getWidth(),
                        left + across.shareOf(stripe.toX) * frame.getWidth(),
                        top,
                        frame.getMaxY())));
        for (double tick : upTicks) {
            double y = frame.getMaxY() - up.shareOf(tick) * height;
            canvas.line(
                    left, y, frame.getMaxX(), y, tick == 0 && rowNames.isEmpty() ? Colours.RULE : Colours.GRID, 0.8);
            canvas.line(left - 3, y, left, y, Colours.INK, 1);
            canvas.text(upLabel.apply(tick), left - 5, y, Canvas.RIGHT);
        }
        double tickPoints = Math.max(45, 14 + widest(canvas, across.ticks(frame.getWidth() / 45), Ticks::label));
        for (double tick : across.ticks(Math.min(12, frame.getWidth() / tickPoints))) {
            double x = left + across.shareOf(tick) * frame.getWidth();
            canvas.line(x, frame.getMaxY(), x, frame.getMaxY() + 3, Colours.INK, 1);
            canvas.text(Ticks.label(tick), x, frame.getMaxY() + 11, Canvas.CENTRE);
        }
        canvas.stroke(frame, Colours.RULE, 1);
        Rectangle2D withMarkers = new Rectangle2D.Double(left - 3, top - 3, frame.getWidth() + 6, height + 6);
        canvas.clipped(withMarkers, () -> series.forEach(one -> one.paint(canvas, across, up, frame)));
        double shrink = Math.min(1, room.getWidth() / Math.max(1, canvas.widthOf(xLabel)));
        double middle = Math.min(frame.getCenterX(), room.getMaxX() - shrink * canvas.widthOf(xLabel) / 2);
        canvas.text(
                xLabel, middle, frame.getMaxY() + 27, Canvas.CENTRE, Colours.INK, shrink * Canvas.TEXT_POINTS, false);
        canvas.upright(yLabel, room.getX() + 9, frame.getCenterY());
    }

    private static double widest(Canvas canvas, double[] ticks, DoubleFunction<String> label) {
        return Arrays.stream(ticks)
                .map(tick -> canvas.widthOf(label.apply(tick)))
                .max()
                .orElse(0);
    }

    /** In as many lines as it takes. Returns where the plot may start. */
    private double paintLegend(Canvas canvas, Rectangle2D room) {
        double start = room.getX() + 10;
        double[] next = {Double.POSITIVE_INFINITY, room.getY() - LEGEND_LINE_POINTS / 2};
        BiConsumer<String, Runnable> entry = (name, paintKey) -> {
            double width = 18 + canvas.widthOf(name);
            if (!name.isEmpty()) {
                if (next[0] + width > room.getMaxX()) {
                    next[0] = start;
                    next[1] += LEGEND_LINE_POINTS;
                }
                paintKey.run();
                canvas.text(name, next[0] + 18, next[1], Canvas.LEFT);
                next[0] += width + 12;
            }
        };
        series.forEach(one -> entry.accept(one.name, () -> one.paintKey(canvas, next[0], next[1])));
        stripes.forEach(stripe ->
                entry.accept(stripe.name, () -> stripe.paint(canvas, next[0], next[0] + 14, next[1] - 5, next[1] + 5)));
        return next[1] + LEGEND_LINE_POINTS - 2;
    }
}
