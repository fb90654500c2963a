package org.activestim.simulate.rig;

import java.util.Arrays;
import java.util.Random;

/**
 * From the panel's grey levels to light in the image plane, by Fourier transform. The spiral scan smears each focus
 * over a cell, so the far field is needed only to a pixel or two: it is the mean power spectrum of square tiles of the
 * panel, each lit by a beam that fades towards its edges.
 */
final class Optics {
    private static final double BLOCK_RADIUS_PIXELS = 5;
    private static final double BLOCK_LEAK = 0.01;

    /** The image is this many cycles per panel pixel across. */
    private static final double FIELD_CYCLES = 0.38;

    /** A bin with less light than if all of it were spread evenly holds only speckle, which excites nothing. */
    private static final double FAINTEST_BIN = 1;

    private final int width;
    private final int height;
    private final int side;
    private final Fourier tile;
    private final float[][] power;
    private final float[] beamAcross;
    private final float[] beamDown;
    private final double[] pixelEnvelope;
    private final float[] cosineOfGrey = new float[256];
    private final float[] sineOfGrey = new float[256];

    /** The hidden map: x = [0] fx + [1] fy + [2], and y = [3] fx + [4] fy + [5]. */
    private final double[] toImage;

    Optics(int width, int height, int imageSidePixels, Random random) {
        this.width = width;
        this.height = height;
        side = tileSide(imageSidePixels);
        tile = new Fourier(side);
        power = new float[side][side];
        beamAcross = beam(Math.min(side, width));
        beamDown = beam(Math.min(side, height));
        pixelEnvelope = new double[side];
        Arrays.setAll(
                pixelEnvelope,
                bin -> bin == 0 ? 1 : Math.pow(Math.sin(Math.PI * cycles(bin)) / (Math.PI * cycles(bin)), 2));
        for (int grey = 0; grey < 256; grey++) {
            cosineOfGrey[grey] = (float) Math.cos(Math.PI * grey / 128);
            sineOfGrey[grey] = (float) Math.sin(Math.PI * grey / 128);
        }
        toImage = hiddenMap(imageSidePixels, random);
    }

    static int tileSide(int imageSidePixels) {
        return Math.max(128, 2 * Integer.highestOneBit(imageSidePixels - 1));
    }

    /** Turned by a few degrees and any number of right angles, perhaps mirrored, a little stretched and off centre. */
    private static double[] hiddenMap(int imageSidePixels, Random random) {
        double angle = Math.PI / 2 * random.nextInt(4) + 0.06 + 0.08 * random.nextDouble();
        double scaleX = imageSidePixels / FIELD_CYCLES * (random.nextBoolean() ? 1 : -1);
        double scaleY = imageSidePixels / FIELD_CYCLES * (0.94 + 0.04 * random.nextDouble());
        return new double[] {
            scaleX * Math.cos(angle),
            -scaleX * Math.sin(angle),
            imageSidePixels * (0.48 + 0.04 * random.nextDouble()),
            scaleY * Math.sin(angle),
            scaleY * Math.cos(angle),
            imageSidePixels * (0.48 + 0.04 * random.nextDouble())
        };
    }

    double[] toImageTerms() {
        return toImage.clone();
    }

    /** Not safe across threads. */
    FarField propagate(byte[] mask) {
        int across = Math.max(1, Math.round((float) width / side));
        int down = Math.max(1, Math.round((float) height / side));
        for (float[] row : power) {
            Arrays.fill(row, 0);
        }
        for (int at = 0; at < across * down; at++) {
            load(mask, corner(at % across, across, width), corner(at / across, down, height));
            tile.transform();
            for (int row = 0; row < side; row++) {
                addPower(power[row], tile.real[row], tile.imaginary[row]);
            }
        }
        return collect(1.0 / across / down / side / side);
    }

    private int corner(int index, int count, int length) {
        int spare = Math.max(0, length - side);
        return count == 1 ? spare / 2 : spare * index / (count - 1);
    }

    private void load(byte[] mask, int left, int top) {
        for (int row = 0; row < side; row++) {
            float[] real = tile.real[row];
            float[] imaginary = tile.imaginary[row];
            int lit = row < beamDown.length ? beamAcross.length : 0;
            int start = (top + row) * width + left;
            for (int column = 0; column < lit; column++) {
                int grey = mask[start + column] & 0xFF;
                float amplitude = beamDown[row] * beamAcross[column];
                real[column] = amplitude * cosineOfGrey[grey];
                imaginary[column] = amplitude * sineOfGrey[grey];
            }
            Arrays.fill(real, lit, side, 0);
            Arrays.fill(imaginary, lit, side, 0);
        }
    }

    private static void addPower(float[] sum, float[] real, float[] imaginary) {
        for (int at = 0; at < sum.length; at++) {
            sum[at] += real[at] * real[at] + imaginary[at] * imaginary[at];
        }
    }

    private FarField collect(double scale) {
        FarField field = new FarField();
        float faintest = (float) (FAINTEST_BIN / side / side / scale);
        for (int binX = 0; binX < side; binX++) {
            for (int binY = 0; binY < side; binY++) {
                if (power[binX][binY] > faintest) {
                    double x = toImage[0] * cycles(binX) + toImage[1] * cycles(binY);
                    double y = toImage[3] * cycles(binX) + toImage[4] * cycles(binY);
                    double passed = x * x + y * y < BLOCK_RADIUS_PIXELS * BLOCK_RADIUS_PIXELS ? BLOCK_LEAK : 1;
                    double share = scale * power[binX][binY] * pixelEnvelope[binX] * pixelEnvelope[binY] * passed;
                    field.add(x + toImage[2], y + toImage[5], share);
                }
            }
        }
        return field;
    }

    private double cycles(int bin) {
        return (double) (bin < side / 2 ? bin : bin - side) / side;
    }

    /** Half a sine, of unit power. */
    private static float[] beam(int length) {
        float[] amplitudes = new float[length];
        for (int at = 0; at < length; at++) {
            amplitudes[at] = (float) (Math.sqrt(2.0 / length) * Math.sin(Math.PI * (at + 0.5) / length));
        }
        return amplitudes;
    }
}
