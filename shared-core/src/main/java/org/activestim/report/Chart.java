package org.activestim.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/**
 * Series on shared x and y axes. Each takes the next of a colour-blind-safe set of colours, and one with an empty name
 * stays out of the legend. Values that are not finite leave a gap.
 */
public final class Chart extends Figure {
    private static final MathContext DIGITS = new MathContext(5);
    private static final int MOST_BINS = 40;

    private final String title;
    private final JsonObject chart = new JsonObject();
    private final JsonArray series = new JsonArray();
    private final JsonArray shades = new JsonArray();
    private String caption = "";

    public Chart(String title, String xLabel, String yLabel) {
        this.title = title;
        chart.addProperty("xLabel", xLabel);
        chart.addProperty("yLabel", yLabel);
        chart.add("series", series);
        chart.add("shades", shades);
    }

    public Chart caption(String text) {
        caption = text;
        return this;
    }

    public Chart logX() {
        chart.addProperty("logX", true);
        return this;
    }

    public Chart logY() {
        chart.addProperty("logY", true);
        return this;
    }

    public Chart line(String name, double[] xs, double[] ys) {
        add("line", name, xs, ys);
        return this;
    }

    /** A line inside a shaded band that reaches {@code halfWidths} above and below it. */
    public Chart band(String name, double[] xs, double[] ys, double[] halfWidths) {
        add("line", name, xs, ys).add("halfWidths", array(halfWidths));
        return this;
    }

    /** A dashed grey line, for a control or chance. */
    public Chart reference(String name, double[] xs, double[] ys) {
        add("reference", name, xs, ys);
        return this;
    }

    public Chart points(String name, double[] xs, double[] ys) {
        add("points", name, xs, ys);
        return this;
    }

    /** Counts of the finite values in equal bins. */
    public Chart histogram(String name, double[] values) {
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
        add("histogram", name, edges, counts);
        return this;
    }

    /** A pale stripe behind the series, such as the time with the light on. */
    public Chart shade(double fromX, double toX) {
        shades.add(array(new double[] {fromX, toX}));
        return this;
    }

    @Override
    String html() {
        return Templates.fill("chart", Templates.values("title", title, "caption", caption, "json", chart.toString()));
    }

    private JsonObject add(String kind, String name, double[] xs, double[] ys) {
        if (xs.length != ys.length) {
            throw new IllegalArgumentException("The series '" + name + "' needs one y for each x");
        }
        JsonObject added = new JsonObject();
        added.addProperty("kind", kind);
        added.addProperty("name", name);
        added.add("xs", array(xs));
        added.add("ys", array(ys));
        series.add(added);
        return added;
    }

    private static JsonArray array(double[] values) {
        JsonArray array = new JsonArray(values.length);
        for (double value : values) {
            array.add(Double.isFinite(value) ? new BigDecimal(value, DIGITS) : null);
        }
        return array;
    }
}
