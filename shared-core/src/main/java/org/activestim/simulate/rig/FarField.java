package org.activestim.simulate.rig;

import java.util.Arrays;

/** Where one mask sends the light: points of the image plane, each with its share. Unchanged once it is filled. */
final class FarField {
    private float[] points = new float[3 * 1024];
    private int count;
    private double totalShare;

    void add(double xPixels, double yPixels, double share) {
        if (3 * count == points.length) {
            points = Arrays.copyOf(points, 2 * points.length);
        }
        points[3 * count] = (float) xPixels;
        points[3 * count + 1] = (float) yPixels;
        points[3 * count + 2] = (float) share;
        totalShare += share;
        count++;
    }

    int size() {
        return count;
    }

    float xPixels(int point) {
        return points[3 * point];
    }

    float yPixels(int point) {
        return points[3 * point + 1];
    }

    float share(int point) {
        return points[3 * point + 2];
    }

    /** What a meter under the objective collects. */
    double totalShare() {
        return totalShare;
    }

    /** For each pixel of a square image, the share of the light in a Gaussian of unit height around it. */
    float[] gathered(int sidePixels, double sigmaPixels) {
        float[] image = new float[sidePixels * sidePixels];
        int reach = (int) Math.ceil(3.5 * sigmaPixels);
        double[] across = new double[2 * reach + 1];
        for (int point = 0; point < count; point++) {
            int left = Math.round(xPixels(point)) - reach;
            int top = Math.round(yPixels(point)) - reach;
            for (int at = 0; at < across.length; at++) {
                across[at] = gaussian((left + at - xPixels(point)) / sigmaPixels);
            }
            for (int y = Math.max(0, top); y < Math.min(sidePixels, top + across.length); y++) {
                double down = share(point) * gaussian((y - yPixels(point)) / sigmaPixels);
                for (int x = Math.max(0, left); x < Math.min(sidePixels, left + across.length); x++) {
                    image[y * sidePixels + x] += (float) (down * across[x - left]);
                }
            }
        }
        return image;
    }

    private static double gaussian(double sigmas) {
        return Math.exp(-sigmas * sigmas / 2);
    }
}
