package org.activestim.estimate;

import org.activestim.recording.Trials;
import org.activestim.task.Progress;

/** A way from trials to connectivity. The result is finite whatever is missing. */
public interface Estimator {
    Connectivity estimate(Trials trials, Progress progress);
}
