package org.activestim.estimate.bayes.planning;

import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.nuisance.NuisanceBaseline;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;

/**
 * How many trials to leave blank. Blanks tell the response to any light from the baseline, and follow its drift. They come
 * often until there are enough to judge by, and then as often as one cell is lit. Where nothing moves the cells whoever is
 * targeted, none is needed: a response to light that began later would show as an offset. Not safe across threads.
 */
@Internal
public final class BlankShare {
    private static final double LEAST = 0.02;
    private static final double MOST = 0.1;
    /** The mean of this many has under a quarter of one trial's noise. */
    private static final int ENOUGH_BLANKS = 20;

    private final int cellCount;
    private final boolean hasNuisances;
    private int blanks;

    public BlankShare(Observations seen, NuisanceBaseline baseline) {
        cellCount = seen.cellCount();
        hasNuisances = baseline.hasNuisances();
        blanks = (int) IntStream.range(0, seen.trialCount())
                .filter(trial -> !seen.isLit(trial))
                .count();
    }

    public void observe(Stimulus stimulus) {
        blanks += stimulus.isBlank() ? 1 : 0;
    }

    public double beside(int groupSize) {
        if (!hasNuisances) {
            return 0;
        }
        return blanks < ENOUGH_BLANKS ? MOST : Math.max(LEAST, Math.min((double) groupSize / cellCount, MOST));
    }
}
