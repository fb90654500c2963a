package org.activestim.formats.stimlog;

import java.util.List;

/** One kind of log, parsed. */
interface LogSource {
    /** In the order of the file. */
    List<Event> events(Reading reading);

    boolean hasPositions();

    /** One line that says what the file is and holds. */
    String describe();

    /** Whether {@link #events} has applied the shift in trials itself. */
    default boolean shiftsTrials() {
        return false;
    }
}
