package org.activestim.estimate.bayes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** The single connections that stand out from the low-rank part, kept out of it so that they make no modes. */
final class StrongPairs {
    private static final double MEAN_ABSOLUTE_Z = Math.sqrt(2 / Math.PI);
    private static final double SCREENING_SHARE = 0.8;

    private final List<Map<Integer, Double>> byResponder;

    private StrongPairs(List<Map<Integer, Double>> byResponder) {
        this.byResponder = byResponder;
    }

    static StrongPairs none(int cellCount) {
        return new StrongPairs(Collections.nCopies(cellCount, Collections.emptyMap()));
    }

    int count(int responder) {
        return byResponder.get(responder).size();
    }

    /** Adds {@code factor} times their responses to a trials x cells matrix. */
    void addTo(Matrix byTrial, double factor, StimulusTable table) {
        for (int cell = 0; cell < byResponder.size(); cell++) {
            int responder = cell;
            byResponder.get(cell).forEach((sender, effect) -> {
                for (int use = 0; use < table.trialsOf[sender].length; use++) {
                    byTrial.add(table.trialsOf[sender][use], responder, factor * effect * table.drivesOf[sender][use]);
                }
            });
        }
    }

    /** The evidence on one responder's pairs, from private residuals that these pairs were taken out of. */
    PairEvidence evidence(
            int responder, Matrix residuals, Observations seen, FitState state, double noise, NormalScores rarity) {
        StimulusTable table = seen.table;
        double[] own = residuals.column(responder);
        byResponder.get(responder).forEach((sender, effect) -> {
            for (int use = 0; use < table.trialsOf[sender].length; use++) {
                own[table.trialsOf[sender][use]] += effect * table.drivesOf[sender][use];
            }
        });
        return new PairEvidence(
                table, responder, own, seen.weights(responder, state.direct), noise, rarity, state.centring);
    }

    /** A pair must stand out from its row and its column too, or modes not yet fitted would be taken apart. */
    StrongPairs learn(Matrix residuals, Observations seen, FitState state, double[] noise) {
        StimulusTable table = seen.table;
        int cells = table.cellCount;
        double[] exposures = Vectors.of(cells, cell -> table.exposure(cell, state.centring));
        Matrix scores = table.centredTransposeTimes(residuals, 1 - Math.pow(1 - state.centring, 2))
                .scaleRows(Vectors.of(cells, cell -> exposures[cell] > 1e-9 ? 1 / Math.sqrt(exposures[cell]) : 0))
                .scaleColumns(Vectors.of(cells, cell -> 1 / Math.sqrt(noise[cell])));
        double[] bySender = new double[cells];
        double[] ofResponder = new double[cells];
        double[] values = scores.data();
        for (int sender = 0; sender < cells; sender++) {
            for (int responder = 0; responder < cells; responder++) {
                double size = Math.abs(values[sender * cells + responder]) / (cells * MEAN_ABSOLUTE_Z);
                bySender[sender] += size;
                ofResponder[responder] += size;
            }
        }
        double usual = Math.max(Vectors.mean(bySender), 1);
        NormalScores rarity = new NormalScores(residuals, seen, noise, state.centring);
        double plain = PairEvidence.strongZ(cells);
        List<Map<Integer, Double>> found = new ArrayList<>(Collections.nCopies(cells, Collections.emptyMap()));
        for (int responder : seen.cells.varying) {
            double row = Math.max(ofResponder[responder], 1);
            double[] limits = new double[cells];
            boolean worthALook = count(responder) > 0;
            for (int sender = 0; sender < cells; sender++) {
                double limit = plain * row * Math.max(bySender[sender] / usual, 1);
                limits[sender] = limit * limit;
                worthALook |= Math.pow(values[sender * cells + responder], 2) > SCREENING_SHARE * limits[sender];
            }
            if (worthALook) {
                found.set(
                        responder,
                        evidence(responder, residuals, seen, state, noise[responder], rarity)
                                .takeOutStrong(limits)
                                .strong);
            }
        }
        return new StrongPairs(found);
    }
}
