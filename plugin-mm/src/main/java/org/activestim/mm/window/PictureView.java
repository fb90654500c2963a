package org.activestim.mm.window;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/** An image scaled to fit, with rings on it. Once it is zoomed, it can be dragged. */
final class PictureView extends JComponent {
    /** Told apart by colour-blind eyes too. */
    static final Color BLUE = new Color(0x56B4E9);

    static final Color ORANGE = new Color(0xFFA000);

    static final Color PINK = new Color(0xE066B0);

    private static final long serialVersionUID = 1L;
    private static final int LEAST_DRAG = 4;

    private final String placeholder;
    private transient @Nullable BufferedImage image;
    private transient List<Ring> rings = Collections.emptyList();
    private double zoom = 1;
    private double centreXShare = 0.5;
    private double centreYShare = 0.5;
    private boolean dragged;

    /** Around a place in the image, where the centre of the first pixel is (0, 0). */
    static final class Ring {
        /** The thickness of a disc. */
        static final float FILLED = 0;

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
        Dragging dragging = new Dragging();
        addMouseListener(dragging);
        addMouseMotionListener(dragging);
    }

    void display(@Nullable BufferedImage newImage, List<Ring> newRings) {
        image = newImage;
        rings = newRings;
        repaint();
    }

    /** Hears clicks on the image, in its pixels. A drag is no click. */
    void onClick(Consumer<Point2D> listener) {
        addMouseListener(new MouseAdapter() {
            @Override
            public void mouseReleased(MouseEvent click) {
                if (!dragged) {
                    pixelAt(click.getPoint()).ifPresent(listener);
                }
            }
        });
    }

    /** The place in the image that is shown at this point, if any is. */
    Optional<Point2D> pixelAt(Point point) {
        BufferedImage shown = image;
        if (shown == null) {
            return Optional.empty();
        }
        double x = (point.x + 0.5 - left(shown)) / scale(shown);
        double y = (point.y + 0.5 - top(shown)) / scale(shown);
        return x >= 0 && y >= 0 && x < shown.getWidth() && y < shown.getHeight()
                ? Optional.of(new Point2D.Double(x - 0.5, y - 0.5))
                : Optional.empty();
    }

    /** 1 shows the whole image. What is under {@code anchor} stays there. */
    void zoom(double factor, Point anchor) {
        BufferedImage shown = image;
        double before = shown == null ? 1 : scale(shown);
        double growth = factor / zoom;
        zoom = factor;
        if (shown != null) {
            double share = (1 - 1 / growth) / before;
            pan(share * (anchor.x - getWidth() / 2.0), share * (anchor.y - getHeight() / 2.0), shown);
        }
    }

    private void pan(double acrossPixels, double downPixels, BufferedImage shown) {
        centreXShare =
                inView(centreXShare + acrossPixels / shown.getWidth(), getWidth(), shown.getWidth() * scale(shown));
        centreYShare =
                inView(centreYShare + downPixels / shown.getHeight(), getHeight(), shown.getHeight() * scale(shown));
        repaint();
    }

    /** Keeps the image from leaving a gap at one side while it is cut off at the other. */
    private static double inView(double centreShare, int viewLength, double imageLength) {
        double half = Math.min(0.5, viewLength / imageLength / 2);
        return Math.max(half, Math.min(1 - half, centreShare));
    }

    private final class Dragging extends MouseAdapter {
        private Point last = new Point();

        @Override
        public void mousePressed(MouseEvent press) {
            last = press.getPoint();
            dragged = false;
        }

        @Override
        public void mouseDragged(MouseEvent drag) {
            BufferedImage shown = image;
            if (shown != null && zoom > 1 && (dragged || last.distance(drag.getPoint()) > LEAST_DRAG)) {
                dragged = true;
                pan((last.x - drag.getX()) / scale(shown), (last.y - drag.getY()) / scale(shown), shown);
                last = drag.getPoint();
            }
        }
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
        Ellipse2D circle = new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
        if (ring.thickness == Ring.FILLED) {
            pen.fill(circle);
        } else {
            pen.draw(circle);
        }
        FontMetrics letters = pen.getFontMetrics();
        pen.drawString(
                ring.label, (float) x - letters.stringWidth(ring.label) / 2f, (float) y + 1.7f * letters.getHeight());
    }

    private double scale(BufferedImage shown) {
        return zoom * Math.min(getWidth() / (double) shown.getWidth(), getHeight() / (double) shown.getHeight());
    }

    private int left(BufferedImage shown) {
        double width = shown.getWidth() * scale(shown);
        return (int) (getWidth() / 2.0 - inView(centreXShare, getWidth(), width) * width);
    }

    private int top(BufferedImage shown) {
        double height = shown.getHeight() * scale(shown);
        return (int) (getHeight() / 2.0 - inView(centreYShare, getHeight(), height) * height);
    }
}
