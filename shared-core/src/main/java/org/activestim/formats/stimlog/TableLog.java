package org.activestim.formats.stimlog;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.HeapWatch;
import org.activestim.formats.Limits;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.linalg.Indices;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** A log in a CSV or TSV file. Without onsets it may be a list of groups, to be timed by the {@code onsets} key. */
final class TableLog implements LogSource {
    private static final int HEAP_BYTES_PER_ROW = 500;
    private static final int HEAP_BYTES_PER_TARGET = 50;

    final List<String> notesOnItsOrigin = new ArrayList<>();

    private final TextTable table;
    private final @Nullable TimeColumn onsets;
    private final @Nullable TimeColumn durations;
    private final String groupColumn;
    private final TargetColumns targetColumns;
    /** Runs of rows that share an onset and a duration, both still in the file's own units. */
    private final List<LogEvent> runs = new ArrayList<>();

    private final List<String> unread;
    private double fullPowerMilliwatts;

    TableLog(Path file, String text) {
        List<String> known =
                new ArrayList<>(Arrays.asList("frame", "time", "roi", "rois", "x", "y", "duration", "power"));
        known.addAll(TimeColumn.onsetNames());
        known.addAll(TargetColumns.names());
        table = TextTable.parse(file, text, known.toArray(new String[0]));
        onsets = TimeColumn.onsets(table).orElse(null);
        durations = TimeColumn.durations(table).orElse(null);
        groupColumn = table.firstOf("trial", "group").orElse("");
        if (onsets == null && (groupColumn.isEmpty() || table.has("onset"))) {
            throw BadInputException.in(
                    file,
                    "the header " + FileErrors.quote(String.join(", ", table.titles()))
                            + " has no column for the onsets. Name it frame, or time if it is in seconds.");
        }
        targetColumns = new TargetColumns(table);
        if (table.lineCount() > Limits.TRIALS.most()) {
            // Counted first, so that nobody is sent to find memory for a log that would be refused anyway.
            DoubleStream.Builder all = DoubleStream.builder();
            table.forEachRow(row -> all.add(onsetIn(row)));
            double[] sorted = all.build().sorted().toArray();
            Limits.TRIALS.check(file, Indices.count(sorted.length, at -> at == 0 || sorted[at] != sorted[at - 1]));
        }
        // Each row is later copied into an event and then into a stimulus.
        HeapWatch heap = new HeapWatch(file, 0.5);
        table.forEachRow(row -> add(row, heap));
        if (runs.isEmpty()) {
            throw BadInputException.in(file, "has a header but no trials. Check that it is the right file.");
        }
        unread = table.unreadTitles();
        unread.removeIf(targetColumns::owns);
        if (targetColumns.countsMilliwatts()) {
            fullPowerMilliwatts = runs.stream()
                    .flatMapToDouble(
                            run -> IntStream.range(0, run.targets.count()).mapToDouble(run.targets::drive))
                    .reduce(Double.MIN_NORMAL, Math::max);
            runs.forEach(run -> run.targets.divideDrives(fullPowerMilliwatts));
        }
    }

    @Override
    public List<LogEvent> events(LogContext reading) {
        if (fullPowerMilliwatts > 0) {
            reading.fullPower(fullPowerMilliwatts, "mW");
            reading.note("Powers in mW were divided by the greatest in " + reading.file.getFileName() + ", "
                    + fullPowerMilliwatts + " mW, to give drives.");
        }
        UnreadColumns.note(unread, targetColumns.hasPower(), durations != null, reading);
        if (targetColumns.lacksSomePowers()) {
            reading.note("Some targets have an empty power, which was taken for full drive.");
        }
        notesOnItsOrigin.forEach(reading::note);
        Optional<Path> list = reading.options.onsets();
        if (list.isPresent() == (onsets != null)) {
            throw reading.refusal(
                    onsets == null
                            ? "lists groups but no onsets. Add a frame column, or set onsets to " + OnsetList.CHOICES
                            : "has its own onsets, so the onsets key does not apply. Leave it out.");
        }
        double[] groups = onsets != null
                ? new double[0]
                : runs.stream()
                        .mapToDouble(run -> run.onsetFrames)
                        .distinct()
                        .sorted()
                        .toArray();
        double[] listed = list.map(file -> OnsetList.forTrials(groups.length, file, reading))
                .orElse(groups);
        List<LogEvent> ordered = new ArrayList<>(runs);
        if (onsets == null) {
            Restarts.noteIfRepeated(runs, "group numbers", reading);
            ordered.sort((left, right) -> Double.compare(left.onsetFrames, right.onsetFrames));
            ordered.removeIf(run -> run.onsetFrames > groups[listed.length - 1]);
        }
        List<LogEvent> events = new ArrayList<>();
        for (LogEvent run : ordered) {
            events.add(new LogEvent(
                    onsets == null
                            ? listed[Arrays.binarySearch(groups, run.onsetFrames)]
                            : onsets.onsetFrames(run.onsetFrames, reading),
                    durations == null ? Double.NaN : durations.lengthFrames(run.durationFrames, reading),
                    run.clocked,
                    run.targets,
                    run.line));
        }
        return events;
    }

    @Override
    public IntFunction<double[]> covariates(LogContext reading) {
        return new CovariateColumns(table, runs, reading.options.covariates())::ofRun;
    }

    @Override
    public Optional<String> cureForOnsetsOutside(LogContext reading) {
        return onsets == null
                ? Optional.empty()
                : onsets.betterName(
                        runs.stream().mapToDouble(run -> run.onsetFrames).toArray(), reading);
    }

    @Override
    public boolean hasPositions() {
        return targetColumns.hasPositions();
    }

    @Override
    public String describe() {
        return "a table of "
                + runs.stream().mapToDouble(run -> run.onsetFrames).distinct().count() + " trials, "
                + (onsets == null ? "without onsets" : "timed in " + (onsets.countsFrames() ? "frames" : "seconds"))
                + ", with targets as " + (hasPositions() ? "positions" : "ROI numbers");
    }

    private void add(TableRow row, HeapWatch heap) {
        double onset = onsetIn(row);
        double duration = durationIn(row);
        LogEvent run = runs.isEmpty() ? null : runs.get(runs.size() - 1);
        if (run == null || run.onsetFrames != onset || Double.compare(run.durationFrames, duration) != 0) {
            run = new LogEvent(
                    onset, duration, durations != null && !durations.countsFrames(), new LoggedTargets(), row.line());
            runs.add(run);
            heap.add(HEAP_BYTES_PER_ROW);
        }
        int before = run.targets.count();
        targetColumns.addTo(run.targets, row);
        heap.add((double) HEAP_BYTES_PER_TARGET * (run.targets.count() - before));
    }

    private double onsetIn(TableRow row) {
        return onsets == null ? row.integer(groupColumn) : onsets.onsetIn(row);
    }

    private double durationIn(TableRow row) {
        if (durations == null || row.isEmpty(durations.name)) {
            return Double.NaN;
        }
        double duration = row.number(durations.name);
        if (duration < 0) {
            throw row.refusal(durations.name, "is negative. Correct it.");
        }
        if (durations.countsFrames() && Math.abs(duration - Math.rint(duration)) > 1e-6) {
            throw row.refusal(
                    durations.name,
                    "is not a whole number of frames. If it is a time, name the column duration_s or duration_ms.");
        }
        return duration;
    }
}
