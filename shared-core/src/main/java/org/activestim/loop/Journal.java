package org.activestim.loop;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.activestim.loop.journal.JournalReader;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;

/** What a run wrote down, whether it finished, was stopped, was killed or is still going. */
public final class Journal {
    private final JournalReader read;

    private Journal(JournalReader read) {
        this.read = read;
    }

    /** Reads every whole record. Damage ends the reading, and {@link #warnings} says so. */
    public static Journal read(Path file) {
        return new Journal(JournalReader.read(file));
    }

    /** As it stood in the latest session. */
    public Protocol protocol() {
        return read.protocol();
    }

    /** Whether the light was kept off. */
    public boolean dry() {
        return read.dry;
    }

    /** The traces of all sessions, with a stretch of missing frames between one and the next. */
    public Recording recording() {
        return read.recording();
    }

    /** The trials that at least one frame saw. Each session is a block, with times in seconds from its start. */
    public StimulusLog stimulusLog() {
        return read.log();
    }

    /**
     * Every pulse or train as measured, also one that was cut short; blank trials have none. One that a crash cut off has the
     * longest length that the limits allow.
     */
    public List<Pulse> pulses() {
        return Collections.unmodifiableList(read.pulses);
    }

    /** What the user should know about the run, in plain sentences. The recording's notes hold the same. */
    public List<String> warnings() {
        return recording().notes();
    }
}
