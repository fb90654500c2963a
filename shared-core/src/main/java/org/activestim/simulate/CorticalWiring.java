package org.activestim.simulate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;

/**
 * Sparse, local wiring under Dale's law, with positions in microns. Cell j connects to a cell at distance d with chance
 * {@code k_j (0.09 exp(-(d / 150)^2) + 0.004)}, where k_j is log-normal, and three times as high for an inhibitory cell.
 * Weights are log-normal. Every cell also suppresses a wide surround, faintly; that is no connection.
 */
final class CorticalWiring {
    private static final double MICRONS_PER_CELL = 30;
    private static final double SOMA_MICRONS = 12;
    private static final double MARGIN_MICRONS = 21;
    private static final double INHIBITORY_SHARE = 0.12;
    private static final double MEDIAN_WEIGHT = 0.25;
    private static final double MEDIAN_DIRECT_RESPONSE = 2;
    private static final double SHARE_IN_A_MODE = 0.12;

    private final Rois rois;
    private final int cellCount;
    private final Random random;
    private final double[] signs;
    private final Matrix effects;
    private final BitSet connected = new BitSet();

    private CorticalWiring(int cellCount, Random random) {
        this.cellCount = cellCount;
        this.random = random;
        rois = scatter(cellCount, random);
        signs = Vectors.of(cellCount, cell -> random.nextDouble() < INHIBITORY_SHARE ? -1 : 1);
        effects = new Matrix(cellCount, cellCount);
    }

    /** Each of the {@code modes} adds a matrix of rank 1 that ties some senders to some responders, however far. */
    static Circuit generate(int cellCount, int modes, Random random) {
        CorticalWiring wiring = new CorticalWiring(cellCount, random);
        for (int sender = 0; sender < cellCount; sender++) {
            wiring.addSender(sender);
        }
        double[] noiseSd =
                Vectors.of(cellCount, cell -> Distributions.logNormal(random, Circuit.PUBLISHED_NOISE_SD, 0.25));
        for (int mode = 0; mode < modes; mode++) {
            wiring.addMode();
        }
        return new Circuit(wiring.rois, wiring.effects, noiseSd, new Matrix(0, cellCount), 1, wiring.connected);
    }

    private static Rois scatter(int cellCount, Random random) {
        double far = MARGIN_MICRONS + MICRONS_PER_CELL * Math.sqrt(cellCount);
        List<Roi> cells = new ArrayList<>();
        while (cells.size() < cellCount) {
            Roi next = Roi.at(
                    cells.size(),
                    0,
                    Distributions.uniform(random, MARGIN_MICRONS, far),
                    Distributions.uniform(random, MARGIN_MICRONS, far));
            if (cells.stream().allMatch(cell -> cell.distancePixels(next) >= SOMA_MICRONS)) {
                cells.add(next);
            }
        }
        return new Rois(cells);
    }

    private void addSender(int sender) {
        double keenness = Distributions.logNormal(random, signs[sender] < 0 ? 2.25 : 0.75, 0.75);
        for (int responder = 0; responder < cellCount; responder++) {
            double microns = rois.get(responder).distancePixels(rois.get(sender));
            effects.set(responder, sender, -0.008 * falloff(microns / 250));
            if (random.nextDouble() < keenness * (0.09 * falloff(microns / 150) + 0.004)) {
                connect(responder, sender, Distributions.logNormal(random, MEDIAN_WEIGHT, 0.55));
            }
        }
        effects.set(sender, sender, Distributions.logNormal(random, MEDIAN_DIRECT_RESPONSE, 0.4));
    }

    private void addMode() {
        double[] sends = loadings();
        double[] receives = loadings();
        for (int responder = 0; responder < cellCount; responder++) {
            for (int sender = 0; sender < cellCount; sender++) {
                connect(responder, sender, 0.5 * MEDIAN_WEIGHT * receives[responder] * sends[sender]);
            }
        }
    }

    private double[] loadings() {
        return Vectors.of(
                cellCount, cell -> random.nextDouble() < SHARE_IN_A_MODE ? Distributions.logNormal(random, 1, 0.4) : 0);
    }

    private void connect(int responder, int sender, double weight) {
        if (responder != sender && weight > 0) {
            effects.add(responder, sender, signs[sender] * weight);
            connected.set(responder * cellCount + sender);
        }
    }

    private static double falloff(double widths) {
        return Math.exp(-widths * widths);
    }
}
