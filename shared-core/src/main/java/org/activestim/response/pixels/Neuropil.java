package org.activestim.response.pixels;

import java.util.BitSet;

/** Suite2p's surround of a cell: grown five pixels at a time until enough of it is free of cells. */
final class Neuropil {
    private static final int GROWTH_PIXELS = 5;
    private static final int MOST_ROUNDS = 100;

    private Neuropil() {}

    /** Both the cell and the result are indices into the image, row by row. */
    static int[] around(int[] cell, CellPixels field, MaskRule rule) {
        BitSet gap = new BitSet();
        for (int at : cell) {
            gap.set(at);
        }
        dilate(gap, rule.innerNeuropilRadiusPixels, field);
        BitSet reach = (BitSet) gap.clone();
        BitSet free = new BitSet();
        for (int round = 0; round < MOST_ROUNDS && free.cardinality() <= rule.minNeuropilPixels; round++) {
            if (rule.circularNeuropil) {
                dilate(reach, GROWTH_PIXELS, field);
            } else {
                growBox(reach, field);
            }
            free.or(reach);
            free.andNot(gap);
            free.andNot(field.occupied);
        }
        return free.stream().toArray();
    }

    private static void dilate(BitSet region, int steps, CellPixels field) {
        for (int step = 0; step < steps; step++) {
            for (int at : region.stream().toArray()) {
                int x = at % field.width;
                int y = at / field.width;
                region.set(x > 0 ? at - 1 : at);
                region.set(x < field.width - 1 ? at + 1 : at);
                region.set(y > 0 ? at - field.width : at);
                region.set(y < field.height - 1 ? at + field.width : at);
            }
        }
    }

    private static void growBox(BitSet region, CellPixels field) {
        int left = field.width;
        int right = 0;
        for (int at = region.nextSetBit(0); at >= 0; at = region.nextSetBit(at + 1)) {
            left = Math.min(left, at % field.width);
            right = Math.max(right, at % field.width);
        }
        int top = Math.max(0, region.nextSetBit(0) / field.width - GROWTH_PIXELS);
        int bottom = Math.min(field.height - 1, (region.length() - 1) / field.width + GROWTH_PIXELS);
        for (int y = top; y <= bottom; y++) {
            region.set(
                    y * field.width + Math.max(0, left - GROWTH_PIXELS),
                    y * field.width + Math.min(field.width, right + GROWTH_PIXELS + 1));
        }
    }
}
