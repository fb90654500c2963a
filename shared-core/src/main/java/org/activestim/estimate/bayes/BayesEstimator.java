package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.Estimator;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.recording.Trials;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.activestim.task.Progress;

/** The default estimator. It has nothing to tune, and the same trials always give the same result. */
public final class BayesEstimator implements Estimator {
    private static final double PAIR_MATRICES = 12;
    private static final double TRIAL_MATRICES = 4;

    /** A refit looks again at between this many of the latest trials and twice as many. */
    private static final int RECENT_TRIALS = 500;

    @Override
    public Connectivity estimate(Trials trials, Progress progress) {
        return fit(trials, progress).connectivity();
    }

    /** With no trials, the result is the prior. */
    public Posterior fit(Trials trials, Progress progress) {
        return fit(trials, trial -> true, false, progress);
    }

    /** For a control: the same fit, without the last rounds where they could change little. */
    @Internal
    public Connectivity estimateControl(Trials trials, Progress progress) {
        return fit(trials, trial -> true, true, progress).connectivity();
    }

    Posterior fit(Trials trials, IntPredicate chosen, boolean isControl, Progress progress) {
        double cells = trials.cellCount();
        Heap.require(
                String.format(Locale.ROOT, "Fitting %d trials of %d cells", trials.count(), trials.cellCount()),
                Double.BYTES * cells * (PAIR_MATRICES * cells + TRIAL_MATRICES * trials.count()));
        Observations seen = new Observations(trials, chosen, new DistanceRings(trials.rois()));
        // A fit that needed caution counts no trials as fitted afresh, so the next refit starts afresh too.
        return Backfitting.fromScratch(seen, isControl ? RoundSchedule.Kind.CONTROL : RoundSchedule.Kind.FRESH)
                .run(seen.trialCount(), progress)
                .orElseGet(() -> Backfitting.fromScratch(seen, RoundSchedule.Kind.CAUTIOUS)
                        .run(0, progress)
                        .orElseGet(() -> Backfitting.fromScratch(seen, RoundSchedule.Kind.CAUTIOUS)
                                .untaught(false, 0)));
    }

    /**
     * The fit of all trials so far, started from an earlier fit of the same cells, which is quicker. Among the first
     * thousand trials it starts afresh whenever they have doubled, so that no early guess lasts. After that the older
     * trials enter as sums, so the cost stops growing; they must be the ones that the earlier fit was given.
     */
    public Posterior refit(Trials trials, Posterior earlier, Progress progress) {
        if (!Arrays.equals(
                trials.rois().numbers(), earlier.connectivity().rois().numbers())) {
            throw new IllegalArgumentException("A refit needs the cells of the earlier fit");
        }
        Observations before = earlier.trialTerms.seen;
        FrozenTrials frozen = earlier.frozen;
        boolean doubled = trials.count()
                >= 2 * (trials.count() <= 2 * RECENT_TRIALS ? earlier.trialsAtLastFreshStart : earlier.trialCount());
        if (doubled
                || earlier.trialsAtLastFreshStart == 0
                || trials.count() < earlier.trialCount()
                || before.cells.varying.length == 0
                || (frozen != null && trials.count() <= frozen.count)) {
            return fit(trials, progress);
        }
        EffectTerms effects = earlier.effectTerms.resumed();
        int first = frozen == null ? 0 : frozen.count;
        int recent = trials.count() - first > 2 * RECENT_TRIALS ? trials.count() - RECENT_TRIALS : first;
        Observations seen = part(trials, recent, trials.count(), before.rings);
        Observations older = part(trials, first, recent, before.rings);
        if (!Arrays.equals(seen.cells.varying, before.cells.varying)
                || (recent > first && !Arrays.equals(older.cells.varying, before.cells.varying))) {
            return fit(trials, progress);
        }
        if (recent > first) {
            frozen = Backfitting.from(earlier, older, frozen, effects).freeze(recent);
        }
        return Backfitting.from(earlier, seen, frozen, effects)
                .run(earlier.trialsAtLastFreshStart, progress)
                .orElseGet(() -> fit(trials, progress));
    }

    /** The trials just before these count only for the fatigue that they left. */
    private static Observations part(Trials trials, int from, int to, DistanceRings rings) {
        int start = Math.max(from - RECENT_TRIALS / 5, 0);
        return new Observations(
                to - start == trials.count()
                        ? trials
                        : trials.select(IntStream.range(start, to).toArray()),
                trial -> start + trial >= from,
                rings);
    }
}
