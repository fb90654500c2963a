package org.activestim.formats.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.SharedPaths;
import org.activestim.task.Internal;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes a UTF-8 CSV file that reads the same in every locale, and whose text no spreadsheet runs as a formula. */
public final class CsvWriter implements AutoCloseable {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    private static final Pattern FORMULA = Pattern.compile("\\s*+[=+@-]|[\t\r]");
    private static final MathContext DIGITS = new MathContext(7);

    private final Path file;
    private final int columns;
    private final CSVPrinter printer;

    public CsvWriter(Path file, String... header) {
        this.file = file;
        columns = header.length;
        try {
            printer = new CSVPrinter(Files.newBufferedWriter(file, StandardCharsets.UTF_8), FORMAT);
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
        row((Object[]) header);
    }

    /** Floats and doubles keep seven significant digits, and NaN leaves the cell empty. Anything else is text. */
    public void row(Object... cells) {
        if (cells.length != columns) {
            throw new IllegalArgumentException(cells.length + " cells for " + columns + " columns");
        }
        try {
            for (Object cell : cells) {
                printer.print(format(cell));
            }
            printer.println();
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
    }

    /** The same for a few cells and then many numbers. */
    @Internal
    public void row(List<?> first, double[] rest) {
        row(Stream.concat(first.stream(), Arrays.stream(rest).boxed()).toArray());
    }

    @Override
    public void close() {
        FileErrors.write(file, () -> printer.close());
    }

    private static String format(Object cell) {
        if (cell instanceof Double || cell instanceof Float) {
            double value = ((Number) cell).doubleValue();
            if (!Double.isFinite(value)) {
                return Double.isNaN(value) ? "" : Double.toString(value);
            }
            BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
            return Math.abs(value) < 1e-6 ? rounded.toString() : rounded.toPlainString();
        }
        if (cell instanceof Number) {
            return cell.toString();
        }
        String text = SharedPaths.shortenedIn(cell.toString());
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }
}
