package org.activestim.loop.imaging;

import java.util.Arrays;
import org.activestim.task.Internal;

/** A working image, row by row, with the few filters that registration needs. */
@Internal
public final class FloatImage {
    public final int width;
    public final int height;
    public final float[] values;

    public FloatImage(int width, int height) {
        this(width, height, new float[width * height]);
    }

    public FloatImage(int width, int height, float[] values) {
        this.width = width;
        this.height = height;
        this.values = values;
    }

    public void load(short[] unsigned) {
        for (int pixel = 0; pixel < values.length; pixel++) {
            values[pixel] = unsigned[pixel] & 0xFFFF;
        }
    }

    public FloatImage addScaled(float factor, FloatImage other) {
        for (int pixel = 0; pixel < values.length; pixel++) {
            values[pixel] += factor * other.values[pixel];
        }
        return this;
    }

    /** Sums over squares of this side. */
    FloatImage binned(int side) {
        FloatImage small = new FloatImage(width / side, height / side);
        float[] rows = new float[width];
        for (int y = 0; y < small.height; y++) {
            Arrays.fill(rows, 0);
            for (int start = y * side * width; start < (y + 1) * side * width; start += width) {
                for (int x = 0; x < width; x++) {
                    rows[x] += values[start + x];
                }
            }
            for (int x = 0; x < small.width; x++) {
                float sum = 0;
                for (int part = 0; part < side; part++) {
                    sum += rows[x * side + part];
                }
                small.values[y * small.width + x] = sum;
            }
        }
        return small;
    }

    /** The mean over a square around each pixel, cut off at the edges. */
    FloatImage blurred(int radius) {
        return blurredRowsTransposed(radius).blurredRowsTransposed(radius);
    }

    /** What is left without the background. */
    FloatImage detail(int radius) {
        return new FloatImage(width, height, values.clone()).addScaled(-1, blurred(radius));
    }

    FloatImage withoutMargin(int margin) {
        FloatImage inner = new FloatImage(width - 2 * margin, height - 2 * margin);
        for (int y = 0; y < inner.height; y++) {
            System.arraycopy(values, (y + margin) * width + margin, inner.values, y * inner.width, inner.width);
        }
        return inner;
    }

    /** The sum of products with a smaller picture whose corner is laid at (left, top). */
    double overlap(FloatImage patch, int left, int top) {
        double total = 0;
        for (int y = 0; y < patch.height; y++) {
            total += dot(patch.values, y * patch.width, values, (y + top) * width + left, patch.width);
        }
        return total;
    }

    /** The sum of squares under the same patch. */
    double energyUnder(FloatImage patch, int left, int top) {
        double total = 0;
        for (int y = 0; y < patch.height; y++) {
            int start = (y + top) * width + left;
            total += dot(values, start, values, start, patch.width);
        }
        return total;
    }

    /** Undoes a shift, by bilinear interpolation; the edge stands in for what moved out of view. */
    public void moveBack(Shift shift, FloatImage into) {
        int across = (int) Math.floor(shift.xPixels);
        int down = (int) Math.floor(shift.yPixels);
        float right = (float) (shift.xPixels - across);
        float lower = (float) (shift.yPixels - down);
        float[] row = new float[width];
        for (int y = 0; y < height; y++) {
            int above = clamp(y + down, height) * width;
            int below = clamp(y + down + 1, height) * width;
            for (int x = 0; x < width; x++) {
                row[x] = values[above + x] + lower * (values[below + x] - values[above + x]);
            }
            int from = clamp(-across, width + 1);
            int to = Math.max(from, clamp(width - 1 - across, width + 1));
            int start = y * width;
            Arrays.fill(into.values, start, start + from, row[0]);
            for (int x = from; x < to; x++) {
                into.values[start + x] = row[x + across] + right * (row[x + across + 1] - row[x + across]);
            }
            Arrays.fill(into.values, start + to, start + width, row[width - 1]);
        }
    }

    /** After {@link #moveBack}: makes NaN of the pixels that were more than half out of view. */
    void blankUnseen(Shift shift) {
        int across = (int) Math.round(shift.xPixels);
        int down = (int) Math.round(shift.yPixels);
        for (int y = 0; y < height; y++) {
            int from = y + down < 0 || y + down >= height ? width : clamp(-across, width + 1);
            int to = Math.max(from, clamp(width - across, width + 1));
            Arrays.fill(values, y * width, y * width + from, Float.NaN);
            Arrays.fill(values, y * width + to, (y + 1) * width, Float.NaN);
        }
    }

    private FloatImage blurredRowsTransposed(int radius) {
        FloatImage result = new FloatImage(height, width);
        double[] sums = new double[width + 1];
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                sums[x + 1] = sums[x] + values[y * width + x];
            }
            for (int x = 0; x < width; x++) {
                int from = Math.max(0, x - radius);
                int to = Math.min(width, x + radius + 1);
                result.values[x * height + y] = (float) (sums[to] - sums[from]) / (to - from);
            }
        }
        return result;
    }

    /** Four running sums, because one would wait on each addition. */
    private static float dot(float[] left, int leftStart, float[] right, int rightStart, int length) {
        float first = 0;
        float second = 0;
        float third = 0;
        float fourth = 0;
        int at = 0;
        for (; at + 3 < length; at += 4) {
            first += left[leftStart + at] * right[rightStart + at];
            second += left[leftStart + at + 1] * right[rightStart + at + 1];
            third += left[leftStart + at + 2] * right[rightStart + at + 2];
            fourth += left[leftStart + at + 3] * right[rightStart + at + 3];
        }
        for (; at < length; at++) {
            first += left[leftStart + at] * right[rightStart + at];
        }
        return first + second + third + fourth;
    }

    private static int clamp(int index, int size) {
        return Math.max(0, Math.min(size - 1, index));
    }
}
