package org.activestim.holography;

/** Whether a place can be lit, or why not. */
public enum Reach {
    REACHABLE("within reach"),
    UNDER_BLOCK("under the zero-order block"),
    TOO_FAR("too far from the SLM's centre"),
    UNKNOWN_PLACE("without a position, or in a plane whose depth was not calibrated");

    private final String words;

    Reach(String words) {
        this.words = words;
    }

    /** Completes "This cell is ...". */
    public String words() {
        return words;
    }
}
