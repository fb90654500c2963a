package org.activestim.figure;

import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;

/** One set of values in an {@link XyPlot}. Values that an axis cannot show leave a gap. */
final class Series {
    private static final int MOST_MARKED_POINTS = 12;
    private static final int MOST_SOLID_POINTS = 200;

    enum Kind {
        LINE,
        REFERENCE,
        POINTS,
        /** Each two points in turn are the ends of an interval. */
        WHISKERS,
        /** The xs are the edges of bins, and the last y is not used. */
        BARS
    }

    final Kind kind;
    final String name;
    private final double[] xs;
    private final double[] ys;
    private final double[] halfWidths;
    private final int order;

    /** {@code order} chooses the colour and the marker; {@code halfWidths} is empty without a band. */
    Series(Kind kind, String name, double[] xs, double[] ys, double[] halfWidths, int order) {
        if (xs.length != ys.length) {
            throw new IllegalArgumentException("The series '" + name + "' needs one y for each x");
        }
        this.kind = kind;
        this.name = name;
        this.xs = xs.clone();
        this.ys = ys.clone();
        this.halfWidths = halfWidths.clone();
        this.order = order;
    }

    void extend(AxisRange across, AxisRange up) {
        for (int at = 0; at < xs.length; at++) {
            across.include(xs[at]);
            up.include(ys[at]);
            if (at < halfWidths.length) {
                up.include(ys[at] - halfWidths[at]);
                up.include(ys[at] + halfWidths[at]);
            }
        }
    }

    void paint(Canvas canvas, AxisRange across, AxisRange up, Rectangle2D frame) {
        DoubleUnaryOperator x = value -> frame.getX() + across.shareOf(value) * frame.getWidth();
        DoubleUnaryOperator y = value -> frame.getMaxY() - up.shareOf(value) * frame.getHeight();
        IntPredicate shown = at -> at >= 0 && at < xs.length && across.shows(xs[at]) && up.shows(ys[at]);
        if (kind == Kind.BARS) {
            paintBars(canvas, x, y);
            return;
        }
        if (kind == Kind.WHISKERS) {
            for (int at = 0; at < xs.length; at += 2) {
                if (shown.test(at) && shown.test(at + 1)) {
                    canvas.line(
                            x.applyAsDouble(xs[at]),
                            y.applyAsDouble(ys[at]),
                            x.applyAsDouble(xs[at + 1]),
                            y.applyAsDouble(ys[at + 1]),
                            colour(),
                            1.2);
                }
            }
            return;
        }
        paintBand(canvas, x, y, at -> shown.test(at) && at < halfWidths.length && Double.isFinite(halfWidths[at]));
        Path2D line = new Path2D.Double();
        for (int at = 0; at < xs.length; at++) {
            if (!shown.test(at)) {
                continue;
            }
            double left = x.applyAsDouble(xs[at]);
            double top = y.applyAsDouble(ys[at]);
            if (shown.test(at - 1)) {
                line.lineTo(left, top);
            } else {
                line.moveTo(left, top);
            }
            boolean alone = !shown.test(at - 1) && !shown.test(at + 1);
            if (xs.length > MOST_SOLID_POINTS && kind == Kind.POINTS) {
                canvas.fill(marker(left, top, 1.7), Colours.translucent(colour(), 0.45));
            } else if (kind == Kind.POINTS || alone || (kind == Kind.LINE && xs.length <= MOST_MARKED_POINTS)) {
                String note = Ticks.brief(xs[at]) + ", " + Ticks.brief(ys[at]);
                canvas.annotated(note, () -> canvas.fill(marker(left, top, 2.8), colour()));
            }
        }
        if (kind != Kind.POINTS) {
            canvas.stroke(line, colour(), kind == Kind.LINE ? 1.8 : 1.2, kind == Kind.REFERENCE);
        }
    }

    /** Its sample in a legend, 14 points wide. */
    void paintKey(Canvas canvas, double left, double middle) {
        if (kind == Kind.POINTS) {
            canvas.fill(marker(left + 7, middle, 2.8), colour());
        } else {
            Path2D sample = new Path2D.Double();
            sample.moveTo(left, middle);
            sample.lineTo(left + 14, middle);
            canvas.stroke(sample, colour(), kind == Kind.BARS ? 7 : 1.8, kind == Kind.REFERENCE);
        }
    }

    private void paintBars(Canvas canvas, DoubleUnaryOperator x, DoubleUnaryOperator y) {
        Path2D outline = new Path2D.Double();
        outline.moveTo(x.applyAsDouble(xs[0]), y.applyAsDouble(0));
        for (int bin = 0; bin + 1 < xs.length; bin++) {
            outline.lineTo(x.applyAsDouble(xs[bin]), y.applyAsDouble(ys[bin]));
            outline.lineTo(x.applyAsDouble(xs[bin + 1]), y.applyAsDouble(ys[bin]));
        }
        outline.lineTo(x.applyAsDouble(xs[xs.length - 1]), y.applyAsDouble(0));
        canvas.fill(outline, Colours.translucent(colour(), 0.33));
        canvas.stroke(outline, colour(), 1.2);
    }

    /** One polygon for each unbroken run: out along the upper edge, and back along the lower. */
    private void paintBand(Canvas canvas, DoubleUnaryOperator x, DoubleUnaryOperator y, IntPredicate banded) {
        for (int first = 0; first < xs.length; first++) {
            if (banded.test(first) && !banded.test(first - 1)) {
                Path2D band = new Path2D.Double();
                band.moveTo(x.applyAsDouble(xs[first]), y.applyAsDouble(ys[first]));
                int at = first;
                for (; banded.test(at); at++) {
                    band.lineTo(x.applyAsDouble(xs[at]), y.applyAsDouble(ys[at] + halfWidths[at]));
                }
                while (--at >= first) {
                    band.lineTo(x.applyAsDouble(xs[at]), y.applyAsDouble(ys[at] - halfWidths[at]));
                }
                canvas.fill(band, Colours.translucent(colour(), 0.2));
            }
        }
    }

    private int colour() {
        return kind == Kind.REFERENCE ? Colours.QUIET : Colours.series(order);
    }

    /** A disc, a triangle or a diamond, so that series differ in print too. */
    private Shape marker(double x, double y, double radius) {
        int corners = 2 + order % 3;
        if (corners == 2) {
            return new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
        }
        Path2D polygon = new Path2D.Double();
        polygon.moveTo(x, y - 1.3 * radius);
        for (int corner = 1; corner < corners; corner++) {
            double angle = 2 * Math.PI * corner / corners;
            polygon.lineTo(x + 1.3 * radius * Math.sin(angle), y - 1.3 * radius * Math.cos(angle));
        }
        return polygon;
    }
}
