package org.activestim.estimate.bayes.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.task.Internal;

/** Sorts pairs into rings of distance. The unit is the usual gap between neighbours, so no pixel size is needed. */
@Internal
public final class DistanceRings {
    /** Outer edges, in gaps. They are close where stray light falls off, and widen with the scale of local wiring. */
    private static final double[] EDGES = {0.5, 0.75, 0.9, 1.05, 1.2, 1.4, 1.6, 1.9, 2.3, 2.8, 3.6, 4.8, 6.5, 9, 13, 18
    };

    /** The rings that stray light may reach: out to about three cells. */
    public static final int NEAR = 10;

    /** The rings in a cell's own plane come first, then as many, by sideways distance, for the other planes. */
    public static final int PER_PLANE = EDGES.length;

    /** Of pairs beyond the last edge, and of pairs whose distance is unknown. */
    public static final int FAR = 2 * PER_PLANE;

    public static final int COUNT = FAR + 1;

    /** For each cell, the others that its light may reach. */
    public final int[][] neighbours;

    /** The ring of each pair; it is symmetric. */
    public final byte[][] ringOf;

    final double gapPixels;

    public DistanceRings(Rois rois) {
        int cells = rois.size();
        ringOf = new byte[cells][cells];
        double[] xs = Vectors.of(cells, cell -> rois.get(cell).centreXPixels());
        double[] ys = Vectors.of(cells, cell -> rois.get(cell).centreYPixels());
        int[] planes = rois.asList().stream().mapToInt(Roi::plane).toArray();
        int[] placed = IntStream.range(0, cells)
                .filter(cell -> rois.get(cell).hasPosition())
                .toArray();
        gapPixels = Vectors.median(Arrays.stream(placed)
                .mapToDouble(cell -> nearest(cell, placed, xs, ys, planes))
                .filter(gap -> gap > 0 && Double.isFinite(gap))
                .toArray());
        double[] limits = Vectors.of(EDGES.length, ring -> Math.pow(EDGES[ring] * gapPixels, 2));
        neighbours = new int[cells][0];
        Arrays.stream(ringOf).forEach(row -> Arrays.fill(row, (byte) FAR));
        for (int cell : gapPixels > 0 ? placed : new int[0]) {
            for (int other : placed) {
                double square = (xs[cell] - xs[other]) * (xs[cell] - xs[other])
                        + (ys[cell] - ys[other]) * (ys[cell] - ys[other]);
                int ring = PER_PLANE;
                while (ring > 0 && square < limits[ring - 1]) {
                    ring--;
                }
                if (ring < PER_PLANE && other != cell) {
                    ringOf[cell][other] = (byte) (planes[cell] == planes[other] ? ring : PER_PLANE + ring);
                }
            }
            neighbours[cell] = Arrays.stream(placed)
                    .filter(other -> isNear(ringOf[cell][other]) && Math.abs(planes[cell] - planes[other]) <= 1)
                    .toArray();
        }
    }

    private static double nearest(int cell, int[] placed, double[] xs, double[] ys, int[] planes) {
        double least = Double.POSITIVE_INFINITY;
        for (int other : placed) {
            if (other != cell && planes[other] == planes[cell]) {
                least = Math.min(
                        least,
                        (xs[cell] - xs[other]) * (xs[cell] - xs[other])
                                + (ys[cell] - ys[other]) * (ys[cell] - ys[other]));
            }
        }
        return Math.sqrt(least);
    }

    static boolean isNear(int ring) {
        return ring < FAR && ring % PER_PLANE < NEAR;
    }

    public boolean knowsDistances() {
        return gapPixels > 0;
    }

    public double middlePixels(int ring) {
        int step = ring % PER_PLANE;
        return gapPixels * (step == 0 ? 0.75 * EDGES[0] : (EDGES[step - 1] + EDGES[step]) / 2);
    }
}
