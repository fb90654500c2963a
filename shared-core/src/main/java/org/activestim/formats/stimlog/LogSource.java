package org.activestim.formats.stimlog;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/** A log as its {@link LogReader} parsed it, not yet tied to the frames and cells of a recording. */
public interface LogSource {
    /** In the order of the file. It is called again for each other way of reading the log. */
    List<LogEvent> events(LogContext reading);

    /** Whether targets are positions rather than ROI numbers. */
    boolean hasPositions();

    /** One line that says what the file is and holds. */
    String describe();

    /** The columns that {@link LogOptions#covariates} names, for each {@link LogEvent#line}; NaN where unknown. */
    default IntFunction<double[]> covariates(LogContext reading) {
        throw reading.refusal("is not a table, so it has no columns for covariates to name. Leave that key out.");
    }

    /** How to read the onsets so that those outside the recording would lie within it, if a way is known. */
    default Optional<String> cureForOnsetsOutside(LogContext reading) {
        return Optional.empty();
    }

    /** The size of the recording's pixels, where the microscope's files give it. */
    default OptionalDouble micronsPerPixel(LogContext reading) {
        return OptionalDouble.empty();
    }

    /** Whether {@link #events} reads that file too. */
    default boolean includes(Path otherLog, LogContext reading) {
        return false;
    }

    /** Whether the file leaves open if a group's points were lit together or in turn. */
    default boolean mayBeAtOnce() {
        return false;
    }

    /** Whether {@link #events} has applied the shift in trials itself. */
    default boolean shiftsTrials() {
        return false;
    }
}
