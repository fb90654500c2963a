package org.activestim.mm.window;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/** An image scaled to fit, with rings on it. */
final class PictureView extends JComponent {
    /** Told apart by colour-blind eyes too. */
    static final Color BLUE = new Color(0x56B4E9);

    static final Color ORANGE = new Color(0xFFA000);

    private static final long serialVersionUID = 1L;

    private final String placeholder;
    private transient @Nullable BufferedImage image;
    private transient List<Ring> rings = Collections.emptyList();

    /** Around a place in the image, where the centre of the first pixel is (0, 0). */
    static final class Ring {
        final double xPixels;
        final double yPixels;
        final double radiusPixels;
        final Color colour;
        final float thickness;
        final String label;

        Ring(double xPixels, double yPixels, double radiusPixels, Color colour, float thickness, String label) {
            this.xPixels = xPixels;
            this.yPixels = yPixels;
            this.radiusPixels = radiusPixels;
            this.colour = colour;
            this.thickness = thickness;
            this.label = label;
        }
    }

    PictureView(String placeholder) {
        this.placeholder = placeholder;
        setPreferredSize(new Dimension(280, 280));
    }

    void display(@Nullable BufferedImage newImage, List<Ring> newRings) {
        image = newImage;
        rings = newRings;
        repaint();
    }

    /** Hears clicks on the image, in its pixels. */
    void onClick(Consumer<Point2D> listener) {
        addMouseListener(new MouseAdapter() {
            @Override
            public void mousePressed(MouseEvent click) {
                BufferedImage shown = image;
                if (shown != null) {
                    double x = (click.getX() + 0.5 - left(shown)) / scale(shown);
                    double y = (click.getY() + 0.5 - top(shown)) / scale(shown);
                    if (x >= 0 && y >= 0 && x < shown.getWidth() && y < shown.getHeight()) {
                        listener.accept(new Point2D.Double(x - 0.5, y - 0.5));
                    }
                }
            }
        });
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        Graphics2D pen = (Graphics2D) graphics.create();
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setColor(new Color(0x181818));
        pen.fillRect(0, 0, getWidth(), getHeight());
        BufferedImage shown = image;
        if (shown == null) {
            pen.setColor(Color.LIGHT_GRAY);
            pen.drawString(
                    placeholder, (getWidth() - pen.getFontMetrics().stringWidth(placeholder)) / 2, getHeight() / 2);
        } else {
            double scale = scale(shown);
            if (scale < 1) {
                pen.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
            }
            pen.translate(left(shown), top(shown));
            pen.drawImage(shown, 0, 0, (int) (shown.getWidth() * scale), (int) (shown.getHeight() * scale), null);
            rings.forEach(ring -> draw(pen, ring, scale));
        }
        pen.dispose();
    }

    private static void draw(Graphics2D pen, Ring ring, double scale) {
        double x = (ring.xPixels + 0.5) * scale;
        double y = (ring.yPixels + 0.5) * scale;
        double radius = Math.max(2, ring.radiusPixels * scale);
        pen.setColor(ring.colour);
        pen.setStroke(new BasicStroke(ring.thickness));
        pen.draw(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius));
        FontMetrics letters = pen.getFontMetrics();
        pen.drawString(
                ring.label, (float) x - letters.stringWidth(ring.label) / 2f, (float) y + 1.7f * letters.getHeight());
    }

    private double scale(BufferedImage shown) {
        return Math.min(getWidth() / (double) shown.getWidth(), getHeight() / (double) shown.getHeight());
    }

    private int left(BufferedImage shown) {
        return (int) (getWidth() - shown.getWidth() * scale(shown)) / 2;
    }

    private int top(BufferedImage shown) {
        return (int) (getHeight() - shown.getHeight() * scale(shown)) / 2;
    }
}
