package org.activestim.estimate.bayes.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.nuisance.NuisanceRegressors;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The doubt that is carried forward sender by sender, as planned trials go by. A target's gain is the fall of its {@link
 * SenderDoubt}s, times its efficacy squared, times 1 - 2 m. Here m is its share of the recent trials, which the baseline takes
 * for drift; so a cell's trials are spread over time. Cost: cells for each trial. Not safe across threads.
 */
@Internal
public final class SenderGains {
    /** Each gain is shaken by up to this share on every trial, which settles ties between cells that are alike. */
    private static final double MIXING = 0.1;
    /** Beside listed pairs, the others are worth this share of a listed sender, so that they only fill the places left. */
    private static final double FILLING_WORTH = 0.01;

    private final PairDoubts.Onto pairs;
    private final @Nullable ListedPairs listed;
    /** That of all pairs, then that of the listed ones or of the modes. */
    private final List<SenderDoubt> doubts = new ArrayList<>();

    private final TargetReadiness readiness;
    private final CoStimulation together;
    private final double centring;
    private final double[] recentShares;
    /** Of the planned trials. */
    private final double[] exposures;

    private long trialCount;

    public SenderGains(
            DesignGram gram, PairDoubts all, DistanceRings rings, DesignInterest interest, TargetReadiness readiness) {
        this.readiness = readiness;
        together = new CoStimulation(gram);
        centring =
                interest.pairs().isEmpty() ? gram.centring : 1; // a listed pair must not rest on the baseline's prior
        recentShares = gram.meanDrive.clone();
        exposures = new double[gram.cellCount()];
        trialCount = gram.trialCount;
        if (interest.pairs().isEmpty()) {
            listed = null;
            pairs = all.onto(interest::includesResponder);
            doubts.add(pairs.doubt.times(cell -> interest.includesSender(cell) ? 1 : 0));
        } else {
            ListedPairs chosen = new ListedPairs(interest.pairs(), gram, rings, readiness);
            listed = chosen;
            pairs = all.onto(cell -> true);
            double worth = FILLING_WORTH * chosen.doubt.usualFall() / (pairs.doubt.usualFall() + Double.MIN_NORMAL);
            doubts.add(pairs.doubt.times(cell -> worth));
            doubts.add(chosen.doubt);
        }
    }

    public void add(SenderDoubt ofModes) {
        doubts.add(ofModes);
    }

    public void observe(Stimulus fired) {
        trialCount++;
        together.observe(fired);
        Vectors.scale(recentShares, 1 - 1.0 / NuisanceRegressors.TRIALS_PER_COSINE);
        for (int target = 0; target < fired.size(); target++) {
            int cell = fired.cell(target);
            recentShares[cell] += fired.drive(target) / NuisanceRegressors.TRIALS_PER_COSINE;
            exposures[cell] += fired.drive(target) * fired.drive(target) * readiness.meanSquare(cell);
        }
    }

    /** For the next trial. */
    public GroupPrices prices() {
        int cells = exposures.length;
        SplittableRandom random = new SplittableRandom(trialCount);
        double[] efficacies = Vectors.of(cells, readiness::efficacy);
        double[] steps = Vectors.of(cells, readiness::meanSquare);
        double[] worth = Vectors.of(
                cells,
                cell -> (1 + MIXING * (2 * random.nextDouble() - 1))
                        * steps[cell]
                        * efficacies[cell]
                        * efficacies[cell]
                        * Math.max(1 - 2 * centring * recentShares[cell], 0));
        double[][] parts = new double[doubts.size()][];
        double[] gains = new double[cells];
        double[] blurs = new double[cells];

        for (int part = 0; part < parts.length; part++) {
            SenderDoubt doubt = doubts.get(part);
            parts[part] = Vectors.of(cells, cell -> worth[cell] * doubt.fall(cell, exposures[cell], steps[cell]));
            Vectors.addScaled(gains, 1, parts[part]);
            Vectors.addScaled(
                    blurs, Vectors.sum(parts[part]), Vectors.of(cells, cell -> doubt.blur(cell, exposures[cell])));
        }
        Vectors.scale(blurs, 1 / (Vectors.sum(gains) + Double.MIN_NORMAL));
        return new GroupPrices(gains, efficacies, blurs, together, readiness, (losses, cell) -> {
            pairs.addLitLosses(losses, cell, parts[0]);
            if (listed != null) {
                listed.addLitLosses(losses, cell, parts[1]);
            }
        });
    }
}
