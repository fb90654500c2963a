package org.activestim.workflow;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.activestim.formats.RecordingSource;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.response.Activity;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** The trials so far in one field of view, whichever files they came from. */
public final class Experiment {
    private static final String SOURCES = "Give suite2p and stimlog, or trials, or journal.";

    private final Trials trials;
    private final Segmentation segmentation;
    private final @Nullable Activity activity;
    private final RunNotes remarks;
    private final Optional<Verdict> earlierFitVerdict;

    Experiment(Trials trials, Segmentation segmentation, @Nullable Activity activity, RunNotes remarks) {
        this.trials = trials.withFitVerdict(null);
        earlierFitVerdict = trials.fitVerdict();
        this.segmentation = segmentation;
        this.activity = activity;
        this.remarks = remarks;
    }

    /** Reads and checks the inputs, and tells {@code progress} each warning. Suite2p alone gives no trials. */
    public static Experiment load(Inputs inputs, Progress progress) {
        return load(inputs, progress, null);
    }

    static Experiment load(Inputs inputs, Progress progress, @Nullable Consumer<LogPictures> viewer) {
        check(inputs);
        RunNotes remarks = new RunNotes(progress);
        remarks.paths("suite2p", inputs.suite2p);
        remarks.paths("stimlog", inputs.stimlogs);
        remarks.paths("trials", inputs.trials);
        remarks.paths("journal", inputs.journals);
        if (!inputs.trials.isEmpty()) {
            return TrialsLoader.load(inputs, remarks);
        }
        if (!inputs.journals.isEmpty() || !inputs.stimlogs.isEmpty()) {
            return TraceLoader.load(inputs, remarks, viewer);
        }
        Segmentation cells = inputs.recording == null
                ? segmentationOf(inputs.suite2p, remarks)
                : inputs.recording.apply(progress).segmentation();
        return new Experiment(Trials.none(cells.cells()), cells, null, remarks);
    }

    /** The cells of one or more recordings of one field of view, without their traces. */
    static Segmentation segmentationOf(List<Path> folders, Progress progress) {
        List<RecordingSource> sources =
                folders.stream().map(RecordingSource::at).collect(Collectors.toList());
        sources.forEach(source -> source.notes().forEach(progress::warn));
        int[] shared = new Combination(folders.stream().map(Path::toString).collect(Collectors.toList()), progress)
                .sharedCells(sources.stream()
                        .map(source -> source.segmentation().cells())
                        .collect(Collectors.toList()));
        Segmentation first = sources.get(0).segmentation();
        return first.select(SharedCells.cellsOf(first.cells(), shared));
    }

    /** Refuses an experiment in which no cell was stimulated or no response measured. */
    public Experiment requireTrials() {
        if (trials.count() == 0) {
            throw new BadInputException(
                    "There are no trials to work from: a recording needs its stimulation log. " + SOURCES);
        }
        if (trials.stimuli().stream().allMatch(Stimulus::isBlank)) {
            throw new BadInputException(
                    remarks.source() + ": none of the " + trials.count()
                            + " trials targets a cell that is analysed. Check the targets, and which ROIs are marked as cells.");
        }
        for (int trial = 0; trial < trials.count(); trial++) {
            for (double response : trials.responses().row(trial)) {
                if (!Double.isNaN(response)) {
                    return this;
                }
            }
        }
        throw new BadInputException(remarks.source() + ": every response is missing. Check that the trials lie within"
                + " the recording, with frames before and after each.");
    }

    /** One for each logged trial, in order, also where its responses are missing. */
    public Trials trials() {
        return trials;
    }

    /** What the logs' alignment says, the worst of all inputs. Empty where no log was ever checked. */
    public Optional<Verdict> inputVerdict() {
        return trials.verdict();
    }

    /** The verdict of the fit that wrote the trials, when they come from that one file. */
    public Optional<Verdict> earlierFitVerdict() {
        return earlierFitVerdict;
    }

    /** Its cells are those of {@link #trials}. */
    public Segmentation segmentation() {
        return segmentation;
    }

    /** Present when the input had traces. */
    public Optional<Activity> activity() {
        return Optional.ofNullable(activity);
    }

    public List<String> warnings() {
        return remarks.warnings();
    }

    /** The input keys with the values that were used, also where the data chose them. */
    public Map<String, String> settings() {
        return Collections.unmodifiableMap(remarks.settings);
    }

    /** Frames from the onset to the end of a response, when the input had traces. */
    OptionalInt windowFrames() {
        double frames = trials.units().windowFrames();
        return activity != null && frames > 0 ? OptionalInt.of((int) frames) : OptionalInt.empty();
    }

    RunNotes remarks() {
        return remarks;
    }

    private static void check(Inputs inputs) {
        if (inputs.isEmpty()) {
            throw new BadInputException("No input was given. " + SOURCES);
        }
        boolean hasLog = !inputs.stimlogs.isEmpty();
        if ((hasLog ? 1 : 0) + (inputs.trials.isEmpty() ? 0 : 1) + (inputs.journals.isEmpty() ? 0 : 1) > 1) {
            throw new BadInputException("More than one of stimlog, trials and journal was given, which could count the"
                    + " same trials twice. Keep one kind and clear the others.");
        }
        if (hasLog && inputs.suite2p.isEmpty() && inputs.recording == null) {
            throw BadInputException.in(inputs.stimlogs.get(0), "is a log without its recording. Give suite2p too.");
        }
        // Blocks may repeat one protocol, so only the recordings themselves must differ.
        for (List<Path> paths : Arrays.asList(inputs.suite2p, inputs.trials, inputs.journals)) {
            Set<Path> seen = new HashSet<>();
            for (Path path : paths) {
                if (!seen.add(path.toAbsolutePath().normalize())) {
                    throw BadInputException.in(path, "was given twice, which would count it twice. Give it once.");
                }
            }
        }
    }
}
