package org.activestim.simulate.rig;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;

/** What makes a field look like cortex: cells in clumps and gaps, mottled neuropil, dendrites and vessels. */
final class Tissue {
    /** Nearer than this, a spiral on one cell would drive the other. */
    private static final double LEAST_SPACING_PIXELS = 13.5;
    /** About a cell's spacing, so that neighbours in the wiring stay neighbours. */
    private static final double FURTHEST_MOVE_PIXELS = 18;

    private static final int MOVES_PER_CELL = 40;
    private static final double PIXELS_PER_DENDRITE = 350;
    private static final double PIXELS_PER_VESSEL = 75;

    private final int side;
    private final Random random;

    Tissue(int sidePixels, Random random) {
        side = sidePixels;
        this.random = random;
    }

    /** Hard discs that are shaken at random, which leaves nothing of a grid. */
    Rois shaken(Rois places) {
        List<Roi> moved = new ArrayList<>(places.asList());
        for (int cell = 0; cell < moved.size(); cell++) {
            Roi home = places.get(cell);
            List<Roi> near = moved.stream()
                    .filter(other -> other.number() != home.number()
                            && other.distancePixels(home) < FURTHEST_MOVE_PIXELS * 1.5 + LEAST_SPACING_PIXELS)
                    .collect(Collectors.toList());
            for (int move = 0; move < MOVES_PER_CELL; move++) {
                Roi tried = Roi.at(
                        home.number(),
                        0,
                        home.centreXPixels() + FURTHEST_MOVE_PIXELS * (2 * random.nextDouble() - 1),
                        home.centreYPixels() + FURTHEST_MOVE_PIXELS * (2 * random.nextDouble() - 1));
                if (isInside(tried)
                        && near.stream().allMatch(other -> other.distancePixels(tried) >= LEAST_SPACING_PIXELS)) {
                    moved.set(cell, tried);
                }
            }
        }
        return new Rois(moved);
    }

    /** The neuropil's brightness at each pixel, about 1 on average. */
    float[] texture() {
        float[] level = new float[side * side];
        Arrays.fill(level, 1);
        for (int speck = 0; speck < level.length / 25; speck++) {
            dab(
                    level,
                    side * random.nextDouble(),
                    side * random.nextDouble(),
                    1 + 1.5 * random.nextDouble(),
                    0.4 * (random.nextDouble() - 0.5));
        }
        for (int dendrite = 0; dendrite < level.length / PIXELS_PER_DENDRITE; dendrite++) {
            trail(level, 10 + random.nextInt(40), 0.7, 0.1 + 0.3 * random.nextDouble(), 0.15);
        }
        for (int vessel = 0; vessel < side / PIXELS_PER_VESSEL; vessel++) {
            trail(level, side, 2 + 1.5 * random.nextDouble(), -0.15, 0.05);
        }
        return level;
    }

    private boolean isInside(Roi cell) {
        return Math.min(cell.centreXPixels(), cell.centreYPixels()) >= Anatomy.MARGIN_PIXELS
                && Math.max(cell.centreXPixels(), cell.centreYPixels()) <= side - 1 - Anatomy.MARGIN_PIXELS;
    }

    /** A line that wanders by about {@code bend} radians a pixel. */
    private void trail(float[] level, int lengthPixels, double sigmaPixels, double change, double bend) {
        double heading = 2 * Math.PI * random.nextDouble();
        double x = side * random.nextDouble() - lengthPixels / 2.0 * Math.cos(heading);
        double y = side * random.nextDouble() - lengthPixels / 2.0 * Math.sin(heading);
        for (int step = 0; step < lengthPixels; step++) {
            dab(level, x, y, sigmaPixels, change);
            heading += bend * random.nextGaussian();
            x += Math.cos(heading);
            y += Math.sin(heading);
        }
    }

    private void dab(float[] level, double x, double y, double sigmaPixels, double change) {
        double reach = 2.5 * sigmaPixels;
        for (int row = (int) Math.max(0, y - reach); row <= Math.min(side - 1, y + reach); row++) {
            for (int column = (int) Math.max(0, x - reach); column <= Math.min(side - 1, x + reach); column++) {
                double squared = (column - x) * (column - x) + (row - y) * (row - y);
                level[row * side + column] *=
                        (float) (1 + change * Math.exp(-squared / (2 * sigmaPixels * sigmaPixels)));
            }
        }
    }
}
