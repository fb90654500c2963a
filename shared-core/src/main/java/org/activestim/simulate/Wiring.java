package org.activestim.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;

/** Random positions and couplings. Each coupling has a zero diagonal and a Frobenius norm of 1. */
final class Wiring {
    private static final double PITCH_PIXELS = 20;
    private static final double JITTER_PIXELS = 8;
    private static final double MARGIN_PIXELS = 14;
    private static final double EXCITATION_PIXELS = 30;
    private static final double INHIBITION_PIXELS = 90;

    private Wiring() {}

    /** A jittered grid, filled in random order so that a cell's number says nothing of its place. */
    static Rois scatter(int cellCount, Random random) {
        int side = (int) Math.ceil(Math.sqrt(cellCount));
        List<Integer> sites = IntStream.range(0, side * side).boxed().collect(Collectors.toList());
        Collections.shuffle(sites, random);
        List<Roi> rois = new ArrayList<>();
        for (int cell = 0; cell < cellCount; cell++) {
            int site = sites.get(cell);
            rois.add(Roi.at(cell, 0, coordinate(site % side, random), coordinate(site / side, random)));
        }
        return new Rois(rois);
    }

    /** {@code spread} is the standard deviation of the cells' log outgoing strength. */
    static Matrix lowRank(int cellCount, int rank, double spread, Random random) {
        Matrix receive = factor(cellCount, rank, 0.6 * spread, random)
                .scaleColumns(Vectors.of(rank, mode -> 1 / Math.sqrt(mode + 1)));
        return normalised(receive.timesTranspose(factor(cellCount, rank, spread, random)));
    }

    static Matrix sparse(int cellCount, double shareOfPairs, Random random) {
        Matrix coupling = Matrix.of(
                cellCount,
                cellCount,
                (responder, sender) -> random.nextDouble() < shareOfPairs ? random.nextGaussian() : 0);
        coupling.set(0, 1, random.nextGaussian()); // so that a tiny circuit is never empty
        return normalised(coupling);
    }

    static Matrix spatial(Rois rois, Random random) {
        return normalised(Matrix.of(rois.size(), rois.size(), (responder, sender) -> {
            double distance = rois.get(responder).distancePixels(rois.get(sender));
            double excitation = Math.exp(0.5 * random.nextGaussian()) * falloff(distance / EXCITATION_PIXELS);
            return excitation - 0.15 * falloff(distance / INHIBITION_PIXELS);
        }));
    }

    private static double coordinate(int gridIndex, Random random) {
        return MARGIN_PIXELS + PITCH_PIXELS * gridIndex + JITTER_PIXELS * random.nextDouble();
    }

    private static double falloff(double widths) {
        return Math.exp(-0.5 * widths * widths);
    }

    private static Matrix factor(int cellCount, int rank, double spread, Random random) {
        return Matrix.of(cellCount, rank, (cell, mode) -> random.nextGaussian())
                .scaleRows(Vectors.of(cellCount, cell -> Math.exp(spread * random.nextGaussian())));
    }

    private static Matrix normalised(Matrix coupling) {
        Matrix between = coupling.offDiagonal();
        return between.scale(1 / between.frobeniusNorm());
    }
}
