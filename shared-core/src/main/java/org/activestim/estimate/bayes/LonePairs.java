package org.activestim.estimate.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Parallel;

/** The posterior of every pair's effect outside the low-rank part, from what that part leaves unexplained. */
final class LonePairs {
    private static final double LEAST_KEPT_SHARE = 0.2;

    /** Responder x stimulated: first each pair's own estimate, finally its posterior. */
    final Matrix means;

    final Matrix variances;

    private final Observations seen;
    private final int cells;
    private final Neighbourhoods rings;

    /** Each responder's scale; all priors are in these units. */
    private final double[] units;

    /** The share of a lone effect that the modes leave in each responder's residuals. */
    private final double[] kept;

    /** For each responder, the probability that each sender behind a strong effect is the true one. */
    private final List<Map<Integer, Double>> blame = new ArrayList<>();

    final LonePrior prior;

    LonePairs(Observations seen, FitState state, ModeVariances modes, Matrix residuals) {
        this.seen = seen;
        cells = seen.table.cellCount;
        rings = seen.rings;
        units = Vectors.of(cells, cell -> Math.sqrt(state.receiveScales.expected[cell]));
        double[] absorbed = state.modes.absorbedNoise().columnSquares();
        double directions = Math.max(modes.senders.exposures.length, 1);
        kept = Vectors.of(
                cells,
                cell -> Math.max(
                        1 - (state.determined[cell] + absorbed[cell] * state.noise.precisions[cell]) / directions,
                        LEAST_KEPT_SHARE));
        means = new Matrix(cells, cells);
        variances = new Matrix(cells, cells);
        Arrays.fill(variances.data(), Double.POSITIVE_INFINITY);
        for (int cell = 0; cell < cells; cell++) {
            blame.add(new HashMap<>());
        }
        double[] left =
                Vectors.of(cells, cell -> kept[cell] * state.noise.precisions[cell] * state.noise.variances[cell]);
        double[] noise = state.privateVariances(seen);
        double[] noiseLeft = Vectors.of(cells, cell -> noise[cell] * left[cell]);
        NormalScores rarity = new NormalScores(residuals, seen, noiseLeft, state.centring);
        double[] limits = Vectors.filled(cells, Math.pow(PairEvidence.strongZ(cells), 2));
        Parallel.forEach(seen.cells.varying.length, index -> {
            int cell = seen.cells.varying[index];
            measure(
                    cell,
                    state.strong
                            .evidence(cell, residuals, seen, state, noiseLeft[cell], rarity)
                            .takeOutStrong(limits),
                    left[cell]);
        });
        allowForGroupMates(state.centring);
        prior = shrink(state.surround);
    }

    private void measure(int responder, PairEvidence evidence, double left) {
        double unit = units[responder];
        for (int sender = 0; sender < cells; sender++) {
            means.set(responder, sender, evidence.estimate(sender) / (left * unit));
            variances.set(responder, sender, evidence.variance(sender) / Math.pow(left * unit, 2));
        }
        PairEvidence.Suspects suspects = (sender, effect, probability) -> {
            means.set(responder, sender, effect / unit);
            blame.get(responder).put(sender, probability);
        };
        evidence.strong.forEach((sender, effect) -> suspects.add(sender, effect, 1));
        evidence.shareBlame(suspects);
    }

    /** Where groups repeat, the faint effects of a sender's group-mates add to its own and do not average out. */
    private void allowForGroupMates(double centring) {
        StimulusTable table = seen.table;
        double[] ones = Vectors.filled(table.trialCount(), 1);
        double perTrial =
                Vectors.sum(Vectors.of(cells, cell -> table.exposure(cell, centring))) / Math.max(ones.length, 1);
        double[] crosstalk = Vectors.of(cells, sender -> {
            double[] overlap = table.overlaps(sender, ones);
            Vectors.addScaled(overlap, -centring * ones.length * table.meanDrive[sender], table.meanDrive);
            double own = overlap[sender];
            // What fresh random groups would give is already counted as noise.
            return own > 1e-9 ? Math.max(Vectors.dot(overlap, overlap) / (own * own) - 1 - perTrial / own, 0) : 0;
        });
        double excess = 0;
        double weight = Double.MIN_NORMAL;
        for (int responder = 0; responder < cells; responder++) {
            for (int sender = 0; sender < cells; sender++) {
                double noise = variances.get(responder, sender);
                double square = means.get(responder, sender) * means.get(responder, sender);
                if (noise < Double.POSITIVE_INFINITY && square < 25 * noise) {
                    excess += square / noise - 1;
                    weight += (1 + crosstalk[sender]) / noise;
                }
            }
        }
        variances.addToRows(Math.max(excess / weight, 0), crosstalk);
    }

    private LonePrior shrink(Surround surround) {

        PairPrior.Tally[] tallies = new PairPrior.Tally[Neighbourhoods.RINGS];
        Arrays.setAll(tallies, ring -> new PairPrior.Tally());
        for (int responder = 0; responder < cells; responder++) {
            for (int sender = 0; sender < cells; sender++) {
                int ring = rings.ring(responder, sender);
                tallies[ring].add(means.get(responder, sender), variances.get(responder, sender));
            }
        }
        PairPrior far = tallies[tallies.length - 1].fit(seen.cells.typicalVariance());
        PairPrior[] priors = new PairPrior[tallies.length];
        Arrays.fill(priors, far);
        Parallel.forEach(
                priors.length - 1, ring -> priors[ring] = tallies[ring].fitUnless(far, seen.cells.typicalVariance()));
        double[][] counts = new double[cells][priors.length];
        Parallel.forEach(cells, responder -> {
            double[] posterior = new double[2];
            Map<Integer, Double> suspects = blame.get(responder);
            for (int sender = 0; sender < cells; sender++) {
                int ring = rings.ring(responder, sender);
                priors[ring].posterior(means.get(responder, sender), variances.get(responder, sender), posterior);
                Double probability = suspects.isEmpty() ? null : suspects.get(sender);
                double scale = units[responder] * (probability == null ? kept[responder] : 1);
                double share = probability == null ? 1 : probability;
                double mean = scale * posterior[0];
                means.set(responder, sender, share * mean + surround.effect(responder, ring));
                variances.set(responder, sender, share * (scale * scale * posterior[1] + (1 - share) * mean * mean));
                counts[responder][ring]++;
            }
        });
        return new LonePrior(
                priors,
                Vectors.of(
                        priors.length,
                        ring -> Arrays.stream(counts)
                                        .mapToDouble(row -> row[ring])
                                        .sum()
                                / cells
                                / cells));
    }
}
