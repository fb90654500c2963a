package org.activestim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.activestim.figure.ColourBar;
import org.activestim.figure.FieldLayout;
import org.activestim.figure.FieldPlot;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Rois;
import org.jspecify.annotations.Nullable;

/** The cells where they lie, over the mean image, each coloured by a value. Planes are overlaid. */
public final class FieldMap extends Figure {
    private final String title;
    private final Rois rois;
    private final FieldOfView field;
    private final double[] values;
    private final double limit;
    private final List<Integer> labelled = new ArrayList<>();
    private String caption = "";
    private String unit = "";
    private @Nullable IntPredicate sureEffects;

    /** One value for each cell, coloured up to {@code limit} either side of zero; NaN leaves a cell hollow. */
    public FieldMap(String title, Rois rois, FieldOfView field, double[] values, double limit) {
        this.title = title;
        this.rois = rois;
        this.field = field;
        this.values = values.clone();
        this.limit = limit;
    }

    public FieldMap caption(String text) {
        caption = text;
        return this;
    }

    /** The colour bar's label. */
    public FieldMap unit(String text) {
        unit = text;
        return this;
    }

    /** Rings these cells and writes their ROI numbers beside them. */
    public FieldMap label(int... cells) {
        Arrays.stream(cells).filter(cell -> rois.get(cell).hasPosition()).forEach(labelled::add);
        return this;
    }

    /** The values are effects, which have a sign, and fade unless they are sure. */
    FieldMap effects(IntPredicate isSure) {
        sureEffects = isSure;
        return this;
    }

    @Override
    String html(int figuresInRow) {
        boolean signed = sureEffects != null || Arrays.stream(values).anyMatch(value -> value < 0);
        FieldPlot plot = new FieldPlot(
                new FieldLayout(rois, field),
                values,
                signed ? ColourBar.signed(limit, unit) : ColourBar.fromZero(limit, unit));
        if (sureEffects != null) {
            plot.fadedUnless(sureEffects);
        }
        labelled.forEach(cell -> plot.ring(cell).label(cell));
        return InlineSvg.html(title, caption, plot, true, figuresInRow);
    }
}
