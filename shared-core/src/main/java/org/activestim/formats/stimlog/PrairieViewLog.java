package org.activestim.formats.stimlog;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.formats.LitGroup;
import org.activestim.formats.bruker.MarkPointSeries;
import org.activestim.formats.bruker.TSeries;
import org.activestim.formats.bruker.TrialUnit;
import org.activestim.formats.text.TextFile;
import org.activestim.recording.FieldOfView;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A MarkPoints series as a log, timed by its own delays or by a list of measured onsets. A run writes one for each cycle
 * of its T-series. The first brings the others with it, where the recording's XML or the onsets place them.
 */
final class PrairieViewLog implements LogSource {
    private final MarkPointSeries series;

    PrairieViewLog(MarkPointSeries series) {
        this.series = series;
    }

    @Override
    public List<LogEvent> events(LogContext reading) {
        FieldOfView field = reading.recording.field();
        if (!field.hasSize()) {
            throw reading.refusal("gives targets as parts of the image, whose size is unknown. Add Suite2p's ops.npy.");
        }
        TSeries frames = framesOf(reading);
        SortedMap<Integer, Path> files = TSeries.cyclesWith(reading.file);
        Optional<Path> list = reading.options.onsets();
        // Only a hint, for choosing among the channels of a signal: the onsets may yet cut the series in another way.
        reading.expectedTrials = files.size() == 1 && list.isPresent()
                ? trialsOf(series, TrialUnit.BY_TIMING, reading).size()
                : -1;
        double[] listed = list.map(file -> OnsetList.read(file, reading)).orElse(new double[0]);
        int onsetCount = listed.length;
        SortedMap<Integer, MarkPointSeries> cycles = cyclesToRead(files, frames != null, onsetCount, reading);
        TrialUnit unit = unitGiving(onsetCount, cycles, reading).orElse(TrialUnit.BY_TIMING);
        if (unit != TrialUnit.BY_TIMING) {
            reading.note("There is one onset for each " + unit.name().toLowerCase(Locale.ROOT)
                    + " of the series, so each was taken for a trial.");
        }
        if (reading.options.pointsAtOnce()) {
            reading.note("The series has no AllPointsAtOnce. The light's artefact shows that the points of a group were"
                    + " lit together, and they were read so.");
        }
        List<LitGroup> trials = new ArrayList<>();
        DoubleStream.Builder seconds = DoubleStream.builder();
        cycles.forEach((cycle, part) -> {
            double start = frames == null || list.isPresent() ? 0 : startOf(cycle, frames);
            for (LitGroup trial : trialsOf(part, unit, reading)) {
                trials.add(trial);
                seconds.add(start + trial.startSeconds());
            }
            Limits.TRIALS.check(reading.file, trials.size());
        });
        double[] onsets = list.isPresent()
                ? measured(listed, trials, cycles.size(), list.get(), reading)
                : planned(cycles, seconds.build().toArray(), frames, reading);
        RigGroups rig = new RigGroups(
                trials,
                "PrairieView's own units",
                field,
                new double[0],
                reading.knownFrameRateHertz().orElse(Double.NaN),
                reading);
        List<LogEvent> events = new ArrayList<>();
        for (int trial = 0; trial < onsets.length; trial++) {
            events.add(rig.event(onsets[trial], trials.get(trial), rig.targetsOf(trials.get(trial))));
        }
        return events;
    }

    @Override
    public OptionalDouble micronsPerPixel(LogContext reading) {
        TSeries frames = framesOf(reading);
        return frames == null
                ? OptionalDouble.empty()
                : frames.micronsPerPixel(reading.recording.field().widthPixels());
    }

    @Override
    public boolean includes(Path otherLog, LogContext reading) {
        SortedMap<Integer, Path> files = TSeries.cyclesWith(reading.file);
        return reading.file.equals(files.get(files.firstKey()))
                && files.values().stream()
                        .anyMatch(file -> file.toAbsolutePath()
                                .normalize()
                                .equals(otherLog.toAbsolutePath().normalize()))
                && (reading.options.onsets().isPresent() || framesOf(reading) != null);
    }

    @Override
    public boolean mayBeAtOnce() {
        return series.mayBeAtOnce();
    }

    @Override
    public boolean hasPositions() {
        return true;
    }

    @Override
    public String describe() {
        return "a PrairieView MarkPoints series of " + series.elementCount() + " elements";
    }

    private static @Nullable TSeries framesOf(LogContext reading) {
        return reading.frameTimesFor(reading.file).orElse(null);
    }

    private SortedMap<Integer, MarkPointSeries> cyclesToRead(
            SortedMap<Integer, Path> files, boolean framesAreKnown, int onsetCount, LogContext reading) {
        SortedMap<Integer, MarkPointSeries> own = new TreeMap<>();
        files.entrySet().stream()
                .filter(cycle -> cycle.getValue().equals(reading.file))
                .forEach(cycle -> own.put(cycle.getKey(), series));
        if (files.size() == 1) {
            return own;
        }
        if (own.containsKey(files.firstKey()) && (framesAreKnown || onsetCount > 0)) {
            SortedMap<Integer, MarkPointSeries> all = new TreeMap<>(own);
            files.forEach((cycle, file) -> all.computeIfAbsent(
                    cycle,
                    absent -> MarkPointSeries.inText(file, TextFile.read(file))
                            .orElseThrow(() -> FileErrors.damaged(file, "it is not XML"))));
            if (onsetCount == 0
                    || unitGiving(onsetCount, all, reading).isPresent()
                    || (!unitGiving(onsetCount, own, reading).isPresent()
                            && onsetCount
                                    > trialsOf(series, TrialUnit.BY_TIMING, reading)
                                            .size())) {
                reading.note("The MarkPoints files of all " + all.size() + " cycles of the T-series were read.");
                return all;
            }
        }
        List<Path> others = files.values().stream()
                .filter(file -> !file.equals(reading.file))
                .collect(Collectors.toList());
        reading.note(others.get(0).getFileName() + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : "")
                + ", of the same T-series, " + (others.size() > 1 ? "were" : "was") + " not read with this log. To read"
                + " all cycles, give the first one's file, and keep the recording's XML beside it or set onsets to those"
                + " of all cycles.");
        return own;
    }

    /** The way of cutting the series into trials that gives one for each measured onset. */
    private static Optional<TrialUnit> unitGiving(
            int onsetCount, Map<Integer, MarkPointSeries> cycles, LogContext reading) {
        for (TrialUnit unit : onsetCount == 0 ? new TrialUnit[0] : TrialUnit.values()) {
            if (cycles.values().stream()
                            .mapToLong(part -> trialsOf(part, unit, reading).size())
                            .sum()
                    == onsetCount) {
                return Optional.of(unit);
            }
        }
        return Optional.empty();
    }

    private static List<LitGroup> trialsOf(MarkPointSeries part, TrialUnit unit, LogContext reading) {
        return (reading.options.pointsAtOnce() ? part.assumingAtOnce() : part)
                .trials(
                        reading.recording.segmentation(),
                        reading.options.points().orElse(null),
                        reading.options.environment().orElse(null),
                        unit,
                        reading::note);
    }

    /** One trigger may start a whole sweep of the series, as in Naparm without "trigger each". */
    private double[] measured(double[] listed, List<LitGroup> trials, int cycles, Path list, LogContext reading) {
        int inSweep = trials.size() / listed.length;
        if ((long) cycles * series.triggeredSweeps() != listed.length
                || inSweep < 2
                || trials.size() % listed.length > 0) {
            reading.noteDelayAfterTriggers("InitialDelay", series.secondsAfterTrigger());
            return OnsetList.fitted(listed, trials.size(), list, reading);
        }
        reading.note("There is one onset for each sweep of the series, so each was taken for its trigger. The "
                + inSweep + " trials of a sweep were timed from there by the protocol's delays, and not measured.");
        double rate = reading.frameRateHertz();
        double delaySeconds = series.secondsAfterTrigger();
        double[] onsets = new double[trials.size()];
        Arrays.setAll(
                onsets,
                trial -> listed[trial / inSweep]
                        + rate
                                * (delaySeconds
                                        + trials.get(trial).startSeconds()
                                        - trials.get(trial - trial % inSweep).startSeconds()));
        return onsets;
    }

    private static double startOf(int cycle, TSeries frames) {
        return frames.startOf(cycle)
                .orElseThrow(() -> BadInputException.in(
                        frames.file(),
                        "has no frame in cycle " + cycle + " to time its stimuli by. Set onsets to a list."));
    }

    private static double[] planned(
            Map<Integer, MarkPointSeries> cycles, double[] seconds, @Nullable TSeries frames, LogContext reading) {
        if (cycles.values().stream().anyMatch(MarkPointSeries::waitsForTriggers)) {
            throw reading.refusal("waits for triggers, so it does not say when its " + seconds.length
                    + " trials began. Set onsets to " + OnsetList.CHOICES);
        }
        reading.note("The onsets come from the protocol's delays, counted from the first frame"
                + (frames == null ? "" : " of their cycle in " + frames.file().getFileName())
                + ", and were not measured. They can drift; measured ones, given as onsets, are safer.");
        if (frames != null) {
            return frames.framesAt(seconds);
        }
        double rate = reading.frameRateHertz();
        return DoubleStream.of(seconds).map(time -> time * rate).toArray();
    }
}
