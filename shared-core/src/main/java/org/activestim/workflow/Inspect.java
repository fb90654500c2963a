package org.activestim.workflow;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Trials;
import org.activestim.recording.Verdict;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.SquareFigure;
import org.activestim.response.Activity;
import org.activestim.results.Coverage;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Progress;

/** Says what was read and what looks wrong, as far as the files go, and draws the log on its recording. */
public final class Inspect {
    private static final String PAGE = "inspect.html";

    private Inspect() {}

    /** The lines to show. Warnings are among them, so {@code progress} does not hear those. */
    public static List<String> run(Inputs inputs, Progress progress) {
        return examine(inputs, progress).lines();
    }

    /** The same in parts, with the drawings. Inputs that would be refused do not throw: the result holds the refusal. */
    @Internal
    public static Inspection examine(Inputs inputs, Progress progress) {
        Inspection found = new Inspection();
        RunNotes remarks = new RunNotes(progress.within("Inspecting", 0.5));
        try {
            read(inputs, found, remarks);
        } catch (BadInputException refusal) {
            found.refusal = refusal;
        }
        found.warnings.addAll(remarks.warnings());
        return found;
    }

    /** Examines the inputs, and writes what was found and drawn as a page, which {@code written} is told of. */
    @Internal
    public static Inspection examine(
            Inputs inputs, Path folder, boolean overwrite, Progress progress, Consumer<Path> written)
            throws IOException {
        try (OutputFolder out = OutputFolder.open(folder, overwrite, PAGE)) {
            Stream.of(inputs.suite2p, inputs.stimlogs).flatMap(List::stream).forEach(out::protect);
            Inspection found = examine(inputs, progress);
            if (!found.facts.isEmpty()) {
                Files.write(out.file(PAGE), pageOf(found).html().getBytes(StandardCharsets.UTF_8));
                out.commit(progress);
                written.accept(folder.resolve(PAGE));
            }
            return found;
        }
    }

    private static Page pageOf(Inspection found) {
        Page page = new Page("The log and its recording", "As they were read").warnings(found.warnings);
        found.verdict().ifPresent(page::verdict);
        found.refusal()
                .ifPresent(refusal -> page.verdict(new Verdict(
                        Verdict.Level.REJECT,
                        String.valueOf(refusal.getMessage()),
                        "Nothing can be fitted until then.")));
        for (LogPictures pictures : found.pictures) {
            page.section(found.pictures.size() > 1 ? pictures.name() : "Targets and onsets")
                    .show(
                            new SquareFigure(
                                    "Targets on the image",
                                    "A cell responds if it rises three standard errors further after its own trials than after others.",
                                    pictures.targets()),
                            new SquareFigure(
                                    "Onsets on the traces",
                                    "Raw fluorescence of the cells that are lit most often at first, and the mean of all targets. Both halves should rise from frame 0.",
                                    pictures.onsets()));
        }
        found.facts.forEach(page.section("What was read")::text);
        return page;
    }

    private static void read(Inputs inputs, Inspection found, RunNotes remarks) {
        if (inputs.isEmpty()) {
            throw new BadInputException("There is nothing to inspect. Give suite2p, stimlog or both.");
        }
        List<String> lines = found.facts;
        List<RecordingSource> folders = new ArrayList<>();
        for (Path path : inputs.suite2p) {
            RecordingSource folder = RecordingSource.at(path);
            folders.add(folder);
            lines.addAll(folder.describe());
        }
        inputs.stimlogs.forEach(log -> lines.add(LogFile.open(log).describe()));
        boolean complete = !inputs.stimlogs.isEmpty()
                && (inputs.recording != null || !folders.isEmpty())
                && folders.stream().allMatch(RecordingSource::hasTraces);
        if (complete || (folders.isEmpty() && inputs.stimlogs.isEmpty())) {
            Experiment experiment = Experiment.load(inputs, remarks, found.pictures::add);
            found.verdict = experiment.inputVerdict().orElse(null);
            describe(experiment, lines, remarks);
        } else {
            folders.forEach(folder -> checkAlone(folder, inputs, remarks));
            lines.add("The log is checked against the responses only when both it and the traces are there.");
        }
    }

    private static void checkAlone(RecordingSource folder, Inputs inputs, RunNotes remarks) {
        folder.notes().forEach(remarks::warn);
        if (folder.hasTraces()) {
            StimulusLog none = new StimulusLog(new int[0], new int[0], Collections.emptyList());
            UsableCells.of(Activity.of(folder.recording(remarks), none, inputs.response, remarks), new int[0], remarks);
        }
    }

    private static void describe(Experiment experiment, List<String> lines, RunNotes remarks) {
        Trials trials = experiment.trials();
        Coverage coverage = new Coverage(trials);
        coverage.warnings().forEach(remarks::warn);
        double groupSize = trials.stimuli().stream()
                .mapToInt(Stimulus::size)
                .filter(size -> size > 0)
                .average()
                .orElse(0);
        lines.add(trials.count() + " trials: " + coverage.groupCount() + " distinct groups of "
                + Numbers.brief(groupSize) + " cells on average, and " + coverage.blankCount() + " blanks");
        lines.add(coverage.targetedCells().length + " of "
                + trials.rois().layout().targetCount()
                + (trials.rois().layout().isSquare() ? " cells were targeted; " : " targets were stimulated; ")
                + Numbers.percent(coverage.missingShare()) + " of the responses are missing");
        experiment
                .activity()
                .ifPresent(activity -> lines.add("A trial begins every "
                        + activity.schedule().typicalIntervalFrames(activity.frameCount())
                        + " frames; the light spoils "
                        + experiment.settings().get("duration") + ", and the window is "
                        + experiment.settings().get("window")));
        experiment
                .inputVerdict()
                .filter(verdict -> verdict.level() == Verdict.Level.TRUST)
                .ifPresent(verdict -> lines.add(verdict.reason()));
    }
}
