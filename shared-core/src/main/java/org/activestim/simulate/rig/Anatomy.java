package org.activestim.simulate.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.simulate.Soma;

/** Where the cells lie, how they look, and how much of the light each catches. */
final class Anatomy {
    static final int MARGIN_PIXELS = 16;

    private static final double ROI_RADIUS_PIXELS = 4;
    private static final double SOMA_RADIUS_PIXELS = 4.5;
    private static final double NUCLEUS_RADIUS_PIXELS = 2.2;
    /** The indicator stays out of the nucleus. */
    private static final double NUCLEUS_DARKNESS = 0.6;

    private static final int STAMP_RADIUS = 7;
    private static final int STAMP_SIDE = 2 * STAMP_RADIUS + 1;

    /** A spiral this far from a cell's centre gives it half its power, and so a quarter of its drive. */
    private static final double HALF_POWER_PIXELS = 8.5;

    private static final int CATCH_PIXELS = 20;
    private static final double NEUROPIL_COUNTS = 60;

    /** At a soma's centre. Over its ROI this leaves 0.7 of the neuropil, which is what a fit subtracts. */
    private static final double DISPLACED_NEUROPIL = 0.36;

    final int sidePixels;
    private final Rois rois;
    private final float[] resting;
    private final float[] image;
    private final float[][] stamps;
    private final int[] corners;

    /** For each square of CATCH_PIXELS, the cells that light in it could reach. */
    private final List<List<Integer>> cellsNear = new ArrayList<>();

    private final int squares;

    /** Stretches the layout to fill the image, less a margin, and shakes it if it {@code isGrid}. */
    Anatomy(Rois layout, boolean isGrid, int sidePixels, Tissue tissue, Random random) {
        this.sidePixels = sidePixels;
        resting = neuropil(tissue.texture(), random);
        stamps = new float[layout.size()][];
        corners = new int[layout.size()];
        squares = sidePixels / CATCH_PIXELS + 1;
        IntStream.range(0, squares * squares).forEach(square -> cellsNear.add(new ArrayList<>()));
        double extent = layout.asList().stream()
                .mapToDouble(roi -> Math.max(roi.centreXPixels(), roi.centreYPixels()))
                .max()
                .orElse(1);
        double first = layout.asList().stream()
                .mapToDouble(roi -> Math.min(roi.centreXPixels(), roi.centreYPixels()))
                .min()
                .orElse(0);
        double scale = (sidePixels - 1 - 2 * MARGIN_PIXELS) / (extent - first);
        List<Roi> places = new ArrayList<>();
        for (Roi place : layout.asList()) {
            double x = MARGIN_PIXELS + scale * (place.centreXPixels() - first);
            double y = MARGIN_PIXELS + scale * (place.centreYPixels() - first);
            places.add(Roi.at(places.size(), 0, x, y));
        }
        List<Roi> outlines = new ArrayList<>();
        for (Roi place : isGrid ? tissue.shaken(new Rois(places)).asList() : places) {
            outlines.add(plant(
                    place.number(),
                    place.centreXPixels(),
                    place.centreYPixels(),
                    240 + 480 * random.nextDouble(),
                    new Soma(random)));
        }
        rois = new Rois(outlines);
        image = resting.clone();
    }

    private float[] neuropil(float[] texture, Random random) {
        float[] counts = new float[sidePixels * sidePixels];
        double phase = 2 * Math.PI * random.nextDouble();
        for (int y = 0; y < sidePixels; y++) {
            double down = Math.sin(y / 37.0 + phase);
            for (int x = 0; x < sidePixels; x++) {
                counts[y * sidePixels + x] = (float)
                        (NEUROPIL_COUNTS * texture[y * sidePixels + x] * (1 + 0.2 * down * Math.sin(x / 29.0 - phase)));
            }
        }
        return counts;
    }

    private Roi plant(int cell, double x, double y, double peakCounts, Soma outline) {
        int left = (int) Math.round(x) - STAMP_RADIUS;
        int top = (int) Math.round(y) - STAMP_RADIUS;
        corners[cell] = top * sidePixels + left;
        float[] stamp = new float[STAMP_SIDE * STAMP_SIDE];
        List<Integer> inside = new ArrayList<>();
        for (int at = 0; at < stamp.length; at++) {
            int row = top + at / STAMP_SIDE;
            int column = left + at % STAMP_SIDE;
            double distance = outline.distance(column - x, row - y);
            double soma = Math.exp(-Math.pow(distance / SOMA_RADIUS_PIXELS, 4));
            int pixel = row * sidePixels + column;
            double nucleus = Math.exp(-Math.pow(distance / NUCLEUS_RADIUS_PIXELS, 4));
            stamp[at] = (float) (peakCounts * soma * (1 - NUCLEUS_DARKNESS * nucleus));
            resting[pixel] +=
                    (float) (stamp[at] - DISPLACED_NEUROPIL * Math.min(NEUROPIL_COUNTS, resting[pixel]) * soma);
            if (distance <= ROI_RADIUS_PIXELS) {
                inside.add(at);
            }
        }
        stamps[cell] = stamp;
        for (int row = square(y) - 1; row <= square(y) + 1; row++) {
            for (int column = square(x) - 1; column <= square(x) + 1; column++) {
                if (Math.min(row, column) >= 0 && Math.max(row, column) < squares) {
                    cellsNear.get(row * squares + column).add(cell);
                }
            }
        }
        float[] weights = new float[inside.size()];
        IntStream.range(0, weights.length)
                .forEach(pixel -> weights[pixel] = (float) (stamp[inside.get(pixel)] / peakCounts));
        return new Roi(
                cell,
                0,
                inside.stream().mapToInt(at -> left + at % STAMP_SIDE).toArray(),
                inside.stream().mapToInt(at -> top + at / STAMP_SIDE).toArray(),
                weights);
    }

    Rois rois() {
        return rois;
    }

    float[] restingImage() {
        return resting.clone();
    }

    /** The image with each cell at this dF/F, valid until the next call. */
    float[] draw(double[] relativeChange) {
        System.arraycopy(resting, 0, image, 0, image.length);
        for (int cell = 0; cell < stamps.length; cell++) {
            float change = (float) Math.max(-1, relativeChange[cell]);
            float[] stamp = stamps[cell];
            for (int row = 0; row < STAMP_SIDE; row++) {
                int start = corners[cell] + row * sidePixels;
                for (int column = 0; column < STAMP_SIDE; column++) {
                    image[start + column] += change * stamp[row * STAMP_SIDE + column];
                }
            }
        }
        return image;
    }

    /** The share of the light on each cell, when the cells have drifted this far. */
    double[] catchLight(FarField field, double driftXPixels, double driftYPixels) {
        double[] shares = new double[stamps.length];
        for (int point = 0; point < field.size(); point++) {
            double x = field.xPixels(point) - driftXPixels;
            double y = field.yPixels(point) - driftYPixels;
            if (Math.min(x, y) < 0 || Math.max(x, y) >= sidePixels) {
                continue;
            }
            for (int cell : cellsNear.get(square(y) * squares + square(x))) {
                double across = (x - rois.get(cell).centreXPixels()) / HALF_POWER_PIXELS;
                double down = (y - rois.get(cell).centreYPixels()) / HALF_POWER_PIXELS;
                double squared = across * across + down * down;
                shares[cell] += field.share(point) / (1 + squared * squared * squared * squared);
            }
        }
        return shares;
    }

    private static int square(double pixels) {
        return (int) (pixels / CATCH_PIXELS);
    }
}
