package org.activestim.report;

import org.activestim.figure.Drawing;
import org.activestim.task.Internal;

/** Any drawing that wants about as much height as width. */
@Internal
public final class SquareFigure extends Figure {
    private final String title;
    private final String caption;
    private final Drawing drawing;

    public SquareFigure(String title, String caption, Drawing drawing) {
        this.title = title;
        this.caption = caption;
        this.drawing = drawing;
    }

    @Override
    String html(int figuresInRow) {
        return InlineSvg.html(title, caption, drawing, true, figuresInRow);
    }
}
