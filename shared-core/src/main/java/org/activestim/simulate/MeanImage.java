package org.activestim.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;

/** What a microscope would see of the cells, and their ROIs: bright rings around dark nuclei, in mottled neuropil. */
final class MeanImage {
    private static final double RADIUS_PIXELS = 4.3;
    private static final int REACH_PIXELS = (int) Math.ceil(Soma.MOST_RADII * RADIUS_PIXELS);
    private static final int MARGIN_PIXELS = 14;
    private static final double NEUROPIL_COUNTS = 150;
    private static final int MOTTLES = 24;

    private final int width;
    private final int height;
    private final float[] counts;

    /** For each pixel, the cell that it lies deepest in, and how far from its centre. ROIs never overlap. */
    private final int[] owners;

    private final double[] depths;

    private MeanImage(int width, int height) {
        this.width = width;
        this.height = height;
        counts = new float[width * height];
        owners = new int[counts.length];
        depths = new double[counts.length];
        Arrays.fill(owners, -1);
        Arrays.fill(depths, RADIUS_PIXELS);
    }

    static Segmentation of(Rois centres, double unitsPerPixel, double[] brightness, Random random) {
        MeanImage image = new MeanImage(
                side(centres, Roi::centreXPixels, unitsPerPixel), side(centres, Roi::centreYPixels, unitsPerPixel));
        image.mottle(random);
        List<int[]> surroundings = new ArrayList<>();
        for (Roi centre : centres.asList()) {
            int cell = surroundings.size();
            double x = centre.centreXPixels() / unitsPerPixel;
            double y = centre.centreYPixels() / unitsPerPixel;
            surroundings.add(image.paint(cell, x, y, brightness[cell], new Soma(random)));
        }
        List<Roi> rois = new ArrayList<>();
        for (int[] pixels : surroundings) {
            rois.add(image.roi(rois.size(), centres.get(rois.size()).number(), pixels));
        }
        return Segmentation.of(
                new Rois(rois), FieldOfView.of(image.width, image.height).withMeanImage(0, image.counts));
    }

    private static int side(Rois centres, ToDoubleFunction<Roi> coordinate, double unitsPerPixel) {
        return MARGIN_PIXELS
                + (int) (centres.asList().stream().mapToDouble(coordinate).max().orElse(0) / unitsPerPixel);
    }

    /** Plane waves whose heights grow with their length, as in natural images. */
    private void mottle(Random random) {
        for (int pixel = 0; pixel < counts.length; pixel++) {
            counts[pixel] = (float) (NEUROPIL_COUNTS + 12 * random.nextGaussian());
        }
        for (int wave = 0; wave < MOTTLES; wave++) {
            double lengthPixels = 6 * Math.pow(1.18, wave);
            double angle = Distributions.uniform(random, 0, Math.PI);
            double across = 2 * Math.PI * Math.cos(angle) / lengthPixels;
            double down = 2 * Math.PI * Math.sin(angle) / lengthPixels;
            double phase = Distributions.uniform(random, 0, 2 * Math.PI);
            double amplitude = 1.8 * Math.pow(lengthPixels, 0.3);
            for (int pixel = 0; pixel < counts.length; pixel++) {
                int row = pixel / width;
                counts[pixel] += (float) (amplitude * Math.sin(across * (pixel % width) + down * row + phase));
            }
        }
    }

    /** Returns the pixels that the cell could own. */
    private int[] paint(int cell, double x, double y, double brightness, Soma soma) {
        IntStream.Builder near = IntStream.builder();
        for (int row = Math.max(0, (int) y - REACH_PIXELS); row <= y + REACH_PIXELS; row++) {
            for (int column = Math.max(0, (int) x - REACH_PIXELS); column <= x + REACH_PIXELS; column++) {
                int pixel = row * width + column;
                double distance = soma.distance(column - x, row - y);
                counts[pixel] += (float) (brightness * glow(distance));
                if (distance < depths[pixel]) {
                    depths[pixel] = distance;
                    owners[pixel] = cell;
                }
                near.add(pixel);
            }
        }
        return near.build().toArray();
    }

    private Roi roi(int cell, int number, int[] near) {
        int[] own = Arrays.stream(near).filter(pixel -> owners[pixel] == cell).toArray();
        float[] weights = new float[own.length];
        for (int at = 0; at < own.length; at++) {
            weights[at] = (float) glow(depths[own[at]]);
        }
        return new Roi(
                number,
                0,
                Arrays.stream(own).map(pixel -> pixel % width).toArray(),
                Arrays.stream(own).map(pixel -> pixel / width).toArray(),
                weights);
    }

    /** The indicator stays out of the nucleus. */
    private static double glow(double distancePixels) {
        double radii = distancePixels / RADIUS_PIXELS;
        return Math.exp(-Math.pow(radii, 8)) * (1 - 0.6 * Math.exp(-Math.pow(radii / 0.5, 4)));
    }
}
