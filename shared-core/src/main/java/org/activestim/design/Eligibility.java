package org.activestim.design;

/** What the limits allow in one trial. */
public interface Eligibility {
    /** The most targets in the group. */
    int groupSize();

    /** Whether this cell may be a target now. */
    boolean allows(int cell);

    /** The other cells that are too close to share a group with this one. Callers do not change the array. */
    int[] tooCloseTo(int cell);

    /** The trials since this cell was last a target, or since the first trial. */
    default int trialsSinceTargeted(int cell) {
        return 0;
    }
}
