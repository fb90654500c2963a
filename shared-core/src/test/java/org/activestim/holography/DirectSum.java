package org.activestim.holography;

import java.util.List;

/** The light at each spot, from the definition and in double precision: the solver's independent check. */
public final class DirectSum {
    private DirectSum() {}

    static double[] shares(byte[] mask, int width, int height, List<Spot> spots) {
        return spots.stream()
                .mapToDouble(spot -> share(mask, width, height, spot))
                .toArray();
    }

    public static double share(byte[] mask, int width, int height, Spot spot) {
        double radius = Math.max(width, height) / 2.0;
        double[][] levels = waves(256, 1 / 256.0, 0, 1);
        double[][] across = waves(width, -spot.fx(), -spot.defocusWaves(), radius);
        double[][] down = waves(height, -spot.fy(), -spot.defocusWaves(), radius);
        double real = 0;
        double imaginary = 0;
        for (int row = 0; row < height; row++) {
            double rowReal = 0;
            double rowImaginary = 0;
            for (int column = 0; column < width; column++) {
                int level = mask[row * width + column] & 0xFF;
                rowReal += levels[0][level] * across[0][column] - levels[1][level] * across[1][column];
                rowImaginary += levels[0][level] * across[1][column] + levels[1][level] * across[0][column];
            }
            real += rowReal * down[0][row] - rowImaginary * down[1][row];
            imaginary += rowReal * down[1][row] + rowImaginary * down[0][row];
        }
        return (real * real + imaginary * imaginary) / mask.length / mask.length;
    }

    static double uniformity(double[] shares, List<Spot> spots) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int at = 0; at < shares.length; at++) {
            double excitation = Math.pow(shares[at] / spots.get(at).power(), 2);
            least = Math.min(least, excitation);
            most = Math.max(most, excitation);
        }
        return 1 - (most - least) / (most + least);
    }

    private static double[][] waves(int length, double ramp, double defocus, double radius) {
        double[][] waves = new double[2][length];
        for (int at = 0; at < length; at++) {
            double angle = 2 * Math.PI * (ramp * at + defocus * Math.pow((at - (length - 1) / 2.0) / radius, 2));
            waves[0][at] = Math.cos(angle);
            waves[1][at] = Math.sin(angle);
        }
        return waves;
    }
}
