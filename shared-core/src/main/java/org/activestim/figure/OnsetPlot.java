package org.activestim.figure;

import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.activestim.task.Internal;

/** A stretch of some traces, each on its own scale, with every onset behind them and each cell's own marked. */
@Internal
public final class OnsetPlot implements Drawing {
    private static final double TRACES_SHARE = 0.56;

    private final int firstFrame;
    private final int frames;
    private final int[] onsetFrames;
    private final Drawing summary;
    private final List<Row> rows = new ArrayList<>();

    private static final class Row {
        final String name;
        final double[] values;
        final int[] ownOnsetFrames;

        Row(String name, double[] values, int[] ownOnsetFrames) {
            this.name = name;
            this.values = values.clone();
            this.ownOnsetFrames = ownOnsetFrames.clone();
        }
    }

    /** {@code summary} goes below the traces. */
    public OnsetPlot(int firstFrame, int frames, int[] onsetFrames, Drawing summary) {
        this.firstFrame = firstFrame;
        this.frames = frames;
        this.onsetFrames = onsetFrames.clone();
        this.summary = summary;
    }

    /** One value for each frame of the stretch, and the onsets within it of the trials that targeted this cell. */
    public OnsetPlot trace(String name, double[] values, int[] ownOnsetFrames) {
        rows.add(new Row(name, values, ownOnsetFrames));
        return this;
    }

    @Override
    public void paint(Canvas canvas, Rectangle2D room) {
        double labels =
                rows.stream().mapToDouble(row -> canvas.widthOf(row.name)).max().orElse(0);
        double split = room.getY() + TRACES_SHARE * room.getHeight();
        Rectangle2D frame = new Rectangle2D.Double(
                room.getX() + labels + 10,
                room.getY() + 19,
                Math.max(20, room.getWidth() - labels - 24),
                Math.max(20, split - room.getY() - 43));
        DoubleUnaryOperator x = at -> frame.getX() + (at - firstFrame) * frame.getWidth() / Math.max(1, frames - 1);
        paintLegend(canvas, room.getX() + 10, room.getY() + 7.5);
        for (int onset : onsetFrames) {
            canvas.line(
                    x.applyAsDouble(onset), frame.getY(), x.applyAsDouble(onset), frame.getMaxY(), Colours.ABSENT, 0.8);
        }
        double high = frame.getHeight() / Math.max(1, rows.size());
        for (int index = 0; index < rows.size(); index++) {
            Row row = rows.get(index);
            double top = frame.getY() + index * high;
            canvas.text(row.name, frame.getX() - 5, top + high / 2, Canvas.RIGHT);
            for (int onset : row.ownOnsetFrames) {
                canvas.line(
                        x.applyAsDouble(onset), top + 1, x.applyAsDouble(onset), top + high - 1, Colours.series(1), 2);
            }
            canvas.stroke(pathOf(row.values, x, top + 2, high - 4), Colours.INK, 0.9);
        }
        canvas.stroke(frame, Colours.RULE, 1);
        canvas.text("Frame", frame.getX() - 5, frame.getMaxY() + 11, Canvas.RIGHT);
        double step = Math.max(1, Ticks.roundStep(frames * 70 / frame.getWidth()));
        for (double tick = Math.ceil(firstFrame / step) * step; tick < firstFrame + frames; tick += step) {
            double at = x.applyAsDouble(tick);
            if (at > frame.getX() + 18) {
                canvas.line(at, frame.getMaxY(), at, frame.getMaxY() + 3, Colours.INK, 1);
                canvas.text(Long.toString(Math.round(tick)), at, frame.getMaxY() + 11, Canvas.CENTRE);
            }
        }
        summary.paint(canvas, new Rectangle2D.Double(room.getX(), split, room.getWidth(), room.getMaxY() - split));
    }

    private static void paintLegend(Canvas canvas, double left, double middle) {
        String any = "logged onset";
        canvas.line(left + 7, middle - 5, left + 7, middle + 5, Colours.RULE, 1);
        canvas.text(any, left + 18, middle, Canvas.LEFT);
        double next = left + 30 + canvas.widthOf(any);
        canvas.line(next + 7, middle - 5, next + 7, middle + 5, Colours.series(1), 2);
        canvas.text("this cell targeted: it should rise", next + 18, middle, Canvas.LEFT);
    }

    private Path2D pathOf(double[] values, DoubleUnaryOperator x, double top, double height) {
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        double span = Math.max(1e-12, range.getMax() - range.getMin());
        Path2D path = new Path2D.Double();
        for (int at = 0; at < values.length; at++) {
            if (Double.isFinite(values[at])) {
                double y = top + height * (range.getMax() - values[at]) / span;
                if (at > 0 && Double.isFinite(values[at - 1])) {
                    path.lineTo(x.applyAsDouble(firstFrame + at), y);
                } else {
                    path.moveTo(x.applyAsDouble(firstFrame + at), y);
                }
            }
        }
        return path;
    }
}
