package org.activestim.loop;

import org.activestim.design.Planner;
import org.activestim.estimate.Connectivity;

/** What one refit gives the loop. From then on, only the preparing thread touches the planner. */
final class Fit {
    final int trialCount;
    final Connectivity connectivity;
    final double expectedError;
    final Planner planner;

    /** How many trials the planner knew when it was made. */
    final int plannerTrials;

    Fit(int trialCount, Connectivity connectivity, double expectedError, Planner planner, int plannerTrials) {
        this.trialCount = trialCount;
        this.connectivity = connectivity;
        this.expectedError = expectedError;
        this.planner = planner;
        this.plannerTrials = plannerTrials;
    }
}
