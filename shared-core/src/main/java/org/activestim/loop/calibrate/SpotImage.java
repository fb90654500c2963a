package org.activestim.loop.calibrate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;

/** An image in which spots are bright, and the search for them. */
public final class SpotImage {
    /** Robust standard deviations of the filtered image that a spot must stand above. */
    private static final double LEAST_CONTRAST = 6;

    /** Ghost orders are far fainter than this share of a typical spot. */
    private static final double LEAST_SHARE_OF_TYPICAL = 0.1;

    private static final double SD_PER_MEDIAN_DEVIATION = 1.4826;

    private final int width;
    private final int height;
    private final float[] pixels;
    private final float[] filtered;
    private final int spotRadiusPixels;

    /** The pixels are row by row. */
    public SpotImage(int width, int height, float[] pixels) {
        if (width < 1 || pixels.length != (long) width * height) {
            throw new IllegalArgumentException("The pixels do not fill " + width + " x " + height);
        }
        this.width = width;
        this.height = height;
        this.pixels = pixels.clone();
        int side = Math.max(width, height);
        spotRadiusPixels = Math.max(6, side / 40);
        int grain = Math.max(1, side / 400);
        filtered = blurred(blurred(pixels, grain), grain);
        float[] background = blurred(pixels, 2 * spotRadiusPixels);
        for (int at = 0; at < filtered.length; at++) {
            filtered[at] -= background[at];
        }
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public float[] pixels() {
        return pixels.clone();
    }

    /** The centres of up to this many spots, the brightest first; none if nothing stands out from the noise. */
    public List<ImagePoint> findSpots(int most) {
        double noise =
                SD_PER_MEDIAN_DEVIATION * Vectors.median(Vectors.of(filtered.length, at -> Math.abs(filtered[at])));
        int[] bright = IntStream.range(0, filtered.length)
                .filter(at -> filtered[at] > LEAST_CONTRAST * noise && brightestNear(at % width, at / width, 1) == at)
                .boxed()
                .sorted(Comparator.comparingDouble(at -> -filtered[at]))
                .mapToInt(at -> at)
                .toArray();
        List<ImagePoint> spots = new ArrayList<>();
        List<Float> heights = new ArrayList<>();
        for (int next = 0; next < bright.length && spots.size() < most; next++) {
            ImagePoint centre = centre(bright[next]);
            if (spots.size() > 2 && filtered[bright[next]] < LEAST_SHARE_OF_TYPICAL * heights.get(spots.size() / 2)) {
                break;
            }
            if (spots.stream().allMatch(spot -> spot.distancePixels(centre) > spotRadiusPixels)) {
                spots.add(centre);
                heights.add(filtered[bright[next]]);
            }
        }
        return spots;
    }

    /** The centre of the spot beside a click, or the click itself where there is none. */
    public ImagePoint refine(ImagePoint click) {
        return findSpots(Integer.MAX_VALUE).stream()
                .filter(spot -> spot.distancePixels(click) <= spotRadiusPixels)
                .min(Comparator.comparingDouble(click::distancePixels))
                .orElse(click);
    }

    private int brightestNear(int x, int y, int radius) {
        int best = y * width + x;
        for (int row = Math.max(0, y - radius); row <= Math.min(height - 1, y + radius); row++) {
            for (int column = Math.max(0, x - radius); column <= Math.min(width - 1, x + radius); column++) {
                best = filtered[row * width + column] > filtered[best] ? row * width + column : best;
            }
        }
        return best;
    }

    /** The centroid of what is above half the peak. It is recentred, as a burnt disc may peak at its rim. */
    private ImagePoint centre(int peak) {
        int peakRow = peak / width;
        ImagePoint centre = new ImagePoint(peak % width, peakRow);
        for (int round = 0; round < 4; round++) {
            int x = (int) Math.round(centre.xPixels());
            int y = (int) Math.round(centre.yPixels());
            double total = 0;
            double across = 0;
            double down = 0;
            for (int row = Math.max(0, y - spotRadiusPixels);
                    row <= Math.min(height - 1, y + spotRadiusPixels);
                    row++) {
                int last = Math.min(width - 1, x + spotRadiusPixels);
                for (int column = Math.max(0, x - spotRadiusPixels); column <= last; column++) {
                    double weight = Math.max(0, filtered[row * width + column] - filtered[peak] / 2);
                    total += weight;
                    across += weight * column;
                    down += weight * row;
                }
            }
            centre = total > 0 ? new ImagePoint(across / total, down / total) : centre;
        }
        return centre;
    }

    /** The mean over a square around each pixel, cut off at the edges. */
    private float[] blurred(float[] image, int radius) {
        int stride = width + 1;
        double[] sums = new double[stride * (height + 1)];
        for (int y = 0; y < height; y++) {
            double row = 0;
            for (int x = 0; x < width; x++) {
                row += image[y * width + x];
                sums[(y + 1) * stride + x + 1] = sums[y * stride + x + 1] + row;
            }
        }
        float[] means = new float[image.length];
        for (int y = 0; y < height; y++) {
            int top = Math.max(0, y - radius);
            int bottom = Math.min(height, y + radius + 1);
            for (int x = 0; x < width; x++) {
                int left = Math.max(0, x - radius);
                int right = Math.min(width, x + radius + 1);
                double sum = sums[bottom * stride + right]
                        - sums[bottom * stride + left]
                        - sums[top * stride + right]
                        + sums[top * stride + left];
                means[y * width + x] = (float) (sum / ((bottom - top) * (right - left)));
            }
        }
        return means;
    }
}
