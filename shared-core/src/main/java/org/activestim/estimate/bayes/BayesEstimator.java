package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.Locale;
import org.activestim.estimate.Connectivity;
import org.activestim.estimate.Estimator;
import org.activestim.recording.Trials;
import org.activestim.task.Heap;
import org.activestim.task.Progress;

/** The default estimator. It has nothing to tune, and the same trials always give the same result. */
public final class BayesEstimator implements Estimator {
    private static final double PAIR_MATRICES = 5;

    @Override
    public Connectivity estimate(Trials trials, Progress progress) {
        return fit(trials, progress).connectivity();
    }

    /** With no trials, the result is the prior. */
    public Posterior fit(Trials trials, Progress progress) {
        Observations seen = observe(trials);
        return new Fitting(seen, new FitState(seen), progress).fromScratch();
    }

    /**
     * The fit of all trials so far, started from an earlier fit of the same cells, which is quicker. It starts afresh
     * whenever the trials have doubled, so that no early guess lasts.
     */
    public Posterior refit(Trials trials, Posterior earlier, Progress progress) {
        if (!Arrays.equals(
                trials.rois().numbers(), earlier.connectivity().rois().numbers())) {
            throw new IllegalArgumentException("A refit needs the cells of the earlier fit");
        }
        Observations seen = observe(trials);
        double[] earlierNoise = earlier.noiseVariances();
        boolean sameCellsVary = true;
        for (int cell = 0; cell < earlierNoise.length; cell++) {
            sameCellsVary &= seen.cells.varies(cell) == earlierNoise[cell] > 0;
        }
        int count = seen.table.trialCount();
        return sameCellsVary && count >= earlier.trialCount() && count < 2 * earlier.trialsAtLastFreshStart
                ? new Fitting(seen, earlier.state, progress).fromEarlier(earlier.trialsAtLastFreshStart)
                : new Fitting(seen, new FitState(seen), progress).fromScratch();
    }

    private static Observations observe(Trials trials) {
        double cells = trials.cellCount();
        Heap.require(
                String.format(Locale.ROOT, "Fitting %d trials of %d cells", trials.count(), trials.cellCount()),
                Double.BYTES * cells * (PAIR_MATRICES * cells + trials.count()));
        return new Observations(trials);
    }
}
