package org.activestim.loop;

/** What a frame is good for. Journals store the position in this list. */
enum FrameKind {
    GOOD,
    /** It may overlap a pulse, or the time of a blank trial's. */
    LIT,
    /** The field had moved too far, or was not recognised. */
    MOVED
}
