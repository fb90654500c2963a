package org.activestim.formats.stimlog;

import java.nio.file.Path;
import org.activestim.formats.text.CsvWriter;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;

/** Writes a log that {@link LogFile} reads with no options: a row for each target, and an empty ROI for a blank. */
public final class LogWriter {
    private LogWriter() {}

    public static void write(Path file, StimulusLog log, Rois cells) {
        try (CsvWriter csv = new CsvWriter(file, "frame", "roi", "duration", "power")) {
            for (int trial = 0; trial < log.count(); trial++) {
                Stimulus stimulus = log.stimulus(trial);
                int onset = log.onsetFrame(trial);
                Object duration = log.durationFrames(trial) < 0 ? "" : log.durationFrames(trial);
                if (stimulus.isBlank()) {
                    csv.row(onset, "", duration, "");
                }
                for (int target = 0; target < stimulus.size(); target++) {
                    csv.row(onset, cells.get(stimulus.cell(target)).number(), duration, stimulus.drive(target));
                }
            }
        }
    }
}
