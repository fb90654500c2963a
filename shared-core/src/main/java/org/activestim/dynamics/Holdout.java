package org.activestim.dynamics;

/** Which frames are kept from the fit, to test it on. */
public enum Holdout {
    /** A 70-frame window around every trial of some groups, about a fifth of the recording in all. */
    GROUPS,
    /** The last fifth, predicted as one long roll-out. */
    TAIL,
    /** Nothing: the fit uses every frame, and cannot be scored fairly. */
    NONE
}
