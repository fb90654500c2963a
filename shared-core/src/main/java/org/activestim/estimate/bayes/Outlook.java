package org.activestim.estimate.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.modes.ModeFactors;
import org.activestim.estimate.bayes.modes.ModeVariances;
import org.activestim.estimate.bayes.modes.ResidualSingularVectors;
import org.activestim.estimate.bayes.planning.BlankShare;
import org.activestim.estimate.bayes.planning.DesignInterest;
import org.activestim.estimate.bayes.planning.GroupPrices;
import org.activestim.estimate.bayes.planning.ResponderVarianceReduction;
import org.activestim.estimate.bayes.planning.SenderDoubt;
import org.activestim.estimate.bayes.planning.SenderGains;
import org.activestim.estimate.bayes.planning.SenderVarianceReduction;
import org.activestim.estimate.bayes.planning.TargetReadiness;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A posterior's uncertainty, carried forward over trials whose responses are not in yet. It prices any group by the
 * fall in the summed variance of the effects in focus (A-optimal design). Not safe across threads.
 */
public final class Outlook {
    /** Up to here the modes' senders keep their whole covariance, which costs cells^3 at first and cells^2 for each trial. */
    private static final int MOST_CELLS_FOR_COVARIANCE = 1000;
    /** Modes are pooled by strength, since each pool costs two cells x cells matrices. */
    private static final int POOLS = 2;
    /** Modes assumed to lie just under the noise. They keep every cell worth testing. */
    private static final int HIDDEN_MODES = 6;
    /** Hidden modes are those that would show at today's trials per cell, but at no fewer than this. */
    private static final double LEAST_EXPOSURE = 20;

    private final List<SenderVarianceReduction> covariances = new ArrayList<>();
    private final ResponderVarianceReduction responders;
    private final SenderGains senders;
    private final TargetReadiness readiness;
    private final BlankShare blanks;
    private ResponderVarianceReduction.@Nullable Gain responderGain;
    private @Nullable GroupPrices prices;

    public Outlook(Posterior posterior, IntPredicate senders, IntPredicate responders) {
        this(posterior, new DesignInterest() {
            @Override
            public boolean includesSender(int cell) {
                return senders.test(cell);
            }

            @Override
            public boolean includesResponder(int cell) {
                return responders.test(cell);
            }
        });
    }

    @Internal
    public Outlook(Posterior posterior, DesignInterest interest) {
        ModeVariances modes = posterior.modes;
        int cells = modes.senders.gram.cellCount();
        readiness = posterior.trialTerms.readiness(interest::isMarked);
        blanks = new BlankShare(posterior.trialTerms.seen, posterior.trialTerms.baseline);
        senders = new SenderGains(
                modes.senders.gram, posterior.pairDoubts, posterior.trialTerms.seen.rings, interest, readiness);
        double[] focus = Vectors.of(cells, cell -> interest.includesResponder(cell) ? 1 : 0);
        double[] precisions = modes.responders.noise.precisions;
        double[] scales = modes.responders.scales();
        double exposure = Math.max(Vectors.sum(modes.senders.exposures) / cells, LEAST_EXPOSURE);
        double faintVariance = 1 / (exposure * Vectors.dot(scales, precisions));
        // Listed pairs are to be settled by their own trials, so the modes do not count for them.
        boolean modesCount = interest.pairs().isEmpty();
        if (modesCount) {
            int count = modes.send.strengths.length;
            double[] seconds = modes.secondMomentsOfResponders().transposeTimes(focus);
            double hidden = HIDDEN_MODES * faintVariance * Vectors.dot(focus, scales);
            poolModes(
                    modes.senders,
                    Vectors.of(
                            count + 1,
                            mode -> mode < count ? Math.max(modes.send.strengths[mode], 0.1 / exposure) : 1 / exposure),
                    Vectors.of(count + 1, mode -> mode < count ? seconds[mode] : hidden),
                    interest::includesSender);
        }
        responders = new ResponderVarianceReduction(
                modes,
                hiddenSenders(posterior, faintVariance),
                modesCount ? lowRankShare(posterior, faintVariance * Vectors.sum(scales) * cells) : 0,
                interest::includesSender,
                interest::includesResponder);
    }

    /** Aiming at modes makes groups alike, which harms single pairs, so it counts only as far as the circuit has modes. */
    private static double lowRankShare(Posterior posterior, double faintEnergy) {
        ModeFactors modes = posterior.effectTerms.modes.factors;
        double inModes = Algebra.gram(modes.receive.mean).dot(Algebra.gram(modes.send.mean));
        return Math.min((inModes + faintEnergy) / (posterior.squaredEffects + faintEnergy), 1);
    }

    /** The likeliest next modes' senders, each at the size of a mode whose pairs have {@code faintVariance}. */
    private static Matrix hiddenSenders(Posterior posterior, double faintVariance) {
        SenderCovariance senders = posterior.modes.senders;
        Matrix patterns = ResidualSingularVectors.find(
                HIDDEN_MODES,
                posterior.residualPulls,
                posterior.modes.responders,
                senders,
                senders.gram.cellCount() > MOST_CELLS_FOR_COVARIANCE,
                1);
        double[] sizes = patterns.columnSquares();
        double wanted = faintVariance * senders.gram.cellCount();
        return senders.directions
                .times(patterns)
                .scaleColumns(Vectors.of(sizes.length, pattern -> Math.sqrt(wanted / sizes[pattern])));
    }

    /** Equal steps of log strength, each at the mean of its modes. */
    private void poolModes(SenderCovariance side, double[] strengths, double[] weights, IntPredicate inFocus) {
        int cells = side.gram.cellCount();
        double[] logs = Vectors.of(strengths.length, mode -> Math.log(strengths[mode]));
        DoubleSummaryStatistics range = Arrays.stream(logs).summaryStatistics();
        double exposure = Vectors.sum(side.exposures) / cells;
        double[][] sums = new double[POOLS][2];
        for (int mode = 0; mode < logs.length; mode++) {
            double[] pool =
                    sums[(int) (POOLS * (logs[mode] - range.getMin()) / (range.getMax() - range.getMin() + 1e-9))];
            double worth = weights[mode] * strengths[mode] / Math.pow(1 + strengths[mode] * exposure, 2);
            pool[0] += worth;
            pool[1] += worth * logs[mode];
        }
        for (double[] pool : sums) {
            if (pool[0] > 0) {
                double strength = Math.exp(pool[1] / pool[0]);
                double weight = pool[0] * Math.pow(1 + strength * exposure, 2) / strength;
                double[] importance = Vectors.of(cells, cell -> inFocus.test(cell) ? weight : 0);
                if (cells <= MOST_CELLS_FOR_COVARIANCE) {
                    covariances.add(new SenderVarianceReduction(side, strength, importance));
                } else {
                    double[] left = side.variances(new double[] {strength}).column(0);
                    double[] eases = Vectors.of(cells, cell -> strength * left[cell]);
                    senders.add(
                            new SenderDoubt(Vectors.of(cells, cell -> importance[cell] * left[cell]), eases, eases));
                }
            }
        }
    }

    public int cellCount() {
        return readiness.cellCount();
    }

    /** The share of the next trials that should be blank, beside groups of this size. */
    @Internal
    public double blankShare(int groupSize) {
        return blanks.beside(groupSize);
    }

    /** Counts a trial as done. Drafts begun earlier must not be used again. */
    public void observe(Stimulus stimulus) {
        Stimulus fired = readiness.give(stimulus);
        covariances.forEach(covariance -> covariance.observe(fired));
        responders.observe(fired);
        senders.observe(fired);
        blanks.observe(stimulus);
        responderGain = null;
        prices = null;
    }

    /** An empty group for the next trial. */
    public Draft draft() {
        if (responderGain == null || prices == null) {
            responderGain = responders.gain();
            prices = senders.prices();
        }
        return new Draft(covariances, responderGain, prices);
    }
}
