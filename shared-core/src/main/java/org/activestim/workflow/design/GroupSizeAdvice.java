package org.activestim.workflow.design;

import java.util.Locale;
import java.util.stream.IntStream;
import org.activestim.design.Limits;
import org.activestim.estimate.bayes.GroupSizeYield;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;

/** The group size that the trials so far speak for. It is only ever suggested, since the laser's power is the user's to judge. */
final class GroupSizeAdvice {
    /** A smaller group that teaches this share as much is preferred, for its lower dose. */
    private static final double NEARLY = 0.93;
    /** Where this share of the cells saturate, larger groups would teach less than the model says. */
    private static final double MANY_SATURATING = 0.2;

    final int size;
    /** What a trial of that size teaches, over one of the size asked for. */
    final double gain;

    private final int asked;

    /** It looks no further than twice the largest group so far, beyond which the trials say nothing. */
    GroupSizeAdvice(Posterior posterior, Trials soFar, Limits limits) {
        asked = limits.groupSize();
        GroupSizeYield yields = new GroupSizeYield(posterior, limits::mayTarget);
        boolean saturates = posterior.findings().saturatingCells
                > MANY_SATURATING * soFar.rois().layout().recordedCount();
        int tried = soFar.stimuli().stream().mapToInt(Stimulus::size).max().orElse(0);
        int rotating = (int) (yields.liveTargets / (limits.restTrials() + 1L));
        int most = Math.max(asked, Math.min((saturates ? 1 : 2) * tried, rotating));
        double best =
                IntStream.rangeClosed(1, most).mapToDouble(yields::of).max().orElse(0);
        int least = IntStream.rangeClosed(1, most)
                .filter(k -> yields.of(k) >= NEARLY * best)
                .findFirst()
                .orElse(asked);
        size = yields.of(asked) >= NEARLY * best && least > asked * 0.75
                ? asked
                : yields.of(most) == best ? most : least;
        gain = size == asked ? 1 : yields.of(size) / Math.max(yields.of(asked), 0.1 * best);
    }

    String describe() {
        if (size == asked) {
            return "Groups of " + asked + " suit these cells.";
        }
        return size > asked
                ? String.format(
                        Locale.ROOT,
                        "Groups of %d would teach about %.1f times as much in a trial, if your laser can safely give each"
                                + " target the same power.",
                        size,
                        gain)
                : "Groups of " + size + " would teach " + (gain > 1.1 ? "more" : "about as much")
                        + ", with less light.";
    }
}
