package org.activestim.formats.stimlog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.recording.Roi;

/** A column of onsets or durations, whose name says whether it counts frames, seconds or milliseconds. */
final class TimeColumn {
    private static final String[] ONSET_FRAMES = {
        "frame", "onset frame", "onset frames", "frame number", "frame index", "stim frame", "start frame"
    };
    /** Beside a time, this may as well be a length. */
    private static final String LOOSE_FRAMES = "frames";

    private static final String[] ONSET_TIMES = {"time", "onset time", "stim time", "start time", "timestamp"};
    private static final String[] SECONDS = {"s", "sec", "secs", "seconds"};
    private static final String[] MILLISECONDS = {"ms", "msec", "milliseconds"};

    final String name;
    /** Zero for frames. */
    private final double secondsPerUnit;

    private TimeColumn(String name, double secondsPerUnit) {
        this.name = name;
        this.secondsPerUnit = secondsPerUnit;
    }

    static List<String> onsetNames() {
        List<String> names = new ArrayList<>(Arrays.asList(ONSET_FRAMES));
        names.add(LOOSE_FRAMES);
        names.addAll(Arrays.asList(ONSET_TIMES));
        names.addAll(Arrays.asList(withUnits(onsetStems(), SECONDS)));
        names.addAll(Arrays.asList(withUnits(onsetStems(), MILLISECONDS)));
        return names;
    }

    /** Frames win over times, since they need no frame rate. */
    static Optional<TimeColumn> onsets(TextTable table) {
        return first(
                find(table, 0, ONSET_FRAMES),
                find(table, 1, ONSET_TIMES),
                find(table, 1, withUnits(onsetStems(), SECONDS)),
                find(table, 1e-3, withUnits(onsetStems(), MILLISECONDS)),
                find(table, 0, LOOSE_FRAMES));
    }

    static Optional<TimeColumn> durations(TextTable table) {
        String[] stem = {"duration"};
        return first(
                find(table, 0, "duration", "duration frames"),
                find(table, 1, withUnits(stem, SECONDS)),
                find(table, 1e-3, withUnits(stem, MILLISECONDS)));
    }

    boolean countsFrames() {
        return secondsPerUnit == 0;
    }

    double onsetIn(TableRow row) {
        return countsFrames() ? row.integer(name) : row.number(name);
    }

    double onsetFrames(double value, LogContext reading) {
        return countsFrames() ? value - reading.options.firstFrame() : lengthFrames(value, reading);
    }

    double lengthFrames(double value, LogContext reading) {
        return countsFrames() ? value : value * secondsPerUnit * reading.frameRateHertz();
    }

    /** Another name for the column, under which all of these onsets would lie in the recording and fill much of it. */
    Optional<String> betterName(double[] values, LogContext reading) {
        double rate = reading.knownFrameRateHertz().orElse(Double.NaN);
        double last = Arrays.stream(values).max().orElse(0);
        DoublePredicate fills = framesPerUnit -> last * framesPerUnit < reading.recording.frameCount()
                && 2 * last * framesPerUnit > reading.recording.frameCount();
        if (fills.test(rate / 1000)) {
            return Optional.of("They would fit if they were milliseconds: if so, name the column time_ms.");
        }
        long planes = reading.recording.rois().asList().stream()
                .mapToInt(Roi::plane)
                .distinct()
                .count();
        if (planes > 1 && fills.test((countsFrames() ? 1 : rate * secondsPerUnit) / planes)) {
            return Optional.of(
                    countsFrames()
                            ? "They would fit if they count the frames of all planes: if so, divide them by the number of planes, flyback included."
                            : "They would fit if Suite2p was given the rate of all planes together: if so, set framerate to that of one.");
        }
        return !countsFrames() && fills.test(1) && Arrays.stream(values).allMatch(value -> value == Math.rint(value))
                ? Optional.of("They would fit if they were frames: if so, name the column frame.")
                : Optional.empty();
    }

    private static String[] onsetStems() {
        String[] stems = Arrays.copyOf(ONSET_TIMES, ONSET_TIMES.length + 1);
        stems[ONSET_TIMES.length] = "onset";
        return stems;
    }

    private static String[] withUnits(String[] stems, String[] units) {
        return Arrays.stream(stems)
                .flatMap(stem -> Arrays.stream(units).map(unit -> stem + " " + unit))
                .toArray(String[]::new);
    }

    private static Optional<TimeColumn> find(TextTable table, double secondsPerUnit, String... names) {
        return table.firstOf(names).map(name -> new TimeColumn(name, secondsPerUnit));
    }

    @SafeVarargs
    private static Optional<TimeColumn> first(Optional<TimeColumn>... candidates) {
        return Arrays.stream(candidates).filter(Optional::isPresent).findFirst().orElse(Optional.empty());
    }
}
