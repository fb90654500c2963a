package org.activestim.figure;

import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Rois;
import org.activestim.results.Connections;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A matrix with its ticks and its colour bar. Uncertain entries fade; gaps and direct responses are grey. Where entries
 * share a pixel the strongest shows, so that no connection vanishes. It keeps its last image, so it serves one thread
 * at a time.
 */
@Internal
public final class MatrixPlot implements Drawing {
    private static final int ABSENT = 2 * ColourBar.LEVELS + 1;
    private static final double TICK_POINTS = 40;

    /** Which entries are drawn in full colour. */
    @FunctionalInterface
    public interface Certainty {
        Certainty ALL = (responder, stimulated) -> true;

        boolean isSure(int responder, int stimulated);
    }

    /** The rows or the columns: which of the matrix's own each shows, and the number on its tick. */
    private static final class Axis {
        final int[] shown;
        final IntUnaryOperator number;
        final String title;

        Axis(int[] shown, IntUnaryOperator number, String title) {
            this.shown = shown;
            this.number = number;
            this.title = title;
        }

        Axis inOrder(int[] order) {
            return new Axis(Arrays.stream(order).map(at -> shown[at]).toArray(), number, title + ", sorted");
        }

        /** The first in view, the number of pixels, and how many share each. */
        int[] inView(double startShare, double endShare, double pixels) {
            int first = (int) (shown.length * startShare);
            int count = Math.min(shown.length, (int) Math.ceil(shown.length * endShare)) - first;
            int block = (int) Math.max(1, Math.ceil(shown.length * (endShare - startShare) / pixels));
            return new int[] {first, Math.max(1, (count + block - 1) / block), block};
        }

        IntStream ticks(double pointsEach) {
            int step = (int) Math.max(1, Ticks.roundStep(TICK_POINTS / pointsEach));
            return IntStream.range(0, shown.length).filter(at -> at % step == 0);
        }

        String label(int at) {
            return Integer.toString(number.applyAsInt(shown[at]));
        }
    }

    private final Matrix values;
    private final Axis rows;
    private final Axis columns;
    private final ColourBar colours;
    private final Certainty certainty;
    private final boolean hidesDiagonal;
    private int[][] imageView = {};
    private @Nullable IndexedImage image;

    private MatrixPlot(
            Matrix values, Axis rows, Axis columns, ColourBar colours, Certainty certainty, boolean hidesDiagonal) {
        this.values = values;
        this.rows = rows;
        this.columns = columns;
        this.colours = colours;
        this.certainty = certainty;
        this.hidesDiagonal = hidesDiagonal;
    }

    /** Faded where a pair is not listed, unless the estimator gives no uncertainty. */
    public static MatrixPlot ofFit(Connectivity fit, Connections listed, ColourBar colours) {
        return ofEffects(
                fit.rois(), fit.effects(), colours, fit.uncertainty().isPresent() ? listed::lists : Certainty.ALL);
    }

    /** Effects between the units of {@code rois}: a row for each recorded cell, and a column for each target. */
    public static MatrixPlot ofEffects(Rois rois, Matrix effects, ColourBar colours, Certainty certainty) {
        MatrixLayout layout = rois.layout();
        IntUnaryOperator number = unit -> rois.get(unit).number();
        Axis targets = layout.isSquare()
                ? new Axis(layout.targetUnits(), number, "Stimulated ROI")
                : new Axis(layout.targetUnits(), layout::columnOf, "Column of the target");
        return new MatrixPlot(
                effects,
                new Axis(Indices.upTo(layout.recordedCount()), number, "Responding ROI"),
                targets,
                colours,
                certainty,
                true);
    }

    /** Any matrix, whole, with its rows and columns counted from 0. */
    public static MatrixPlot of(Matrix values, String xLabel, String yLabel, ColourBar colours) {
        return new MatrixPlot(
                values,
                new Axis(Indices.upTo(values.rows()), row -> row, yLabel),
                new Axis(Indices.upTo(values.columns()), column -> column, xLabel),
                colours,
                Certainty.ALL,
                false);
    }

    /** Cells down, under their ROI numbers, and frames across. */
    public static MatrixPlot raster(Matrix values, IntUnaryOperator roiOfRow, int firstFrame, ColourBar colours) {
        return new MatrixPlot(
                values,
                new Axis(Indices.upTo(values.rows()), roiOfRow, "ROI"),
                new Axis(Indices.upTo(values.columns()), column -> firstFrame + column, "Frame"),
                colours,
                Certainty.ALL,
                false);
    }

    /** Each order lists the present rows or columns, in their new sequence. */
    public MatrixPlot sorted(int[] rowOrder, int[] columnOrder) {
        return new MatrixPlot(
                values, rows.inOrder(rowOrder), columns.inOrder(columnOrder), colours, certainty, hidesDiagonal);
    }

    /** Where the entries go. */
    public static Rectangle2D frameIn(Rectangle2D room) {
        return ColourBar.frameIn(room, 1, 52, 36);
    }

    @Override
    public void paint(Canvas canvas, Rectangle2D room) {
        paint(canvas, room, frameIn(room));
    }

    /** Magnified: {@code whole} is where the whole matrix would lie, of which the frame shows a part. */
    public void paint(Canvas canvas, Rectangle2D room, Rectangle2D whole) {
        Rectangle2D frame = frameIn(room);
        double wide = whole.getWidth() / columns.shown.length;
        double tall = whole.getHeight() / rows.shown.length;
        double pixels = frame.getWidth() * canvas.pixelsPerPoint();
        int[] across = columns.inView(
                (frame.getX() - whole.getX()) / whole.getWidth(),
                (frame.getMaxX() - whole.getX()) / whole.getWidth(),
                pixels);
        int[] down = rows.inView(
                (frame.getY() - whole.getY()) / whole.getHeight(),
                (frame.getMaxY() - whole.getY()) / whole.getHeight(),
                pixels);
        Rectangle2D place = new Rectangle2D.Double(
                whole.getX() + across[0] * wide,
                whole.getY() + down[0] * tall,
                wide * across[1] * across[2],
                tall * down[1] * down[2]);
        canvas.clipped(frame, () -> canvas.image(imageOf(across, down), place, false));
        canvas.stroke(frame, Colours.RULE, 1);
        columns.ticks(wide).forEach(column -> {
            double x = whole.getX() + (column + 0.5) * wide;
            if (x >= frame.getX() && x <= frame.getMaxX()) {
                canvas.line(x, frame.getMaxY(), x, frame.getMaxY() + 3, Colours.INK, 1);
                canvas.text(columns.label(column), x, frame.getMaxY() + 11, Canvas.CENTRE);
            }
        });
        rows.ticks(tall).forEach(row -> {
            double y = whole.getY() + (row + 0.5) * tall;
            if (y >= frame.getY() && y <= frame.getMaxY()) {
                canvas.line(frame.getX() - 3, y, frame.getX(), y, Colours.INK, 1);
                canvas.text(rows.label(row), frame.getX() - 5, y, Canvas.RIGHT);
            }
        });
        canvas.text(columns.title, frame.getCenterX(), frame.getMaxY() + 26, Canvas.CENTRE);
        canvas.upright(rows.title, frame.getX() - 42, frame.getCenterY());
        colours.paintBeside(canvas, frame, room);
    }

    private IndexedImage imageOf(int[] across, int[] down) {
        int[][] view = {across, down};
        if (image == null || !Arrays.deepEquals(view, imageView)) {
            byte[] indices = new byte[across[1] * down[1]];
            for (int pixel = 0; pixel < indices.length; pixel++) {
                int top = down[0] + pixel / across[1] * down[2];
                int left = across[0] + pixel % across[1] * across[2];
                indices[pixel] = (byte) strongest(top, top + down[2], left, left + across[2]);
            }
            int[] palette = Indices.of(
                    ABSENT + 1, index -> index == ABSENT ? Colours.ABSENT : colours.colourAt(index - ColourBar.LEVELS));
            image = new IndexedImage(across[1], indices, palette);
            imageView = view;
        }
        return image;
    }

    private int strongest(int top, int bottom, int left, int right) {
        int size = -1;
        int index = ABSENT;
        for (int down = top; down < Math.min(bottom, rows.shown.length); down++) {
            for (int across = left; across < Math.min(right, columns.shown.length); across++) {
                int row = rows.shown[down];
                int column = columns.shown[across];
                double value = hidesDiagonal && row == column ? Double.NaN : values.get(row, column);
                if (!Double.isNaN(value) && Math.abs(colours.levelOf(value, true)) > size) {
                    int level = colours.levelOf(value, certainty.isSure(row, column));
                    index = Math.abs(level) > size ? level + ColourBar.LEVELS : index;
                    size = Math.max(size, Math.abs(level));
                }
            }
        }
        return index;
    }
}
