package org.activestim.report;

import org.activestim.figure.XyPlot;
import org.activestim.task.Internal;

/**
 * Series on shared x and y axes. Each takes the next of a colour-blind-safe set of colours, and one with an empty name
 * stays out of the legend. Values that are not finite leave a gap.
 */
public final class Chart extends Figure {
    private final String title;
    private final XyPlot plot;
    private String caption = "";

    public Chart(String title, String xLabel, String yLabel) {
        this(title, new XyPlot(xLabel, yLabel));
    }

    Chart(String title, XyPlot plot) {
        this.title = title;
        this.plot = plot;
    }

    public Chart caption(String text) {
        caption = text;
        return this;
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
}
