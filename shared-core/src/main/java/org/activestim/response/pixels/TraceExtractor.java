package org.activestim.response.pixels;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;

/**
 * Measures the cells of one plane in one frame, as Suite2p does: a cell's fluorescence is the weighted mean of the
 * pixels that it shares with no other ROI, and its neuropil the plain mean of a surround that is free of cells.
 * Immutable, so threads may share one.
 *
 * <p>A frame takes time linear in the pixels of the masks.
 */
public final class TraceExtractor {
    private final int pixelCount;
    private final int[][] cellPixels;
    private final double[][] cellWeights;
    private final int[][] neuropilPixels;

    /** For cells that are all that was segmented, with Suite2p's default settings. */
    public TraceExtractor(Rois cells, int width, int height) {
        this(cells, cells.asList(), width, height, MaskRule.DEFAULT);
    }

    /** {@code segmented} is every ROI of the plane: the cells, and those that were rejected as not being cells. */
    public TraceExtractor(Rois cells, List<Roi> segmented, int width, int height, MaskRule rule) {
        pixelCount = width * height;
        cellPixels = new int[cells.size()][];
        cellWeights = new double[cells.size()][];
        neuropilPixels = new int[cells.size()][];
        CellPixels field = new CellPixels(segmented, width, height, rule);
        for (int cell = 0; cell < cells.size(); cell++) {
            Roi roi = cells.get(cell);
            int[] pixels = pixelsOf(roi, field);
            int[] used = Indices.where(pixels.length, pixel -> rule.allowOverlap || !field.shared.get(pixels[pixel]));
            // Suite2p gives a cell that is wholly covered by others a flat trace; its shared pixels say more.
            int[] kept =
                    used.length > 0 ? used : IntStream.range(0, pixels.length).toArray();
            cellPixels[cell] = Arrays.stream(kept).map(pixel -> pixels[pixel]).toArray();
            cellWeights[cell] = Arrays.stream(kept).mapToDouble(roi::weight).toArray();
            Vectors.scale(cellWeights[cell], 1 / Vectors.sum(cellWeights[cell]));
            neuropilPixels[cell] = Neuropil.around(pixels, field, rule);
        }
    }

    public int cellCount() {
        return cellPixels.length;
    }

    /**
     * Fills in one value for each cell, and allocates nothing. The frame is row by row and already aligned to the
     * ROIs. NaN pixels, such as those that motion carried out of view, are left out of the means.
     */
    public void extract(float[] frame, float[] fluorescence, float[] neuropil) {
        if (frame.length != pixelCount) {
            throw new IllegalArgumentException("A frame has " + pixelCount + " pixels, not " + frame.length);
        }
        for (int cell = 0; cell < cellPixels.length; cell++) {
            fluorescence[cell] = weightedMean(frame, cellPixels[cell], cellWeights[cell]);
            neuropil[cell] = neuropilPixels[cell].length == 0 ? 0 : mean(frame, neuropilPixels[cell]);
        }
    }

    /** Indices into the image, ascending. */
    int[] neuropilPixels(int cell) {
        return neuropilPixels[cell].clone();
    }

    private static int[] pixelsOf(Roi roi, CellPixels field) {
        if (roi.pixelCount() == 0) {
            throw new BadInputException("ROI " + roi.number() + " has no pixels. Give ROIs that outline their cells.");
        }
        int[] pixels = new int[roi.pixelCount()];
        for (int pixel = 0; pixel < pixels.length; pixel++) {
            if (!field.contains(roi.pixelX(pixel), roi.pixelY(pixel))) {
                throw new BadInputException("ROI " + roi.number() + " reaches (" + roi.pixelX(pixel) + ", "
                        + roi.pixelY(pixel) + "), outside the image of " + field.width + " x " + field.height
                        + " pixels. Use ROIs that were drawn on images of this size.");
            }
            pixels[pixel] = roi.pixelY(pixel) * field.width + roi.pixelX(pixel);
        }
        return pixels;
    }

    private static float weightedMean(float[] frame, int[] pixels, double[] weights) {
        double sum = 0;
        double total = 0;
        for (int pixel = 0; pixel < pixels.length; pixel++) {
            float value = frame[pixels[pixel]];
            if (!Float.isNaN(value)) {
                sum += weights[pixel] * value;
                total += weights[pixel];
            }
        }
        return (float) (sum / total);
    }

    private static float mean(float[] frame, int[] pixels) {
        double sum = 0;
        int count = 0;
        for (int at : pixels) {
            if (!Float.isNaN(frame[at])) {
                sum += frame[at];
                count++;
            }
        }
        return (float) (sum / count);
    }
}
