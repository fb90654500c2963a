package org.activestim.results.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.SplitHalfFit;
import org.activestim.linalg.Vectors;
import org.activestim.results.Connection;
import org.activestim.results.Connections;
import org.activestim.task.Internal;

/**
 * Whether a list repeats. Half of the trials make a list; the other half measure those pairs again by plain least squares,
 * with no prior and no selection. If the list is right, the second estimates are as large as the first on average, and 95%
 * of them agree with the first within both intervals.
 *
 * <p>The slope is the mean of second / first, weighted by min(z^2, 16). The work is linear in the responders.
 */
@Internal
public final class SplitHalfCheck {
    /** A spread of this many of each responder's pairs is measured again, which bounds the work. */
    private static final int MOST_PER_RESPONDER = 12;

    /** Each pair's first estimate and its second. */
    public final double[] first;

    public final double[] second;

    /** The share that agree within their intervals. */
    public final double agreement;

    /** The second estimates as a multiple of the first, and the standard error of that. */
    public final double slope;

    public final double slopeError;

    private SplitHalfCheck(List<double[]> pairs) {
        first = pairs.stream().mapToDouble(pair -> pair[0]).toArray();
        second = pairs.stream().mapToDouble(pair -> pair[1]).toArray();
        agreement = pairs.stream()
                        .filter(pair -> Math.abs(pair[0] - pair[1]) <= 1.96 * pair[2])
                        .count()
                / (double) pairs.size();
        // No pair counts for more than one at four standard errors, so a few strong ones cannot vouch for the rest.
        double[] weights = pairs.stream()
                .mapToDouble(pair -> Math.min(Math.pow(pair[0] / pair[2], 2), 16))
                .toArray();
        double[] ratios = Vectors.of(first.length, pair -> second[pair] / first[pair]);
        slope = Vectors.dot(weights, ratios) / Vectors.sum(weights);
        double mean = slope;
        double scatter =
                Vectors.sum(Vectors.of(ratios.length, pair -> Math.pow(weights[pair] * (ratios[pair] - mean), 2)));
        slopeError = Math.sqrt(Math.max(scatter, Vectors.sum(weights))) / Vectors.sum(weights);
    }

    /** Empty when the first half lists nothing that the second measures. */
    public static Optional<SplitHalfCheck> of(SplitHalfFit fit, double falseDiscoveryRate) {
        Map<Integer, List<Connection>> byResponder =
                Connections.find(fit.connectivity(), falseDiscoveryRate, 0).stream()
                        .collect(Collectors.groupingBy(Connection::responder, TreeMap::new, Collectors.toList()));
        List<double[]> pairs = new ArrayList<>();
        byResponder.forEach((responder, all) -> {
            int count = Math.min(all.size(), MOST_PER_RESPONDER);
            List<Connection> chosen = IntStream.range(0, count)
                    .mapToObj(at -> all.get(at * all.size() / count))
                    .collect(Collectors.toList());
            double[][] again = fit.remeasure(
                    responder, chosen.stream().mapToInt(Connection::stimulated).toArray());
            for (int at = 0; at < count; at++) {
                Connection pair = chosen.get(at);
                if (again[1][at] < 2 * Math.abs(pair.effect())) {
                    pairs.add(new double[] {
                        pair.effect(), pair.effect() + again[0][at], Math.hypot(pair.standardDeviation(), again[1][at])
                    });
                }
            }
        });
        return pairs.isEmpty() ? Optional.empty() : Optional.of(new SplitHalfCheck(pairs));
    }

    public int pairCount() {
        return first.length;
    }
}
