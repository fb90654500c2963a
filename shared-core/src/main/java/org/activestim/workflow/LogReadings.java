package org.activestim.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.stimlog.Aims;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.formats.stimlog.LogOptions.Restart;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.TrialContext;
import org.activestim.response.Alignment;
import org.activestim.response.LightArtefact;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** The log, or logs, of one recording: read as the user said, and in the other ways that labs often mean. */
final class LogReadings {
    /** Large enough to move the last onset of a short log by several frames. */
    private static final double TRIAL_STRETCH = 0.98;

    private static final double MOST_MISFIT_FRAMES = 2;

    private final List<Path> paths;
    private final List<LogFile> files;
    private final LogOptions options;

    LogReadings(List<Path> paths, LogOptions options) {
        this(paths, paths.stream().map(LogFile::open).collect(Collectors.toList()), options);
    }

    private LogReadings(List<Path> paths, List<LogFile> files, LogOptions options) {
        this.paths = paths;
        this.files = files;
        this.options = options;
    }

    /** Where the log does not say whether an SLM lit its groups, the length of the light's artefact does. */
    LogReadings settledBy(Recording recording) {
        if (files.stream().noneMatch(LogFile::mayBeAtOnce)) {
            return this;
        }
        ToDoubleFunction<LogOptions> misfit = way -> attempt(recording, way)
                .map(log -> LightArtefact.misfitFrames(recording, log))
                .orElse(Double.POSITIVE_INFINITY);
        LogOptions atOnce = options.withPointsAtOnce();
        double together = misfit.applyAsDouble(atOnce);
        return together <= MOST_MISFIT_FRAMES && together < misfit.applyAsDouble(options)
                ? new LogReadings(paths, files, atOnce)
                : this;
    }

    /** With the size of its pixels from the microscope's own file, where the recording has none. */
    Recording scaled(Recording recording) {
        OptionalDouble microns = files.get(0).micronsPerPixel(recording, options);
        return microns.isPresent() && !recording.field().micronsPerPixel().isPresent()
                ? recording.withMicronsPerPixel(microns.getAsDouble())
                : recording;
    }

    StimulusLog asGiven(Recording recording) {
        return read(recording, options, null);
    }

    /** As given, and as much of it as can be placed even if it would be refused. */
    LogPictures drawn(String name, Recording recording) {
        Aims aims = new Aims();
        StimulusLog log;
        try {
            log = read(recording, options, aims);
        } catch (BadInputException saidByAsGiven) {
            log = new StimulusLog(new int[0], new int[0], new ArrayList<>());
        }
        return new LogPictures(name, recording, log, aims);
    }

    /** Each under the words that {@link Alignment} puts after "if". */
    Map<String, StimulusLog> others(Recording recording) {
        Map<String, LogOptions.Builder> ways = new LinkedHashMap<>();
        if (files.get(0).hasPositions()) {
            ways.put(
                    options.swapXy() ? "x and y are not swapped. Clear swapxy" : "x and y are swapped. Set swapxy",
                    options.toBuilder().swapXy(!options.swapXy()));
        } else {
            int first = options.firstRoi() == 0 ? 1 : 0;
            ways.put(
                    "the log counts ROIs from " + first + ". Set firstroi=" + first,
                    options.toBuilder().firstRoi(first));
            if (recording.segmentation().others().size() > 0) {
                String numbering = options.cellsOnly()
                        ? "the log numbers all ROIs. Clear cellsonly"
                        : "the log numbers only the cells, leaving out the other ROIs. Set cellsonly";
                ways.put(numbering, options.toBuilder().cellsOnly(!options.cellsOnly()));
                ways.put(
                        numbering + " and firstroi=" + first,
                        options.toBuilder().cellsOnly(!options.cellsOnly()).firstRoi(first));
            }
        }
        if (options.restart() != Restart.FOLDERS && recording.framesPerFolder().length > 1) {
            ways.put(
                    "the log restarts with each folder of movies. Set restart=folders",
                    options.toBuilder().restart(Restart.FOLDERS));
        }
        if (options.restart() != Restart.FILES && recording.framesPerFile().length > 1) {
            ways.put(
                    "the log restarts with each movie file. Set restart=files",
                    options.toBuilder().restart(Restart.FILES));
        }
        Map<String, StimulusLog> readings = new LinkedHashMap<>();
        ways.forEach((words, way) -> attempt(recording, way.build()).ifPresent(log -> readings.put(words, log)));
        return readings;
    }

    /** The keys that would move the onsets of {@code asGiven}, on top of those that were given. */
    Alignment.Cures cures(Recording recording, StimulusLog asGiven) {
        double rate = options.frameRateHertz().orElse(recording.frameRateHertz().orElse(Double.NaN));
        int middle = asGiven.count() / 2;
        boolean followsRate = rate > 0
                && attempt(
                                recording,
                                options.toBuilder()
                                        .frameRateHertz(rate * TRIAL_STRETCH)
                                        .build())
                        .filter(slower -> slower.count() > middle
                                && asGiven.onsetFrame(middle) - slower.onsetFrame(middle)
                                        > (1 - TRIAL_STRETCH) / 2 * asGiven.onsetFrame(middle) + 1)
                        .isPresent();
        return new Alignment.Cures() {
            @Override
            public String laterFrames(int frames) {
                String shift = "shiftframes=" + (options.shiftFrames() + frames);
                boolean countsFromOne = frames == -1 && options.firstFrame() == 0 && options.shiftFrames() == 0;
                return countsFromOne ? "firstframe=1 if the log counts frames from 1, or else " + shift + "," : shift;
            }

            @Override
            public String laterTrials(int trials) {
                return "shifttrials=" + (options.shiftTrials() + trials);
            }

            @Override
            public OptionalDouble frameRateOfLog() {
                return followsRate ? OptionalDouble.of(rate) : OptionalDouble.empty();
            }
        };
    }

    /** A way that the log refuses is not how it was meant. */
    private Optional<StimulusLog> attempt(Recording recording, LogOptions way) {
        try {
            return Optional.of(read(recording, way, null));
        } catch (BadInputException impossible) {
            return Optional.empty();
        }
    }

    private StimulusLog read(Recording recording, LogOptions way, @Nullable Aims aims) {
        if (files.size() == 1) {
            return files.get(0).resolve(recording, way, aims);
        }
        for (LogFile file : files) {
            if (files.stream().allMatch(other -> file.includes(other, recording, way))) {
                return file.resolve(
                        recording, way.toBuilder().restart(Restart.NONE).build(), aims);
            }
        }
        int[] lengths = way.restart() == Restart.NONE
                ? new int[files.size()]
                : way.restart() == Restart.FILES ? recording.framesPerFile() : recording.framesPerFolder();
        if (lengths.length != files.size()) {
            throw new BadInputException(
                    "restart needs one log for each part of the recording, but there are " + files.size()
                            + " logs and Suite2p lists " + lengths.length + " parts. Give one for each, in order.");
        }
        List<StimulusLog> logs = new ArrayList<>();
        for (int part = 0, start = 0; part < files.size(); start += lengths[part++]) {
            logs.add(files.get(part)
                    .resolve(
                            recording,
                            way.toBuilder()
                                    .restart(Restart.NONE)
                                    .shiftFrames(way.shiftFrames() + start)
                                    .build(),
                            aims));
        }
        CommonDriveScale power = new CommonDriveScale(
                logs.stream().map(StimulusLog::units).collect(Collectors.toList()),
                paths.stream().map(Path::toString).collect(Collectors.toList()));
        logs.replaceAll(log ->
                log.withStimuli(power.rescaled(log.stimuli(), log.units())).withUnits(power.commonTo(log.units())));
        logs.sort(Comparator.comparingInt(log -> log.onsetFrame(0)));
        List<String> notes = new ArrayList<>();
        logs.forEach(log -> notes.addAll(log.notes()));
        notes.addAll(power.notes());
        power.doubt().ifPresent(doubt -> notes.add(doubt.warning()));
        StimulusLog all = oneAfterAnother(logs, notes).withUnits(logs.get(0).units());
        for (StimulusLog log : logs) {
            all = log.doubt().map(all::withDoubt).orElse(all);
        }
        return power.doubt().map(all::withDoubt).orElse(all);
    }

    private StimulusLog oneAfterAnother(List<StimulusLog> logs, List<String> notes) {
        int[] onsets = logs.stream()
                .flatMapToInt(log -> Arrays.stream(log.onsetFrames()))
                .toArray();
        if (IntStream.range(1, onsets.length).anyMatch(trial -> onsets[trial] <= onsets[trial - 1])) {
            throw new BadInputException(paths.stream().map(Path::toString).collect(Collectors.joining(", "))
                    + ": these logs overlap in time. If each counts from the start of its own movie, set"
                    + " restart=folders or restart=files; otherwise give one suite2p folder for each log.");
        }
        List<Stimulus> stimuli =
                logs.stream().flatMap(log -> log.stimuli().stream()).collect(Collectors.toList());
        return new StimulusLog(
                        onsets,
                        logs.stream()
                                .flatMapToInt(
                                        log -> IntStream.range(0, log.count()).map(log::durationFrames))
                                .toArray(),
                        stimuli,
                        notes)
                .withContext(logs.stream()
                        .map(StimulusLog::context)
                        .reduce(TrialContext.inOrder(0), TrialContext::followedByNewBlocks));
    }
}
