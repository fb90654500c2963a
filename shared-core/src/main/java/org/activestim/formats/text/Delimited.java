package org.activestim.formats.text;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.activestim.task.BadInputException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Cuts text into rows of trimmed cells. A list in brackets stays one cell even without quotes. */
final class Delimited {
    /** Stands for any run of spaces. */
    static final char SPACES = ' ';

    private static final int LONGEST_LINE = 250_000;

    private Delimited() {}

    /** The cells of one line; none when its quotes do not pair up. */
    static List<String> split(String line, char delimiter) {
        try (CSVParser parser = format(delimiter).parse(new StringReader(line))) {
            Iterator<CSVRecord> records = parser.iterator();
            return records.hasNext() ? cells(records.next(), delimiter) : Collections.emptyList();
        } catch (IOException | UncheckedIOException e) {
            return Collections.emptyList();
        }
    }

    /** The number of cells in one line, empty ones included. */
    static int width(String line, char delimiter) {
        return split(line + delimiter + "end", delimiter).size() - 1;
    }

    /** Hands over each row that is neither empty nor a # comment, with the line it starts on. */
    static void forEachRow(
            Path file, String text, int start, int firstLine, char delimiter, ObjIntConsumer<List<String>> consumer) {
        int line = firstLine;
        StringReader reader = new StringReader(text);
        try (CSVParser parser = format(delimiter).parse(reader)) {
            reader.skip(start);
            for (CSVRecord record : parser) {
                List<String> cells = cells(record, delimiter);
                if (parser.getCurrentLineNumber() + firstLine > line + 1L
                        && cells.toString().length() > LONGEST_LINE) {
                    throw tooLong(file, line);
                }
                if (!cells.isEmpty() && !isComment(cells.get(0))) {
                    consumer.accept(cells, line);
                }
                line = firstLine + (int) parser.getCurrentLineNumber();
            }
        } catch (IOException | UncheckedIOException e) {
            throw BadInputException.in(
                    file, "line " + line + ": a quotation mark is never closed. Close it, or copy the file again.");
        }
    }

    /** A line is held as many small strings, so one without end could exhaust the heap. */
    static void requireSaneLines(Path file, String text) {
        for (int start = 0, line = 1; start < text.length(); line++) {
            int end = endOfLine(text, start);
            if (end - start > LONGEST_LINE) {
                throw tooLong(file, line);
            }
            start = end + 1;
        }
    }

    static int endOfLine(String text, int start) {
        int end = text.indexOf('\n', start);
        return end < 0 ? text.length() : end;
    }

    /** A spreadsheet's #N/A or ##### is a lost value, not a comment. */
    private static boolean isComment(String firstCell) {
        return firstCell.startsWith("#") && !firstCell.matches("#N/A|#[A-Z/0]++[!?]|###++");
    }

    private static BadInputException tooLong(Path file, int line) {
        return BadInputException.in(
                file, "line " + line + ": is far too long for a table. Check that it is the right file.");
    }

    private static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != SPACES && delimiter != '\t')
                .setTrailingData(true)
                .get();
    }

    private static List<String> cells(CSVRecord record, char delimiter) {
        List<String> parts = new ArrayList<>(Arrays.asList(record.values()));
        if (delimiter == SPACES) {
            parts.removeIf(String::isEmpty);
        }
        List<String> cells = new ArrayList<>(parts.size());
        boolean closable = true;
        for (int at = 0; at < parts.size(); at++) {
            String cell = trim(parts.get(at));
            int depth = closable ? depth(cell) : 0;
            int last = at;
            while (depth > 0 && last + 1 < parts.size()) {
                depth += depth(parts.get(++last));
            }
            closable &= depth <= 0;
            if (last > at && depth <= 0) {
                cell = trim(String.join(String.valueOf(delimiter), parts.subList(at, last + 1)));
                at = last;
            }
            cells.add(cell);
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private static int depth(String cell) {
        int depth = 0;
        for (int at = 0; at < cell.length(); at++) {
            char letter = cell.charAt(at);
            if (letter == '[' || letter == '(' || letter == '{') {
                depth++;
            } else if (letter == ']' || letter == ')' || letter == '}') {
                depth--;
            }
        }
        return depth;
    }

    private static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isBlank(char letter) {
        return letter <= ' '
                || (letter >= 0x80 && (Character.isSpaceChar(letter) || Character.getType(letter) == Character.FORMAT));
    }
}
