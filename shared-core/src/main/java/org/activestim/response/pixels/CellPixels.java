package org.activestim.response.pixels;

import java.util.BitSet;
import java.util.List;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;

/** Which pixels of a plane belong to some ROI, and so cannot be neuropil, and which belong to several. */
final class CellPixels {
    private static final int WINDOW_RADII = 5;

    final int width;
    final int height;
    final BitSet occupied = new BitSet();
    final BitSet shared = new BitSet();

    CellPixels(List<Roi> rois, int width, int height, MaskRule rule) {
        this.width = width;
        this.height = height;
        float[] strongest = new float[width * height];
        BitSet claimed = new BitSet();
        for (Roi roi : rois) {
            for (int pixel = 0; pixel < roi.pixelCount(); pixel++) {
                if (contains(roi.pixelX(pixel), roi.pixelY(pixel))) {
                    int at = roi.pixelY(pixel) * width + roi.pixelX(pixel);
                    shared.set(at, claimed.get(at));
                    claimed.set(at);
                    strongest[at] = Math.max(strongest[at], roi.weight(pixel));
                }
            }
        }
        double radius = Double.isNaN(rule.cellRadiusPixels) ? medianRadius(rois) : rule.cellRadiusPixels;
        int window = Math.max(1, (int) (WINDOW_RADII * radius));
        int rank = Math.min((int) (rule.lamPercentile / 100 * window * window), window * window - 1);
        claimed.stream()
                .filter(at -> strongest[at] > 0 && outranks(strongest, at, window, rank))
                .forEach(occupied::set);
    }

    boolean contains(int x, int y) {
        return x >= 0 && y >= 0 && x < width && y < height;
    }

    /** Whether more than {@code rank} pixels of the window round this one are no stronger than it is. */
    private boolean outranks(float[] weights, int at, int window, int rank) {
        int left = at % width - window / 2;
        int top = at / width - window / 2;
        int weaker = 0;
        for (int y = top; y < top + window && weaker <= rank; y++) {
            int row = mirror(y, height) * width;
            for (int x = left; x < left + window; x++) {
                weaker += weights[row + mirror(x, width)] <= weights[at] ? 1 : 0;
            }
        }
        return weaker > rank;
    }

    private static int mirror(int index, int length) {
        if (index >= 0 && index < length) {
            return index;
        }
        int folded = Math.floorMod(index, 2 * length);
        return folded < length ? folded : 2 * length - 1 - folded;
    }

    private static double medianRadius(List<Roi> rois) {
        double[] radii = rois.stream()
                .mapToDouble(CellPixels::radius)
                .filter(Double::isFinite)
                .toArray();
        return radii.length == 0 ? 0 : Vectors.median(radii);
    }

    /** Two standard deviations of the weights along their long axis. */
    private static double radius(Roi roi) {
        double xx = 0;
        double yy = 0;
        double xy = 0;
        double total = 0;
        for (int pixel = 0; pixel < roi.pixelCount(); pixel++) {
            double x = roi.pixelX(pixel) - roi.centreXPixels();
            double y = roi.pixelY(pixel) - roi.centreYPixels();
            xx += roi.weight(pixel) * x * x;
            yy += roi.weight(pixel) * y * y;
            xy += roi.weight(pixel) * x * y;
            total += roi.weight(pixel);
        }
        return 2 * Math.sqrt((xx + yy + Math.hypot(xx - yy, 2 * xy)) / (2 * total));
    }
}
