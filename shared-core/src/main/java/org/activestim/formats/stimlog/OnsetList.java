package org.activestim.formats.stimlog;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.activestim.formats.Limits;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.text.TextFile;
import org.activestim.formats.text.TextTable;
import org.activestim.task.BadInputException;

/** The file of the {@code onsets} key: a table with a frame or time column, or frames alone as text or .npy. */
final class OnsetList {
    private OnsetList() {}

    /** In frames from 0; ascending unless the clock restarts. */
    static double[] read(Path file, Reading reading) {
        double[] frames =
                String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(".npy")
                        ? Arrays.stream(NpyArray.open(file).integers())
                                .mapToDouble(frame -> frame - (double) reading.options.firstFrame())
                                .toArray()
                        : readText(file, reading);
        if (frames.length == 0) {
            throw BadInputException.in(
                    file, "lists no onsets. Give one for each trial, under the header frame or time.");
        }
        Limits.TRIALS.check(file, frames.length);
        if (reading.options.restart() == LogOptions.Restart.NONE) {
            Restarts.noteIfLikely(frames, reading);
            Arrays.sort(frames);
        }
        return frames;
    }

    /** The same, for a log of {@code trials} trials. A run that was stopped early has fewer onsets. */
    static double[] forTrials(int trials, Path file, Reading reading) {
        double[] frames = read(file, reading);
        if (frames.length > trials) {
            throw BadInputException.in(
                    file,
                    "lists " + frames.length + " onsets, but " + reading.file.getFileName() + " has only " + trials
                            + " trials. Give one onset for each trial.");
        }
        if (frames.length < trials) {
            reading.note(
                    "The log has " + trials + " trials but there are only " + frames.length
                            + " onsets. They were given to the first trials; if any earlier one was missed, the result is wrong.");
        }
        return frames;
    }

    private static double[] readText(Path file, Reading reading) {
        String text = TextFile.read(file);
        TextTable table = TextTable.find(file, text, TimeColumn.onsetNames().toArray(new String[0]))
                .orElseGet(() -> TextTable.singleColumn(file, text, "frame"));
        TimeColumn column = TimeColumn.onsets(table).orElseThrow(IllegalStateException::new);
        DoubleStream.Builder frames = DoubleStream.builder();
        table.forEachRow(row -> {
            if (column.countsFrames() && row.text(column.name).matches("\\d++\\.0*+[1-9]\\d*+")) {
                throw row.refusal(column.name, "is not a frame. For seconds, put the header time above the list.");
            }
            frames.add(column.onsetFrames(column.onsetIn(row), reading));
        });
        return frames.build().toArray();
    }
}
