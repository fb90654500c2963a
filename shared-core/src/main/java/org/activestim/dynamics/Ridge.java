package org.activestim.dynamics;

import java.util.OptionalDouble;
import org.activestim.linalg.Vectors;

/** The weight of the squared coefficients beside the summed squared error. The offset is never penalised. */
final class Ridge {
    /** Enough to settle what the data leave open, without shrinking the effects that they do fix. */
    static final double SLIGHT_FRAMES = 0.1;

    private final int order;
    private final double onStimuli;
    private final double onActivity;

    private Ridge(int order, double onStimuli, double onActivity) {
        this.order = order;
        this.onStimuli = onStimuli;
        this.onActivity = onActivity;
    }

    /** The given weight, or else that of so many typical frames, which does not depend on units. */
    static Ridge of(OptionalDouble given, double frames, Training training) {
        if (given.isPresent()) {
            return new Ridge(training.order, given.getAsDouble(), given.getAsDouble());
        }
        Traces traces = training.traces;
        int[] onsets = traces.onsets();
        double drive = onsets.length == 0
                ? 1
                : Vectors.mean(Vectors.of(
                        onsets.length,
                        trial -> traces.stimulus(onsets[trial]).totalDrive()
                                / traces.stimulus(onsets[trial]).size()));
        return new Ridge(training.order, frames * drive * drive, frames * training.statistics.meanVariance());
    }

    double onBlock(int block) {
        return block < order ? onStimuli : onActivity;
    }
}
