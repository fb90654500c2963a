package org.activestim.fiji.figures;

import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.activestim.linalg.Vectors;
import org.activestim.report.Numbers;

/** A plot of means with their 95% bands, which break where a value is NaN. */
final class Axes {
    private static final Color SHADE = new Color(0xfdf0c8);
    private static final int BAND_ALPHA = 56;

    private final Figure figure;
    private final Rectangle2D frame;
    private final double[] xs;
    private final double left;
    private final double right;
    private final double bottom;
    private final double top;
    private double legendX;

    /** {@code series} alternates means and standard errors, and only sets the range. */
    Axes(Figure figure, double left, double[] xs, double[]... series) {
        this.figure = figure;
        this.xs = xs;
        this.left = left;
        frame = new Rectangle2D.Double(
                64,
                Figure.HEADING_POINTS + 18,
                Math.max(20, figure.width - 80),
                Math.max(20, figure.height - Figure.HEADING_POINTS - 58));
        legendX = 10;
        right = Math.max(xs[xs.length - 1], left + 1);
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        range.accept(0);
        for (int pair = 0; pair < series.length; pair += 2) {
            for (double[] ys : new double[][] {
                series[pair], edge(series[pair], series[pair + 1], -1), edge(series[pair], series[pair + 1], 1)
            }) {
                Arrays.stream(ys).filter(Double::isFinite).forEach(range);
            }
        }
        double margin = range.getMax() > range.getMin() ? 0.05 * (range.getMax() - range.getMin()) : 1;
        bottom = range.getMin() - margin;
        top = range.getMax() + margin;
    }

    /** The least of 1, 2, 5, 10, 20 and so on, or their tenths, that is no smaller. */
    static double roundStep(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    }

    void shade(double from, double to, String meaning) {
        figure.fill(
                new Rectangle2D.Double(x(from), frame.getY(), x(Math.min(to, right)) - x(from), frame.getHeight()),
                SHADE);
        legend(meaning, SHADE, 9);
    }

    void rule(double at, String meaning) {
        if (at <= right) {
            figure.line(x(at), frame.getY(), x(at), frame.getMaxY(), Figure.QUIET, 1);
            legend(meaning, Figure.QUIET, 1);
        }
    }

    void curve(double[] means, double[] standardErrors, Color colour, String meaning) {
        double[] lows = edge(means, standardErrors, -1);
        double[] highs = edge(means, standardErrors, 1);
        Path2D band = new Path2D.Double();
        Path2D line = new Path2D.Double();
        for (int at = 0; at < xs.length; at++) {
            if (at > 0 && Double.isFinite(lows[at - 1] + lows[at])) {
                band.moveTo(x(xs[at - 1]), y(lows[at - 1]));
                band.lineTo(x(xs[at]), y(lows[at]));
                band.lineTo(x(xs[at]), y(highs[at]));
                band.lineTo(x(xs[at - 1]), y(highs[at - 1]));
                band.closePath();
            }
            if (at > 0 && Double.isFinite(means[at - 1] + means[at])) {
                line.lineTo(x(xs[at]), y(means[at]));
            } else if (Double.isFinite(means[at])) {
                line.moveTo(x(xs[at]), y(means[at]));
                figure.fill(new Ellipse2D.Double(x(xs[at]) - 1.5, y(means[at]) - 1.5, 3, 3), colour);
            }
        }
        figure.fill(band, new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), BAND_ALPHA));
        figure.stroke(line, colour, 1.8);
        legend(meaning, colour, 2);
    }

    void label(String across, String up) {
        figure.line(frame.getX(), y(0), frame.getMaxX(), y(0), Figure.RULE, 0.7);
        figure.stroke(frame, Figure.RULE, 1);
        for (double tick : ticks(left, right, frame.getWidth() / 55)) {
            figure.line(x(tick), frame.getMaxY(), x(tick), frame.getMaxY() + 3, Figure.INK, 1);
            figure.text(Numbers.brief(tick), x(tick), frame.getMaxY() + 11, Figure.CENTRE);
        }
        for (double tick : ticks(bottom, top, frame.getHeight() / 28)) {
            figure.line(frame.getX() - 3, y(tick), frame.getX(), y(tick), Figure.INK, 1);
            figure.text(Numbers.brief(tick), frame.getX() - 5, y(tick), Figure.RIGHT);
        }
        figure.pen.setColor(Figure.INK);
        figure.text(across, frame.getCenterX(), frame.getMaxY() + 27, Figure.CENTRE);
        figure.upright(up, 12, frame.getCenterY());
    }

    private void legend(String meaning, Color colour, double thickness) {
        double y = frame.getY() - 11;
        figure.line(legendX, y, legendX + 12, y, colour, thickness);
        figure.pen.setColor(Figure.INK);
        figure.text(meaning, legendX + 16, y, Figure.LEFT);
        legendX += figure.widthOf(meaning) + 26;
    }

    private static double[] ticks(double from, double to, double most) {
        double step = roundStep((to - from) / Math.max(1, most));
        double first = Math.ceil(from / step);
        return Vectors.of((int) (Math.floor(to / step) - first) + 1, tick -> (first + tick) * step);
    }

    private static double[] edge(double[] means, double[] standardErrors, int side) {
        return Vectors.of(means.length, at -> means[at] + side * Scene.STANDARD_ERRORS_95 * standardErrors[at]);
    }

    private double x(double value) {
        return frame.getX() + (value - left) / (right - left) * frame.getWidth();
    }

    private double y(double value) {
        return frame.getMaxY() - (value - bottom) / (top - bottom) * frame.getHeight();
    }
}
