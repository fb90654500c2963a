package org.activestim.fiji.figures;

import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.activestim.figure.Canvas;
import org.activestim.figure.Colours;
import org.activestim.figure.FieldPlot;
import org.activestim.figure.GraphicsCanvas;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** One drawing of a view. Positions are in points; the image has {@code density} pixels to a point. */
public final class Figure {
    private static final double HEADING_POINTS = 44;
    private static final double TITLE_POINTS = 13;
    private static final double MARGIN_POINTS = 10;

    final Canvas canvas;
    private final int width;
    private final int height;
    private final @Nullable BufferedImage image;
    private double cornerPoints;
    private Rectangle2D frame = new Rectangle2D.Double();
    private Function<Point2D, Optional<Spot>> spots = point -> Optional.empty();

    public Figure(int width, int height, double density) {
        this.width = width;
        this.height = height;
        image = new BufferedImage(
                (int) Math.ceil(width * density), (int) Math.ceil(height * density), BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.scale(density, density);
        canvas = new GraphicsCanvas(pen);
        erase();
    }

    /** On a canvas that is no image. */
    Figure(Canvas canvas, int width, int height) {
        this.canvas = canvas;
        this.width = width;
        this.height = height;
        image = null;
    }

    /** Keeps the title out of the top right corner, where a window has its links. */
    @Internal
    public void keepCornerFree(double widthPoints) {
        cornerPoints = widthPoints;
    }

    /** At its size in points. */
    public void paintOn(Graphics screen) {
        screen.drawImage(image(), 0, 0, width, height, null);
    }

    BufferedImage image() {
        return Objects.requireNonNull(image);
    }

    /** The part that zooms and answers clicks; empty in a figure that does neither. */
    public Rectangle2D frame() {
        return (Rectangle2D) frame.clone();
    }

    public Optional<Spot> spotAt(Point2D point) {
        return frame.contains(point) ? spots.apply(point) : Optional.empty();
    }

    /** Says why there is nothing to draw. */
    public void notice(String title, String reason) {
        erase();
        heading(title, "");
        int lineLength = Math.max(10, (width - 40) / 7);
        String[] lines =
                reason.replaceAll("(.{1," + lineLength + "})(?: |$)", "$1\n").split("\n");
        for (int line = 0; line < lines.length; line++) {
            double y = height / 2.0 + 16 * (line - lines.length / 2.0);
            canvas.text(lines[line], width / 2.0, y, Canvas.CENTRE, Colours.QUIET, Canvas.TEXT_POINTS, false);
        }
    }

    /** Returns the room below it. */
    Rectangle2D heading(String title, String note) {
        fitted(title, TITLE_POINTS, true, Colours.INK, 14, cornerPoints);
        fitted(note, Canvas.TEXT_POINTS, false, Colours.QUIET, 30, 0);
        return new Rectangle2D.Double(0, HEADING_POINTS, width, height - HEADING_POINTS);
    }

    void respond(Rectangle2D area, Function<Point2D, Optional<Spot>> spotAtPoint) {
        frame = area;
        spots = spotAtPoint;
    }

    /** Paints the scene's plane of a map, and lets its cells be clicked. */
    void showField(FieldPlot map, Rectangle2D room, Scene scene, Zoom zoom, IntFunction<Spot> spotOfCell) {
        map.onPlane(
                scene.plane().orElse(scene.fit.rois().get(scene.cell()).plane()),
                scene.plane().isPresent());
        map.paint(canvas, room, zoom::whole);
        Rectangle2D whole = zoom.whole(map.frameIn(room));
        respond(map.frameIn(room), point -> map.unitAt(point, whole).map(spotOfCell::apply));
    }

    private void erase() {
        canvas.fill(new Rectangle2D.Double(0, 0, width + 1, height + 1), Colours.WHITE);
    }

    /** A line of the heading, shrunk if it would not fit. Bold letters are about an eighth wider. */
    private void fitted(String text, double points, boolean bold, int colour, double middle, double keptFreePoints) {
        double widthPerPoint = Math.max(1, canvas.widthOf(text)) / Canvas.TEXT_POINTS * (bold ? 1.13 : 1);
        double fitting = Math.max(1, Math.floor((width - 2 * MARGIN_POINTS - keptFreePoints) / widthPerPoint));
        canvas.text(text, MARGIN_POINTS, middle, Canvas.LEFT, colour, Math.min(points, fitting), bold);
    }
}
