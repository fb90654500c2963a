package org.activestim.figure;

import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.activestim.task.Internal;

/** Where a log aimed, over the mean image: which cells it named, which of them answered, and what hit nothing. */
@Internal
public final class TargetPlot implements Drawing {
    /** What became of a cell. */
    public enum Fate {
        RESPONDS("responding in a quick test"),
        SILENT("unclear until the fit"),
        SPARED("never targeted");

        private final String words;

        Fate(String words) {
            this.words = words;
        }
    }

    private static final double LINE_POINTS = 15;
    private static final double KEY_POINTS = 190;
    private static final double MARK_POINTS = 3;

    private final FieldLayout layout;
    private final Fate[] fates;
    private final double[][] hits;
    private final double[][] misses;

    /** One fate for each cell. {@code hits} and {@code misses} are logged positions, each an x and a y in pixels. */
    public TargetPlot(FieldLayout layout, Fate[] fates, double[][] hits, double[][] misses) {
        this.layout = layout;
        this.fates = fates.clone();
        this.hits = hits.clone();
        this.misses = misses.clone();
    }

    @Override
    public void paint(Canvas canvas, Rectangle2D room) {
        double top = paintLegend(canvas, room);
        Rectangle2D shown = new Rectangle2D.Double(0, 0, layout.width, layout.height);
        // Misses far outside would shrink the image to nothing, so they are drawn at the edge.
        Rectangle2D most =
                new Rectangle2D.Double(-layout.width / 2, -layout.height / 2, 2 * layout.width, 2 * layout.height);
        Arrays.stream(misses).map(miss -> within(most, miss)).forEach(miss -> shown.add(miss[0], miss[1]));
        double scale = Math.max(
                1e-6,
                Math.min((room.getWidth() - 12) / shown.getWidth(), (room.getMaxY() - top - 6) / shown.getHeight()));
        double left = room.getCenterX() - scale * shown.getCenterX();
        double above = top - scale * shown.getY();
        Rectangle2D field = new Rectangle2D.Double(left, above, scale * layout.width, scale * layout.height);
        layout.backdrop(layout.planes()).ifPresent(image -> canvas.image(image, layout.imagePlace(field), true));
        canvas.stroke(field, Colours.RULE, 1);
        double radius = Math.max(2, scale * layout.cellRadius);
        for (int cell = 0; cell < fates.length; cell++) {
            Fate fate = fates[cell];
            Shape disc = disc(left + scale * layout.xs[cell], above + scale * layout.ys[cell], radius);
            canvas.annotated(layout.rois.name(cell) + ": " + fate.words, () -> paintCell(canvas, disc, fate));
        }
        for (double[] hit : hits) {
            paintHit(canvas, left + scale * (hit[0] + 0.5), above + scale * (hit[1] + 0.5));
        }
        for (double[] miss : misses) {
            double[] place = within(most, miss);
            paintMiss(canvas, left + scale * (place[0] + 0.5), above + scale * (place[1] + 0.5));
        }
    }

    /** Returns where the image may start. */
    private double paintLegend(Canvas canvas, Rectangle2D room) {
        int columns = Math.max(1, (int) (room.getWidth() / KEY_POINTS));
        int[] entries = {0};
        BiConsumer<String, BiConsumer<Double, Double>> entry = (words, paintKey) -> {
            double x = room.getX() + 12 + KEY_POINTS * (entries[0] % columns);
            double y = room.getY() + LINE_POINTS * (0.5 + Math.floorDiv(entries[0]++, columns));
            paintKey.accept(x, y);
            canvas.text(words, x + 9, y, Canvas.LEFT);
        };
        for (Fate fate : Fate.values()) {
            long count = Arrays.stream(fates).filter(fate::equals).count();
            if (count > 0 || fate == Fate.RESPONDS) {
                entry.accept(count + " " + fate.words, (x, y) -> paintCell(canvas, disc(x, y, 4), fate));
            }
        }
        if (hits.length > 0) {
            entry.accept("logged position", (x, y) -> paintHit(canvas, x, y));
        }
        if (misses.length > 0) {
            entry.accept(misses.length + " aimed at no cell", (x, y) -> paintMiss(canvas, x, y));
        }
        if (!layout.isReal()) {
            entry.accept("No positions: cells are in order", (x, y) -> {});
        }
        return room.getY() + 6 + LINE_POINTS * Math.ceil((double) entries[0] / columns);
    }

    private static void paintCell(Canvas canvas, Shape disc, Fate fate) {
        if (fate == Fate.RESPONDS) {
            canvas.fill(disc, Colours.translucent(Colours.series(0), 0.6));
        }
        canvas.stroke(disc, fate == Fate.SPARED ? Colours.QUIET : Colours.series(0), fate == Fate.SPARED ? 0.5 : 1.2);
    }

    private static void paintHit(Canvas canvas, double x, double y) {
        canvas.fill(disc(x, y, 1.3), Colours.INK);
    }

    private static void paintMiss(Canvas canvas, double x, double y) {
        Path2D cross = new Path2D.Double();
        for (int side = -1; side <= 1; side += 2) {
            cross.moveTo(x - MARK_POINTS, y - side * MARK_POINTS);
            cross.lineTo(x + MARK_POINTS, y + side * MARK_POINTS);
        }
        canvas.stroke(cross, Colours.series(1), 1.5);
    }

    private static double[] within(Rectangle2D bounds, double[] place) {
        return new double[] {
            Math.max(bounds.getMinX(), Math.min(bounds.getMaxX(), place[0])),
            Math.max(bounds.getMinY(), Math.min(bounds.getMaxY(), place[1]))
        };
    }

    private static Shape disc(double x, double y, double radius) {
        return new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
    }
}
