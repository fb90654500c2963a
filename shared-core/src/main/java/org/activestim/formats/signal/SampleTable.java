package org.activestim.formats.signal;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.InputFile;
import org.activestim.formats.Limits;
import org.activestim.linalg.Vectors;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** A table with a row for each sample. It is streamed, because an hour of it runs to a gigabyte. */
final class SampleTable {
    /** The delimiter, the titles before that of the time, and its unit. */
    private static final Pattern HEADER = Pattern.compile(
            "(?i)(?=[^,;\\t]*+([,;\\t]))((?:[^,;\\t]*+\\1){0,256}?) *+\"?time[ _]?[(\\[]?(ms|s)[)\\]]?\"? *+(?:\\1.*)?");
    /** No protocol has trials this close, so a table with such steps is no list of onsets. */
    private static final double LONGEST_STEP_SECONDS = 0.02;

    private static final int ROWS_TO_RECOGNISE = 20;
    private static final int LINES_SEARCHED = 20;
    private static final int LONGEST_LINE = 10_000;
    private static final int MOST_CHANNELS = 256;

    private final InputFile input;
    private final Path file;
    private final char delimiter;
    private final double secondsPerUnit;
    private final int timeColumn;
    /** Every other column that starts with numbers. */
    private final int[] channelColumns;

    private final List<String> names;
    private double firstSeconds;
    private double stepSeconds = Double.NaN;

    SampleTable(InputFile input) {
        this.input = input;
        file = input.path();
        List<String> lines = firstLines(input.startAsAscii()).collect(Collectors.toList());
        Matcher header = lines.stream()
                .map(HEADER::matcher)
                .filter(Matcher::matches)
                .findFirst()
                .orElseThrow(() -> FileErrors.damaged(file, "it has no column Time(ms)"));
        delimiter = header.group(1).charAt(0);
        secondsPerUnit = secondsPerUnitOf(header);
        timeColumn = timeColumnOf(header);
        String[] titles = header.group().split(header.group(1), -1);
        List<String> rows = lines.subList(lines.indexOf(header.group()) + 1, lines.size());
        channelColumns = IntStream.range(0, Math.min(titles.length, MOST_CHANNELS))
                .filter(column -> column != timeColumn
                        && !titles[column].trim().isEmpty()
                        && rows.stream().anyMatch(row -> !Double.isNaN(numbersIn(row, delimiter, column)[0])))
                .toArray();
        names = Arrays.stream(channelColumns)
                .mapToObj(column -> titles[column].replace('"', ' ').trim())
                .collect(Collectors.toList());
    }

    private static int timeColumnOf(Matcher header) {
        return header.group(2).length()
                - header.group(2).replace(header.group(1), "").length();
    }

    private static double secondsPerUnitOf(Matcher header) {
        return header.group(3).length() == 1 ? 1 : 1e-3;
    }

    /** Whether a text starts as such a table does. */
    static boolean startsWith(String text) {
        List<String> lines = firstLines(text).collect(Collectors.toList());
        for (int line = 0; line < Math.min(LINES_SEARCHED, lines.size() - ROWS_TO_RECOGNISE); line++) {
            Matcher header = HEADER.matcher(lines.get(line));
            if (header.matches()) {
                char delimiter = header.group(1).charAt(0);
                double span = numbersIn(lines.get(line + ROWS_TO_RECOGNISE), delimiter, timeColumnOf(header))[0]
                        - numbersIn(lines.get(line + 1), delimiter, timeColumnOf(header))[0];
                double step = span / (ROWS_TO_RECOGNISE - 1) * secondsPerUnitOf(header);
                return step > 0 && step <= LONGEST_STEP_SECONDS;
            }
        }
        return false;
    }

    List<Pulses> pulses() {
        return EdgeFinder.find(file, names, this::scan, sample -> firstSeconds + sample * stepSeconds);
    }

    private static Stream<String> firstLines(String text) {
        return Pattern.compile("[\\r\\n]++")
                .splitAsStream(text)
                .filter(line -> !isEmpty(line))
                .limit(LINES_SEARCHED + ROWS_TO_RECOGNISE);
    }

    private static boolean isEmpty(String line) {
        return line.chars().allMatch(letter -> letter <= ' ' || letter == ',' || letter == ';');
    }

    /** The first pass measures the step, and the second checks that every row keeps to it. */
    private void scan(EdgeFinder.Sink sink) {
        int sample = 0;
        double seconds = 0;
        boolean begun = false;
        try (Reader text = open()) {
            Lines lines = new Lines(text);
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (!begun || isEmpty(line)) {
                    begun |= HEADER.matcher(line).matches();
                    continue;
                }
                double[] row = numbersIn(line, delimiter, channelColumns);
                double time = numbersIn(line, delimiter, timeColumn)[0];
                if (Double.isNaN(time + Vectors.sum(row))) {
                    // A recording that was stopped may end within its last row.
                    if (lines.ended) {
                        break;
                    }
                    throw BadInputException.in(
                            file,
                            "line " + lines.number + ": " + FileErrors.quote(line)
                                    + " is not a number for the time and for each channel. Copy the file again.");
                }
                seconds = time * secondsPerUnit;
                firstSeconds = sample == 0 ? seconds : firstSeconds;
                if (Math.abs(seconds - firstSeconds - sample * stepSeconds) > Math.max(0.005, 2 * stepSeconds)) {
                    throw BadInputException.in(
                            file,
                            "line " + lines.number
                                    + ": the times are not evenly spaced, so rows are missing or were joined. Give the file as it was recorded.");
                }
                for (int channel = 0; channel < names.size(); channel++) {
                    sink.accept(channel, sample, row[channel]);
                }
                Limits.NUMBERS_IN_MATRIX.check(file, ++sample);
            }
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
        stepSeconds = (seconds - firstSeconds) / (sample - 1);
        if (!(stepSeconds > 0 && Double.isFinite(stepSeconds))) {
            throw FileErrors.damaged(file, "its times do not rise");
        }
    }

    private Reader open() throws IOException {
        InputStream in = Files.newInputStream(file);
        try {
            return new InputStreamReader(
                    input.nameEndsWith(".gz") ? new GZIPInputStream(in) : in, StandardCharsets.ISO_8859_1);
        } catch (IOException notGzip) {
            in.close();
            throw notGzip;
        }
    }

    /** Of these columns, ascending. NaN for a cell that is missing or no number. A comma that is not the delimiter is a decimal mark. */
    private static double[] numbersIn(String line, char delimiter, int... columns) {
        double[] numbers = Vectors.filled(columns.length, Double.NaN);
        for (int cell = 0, start = 0, next = 0; next < columns.length && start < line.length(); cell++) {
            int end = line.indexOf(delimiter, start) < 0 ? line.length() : line.indexOf(delimiter, start);
            try {
                if (cell == columns[next]) {
                    numbers[next++] = Double.parseDouble(
                            line.substring(start, end).replace('"', ' ').replace(',', '.'));
                }
            } catch (NumberFormatException noNumber) {
                return numbers;
            }
            start = end + 1;
        }
        return numbers;
    }

    /** Lines of bounded length, without the marks and zeros by which ASCII text differs between encodings. */
    private final class Lines {
        private final Reader text;
        private final char[] buffer = new char[1 << 16];
        private final StringBuilder line = new StringBuilder();
        private int position;
        private int filled;
        private char before;
        int number;
        boolean ended;

        Lines(Reader text) {
            this.text = text;
        }

        @Nullable
        String next() throws IOException {
            line.setLength(0);
            number++;
            for (int read = 0; !ended; read++) {
                if (position == filled) {
                    position = 0;
                    filled = text.read(buffer);
                    ended = filled < 0;
                    continue;
                }
                if (read > LONGEST_LINE) {
                    throw FileErrors.damaged(file, "line " + number + " has no end");
                }
                char letter = buffer[position++];
                if (letter > 0 && letter < 0x80) {
                    boolean secondOfPair = before == '\r' && letter == '\n';
                    before = letter;
                    if (letter != '\r' && letter != '\n') {
                        line.append(letter);
                    } else if (!secondOfPair) {
                        return line.toString();
                    }
                }
            }
            return line.length() == 0 ? null : line.toString();
        }
    }
}
