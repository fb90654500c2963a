package org.activestim.formats.stimlog;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.activestim.formats.FormatReaders;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** A stimulation log of any kind, recognised by its content, through the {@link LogReader} that knows it best. */
public final class LogFile {
    private final Path file;
    private final LogSource source;
    private final Map<List<Object>, Object> memory = new ConcurrentHashMap<>();

    private LogFile(Path file, LogSource source) {
        this.file = file;
        this.source = source;
    }

    public static LogFile open(Path file) {
        return new LogFile(file, new FormatReaders<>(LogReader.class).read(file, LogReader::open));
    }

    /** Ties the log to the frames and cells of a recording. It may be called again with other options. */
    public StimulusLog resolve(Recording recording, LogOptions options) {
        return resolve(recording, options, null);
    }

    /** The same. Given {@code aims}, it adds to them, and leaves out the targets for which it would refuse the log. */
    @Internal
    public StimulusLog resolve(Recording recording, LogOptions options, @Nullable Aims aims) {
        LogContext reading = new LogContext(file, recording, options, memory);
        reading.aims = aims;
        if (!options.onsets().isPresent()
                && (options.triggerChannel().isPresent()
                        || options.frameClockChannel().isPresent())) {
            reading.note("trigger and frameclock have no effect without a recorded signal as onsets.");
        }
        List<LogEvent> events = Restarts.apply(source.events(reading), reading);
        return Timeline.of(events, source, reading);
    }

    /** The size of the recording's pixels, where the microscope's files give it. */
    @Internal
    public OptionalDouble micronsPerPixel(Recording recording, LogOptions options) {
        return source.micronsPerPixel(new LogContext(file, recording, options, memory));
    }

    /** Whether {@link #resolve} reads the other log too, as with the cycles of a T-series. */
    @Internal
    public boolean includes(LogFile other, Recording recording, LogOptions options) {
        return source.includes(other.file, new LogContext(file, recording, options, memory));
    }

    /** Whether {@link LogOptions#withPointsAtOnce} could change how it is read. */
    @Internal
    public boolean mayBeAtOnce() {
        return source.mayBeAtOnce();
    }

    /** Whether targets are positions, to which swapxy applies, rather than ROI numbers, to which firstroi does. */
    public boolean hasPositions() {
        return source.hasPositions();
    }

    /** One line that says what the file is and holds. */
    public String describe() {
        return file + ": " + source.describe();
    }
}
