package org.activestim.fiji.figures;

import java.awt.geom.Rectangle2D;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The part of a map or matrix that is in view. Positions are shares of the whole, from 0 to 1. Immutable. */
public final class Zoom {
    public static final Zoom WHOLE = new Zoom(0, 0, 1);

    private static final double SMALLEST_SHARE = 1.0 / 256;

    private final double left;
    private final double top;
    private final double share;

    private Zoom(double left, double top, double share) {
        this.share = share;
        this.left = Math.max(0, Math.min(1 - share, left));
        this.top = Math.max(0, Math.min(1 - share, top));
    }

    /** Magnifies about a point of the frame, which stays where it is. */
    public Zoom by(double factor, double acrossFrame, double downFrame) {
        double next = Math.max(SMALLEST_SHARE, Math.min(1, share / factor));
        return new Zoom(left + acrossFrame * (share - next), top + downFrame * (share - next), next);
    }

    /** Drags the content by shares of the frame. */
    public Zoom dragged(double acrossFrame, double downFrame) {
        return new Zoom(left - acrossFrame * share, top - downFrame * share, share);
    }

    /** Where the whole content lies when the part in view fills {@code frame}. */
    Rectangle2D whole(Rectangle2D frame) {
        double width = frame.getWidth() / share;
        double height = frame.getHeight() / share;
        return new Rectangle2D.Double(frame.getX() - left * width, frame.getY() - top * height, width, height);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Zoom
                && left == ((Zoom) other).left
                && top == ((Zoom) other).top
                && share == ((Zoom) other).share;
    }

    @Override
    public int hashCode() {
        return Objects.hash(left, top, share);
    }
}
