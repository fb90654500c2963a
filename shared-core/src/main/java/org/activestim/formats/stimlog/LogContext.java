package org.activestim.formats.stimlog;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.activestim.formats.bruker.TSeries;
import org.activestim.recording.Recording;
import org.activestim.recording.TrialUnits;
import org.activestim.recording.Verdict;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** One attempt to tie a log to a recording, and what is to be said about it. */
public final class LogContext {
    private static final double SAME_RATE = 0.02;

    final Path file;
    final Recording recording;
    final LogOptions options;
    final List<String> notes = new ArrayList<>();
    final List<Verdict> doubts = new ArrayList<>();
    TrialUnits units = TrialUnits.UNKNOWN;

    private final Map<List<Object>, Object> memory;
    int expectedTrials = -1;
    /** Present when the log is read to be drawn: then a target that hits nothing is never a reason to refuse it. */
    @Nullable
    Aims aims;

    private OptionalDouble measuredRateHertz = OptionalDouble.empty();

    /** {@code file} is the log, for messages. */
    public LogContext(Path file, Recording recording, LogOptions options) {
        this(file, recording, options, new HashMap<>());
    }

    LogContext(Path file, Recording recording, LogOptions options, Map<List<Object>, Object> memory) {
        this.memory = memory;
        this.file = file;
        this.recording = recording;
        this.options = options;
    }

    public Recording recording() {
        return recording;
    }

    public LogOptions options() {
        return options;
    }

    /** How many trials the log has, or -1 where that is not known before its onsets are. */
    public int expectedTrials() {
        return expectedTrials;
    }

    /** A log is tried in several ways. This keeps what was made of a large file for the next try with the same recording. */
    public <T> T remembered(Path source, Class<T> kind, Supplier<T> making) {
        return kind.cast(memory.computeIfAbsent(
                Arrays.asList(source, kind, System.identityHashCode(recording)), absent -> making.get()));
    }

    /** From the XML of the T-series that a cycle's file belongs to, if that lists this recording's frames. */
    @Internal
    public Optional<TSeries> frameTimesFor(Path ofCycle) {
        Optional<Path> listing = TSeries.fileFor(ofCycle, options.environment().orElse(null));
        Optional<TSeries> frames = listing.flatMap(xml -> Arrays.stream(remembered(
                        xml,
                        TSeries[].class,
                        () -> TSeries.read(xml, recording.frameCount())
                                .map(read -> new TSeries[] {read})
                                .orElse(new TSeries[0])))
                .findFirst());
        if (listing.isPresent() && !frames.isPresent()) {
            note(listing.get().getFileName() + " does not list the recording's " + recording.frameCount()
                    + " frames, so its frame times were not used. Check that Suite2p was given this T-series alone.");
        }
        frames.ifPresent(known -> {
            useMeasuredRate(known.frameRateHertz(), "PrairieView");
            known.notes().forEach(this::note);
        });
        return frames;
    }

    /** Measured onsets may be those of the triggers, which this setting holds the light back from by that long. */
    void noteDelayAfterTriggers(String setting, double seconds) {
        long frames = Math.round(seconds * knownFrameRateHertz().orElse(0));
        if (frames > 0
                && options.shiftFrames() == 0
                && options.onsets().filter(Files::exists).isPresent()) {
            note("The onsets were taken to be those of the light. If they are the triggers, " + setting
                    + " put the light " + frames + (frames == 1 ? " frame" : " frames") + " later.");
        }
    }

    /** Times become frames at the rate that the microscope measured, unless the user gave one. Suite2p's was only typed. */
    void useMeasuredRate(double hertz, String source) {
        if (options.frameRateHertz().isPresent() || !(hertz > 0 && Double.isFinite(hertz))) {
            return;
        }
        measuredRateHertz = OptionalDouble.of(hertz);
        if (!(Math.abs(recording.frameRateHertz().orElse(Double.NaN) - hertz) <= SAME_RATE * hertz)) {
            note(String.format(
                    Locale.ROOT,
                    "%s recorded at %.2f Hz, which the recording does not say. Set framerate=%.2f.",
                    source,
                    hertz,
                    hertz));
        }
    }

    /** Of the key framerate, or else of the microscope's own file, or else of the recording. */
    public OptionalDouble knownFrameRateHertz() {
        if (measuredRateHertz.isPresent()) {
            return measuredRateHertz;
        }
        return options.frameRateHertz().isPresent() ? options.frameRateHertz() : recording.frameRateHertz();
    }

    /** The same, or a refusal that asks for it. */
    public double frameRateHertz() {
        return knownFrameRateHertz()
                .orElseThrow(() -> refusal("gives times rather than frames, and the recording does not say its frame"
                        + " rate. Set framerate to the frames a second of each plane."));
    }

    /** Something that the user should know, which becomes a warning. */
    public void note(String sentence) {
        if (!notes.contains(sentence)) {
            notes.add(sentence);
        }
    }

    /** A note on something that may well have been misread, which also lowers the verdict to caution. */
    public void doubt(String reason, String nextStep) {
        doubts.add(new Verdict(Verdict.Level.CAUTION, reason, nextStep));
        note(reason + " " + nextStep);
    }

    /** Says that drives are powers divided by this one, so that several logs can be put on one scale. */
    public void fullPower(double power, String unit) {
        units = units.withPower(power, unit);
    }

    /** A refusal that names the log. */
    public BadInputException refusal(String problemAndCure) {
        return BadInputException.in(file, problemAndCure);
    }
}
