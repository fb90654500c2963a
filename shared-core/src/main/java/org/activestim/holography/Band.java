package org.activestim.holography;

import org.activestim.linalg.Algebra;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a band of rows, a tile at a time. Real and imaginary parts have arrays of their own, because the
 * compiler vectorises a loop only when every array in it takes the same index.
 */
final class Band {
    /** Gives a pixel where the waves cancel exactly the phase 0. */
    private static final float NUDGE = 1e-12f;

    private static final int TABLE_SIDE = 512;
    private static final float TABLE_RADIUS = TABLE_SIDE / 2f - 1;
    private static final float TABLE_CENTRE = TABLE_SIDE / 2f;
    private static final byte[] LEVEL_OF_DIRECTION = levelTable();

    private final int spots;
    private final int firstRow;
    private final int height;
    private final float[] waves;
    private final float[] toReal;
    private final float[] toImaginary;
    private final float[] real;
    private final float[] imaginary;

    Band(Axis rows, int piece, Phasors coefficients) {
        spots = rows.spots();
        firstRow = piece * Axis.PIECE;
        height = rows.lengthOf(piece);
        waves = rows.piece(piece);
        toReal = new float[waves.length];
        toImaginary = new float[waves.length];
        real = new float[height * Axis.PIECE];
        imaginary = new float[real.length];
        for (int spot = 0; spot < spots; spot++) {
            weigh(spot, (float) coefficients.real[spot], (float) coefficients.imaginary[spot]);
        }
    }

    private void weigh(int spot, float weightReal, float weightImaginary) {
        int half = spots * height;
        for (int at = spot * height; at < (spot + 1) * height; at++) {
            float weightedReal = weightReal * waves[at] - weightImaginary * waves[half + at];
            float weightedImaginary = weightReal * waves[half + at] + weightImaginary * waves[at];
            toReal[at] = weightedReal;
            toReal[half + at] = -weightedImaginary;
            toImaginary[at] = weightedImaginary;
            toImaginary[half + at] = weightedReal;
        }
    }

    /** The sum over the band of the phase-only field times each spot's conjugate wave. */
    Phasors cross(Axis columns, byte @Nullable [] mask) {
        float[] tileSums = new float[waves.length];
        float[] ofReal = new float[waves.length];
        float[] ofImaginary = new float[waves.length];
        for (int piece = 0; piece < columns.pieceCount(); piece++) {
            float[] across = columns.piece(piece);
            int width = columns.lengthOf(piece);
            Algebra.product(real, toReal, true, across, false, height, width, 2 * spots);
            Algebra.product(imaginary, toImaginary, true, across, false, height, width, 2 * spots);
            normalise(real, imaginary, height * width);
            for (int row = 0; mask != null && row < height; row++) {
                quantise(row * width, width, mask, (firstRow + row) * columns.length() + piece * Axis.PIECE);
            }
            Algebra.product(tileSums, across, false, real, true, 2 * spots, height, width);
            add(ofReal, tileSums);
            Algebra.product(tileSums, across, false, imaginary, true, 2 * spots, height, width);
            add(ofImaginary, tileSums);
        }
        Phasors fields = new Phasors(spots);
        for (int spot = 0; spot < spots; spot++) {
            sumDown(spot, ofReal, ofImaginary, fields);
        }
        return fields;
    }

    private void sumDown(int spot, float[] ofReal, float[] ofImaginary, Phasors fields) {
        int half = spots * height;
        double sumReal = 0;
        double sumImaginary = 0;
        for (int at = spot * height; at < (spot + 1) * height; at++) {
            float rowReal = ofReal[at] + ofImaginary[half + at];
            float rowImaginary = ofImaginary[at] - ofReal[half + at];
            sumReal += rowReal * waves[at] + rowImaginary * waves[half + at];
            sumImaginary += rowImaginary * waves[at] - rowReal * waves[half + at];
        }
        fields.real[spot] = sumReal;
        fields.imaginary[spot] = sumImaginary;
    }

    private static void normalise(float[] real, float[] imaginary, int count) {
        for (int at = 0; at < count; at++) {
            float x = real[at] + NUDGE;
            float y = imaginary[at];
            float scale = 1 / (float) Math.sqrt(x * x + y * y);
            real[at] = x * scale;
            imaginary[at] = y * scale;
        }
    }

    private static void add(float[] sum, float[] term) {
        for (int at = 0; at < sum.length; at++) {
            sum[at] += term[at];
        }
    }

    private void quantise(int from, int count, byte[] mask, int to) {
        for (int at = 0; at < count; at++) {
            int x = (int) (real[from + at] * TABLE_RADIUS + TABLE_CENTRE);
            int y = (int) (imaginary[from + at] * TABLE_RADIUS + TABLE_CENTRE);
            mask[to + at] = LEVEL_OF_DIRECTION[(y * TABLE_SIDE + x) & (TABLE_SIDE * TABLE_SIDE - 1)];
        }
    }

    /** The arctangent as a table, good to a tenth of a level. Only the cells near the unit circle are ever read. */
    private static byte[] levelTable() {
        byte[] table = new byte[TABLE_SIDE * TABLE_SIDE];
        for (int row = 0; row < TABLE_SIDE; row++) {
            for (int column = 0; column < TABLE_SIDE; column++) {
                double x = column + 0.5 - TABLE_CENTRE;
                double y = row + 0.5 - TABLE_CENTRE;
                if (Math.abs(x * x + y * y - TABLE_RADIUS * TABLE_RADIUS) < 4 * TABLE_RADIUS) {
                    table[row * TABLE_SIDE + column] = (byte) Math.round(Math.atan2(y, x) * 128 / Math.PI);
                }
            }
        }
        return table;
    }
}
