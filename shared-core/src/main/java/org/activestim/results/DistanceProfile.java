package org.activestim.results;

import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;

/**
 * The mean effect of a cell on others, in rings of sideways distance. Each stimulated cell counts once in a ring, and
 * the standard error is across those cells, because the pairs of one sender are far from independent.
 *
 * <p>It takes one pass over the pairs.
 */
public final class DistanceProfile {
    private static final int RINGS = 20;

    private final double ringPixels;
    private final double[] sums = new double[RINGS];
    private final double[] squares = new double[RINGS];
    private final int[] senders = new int[RINGS];
    private final long[] pairs = new long[RINGS];

    /** Over the given stimulated cells. They and every recorded cell need a position. */
    public DistanceProfile(Connectivity connectivity, int[] stimulatedCells) {
        Rois rois = connectivity.rois().recorded();
        double farthest = IntStream.of(stimulatedCells)
                .mapToDouble(cell -> rois.asList().stream()
                        .mapToDouble(rois.get(cell)::distancePixels)
                        .max()
                        .orElse(0))
                .max()
                .orElse(0);
        ringPixels = Math.floor(farthest / RINGS) + 1;
        for (int stimulated : stimulatedCells) {
            addSender(connectivity, stimulated);
        }
    }

    /** The middle of each ring. */
    public double[] distancesPixels() {
        return Vectors.of(RINGS, ring -> (ring + 0.5) * ringPixels);
    }

    /** NaN for an empty ring. */
    public double[] meanEffects() {
        return Vectors.of(RINGS, ring -> sums[ring] / senders[ring]);
    }

    /** NaN for a ring that fewer than two stimulated cells reach. */
    public double[] standardErrors() {
        return Vectors.of(
                RINGS,
                ring -> senders[ring] < 2
                        ? Double.NaN
                        : Math.sqrt(Math.max(0, squares[ring] - sums[ring] * sums[ring] / senders[ring])
                                / (senders[ring] - 1)
                                / senders[ring]));
    }

    /** The share of each ring's pairs that are listed with this sign, for a list of the same fit and senders. */
    public double[] listedShares(Connections listed, boolean excitatory) {
        double[] counts = new double[RINGS];
        for (Connection pair : listed) {
            if ((pair.effect() > 0) == excitatory && pair.distancePixels() < RINGS * ringPixels) {
                counts[(int) (pair.distancePixels() / ringPixels)]++;
            }
        }
        return Vectors.of(RINGS, ring -> counts[ring] / pairs[ring]);
    }

    public long[] pairCounts() {
        return pairs.clone();
    }

    private void addSender(Connectivity connectivity, int stimulated) {
        Rois rois = connectivity.rois();
        double[] totals = new double[RINGS];
        int[] counts = new int[RINGS];
        for (int responder = 0; responder < rois.layout().recordedCount(); responder++) {
            if (responder != stimulated) {
                int ring = (int) (rois.get(responder).distancePixels(rois.get(stimulated)) / ringPixels);
                totals[ring] += connectivity.effects().get(responder, stimulated);
                counts[ring]++;
            }
        }
        for (int ring = 0; ring < RINGS; ring++) {
            if (counts[ring] > 0) {
                double mean = totals[ring] / counts[ring];
                sums[ring] += mean;
                squares[ring] += mean * mean;
                senders[ring]++;
                pairs[ring] += counts[ring];
            }
        }
    }
}
