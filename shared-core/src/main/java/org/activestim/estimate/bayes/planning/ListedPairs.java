package org.activestim.estimate.bayes.planning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.DesignMatrix;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.linalg.Vectors;

/**
 * Pairs to confirm or refute. Each is valued by the variance of its own least-squares estimate, 1 / exposure in units of the
 * noise, since no prior should settle it. The sender's neighbours, which its light may fire, are tested against the same
 * responder, so that the effect can be given to the right cell. Immutable.
 */
final class ListedPairs {
    /** A neighbour within about one and a half cells is tested with this weight, even before stray light has been seen. */
    private static final double LEAST_SUSPICION = 0.15;

    private static final int SUSPECT_RINGS = 6;

    /** A lit responder spends light as well as the trial, so it costs more than the pair would have gained. */
    private static final double LIT_PENALTY = 2;

    final SenderDoubt doubt;
    /** Senders x responders: the share of its sender's gain that each pair costs when its responder is lit. */
    private final DesignMatrix shares;

    ListedPairs(List<int[]> pairs, DesignGram gram, DistanceRings rings, TargetReadiness readiness) {
        int cells = gram.cellCount();
        List<Map<Integer, Double>> weights =
                Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(cells).collect(Collectors.toList());
        for (int[] pair : pairs) {
            weights.get(pair[0]).put(pair[1], 1.0);
            int[] near = rings.neighbours[pair[0]];
            for (int place = 0; place < near.length; place++) {
                boolean isClose = rings.ringOf[pair[0]][near[place]] % DistanceRings.PER_PLANE < SUSPECT_RINGS;
                double suspicion = Math.max(readiness.reach(pair[0], place), isClose ? LEAST_SUSPICION : 0);
                if (suspicion > 0 && near[place] != pair[1]) {
                    weights.get(near[place]).merge(pair[1], suspicion, Math::max);
                }
            }
        }
        int[][] responders = weights.stream()
                .map(row -> row.keySet().stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        double[][] values = weights.stream()
                .map(row ->
                        row.values().stream().mapToDouble(Double::doubleValue).toArray())
                .toArray(double[][]::new);
        double[] own = Vectors.of(cells, cell -> 1 / (1 + gram.exposure(cell)));
        doubt = new SenderDoubt(Vectors.of(cells, cell -> Vectors.sum(values[cell]) * own[cell]), own, own);
        Arrays.stream(values).forEach(row -> Vectors.scale(row, LIT_PENALTY / Vectors.sum(row)));
        shares = DesignMatrix.byTrial(responders, values, cells);
    }

    /** As {@link PairDoubts.Onto#addLitLosses}. */
    void addLitLosses(double[] losses, int cell, double[] gains) {
        for (int entry = 0; entry < shares.cellsIn[cell].length; entry++) {
            losses[shares.cellsIn[cell][entry]] += gains[cell] * shares.valuesIn[cell][entry];
        }
        for (int entry = 0; entry < shares.trialsOf[cell].length; entry++) {
            losses[shares.trialsOf[cell][entry]] += gains[shares.trialsOf[cell][entry]] * shares.valuesOf[cell][entry];
        }
    }
}
