package org.activestim.report;

import java.util.Collections;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.activestim.figure.ColourBar;
import org.activestim.figure.MatrixPlot;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.activestim.results.FitResult;
import org.activestim.task.Internal;

/** A matrix in diverging colours around zero, with a colour bar. Missing entries are grey. */
public final class HeatMap extends Figure {
    private final String title;
    private final Function<ColourBar, MatrixPlot> plot;
    private final DoubleSupplier usualLimit;
    private String caption = "";
    private String unit = "";
    private double limit = Double.NaN;

    /** Columns run along x and rows down y. */
    public HeatMap(String title, Matrix values, String xLabel, String yLabel) {
        this(title, colours -> MatrixPlot.of(values, xLabel, yLabel, colours), () -> colourLimit(values));
    }

    private HeatMap(String title, Function<ColourBar, MatrixPlot> plot, DoubleSupplier usualLimit) {
        this.title = title;
        this.plot = plot;
        this.usualLimit = usualLimit;
    }

    /** Effects between these cells, with their ROI numbers on the axes. */
    @Internal
    public static HeatMap ofEffects(String title, Rois rois, Matrix effects) {
        return new HeatMap(
                title,
                colours -> MatrixPlot.ofEffects(rois, effects, colours, MatrixPlot.Certainty.ALL),
                () -> colourLimit(effects));
    }

    /** A fit's effects, faded where they are not listed. */
    static HeatMap of(String title, FitResult fit) {
        return new HeatMap(
                        title,
                        colours -> MatrixPlot.ofFit(fit.connectivity(), fit.connections(), colours),
                        () -> ColourBar.limitFor(fit))
                .unit(FitReport.unit(fit));
    }

    HeatMap sorted(int[] rowOrder, int[] columnOrder) {
        return new HeatMap(title, plot.andThen(whole -> whole.sorted(rowOrder, columnOrder)), usualLimit).unit(unit);
    }

    /** A magnitude that about one entry in two hundred exceeds, off the diagonal: a good end for a colour scale. */
    public static double colourLimit(Matrix values) {
        return ColourBar.limitFor(values, Collections.emptyList());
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
    String html(int figuresInRow) {
        ColourBar colours = ColourBar.signed(limit > 0 ? limit : usualLimit.getAsDouble(), unit);
        return InlineSvg.html(title, caption, plot.apply(colours), true, figuresInRow);
    }
}
