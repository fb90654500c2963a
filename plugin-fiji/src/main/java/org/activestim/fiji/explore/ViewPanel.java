package org.activestim.fiji.explore;

import ij.IJ;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.GraphicsConfiguration;
import java.awt.Point;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.awt.geom.Rectangle2D;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;
import org.activestim.fiji.bridge.Failures;
import org.activestim.fiji.figures.Figure;
import org.activestim.fiji.figures.Scene;
import org.activestim.fiji.figures.Spot;
import org.activestim.fiji.figures.View;
import org.activestim.fiji.figures.Zoom;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** Shows one view. It is drawn on another thread, one figure at a time and always of the latest scene. */
@Internal
public final class ViewPanel extends JComponent {
    private static final long serialVersionUID = 1L;
    private static final double ZOOM_PER_NOTCH = 1.3;
    private static final int DRAG_THRESHOLD_POINTS = 4;

    private final transient View view;
    private final transient Executor painter;
    private final transient Supplier<Scene> scene;
    private transient Zoom zoom = Zoom.WHOLE;
    private transient @Nullable Figure figure;
    private boolean drawing;
    private boolean stale;

    public ViewPanel(
            View view, Executor painter, Supplier<Scene> scene, Consumer<Scene> onSelect, Consumer<String> onHover) {
        this.view = view;
        this.painter = painter;
        this.scene = scene;
        setName(view.name());
        Pointer pointer = new Pointer(onSelect, onHover);
        addMouseListener(pointer);
        addMouseMotionListener(pointer);
        addMouseWheelListener(pointer);
        addComponentListener(new ComponentAdapter() {
            @Override
            public void componentResized(ComponentEvent event) {
                redraw();
            }
        });
    }

    public void redraw() {
        stale = drawing;
        if (drawing || getWidth() <= 0 || getHeight() <= 0 || !isDisplayable()) {
            return;
        }
        drawing = true;
        GraphicsConfiguration screen = getGraphicsConfiguration();
        Figure next = new Figure(
                getWidth(),
                getHeight(),
                screen == null ? 1 : screen.getDefaultTransform().getScaleX());
        next.keepCornerFree(getComponentCount() == 0 ? 0 : getComponent(0).getPreferredSize().width);
        Scene shown = scene.get();
        Zoom part = zoom;
        painter.execute(() -> {
            draw(shown, part, next);
            EventQueue.invokeLater(() -> {
                figure = next;
                drawing = false;
                repaint();
                if (stale) {
                    redraw();
                }
            });
        });
    }

    /** A panel that comes back at the size that it had hears of no resizing. */
    @Override
    public void addNotify() {
        super.addNotify();
        redraw();
    }

    @Override
    protected void paintComponent(Graphics screen) {
        screen.setColor(Color.WHITE);
        screen.fillRect(0, 0, getWidth(), getHeight());
        if (figure != null) {
            figure.paintOn(screen);
        }
    }

    private void draw(Scene shown, Zoom part, Figure next) {
        try {
            view.show(shown, part, next);
        } catch (RuntimeException | OutOfMemoryError failure) {
            next.notice(view.title(), Failures.advice(failure).orElseGet(() -> {
                IJ.handleException(failure);
                return "A fault in ActiveStim kept this view from being drawn.";
            }));
        }
    }

    private Optional<Spot> spotAt(Point point) {
        return figure == null ? Optional.empty() : figure.spotAt(point);
    }

    private Rectangle2D frame() {
        return figure == null ? new Rectangle2D.Double() : figure.frame();
    }

    private final class Pointer extends MouseAdapter {
        private final Consumer<Scene> onSelect;
        private final Consumer<String> onHover;
        private Point last = new Point();
        private boolean dragged;

        Pointer(Consumer<Scene> onSelect, Consumer<String> onHover) {
            this.onSelect = onSelect;
            this.onHover = onHover;
        }

        @Override
        public void mousePressed(MouseEvent event) {
            last = event.getPoint();
            dragged = false;
        }

        /** Swing reports no click when the hand moves by a single pixel. */
        @Override
        public void mouseReleased(MouseEvent event) {
            if (!dragged) {
                boolean asPartner = event.isShiftDown() || SwingUtilities.isRightMouseButton(event);
                spotAt(last).ifPresent(spot -> onSelect.accept(spot.select(scene.get(), asPartner)));
            }
        }

        @Override
        public void mouseDragged(MouseEvent event) {
            Rectangle2D frame = frame();
            dragged |= last.distance(event.getPoint()) > DRAG_THRESHOLD_POINTS;
            if (dragged && !frame.isEmpty()) {
                zoom = zoom.dragged(
                        (event.getX() - last.x) / frame.getWidth(), (event.getY() - last.y) / frame.getHeight());
                last = event.getPoint();
                redraw();
            }
        }

        @Override
        public void mouseWheelMoved(MouseWheelEvent event) {
            Rectangle2D frame = frame();
            if (frame.contains(event.getPoint())) {
                zoom = zoom.by(
                        Math.pow(ZOOM_PER_NOTCH, -event.getPreciseWheelRotation()),
                        (event.getX() - frame.getX()) / frame.getWidth(),
                        (event.getY() - frame.getY()) / frame.getHeight());
                redraw();
            }
        }

        @Override
        public void mouseMoved(MouseEvent event) {
            onHover.accept(spotAt(event.getPoint()).map(Spot::description).orElse(""));
        }

        @Override
        public void mouseExited(MouseEvent event) {
            onHover.accept("");
        }
    }
}
