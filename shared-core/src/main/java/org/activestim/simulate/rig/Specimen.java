package org.activestim.simulate.rig;

/** What lies under the virtual objective. */
public enum Specimen {
    /** The hidden circuit. The light floods the detector. */
    BRAIN,
    /** Glows where it is lit, for as long as it is lit. */
    FLUORESCENT_SLIDE,
    /** Bleaches where it is lit. The light floods the detector. */
    BURN_SLIDE
}
