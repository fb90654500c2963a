package org.activestim.report;

import java.awt.geom.Rectangle2D;
import java.util.function.BiConsumer;
import org.activestim.figure.Canvas;
import org.activestim.figure.Colours;
import org.activestim.figure.Drawing;
import org.activestim.figure.SvgCanvas;
import org.activestim.figure.XyPlot;
import org.activestim.task.Internal;

/**
 * Series on shared x and y axes. Each takes the next of a colour-blind-safe set of colours, and one with an empty name
 * stays out of the legend. Values that are not finite leave a gap.
 */
public final class Chart extends Figure {
    private static final int FILE_WIDTH_POINTS = 340;
    private static final int FILE_HEIGHT_POINTS = 270;

    private final String title;
    private final XyPlot plot;
    private String caption = "";

    public Chart(String title, String xLabel, String yLabel) {
        this(title, new XyPlot(xLabel, yLabel));
    }

    @Internal
    public Chart(String title, XyPlot plot) {
        this.title = title;
        this.plot = plot;
    }

    public Chart caption(String text) {
        caption = text;
        return this;
    }

    void handTo(BiConsumer<String, Drawing> window) {
        window.accept(title, plot);
    }

    public Chart logX() {
        plot.logX();
        return this;
    }

    public Chart logY() {
        plot.logY();
        return this;
    }

    public Chart line(String name, double[] xs, double[] ys) {
        plot.line(name, xs, ys);
        return this;
    }

    /** A line inside a shaded band that reaches {@code halfWidths} above and below it. */
    public Chart band(String name, double[] xs, double[] ys, double[] halfWidths) {
        plot.band(name, xs, ys, halfWidths);
        return this;
    }

    /** A dashed grey line, for a control or chance. */
    public Chart reference(String name, double[] xs, double[] ys) {
        plot.reference(name, xs, ys);
        return this;
    }

    /** The dashed line y = x, over zero and these values. */
    @Internal
    public Chart equality(String name, double[] xs) {
        plot.equality(name, xs);
        return this;
    }

    public Chart points(String name, double[] xs, double[] ys) {
        plot.points(name, xs, ys);
        return this;
    }

    /** Counts of the finite values in equal bins. */
    public Chart histogram(String name, double[] values) {
        plot.histogram(name, values);
        return this;
    }

    /** A pale stripe behind the series, such as the time with the light on. */
    public Chart shade(double fromX, double toX) {
        if (toX > fromX) {
            plot.stripe("", fromX, toX);
        }
        return this;
    }

    @Override
    String html(int figuresInRow) {
        return InlineSvg.html(title, caption, plot, false, figuresInRow);
    }

    /** A document of its own, as wide as a journal's column. */
    String svg() {
        SvgCanvas canvas = new SvgCanvas(FILE_WIDTH_POINTS, FILE_HEIGHT_POINTS, 2);
        canvas.fill(new Rectangle2D.Double(0, 0, FILE_WIDTH_POINTS, FILE_HEIGHT_POINTS), Colours.WHITE);
        canvas.text(title, 6, 12, Canvas.LEFT, Colours.INK, 12, true);
        plot.paint(canvas, new Rectangle2D.Double(0, 26, FILE_WIDTH_POINTS, FILE_HEIGHT_POINTS - 26));
        return canvas.svg();
    }
}
