package org.activestim.workflow;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.activestim.formats.RecordingSource;
import org.activestim.formats.stimlog.Aims;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.loop.Journal;
import org.activestim.loop.journal.ServedJournal;
import org.activestim.loop.journal.ServedStretch;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.TrialUnits;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Raw traces with the log of what was lit, as read and not yet checked against each other. */
final class LoggedRecording {
    final String name;
    final Recording recording;
    final StimulusLog log;
    /** Null for a journal, which can be read in only one way. */
    final @Nullable LogReadings readings;

    private LoggedRecording(String name, Recording recording, StimulusLog log, @Nullable LogReadings readings) {
        this.name = name;
        this.recording = recording;
        this.log = log;
        this.readings = readings;
    }

    /** Each is read only when asked for, so that the raw traces of only one are in memory at a time. A viewer is shown each before its log is judged. */
    static List<Supplier<LoggedRecording>> of(
            Inputs inputs, Progress progress, @Nullable Consumer<LogPictures> viewer) {
        List<Supplier<LoggedRecording>> all = new ArrayList<>();
        Function<Progress, Recording> inMemory = inputs.recording;
        int folders = inputs.suite2p.size();
        if (!inputs.journals.isEmpty()) {
            inputs.journals.forEach(
                    path -> all.add(() -> ofJournal(path, progress).shownTo(viewer)));
        } else if (inMemory != null) {
            all.add(() ->
                    withLogs("The recording", () -> inMemory.apply(progress), inputs.stimlogs, inputs.log, viewer));
        } else if (folders > 1 && folders != inputs.stimlogs.size()) {
            throw new BadInputException("There are " + folders + " suite2p folders and " + inputs.stimlogs.size()
                    + " stimlog. Give one log for each folder, in the same order.");
        } else {
            for (Path folder : inputs.suite2p) {
                List<Path> logs = folders == 1 ? inputs.stimlogs : inputs.stimlogs.subList(all.size(), all.size() + 1);
                all.add(() -> withLogs(
                        folder.toString(),
                        () -> RecordingSource.at(folder).recording(progress),
                        logs,
                        inputs.log,
                        viewer));
            }
        }
        return all;
    }

    /** The logs are opened first, because a fault in them costs no time to find. */
    private static LoggedRecording withLogs(
            String name,
            Supplier<Recording> source,
            List<Path> logs,
            LogOptions options,
            @Nullable Consumer<LogPictures> viewer) {
        LogReadings opened = new LogReadings(logs, options);
        Recording recording = opened.scaled(source.get());
        LogReadings readings = opened.settledBy(recording);
        if (viewer != null) {
            viewer.accept(readings.drawn(name, recording));
        }
        return new LoggedRecording(name, recording, readings.asGiven(recording), readings);
    }

    private LoggedRecording shownTo(@Nullable Consumer<LogPictures> viewer) {
        if (viewer != null) {
            viewer.accept(new LogPictures(name, recording, log, new Aims()));
        }
        return this;
    }

    private static LoggedRecording ofJournal(Path path, Progress progress) {
        progress.step("Reading the journal", 0);
        File[] found = path.toFile().listFiles((folder, name) -> name.endsWith(".journal"));
        if (found != null && found.length != 1) {
            throw BadInputException.in(
                    path, "holds " + found.length + " files named *.journal. Choose the journal itself.");
        }
        Path file = found == null ? path : found[0].toPath();
        if (ServedJournal.isOne(file)) {
            try (ServedJournal served = ServedJournal.read(file)) {
                ServedStretch all = served.whole();
                if (all.log.count() == 0) {
                    throw BadInputException.in(
                            path, "holds no trial with frames. Report a group as given, and send its frames.");
                }
                return new LoggedRecording(path.toString(), all.recording, all.log, null);
            }
        }
        Journal journal = Journal.read(file);
        if (journal.stimulusLog().count() == 0) {
            throw BadInputException.in(path, "holds no trial: the run ended before its first. Run or resume it.");
        }
        double milliwatts = journal.protocol().cellMilliwatts();
        return new LoggedRecording(
                path.toString(),
                journal.recording(),
                journal.stimulusLog().withUnits(TrialUnits.UNKNOWN.withPower(milliwatts, "mW")),
                null);
    }
}
