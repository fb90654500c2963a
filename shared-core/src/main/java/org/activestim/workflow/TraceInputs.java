package org.activestim.workflow;

import java.nio.file.Path;
import java.util.Collections;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.activestim.dynamics.Traces;
import org.activestim.dynamics.TracesFile;
import org.activestim.formats.output.OutputFolder;
import org.activestim.recording.FieldOfView;
import org.activestim.response.Activity;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Where frame-by-frame {@link Traces} come from: a recording with its log, a journal, or a traces file. */
public final class TraceInputs {
    private static final String SOURCES = "Give suite2p and stimlog, or traces, or journal.";

    private final Inputs inputs;
    private final @Nullable Path tracesFile;

    /** With a {@code tracesFile}, {@code inputs} names no source but may still give a frame rate and a window. */
    public TraceInputs(Inputs inputs, @Nullable Path tracesFile) {
        if (tracesFile != null && !inputs.isEmpty()) {
            throw new BadInputException("Both traces and another input were given. Keep one and clear the other.");
        }
        if (tracesFile == null && inputs.stimlogs.isEmpty() && inputs.journals.isEmpty()) {
            throw new BadInputException("This needs activity frame by frame, with its stimuli. " + SOURCES);
        }
        this.inputs = inputs;
        this.tracesFile = tracesFile;
    }

    /** Reads the traces, and keeps their files from being replaced by results in {@code out}. */
    Loaded load(OutputFolder out, Progress progress) {
        inputs.paths().forEach(out::protect);
        if (tracesFile != null) {
            out.protect(tracesFile);
            RunNotes remarks = new RunNotes(progress);
            remarks.paths("traces", Collections.singletonList(tracesFile));
            remarks.step("Reading the traces", 0);
            return new Loaded(
                    TracesFile.read(tracesFile),
                    remarks,
                    inputs.response.frameRateHertz(),
                    inputs.response.windowFrames(),
                    FieldOfView.UNKNOWN,
                    "activity");
        }
        Experiment experiment = Experiment.load(inputs, progress).requireTrials();
        Activity activity = experiment.activity().orElseThrow(() -> new BadInputException(SOURCES));

        // These describe how trials are summed into responses, which is not done here.
        experiment.remarks().settings.remove("window");
        experiment.remarks().settings.remove("response");
        return new Loaded(
                Traces.of(activity),
                experiment.remarks(),
                activity.frameRateHertz(),
                experiment.windowFrames(),
                experiment.segmentation().field(),
                "\u0394F/F");
    }

    /** Traces, with what their results must say about them. */
    static final class Loaded {
        final Traces traces;
        final RunNotes remarks;
        final OptionalDouble frameRateHertz;
        /** Counted from the onset: as in a fit of the same recording, or as given with a traces file. */
        final OptionalInt windowFrames;

        final FieldOfView field;
        final String unit;

        private Loaded(
                Traces traces,
                RunNotes remarks,
                OptionalDouble frameRateHertz,
                OptionalInt windowFrames,
                FieldOfView field,
                String unit) {
            this.traces = traces;
            this.remarks = remarks;
            this.frameRateHertz = frameRateHertz;
            this.windowFrames = windowFrames;
            this.field = field;
            this.unit = unit;
        }
    }
}
