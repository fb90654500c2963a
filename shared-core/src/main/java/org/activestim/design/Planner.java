package org.activestim.design;

import java.util.List;
import java.util.Random;
import org.activestim.recording.Stimulus;

/** A policy at work: it proposes one group at a time and hears which were used. Not safe across threads. */
public interface Planner {
    /** The best next group among those allowed. Proposing commits to nothing. */
    Stimulus propose(Eligibility allowed, Random random);

    /** The index of the best next group in a list that is not empty. */
    int choose(List<Stimulus> candidates, Random random);

    /** Takes account of a group that will be, or has been, stimulated and is not yet in the fit. */
    void record(Stimulus stimulus);

    /** The share of the next trials that it would leave blank, where the limits let it choose. */
    default double blankShare(int groupSize) {
        return 0;
    }
}
