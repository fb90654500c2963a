package org.activestim.formats.stimlog;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.activestim.recording.Recording;
import org.activestim.task.BadInputException;

/** One attempt to tie a log to a recording, and what is to be said about it. */
final class Reading {
    final Path file;
    final Recording recording;
    final LogOptions options;
    final List<String> notes = new ArrayList<>();

    Reading(Path file, Recording recording, LogOptions options) {
        this.file = file;
        this.recording = recording;
        this.options = options;
    }

    OptionalDouble knownFrameRateHertz() {
        return options.frameRateHertz().isPresent() ? options.frameRateHertz() : recording.frameRateHertz();
    }

    double frameRateHertz() {
        return knownFrameRateHertz()
                .orElseThrow(() -> refusal("gives times rather than frames, and the recording does not say its frame"
                        + " rate. Set framerate to the frames a second of each plane."));
    }

    void note(String sentence) {
        if (!notes.contains(sentence)) {
            notes.add(sentence);
        }
    }

    BadInputException refusal(String problemAndCure) {
        return BadInputException.in(file, problemAndCure);
    }
}
