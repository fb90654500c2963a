package org.activestim.estimate.bayes;

import java.util.LinkedHashMap;
import java.util.Map;
import org.activestim.linalg.Vectors;

/**
 * What one responder's residuals say about each sender's effect on it. Effects that stand out are taken out one by
 * one, so that their group-mates are not blamed for them.
 */
final class PairEvidence {
    private static final int BACKFITS = 3;
    private static final double CHECKED_Z = 3;
    private static final double CERTAIN_Z = 7;
    private static final double LEAST_SHARE = 0.01;

    /** Real effects thicken the residuals' tails a little too, so scores overrule the mean only past this variance ratio. */
    private static final double DISAGREEMENT = 1.3;

    /** The effects that stand out, by sender. */
    final Map<Integer, Double> strong = new LinkedHashMap<>();

    private final Map<Integer, double[]> overlaps = new LinkedHashMap<>();
    private final StimulusTable table;
    private final double[] residuals;
    private final double[] weights;
    private final double noise;
    private final int responder;
    private final NormalScores scores;
    private final double centringPerTrial;
    private final double[] drives;
    private final double[] exposures;
    private final double[] pulls;

    /** Takes over {@code residuals}: one for each trial, free of shared noise, with the variance noise / weight. */
    PairEvidence(
            StimulusTable table,
            int responder,
            double[] residuals,
            double[] weights,
            double noise,
            NormalScores scores,
            double centring) {
        this.table = table;
        this.residuals = residuals;
        this.weights = weights;
        this.noise = noise;
        this.responder = responder;
        this.scores = scores;
        centringPerTrial = centring / Math.max(Vectors.sum(weights), Double.MIN_NORMAL);
        drives = new double[table.cellCount];
        exposures = new double[table.cellCount];
        pulls = new double[table.cellCount];
        double total = Vectors.dot(weights, residuals);
        for (int sender = 0; sender < table.cellCount; sender++) {
            if (sender != responder) {
                measure(sender, total);
            }
        }
    }

    /** The size in standard errors from which an effect stands out. */
    static double strongZ(int cellCount) {
        return 1 + Math.sqrt(2 * Math.log(cellCount));
    }

    private void measure(int sender, double total) {
        int[] trials = table.trialsOf[sender];
        double[] given = table.drivesOf[sender];
        double drive = 0;
        double exposure = 0;
        double pull = 0;
        for (int use = 0; use < trials.length; use++) {
            double weighted = weights[trials[use]] * given[use];
            drive += weighted;
            exposure += weighted * given[use];
            pull += weighted * residuals[trials[use]];
        }
        double centred = exposure - centringPerTrial * drive * drive;
        drives[sender] = drive;
        exposures[sender] = centred > 1e-6 * exposure ? centred : 0;
        pulls[sender] = pull - centringPerTrial * drive * total;
    }

    /** Finds the effects whose squared size in standard errors passes their sender's limit. */
    PairEvidence takeOutStrong(double[] limits) {
        int most = Math.min(table.cellCount, table.repeats.size() / 2 + 1);
        boolean[] tried = new boolean[table.cellCount];
        while (strong.size() < most) {
            int best = -1;
            double bestScore = 0;
            for (int sender = 0; sender < pulls.length; sender++) {
                double needed = Math.max(bestScore, limits[sender] * noise) * exposures[sender];
                if (pulls[sender] * pulls[sender] > needed && exposures[sender] > 0 && !tried[sender]) {
                    best = sender;
                    bestScore = pulls[sender] * pulls[sender] / exposures[sender];
                }
            }
            if (best < 0) {
                break;
            }
            tried[best] = true;
            if (Math.pow(estimate(best), 2) > limits[best] * variance(best)) {
                double[] overlap = table.overlaps(best, weights);
                Vectors.addScaled(overlap, -centringPerTrial * drives[best], drives);
                overlaps.put(best, overlap);
                refit(best, overlap);
            }
        }
        for (int pass = 0; pass < BACKFITS && overlaps.size() > 1; pass++) {
            overlaps.forEach(this::refit);
        }
        return this;
    }

    private void refit(int sender, double[] overlap) {
        double step = pulls[sender] / exposures[sender];
        strong.merge(sender, step, Double::sum);
        Vectors.addScaled(pulls, -step, overlap);
        for (int use = 0; use < table.trialsOf[sender].length; use++) {
            residuals[table.trialsOf[sender][use]] -= step * table.drivesOf[sender][use];
        }
    }

    /** The sender's effect, with the other strong ones taken out; 0 for a pair never tested. */
    double estimate(int sender) {
        if (exposures[sender] == 0) {
            return 0;
        }
        return pulls[sender] / exposures[sender] + (strong.isEmpty() ? 0 : strong.getOrDefault(sender, 0.0));
    }

    /** Of that estimate. A large one must hold across its trials, and be rarer than this recording's own bursts. */
    double variance(int sender) {
        double plain = noise / exposures[sender];
        double effect = estimate(sender);
        if (effect * effect < CHECKED_Z * CHECKED_Z * plain) {
            return plain;
        }
        double rest = pulls[sender] / exposures[sender];
        double scatter = 0;
        double scored = 0;
        for (int use = 0; use < table.trialsOf[sender].length; use++) {
            int trial = table.trialsOf[sender][use];
            double drive = table.drivesOf[sender][use];
            double noiseLeft = residuals[trial] - rest * drive;
            scatter += Math.pow(weights[trial] * drive * noiseLeft, 2);
            scored += weights[trial] * drive * scores.of(responder, noiseLeft + effect * drive);
        }
        double scoredZ = Math.max(Math.signum(effect) * scored / Math.sqrt(exposures[sender]), 1);
        double byRarity = Math.pow(effect / scoredZ, 2);
        boolean doubted = scoredZ < CERTAIN_Z && byRarity > DISAGREEMENT * plain;
        return Math.max(doubted ? byRarity : plain, scatter / (exposures[sender] * exposures[sender]));
    }

    /** Hears who may be behind each strong effect. */
    interface Suspects {
        void add(int sender, double effect, double probability);
    }

    /** Cells that were nearly always stimulated together cannot be told apart, so they share the blame. */
    void shareBlame(Suspects suspects) {
        overlaps.forEach((found, overlap) -> {
            double effect = strong.getOrDefault(found, 0.0);
            double[] restored = pulls.clone();
            Vectors.addScaled(restored, effect, overlap);
            double own = restored[found] * restored[found] / exposures[found];
            double[] odds = Vectors.of(pulls.length, sender -> {
                boolean rival = exposures[sender] > 0
                        && overlap[sender] * overlap[sender] > 0.25 * exposures[sender] * exposures[found]
                        && (sender == found || !strong.containsKey(sender));
                double fit = restored[sender] * restored[sender] / exposures[sender];
                return rival ? Math.exp(Math.min((fit - own) / (2 * noise), 0)) : 0;
            });
            double total = Vectors.sum(odds);
            for (int sender = 0; sender < odds.length && total > 1 + LEAST_SHARE; sender++) {
                if (odds[sender] > LEAST_SHARE * total) {
                    suspects.add(sender, restored[sender] / exposures[sender], odds[sender] / total);
                }
            }
        });
    }
}
