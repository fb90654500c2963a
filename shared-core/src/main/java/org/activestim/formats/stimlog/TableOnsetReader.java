package org.activestim.formats.stimlog;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.InputFile;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextFile;
import org.activestim.formats.text.TextTable;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** Onsets as a table with a frame or time column, or as frames alone, one a line or all in one row. */
@Internal
public final class TableOnsetReader implements OnsetReader {
    private static final Pattern ONE_ROW =
            Pattern.compile("[\\[(]?\\d++(\\.0++)?([,;\\h]++\\d++(\\.0++)?){2}[\\d.,;\\h\\])]*+");
    private static final int FEWEST_TO_BE_A_COUNT = 10;

    @Override
    public String format() {
        return "a table or list of onsets";
    }

    @Override
    public Confidence recognise(InputFile file) {
        return Confidence.LAST_RESORT;
    }

    @Override
    public double[] onsetFrames(InputFile input, LogContext context) {
        Path file = input.path();
        String read = TextFile.read(file);
        String text = ONE_ROW.matcher(read.trim()).matches() ? read.replaceAll("[\\[\\](),;\\h]++", "\n") : read;
        Optional<TextTable> headed =
                TextTable.find(file, text, TimeColumn.onsetNames().toArray(new String[0]));
        TextTable table = headed.orElseGet(() -> TextTable.singleColumn(file, text, "frame"));
        TimeColumn column = TimeColumn.onsets(table).orElseThrow(IllegalStateException::new);
        DoubleStream.Builder listed = DoubleStream.builder();
        table.forEachRow(row -> listed.add(column.onsetFrames(onsetIn(row, column, headed.isPresent()), context)));
        double[] frames = listed.build().toArray();
        table.noteOnUnread("trial")
                .ifPresent(unread ->
                        context.note(unread + " Only the onsets are taken from it; the rest belongs in the log."));
        if (frames.length > FEWEST_TO_BE_A_COUNT
                && !column.countsFrames()
                && Math.abs(frames[frames.length - 1] - frames[0]) < frames.length / 2.0) {
            throw BadInputException.in(
                    file,
                    "has several rows for each frame, so it is no list of onsets. A recorded signal needs a column Time(ms), in even steps.");
        }
        if (!headed.isPresent()) {
            checkBareList(file, text, frames, context);
        }
        return frames;
    }

    private static double onsetIn(TableRow row, TimeColumn column, boolean headed) {
        String cell = row.text(column.name);
        // Under a header, the table can tell whether 1.005 has a thousands separator.
        if (column.countsFrames()
                && cell.matches("\\d++\\.0*+[1-9]\\d*+")
                && !(headed && cell.matches("\\d{1,3}\\.\\d{3}"))) {
            throw row.refusal(column.name, "is not a frame. For seconds, put the header time above the list.");
        }
        return column.onsetIn(row);
    }

    private static void checkBareList(Path file, String text, double[] frames, LogContext context) {
        if (frames.length >= FEWEST_TO_BE_A_COUNT
                && IntStream.range(1, frames.length).allMatch(at -> frames[at] == frames[at - 1] + 1)) {
            throw BadInputException.in(
                    file,
                    "only counts from " + (long) frames[0] + " to " + (long) frames[frames.length - 1]
                            + ", and has no column of onsets. Add one named frame, or time if it is in seconds.");
        }
        String title = text.trim().split("\n", 2)[0];
        if (title.chars().filter(Character::isLetter).count() > 1) {
            context.note(file.getFileName() + " has no column named frame or time, so the numbers under "
                    + FileErrors.quote(title) + " were taken for frames. Name the column to say what they are.");
        }
    }
}
