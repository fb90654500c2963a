package org.activestim.formats.stimlog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.activestim.formats.stimlog.LogOptions.Restart;
import org.activestim.linalg.Indices;

/** Logs whose clock starts again with each of the recordings that Suite2p joined. */
final class Restarts {
    private static final int FEWEST_ONSETS_IN_A_RUN = 3;

    /** Shuffled rows step back after two, on average. */
    private static final int FEWEST_ONSETS_IN_A_REPEAT = 5;

    private Restarts() {}

    /** Each step back in time starts the next file or folder. */
    static List<LogEvent> apply(List<LogEvent> events, LogContext reading) {
        double[] onsets =
                events.stream().mapToDouble(event -> event.onsetFrames).toArray();
        Restart where = reading.options.restart();
        if (where == Restart.NONE) {
            if (!noteIfLikely(onsets, reading)) {
                noteIfRepeated(events, "onsets", reading);
            }
            return events;
        }
        String unit = where.name().toLowerCase(Locale.ROOT);
        int[] lengths =
                where == Restart.FILES ? reading.recording.framesPerFile() : reading.recording.framesPerFolder();
        if (lengths.length != runsIn(onsets)) {
            throw reading.refusal("restart=" + unit + " needs one run of rising onsets for each of the recording's "
                    + unit
                    + ". The log has " + runsIn(onsets) + " runs and Suite2p lists " + lengths.length + " " + unit
                    + ". Keep the rows in the order of the experiment, or count frames through the whole recording.");
        }
        List<LogEvent> joined = new ArrayList<>();
        double start = 0;
        int run = 0;
        for (int at = 0; at < onsets.length; at++) {
            if (at > 0 && onsets[at] < onsets[at - 1]) {
                start += lengths[run++];
            }
            if (onsets[at] >= lengths[run]) {
                throw reading.refusal(
                        events.get(at).place() + "the onset lies beyond the " + lengths[run] + " frames of part "
                                + (run + 1) + " of the recording. Check that restart=" + unit + " is right.");
            }
            joined.add(events.get(at).at(start + onsets[at]));
        }
        return joined;
    }

    /** Rows may come in any order, so steps back are suspect only when they fit the way the recording was joined. */
    static boolean noteIfLikely(double[] onsets, LogContext reading) {
        int runs = runsIn(onsets);
        double last = Arrays.stream(onsets).max().orElse(0);
        if (runs < 2 || onsets.length < FEWEST_ONSETS_IN_A_RUN * runs) {
            return false;
        }
        String cure;
        if (fits(reading.recording.framesPerFolder(), runs, last)) {
            cure = "set restart=folders.";
        } else if (fits(reading.recording.framesPerFile(), runs, last)) {
            cure = "set restart=files.";
        } else if (last * runs <= 1.5 * reading.recording.frameCount()) {
            cure = "add the frames of the earlier recordings to each onset.";
        } else {
            return false;
        }
        reading.doubt(
                "The log's onsets start again " + (runs - 1) + (runs == 2 ? " time" : " times")
                        + ", and were read as one clock.",
                "If it restarts with each joined recording, the result is wrong: " + cure);
        return true;
    }

    /** A second run that was appended to the file steps back in time, unlike rows that were shuffled or sorted by target. */
    static void noteIfRepeated(List<LogEvent> events, String what, LogContext reading) {
        int[] starts = Indices.where(
                events.size(), at -> at == 0 || events.get(at).onsetFrames < events.get(at - 1).onsetFrames);
        if (starts.length < 2 || events.size() < FEWEST_ONSETS_IN_A_REPEAT * starts.length) {
            return;
        }
        long changes = IntStream.range(1, events.size())
                .filter(at -> !events.get(at).targets.startsLike(events.get(at - 1).targets))
                .count();
        boolean sortedByTarget = 2 * changes < events.size() && changes + 1 >= starts.length;
        for (int run = 1; run < starts.length && !sortedByTarget; run++) {
            LogEvent first = events.get(starts[run]);
            int end = run + 1 < starts.length ? starts[run + 1] : events.size();
            boolean overlaps = events.get(end - 1).onsetFrames >= events.get(starts[run - 1]).onsetFrames;
            if (overlaps && first.line > 0) {
                reading.doubt(
                        reading.file.getFileName() + ", " + first.place() + "the " + what
                                + " start again, and all rows were read as one run.",
                        "If the rows above are from a run that was abandoned, the result is wrong: delete them.");
                return;
            }
        }
    }

    private static boolean fits(int[] lengths, int runs, double lastOnset) {
        return lengths.length == runs && Arrays.stream(lengths).anyMatch(length -> lastOnset < length);
    }

    private static int runsIn(double[] onsets) {
        return 1
                + (int) IntStream.range(1, onsets.length)
                        .filter(at -> onsets[at] < onsets[at - 1])
                        .count();
    }
}
