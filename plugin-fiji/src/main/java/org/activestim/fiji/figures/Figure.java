package org.activestim.fiji.figures;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.activestim.report.Numbers;
import org.activestim.report.Palette;

/** One drawing of a view. Positions are in points; the image has {@code density} pixels to a point. */
public final class Figure {
    static final Color INK = new Color(0x202428);
    static final Color QUIET = new Color(0x60666c);
    static final Color RULE = new Color(0xb8bcc2);
    static final double LEFT = 0;
    static final double CENTRE = 0.5;
    static final double RIGHT = 1;
    static final double HEADING_POINTS = 44;
    static final double COLOUR_BAR_POINTS = 66;

    private static final Font PLAIN = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
    private static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 13);
    private static final double MARGIN_POINTS = 10;

    final Graphics2D pen;
    final int width;
    final int height;
    final double density;
    private final BufferedImage image;
    private Rectangle2D frame = new Rectangle2D.Double();
    private Function<Point2D, Optional<Spot>> spots = point -> Optional.empty();

    public Figure(int width, int height, double density) {
        this.width = width;
        this.height = height;
        this.density = density;
        image = new BufferedImage(
                (int) Math.ceil(width * density), (int) Math.ceil(height * density), BufferedImage.TYPE_INT_RGB);
        pen = image.createGraphics();
        pen.setColor(Color.WHITE);
        pen.fillRect(0, 0, image.getWidth(), image.getHeight());
        pen.scale(density, density);
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        pen.setFont(PLAIN);
    }

    /** At its size in points. */
    public void paintOn(Graphics screen) {
        screen.drawImage(image, 0, 0, width, height, null);
    }

    BufferedImage image() {
        return image;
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
        pen.setClip(null);
        fill(new Rectangle2D.Double(0, 0, width, height), Color.WHITE);
        heading(title, "");
        pen.setColor(QUIET);
        int lineLength = Math.max(10, (width - 40) / 7);
        String[] lines =
                reason.replaceAll("(.{1," + lineLength + "})(?: |$)", "$1\n").split("\n");
        for (int line = 0; line < lines.length; line++) {
            text(lines[line], width / 2.0, height / 2.0 + 16 * (line - lines.length / 2.0), CENTRE);
        }
    }

    void respond(Rectangle2D area, Function<Point2D, Optional<Spot>> spotAtPoint) {
        frame = area;
        spots = spotAtPoint;
    }

    void heading(String title, String note) {
        fitted(title, TITLE, INK, 18);
        fitted(note, PLAIN, QUIET, 34);
        pen.setFont(PLAIN);
    }

    /** In the pen's colour, with its middle at height {@code y}. */
    void text(String text, double x, double y, double alignment) {
        pen.drawString(text, (float) (x - alignment * widthOf(text)), (float) y + 4);
    }

    void upright(String text, double x, double y) {
        pen.rotate(-Math.PI / 2, x, y);
        text(text, x, y, CENTRE);
        pen.rotate(Math.PI / 2, x, y);
    }

    double widthOf(String text) {
        return pen.getFontMetrics().getStringBounds(text, pen).getWidth();
    }

    void stroke(Shape shape, Color colour, double thickness) {
        pen.setColor(colour);
        pen.setStroke(new BasicStroke((float) thickness, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
        pen.draw(shape);
    }

    void dash(Shape shape, Color colour) {
        pen.setColor(colour);
        pen.setStroke(new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {3, 3}, 0));
        pen.draw(shape);
    }

    void fill(Shape shape, Color colour) {
        pen.setColor(colour);
        pen.fill(shape);
    }

    /** The largest frame of these proportions that leaves room for the heading, a colour bar and the given margins. */
    Rectangle2D frameFor(double aspect, double leftPoints, double belowPoints) {
        double room = Math.max(20, width - leftPoints - COLOUR_BAR_POINTS);
        double tall = Math.floor(Math.min(room / aspect, Math.max(20, height - HEADING_POINTS - belowPoints)));
        double wide = Math.floor(tall * aspect);
        return new Rectangle2D.Double(Math.floor(leftPoints + (room - wide) / 2), HEADING_POINTS, wide, tall);
    }

    void effectBar(Rectangle2D beside, double limit) {
        colourBar(beside, -limit, limit, "Effect", share -> new Color(Palette.diverging(2 * share - 1)));
    }

    void colourBar(Rectangle2D beside, double low, double high, String label, DoubleFunction<Color> colourAtShare) {
        Rectangle2D bar = new Rectangle2D.Double(
                beside.getMaxX() + 8, beside.getY() + 0.1 * beside.getHeight(), 10, 0.8 * beside.getHeight());
        for (double down = 0; down < bar.getHeight(); down++) {
            fill(
                    new Rectangle2D.Double(
                            bar.getX(), bar.getY() + down, bar.getWidth(), Math.min(2, bar.getHeight() - down)),
                    colourAtShare.apply(1 - down / bar.getHeight()));
        }
        stroke(bar, RULE, 1);
        pen.setColor(INK);
        text(Numbers.brief(high), bar.getMaxX() + 3, bar.getY(), LEFT);
        text(Numbers.brief(low), bar.getMaxX() + 3, bar.getMaxY(), LEFT);
        if (low < 0) {
            text("0", bar.getMaxX() + 3, bar.getCenterY(), LEFT);
        }
        upright(label, bar.getMaxX() + 24, bar.getCenterY());
    }

    void line(double x1, double y1, double x2, double y2, Color colour, double thickness) {
        stroke(new Line2D.Double(x1, y1, x2, y2), colour, thickness);
    }

    /** A line of the heading, shrunk if it would not fit. */
    private void fitted(String text, Font font, Color colour, double baseline) {
        pen.setFont(font);
        double shrink = Math.min(1, (width - 2 * MARGIN_POINTS) / Math.max(1, widthOf(text)));
        pen.setFont(shrink < 1 ? font.deriveFont((float) Math.max(1, Math.floor(font.getSize() * shrink))) : font);
        pen.setColor(colour);
        pen.drawString(text, (float) MARGIN_POINTS, (float) baseline);
    }
}
