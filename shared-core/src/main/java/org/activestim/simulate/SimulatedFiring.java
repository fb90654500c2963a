package org.activestim.simulate;

import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;

/**
 * Who fires, and how strongly, when light is aimed with drives u. Cell i catches {@code l_i = u_i + sum_j u_j / (1 +
 * (d_ij / reach)^4)}. A target fires with its rate of success, at a strength of l_i times its readiness; a neighbour
 * fires in full, on a share l_i of as many trials. Light takes a share of the readiness, which recovers exponentially.
 * The reach, the loss and the recovery differ from seed to seed, so that no estimator can be tuned to them.
 */
final class SimulatedFiring {
    private static final double DEAD_SHARE = 0.3;
    private static final double FURTHEST_REACHES = 3;
    private static final double HILL_EXPONENT = 4;

    final double[] success;
    final double reachMicrons;
    final double recoverySeconds;

    private final Rois rois;
    private final int[][] neighbours;
    private final double lostToLight;
    private final boolean followsPower;
    private final double[] halfDrives;
    private final double[] readiness;
    private double latestSeconds;

    /** Draws as much from {@code tissue} whatever the troubles, so that they can be compared on one tissue. */
    SimulatedFiring(Rois rois, Set<Trouble> troubles, Random tissue) {
        this.rois = rois;
        int cells = rois.size();
        double[] rates = Vectors.of(
                cells, cell -> tissue.nextDouble() < DEAD_SHARE ? 0 : Distributions.uniform(tissue, 0.45, 1));
        double reach = Distributions.uniform(tissue, 11, 16);
        double recovery = Distributions.uniform(tissue, 4, 12);
        double loss = Distributions.uniform(tissue, 0.2, 0.4);
        halfDrives = Vectors.of(cells, cell -> Distributions.uniform(tissue, 0.3, 0.7));
        success = troubles.contains(Trouble.FAILURES) ? rates : Vectors.filled(cells, 1);
        reachMicrons = troubles.contains(Trouble.SPILL) ? reach : 0;
        recoverySeconds = troubles.contains(Trouble.FATIGUE) ? recovery : 0;
        lostToLight = troubles.contains(Trouble.FATIGUE) ? loss : 0;
        followsPower = troubles.contains(Trouble.POWER);
        readiness = Vectors.filled(cells, 1);
        neighbours = IntStream.range(0, cells)
                .mapToObj(cell -> Indices.where(
                        reachMicrons > 0 ? cells : 0,
                        other -> other != cell && microns(cell, other) < FURTHEST_REACHES * reachMicrons))
                .toArray(int[][]::new);
    }

    /** Each cell's firing: 1 for a rested cell at full drive, 0 for none. */
    double[] fire(double[] drives, double seconds, Random random) {
        double stillTired = recoverySeconds > 0 ? Math.exp(-(seconds - latestSeconds) / recoverySeconds) : 0;
        latestSeconds = seconds;
        double[] light = withStrayLight(drives);
        double[] fired = new double[light.length];
        for (int cell = 0; cell < light.length; cell++) {
            readiness[cell] = 1 - stillTired * (1 - readiness[cell]);
            if (light[cell] > 0) {
                boolean graded = drives[cell] > 0 && !followsPower;
                if (random.nextDouble() < success[cell] * (graded ? 1 : chance(cell, light[cell]))) {
                    fired[cell] = readiness[cell] * (graded ? light[cell] : 1);
                }
                readiness[cell] *= 1 - lostToLight * Math.min(1, light[cell]);
            }
        }
        return fired;
    }

    /** Relative to the chance at full drive. */
    private double chance(int cell, double light) {
        double half = Math.pow(halfDrives[cell], HILL_EXPONENT);
        double lit = Math.pow(light, HILL_EXPONENT);
        return followsPower ? lit * (1 + half) / (lit + half) : light;
    }

    private double[] withStrayLight(double[] drives) {
        double[] light = drives.clone();
        for (int target = 0; target < drives.length; target++) {
            if (drives[target] > 0) {
                for (int cell : neighbours[target]) {
                    double stray = drives[target] / (1 + Math.pow(microns(cell, target) / reachMicrons, 4));
                    light[cell] = Math.min(1, light[cell] + stray);
                }
            }
        }
        return light;
    }

    private double microns(int cell, int other) {
        return rois.get(cell).distancePixels(rois.get(other));
    }
}
