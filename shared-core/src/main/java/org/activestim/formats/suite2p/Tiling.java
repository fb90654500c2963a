package org.activestim.formats.suite2p;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The grid on which the combined view lays its planes side by side. Suite2p does not save it, so it is worked out. */
final class Tiling {
    /** Planes without ROIs at the end of the grid, such as flyback, leave no other trace. */
    private static final int MOST_EMPTY_PLANES = 8;

    private static final int MOST_PLANES = 1000;

    final int widthPixels;
    final int heightPixels;
    private final int columns;

    private Tiling(int widthPixels, int heightPixels, int columns) {
        this.widthPixels = widthPixels;
        this.heightPixels = heightPixels;
        this.columns = columns;
    }

    /** {@code anyPlane} gives the size of a tile where the planes' own folders are at hand. Empty if no grid fits. */
    static Optional<Tiling> of(PlaneRois combined, @Nullable Suite2pPlane anyPlane) {
        List<Outline> outlines = combined.outlines;
        int wholeWidth = combined.plane.widthPixels();
        int wholeHeight = combined.plane.heightPixels();
        int used = 1 + outlines.stream().mapToInt(outline -> outline.tile).max().orElse(0);
        if (used < 1 || used > MOST_PLANES) {
            return Optional.empty();
        }
        if (anyPlane != null && anyPlane.widthPixels() > 0) {
            for (int columns = 1; columns <= used; columns++) {
                Tiling tiling = new Tiling(anyPlane.widthPixels(), anyPlane.heightPixels(), columns);
                if (outlines.stream().allMatch(tiling::holds)) {
                    return Optional.of(tiling);
                }
            }
        }
        int noted = Math.min(Math.max(combined.plane.planeCount, used), MOST_PLANES);
        for (int tried = -1; tried <= MOST_EMPTY_PLANES; tried++) {
            int planes = tried < 0 ? noted : used + tried;
            Tiling fitting = null;
            for (int columns = 1; columns <= planes; columns++) {
                int rows = (planes + columns - 1) / columns;
                Tiling tiling = new Tiling(wholeWidth / columns, wholeHeight / rows, columns);
                if (wholeWidth % columns == 0
                        && wholeHeight % rows == 0
                        && tiling.widthPixels > 0
                        && outlines.stream().allMatch(tiling::holds)
                        && (fitting == null || tiling.isSuite2psChoiceFor(planes))) {
                    fitting = tiling;
                }
            }
            if (fitting != null) {
                return Optional.of(fitting);
            }
        }
        return Optional.empty();
    }

    int left(int tile) {
        return tile % columns * widthPixels;
    }

    int top(int tile) {
        return tile / columns * heightPixels;
    }

    /** An ROI that was drawn on the combined view names no plane, and belongs to the tile that it lies on. */
    int tileOf(Outline outline) {
        if (outline.tile >= 0 || outline.xs.length == 0) {
            return Math.max(outline.tile, 0);
        }
        return Math.max(0, outline.ys[0] / Math.max(heightPixels, 1) * columns + outline.xs[0] / widthPixels);
    }

    /** One tile of the combined view's mean image; empty when that has no such tile. */
    float[] cut(Suite2pPlane combined, int tile) {
        int wholeWidth = combined.widthPixels();
        if (combined.meanImage.length == 0
                || left(tile) + widthPixels > wholeWidth
                || top(tile) + heightPixels > combined.heightPixels()) {
            return new float[0];
        }
        float[] image = new float[widthPixels * heightPixels];
        for (int y = 0; y < heightPixels; y++) {
            System.arraycopy(
                    combined.meanImage, (top(tile) + y) * wholeWidth + left(tile), image, y * widthPixels, widthPixels);
        }
        return image;
    }

    /** Suite2p takes as many columns as make the whole nearest a square. */
    private boolean isSuite2psChoiceFor(int planes) {
        return columns == Math.min(planes, Math.ceil(Math.sqrt((double) heightPixels * planes / widthPixels)));
    }

    private boolean holds(Outline outline) {
        int left = left(outline.tile);
        int top = top(outline.tile);
        return outline.tile < 0
                || (Arrays.stream(outline.xs).allMatch(x -> x >= left && x < left + widthPixels)
                        && Arrays.stream(outline.ys).allMatch(y -> y >= top && y < top + heightPixels));
    }
}
