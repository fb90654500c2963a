package org.activestim.formats.text;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.recording.RoiNumbers;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** One row of a {@link TextTable}. A cell that is not what is asked for is refused with its line and column. */
public final class TableRow {
    private static final Pattern NOTHING = Pattern.compile("(?i)|nan?|n/a|<na>|none|null|[-\u2013\u2014]");
    /** What Python and R print around numbers. */
    private static final Pattern WRAPPING =
            Pattern.compile("\\b(?:(?:np\\.|numpy\\.)?(?:array|u?int\\d*+|float\\d*+)|c)\\(|dtype=\\w++");

    private static final Pattern SEPARATORS = Pattern.compile("[\\s\\h,;|'\"\\[\\](){}]++");
    private static final Pattern SEPARATORS_BUT_COMMA = Pattern.compile("[\\s\\h;|'\"\\[\\](){}]++");

    private final TextTable table;
    private final List<String> cells;
    private final int line;

    TableRow(TextTable table, List<String> cells, int line) {
        this.table = table;
        this.cells = cells;
        this.line = line;
    }

    /** The line of the file, from 1. */
    public int line() {
        return line;
    }

    public String text(String column) {
        return cell(table.indexOf(column));
    }

    /** Whether the cell is empty or says NaN, NA, none or the like. */
    public boolean isEmpty(String column) {
        String text = text(column);
        return text.isEmpty()
                || (!Character.isDigit(text.charAt(0)) && NOTHING.matcher(text).matches());
    }

    /** A finite number. */
    public double number(String column) {
        return parse(column, text(column), false);
    }

    /** {@code otherwise} when the table has no such column or the cell is empty. */
    public double number(String column, double otherwise) {
        return !table.has(column) || isEmpty(column) ? otherwise : number(column);
    }

    /** A whole number, which may be written as 12.0. */
    public int integer(String column) {
        return whole(column, parse(column, text(column), true));
    }

    /** A number or a list of them, in brackets or not. An empty cell is an empty list. */
    public double[] numbers(String column) {
        if (isEmpty(column)) {
            return new double[0];
        }
        String text = text(column);
        if (!Double.isNaN(Numerals.parse(text, '.'))) {
            return new double[] {number(column)};
        }
        boolean decimalCommas =
                text.indexOf('.') < 0 && text.matches("(?s)(?!.*,\\s)(?=.*\\d,\\d).*\\d[\\s;]++[-+]?\\d.*");
        return Arrays.stream(items(text, decimalCommas))
                .mapToDouble(item -> finite(column, item, Numerals.parse(item, decimalCommas ? ',' : '.')))
                .toArray();
    }

    /** A whole number or a list of them, in brackets or not, with ranges such as 3-7. */
    public int[] integers(String column) {
        if (isEmpty(column)) {
            return new int[0];
        }
        String text = text(column);
        if (text.length() < 10 && text.chars().allMatch(letter -> letter >= '0' && letter <= '9')) {
            return new int[] {Integer.parseInt(text)};
        }
        boolean decimalCommas =
                text.contains(",0") && table.style(table.indexOf(column)).writesWholeNumbersWithComma();
        DoubleStream.Builder values = DoubleStream.builder();
        long count = 0;
        for (String item : items(text, decimalCommas)) {
            // In a table, 3:7 may as well be a time, or a plane and its ROI.
            Optional<int[]> range = item.indexOf(':') < 0 ? RoiNumbers.range(item) : Optional.empty();
            double first = range.isPresent()
                    ? range.get()[0]
                    : finite(column, item, Numerals.parse(item, decimalCommas ? ',' : '.'));
            int span = range.map(ends -> ends[1] - ends[0]).orElse(0);
            count += span + 1L;
            if (count > Limits.ROIS.most()) {
                throw refusal(column, "is not a list that can be used. Write it like 3 7 12.");
            }
            for (int step = 0; step <= span; step++) {
                values.add(first + step);
            }
        }
        return values.build().mapToInt(value -> whole(column, value)).toArray();
    }

    /** A refusal that names the file and this line. */
    public BadInputException refusal(String problemAndCure) {
        return BadInputException.in(table.file(), "line " + line + ": " + problemAndCure);
    }

    /** A refusal that also quotes the cell; {@code problemAndCure} reads like "is negative. ...". */
    public BadInputException refusal(String column, String problemAndCure) {
        int index = table.indexOf(column);
        return refusal(FileErrors.quote(cell(index)) + " in column " + FileErrors.quote(table.title(index)) + " "
                + problemAndCure);
    }

    String cell(int index) {
        return index < cells.size() ? cells.get(index) : "";
    }

    private static String[] items(String list, boolean decimalCommas) {
        String bare = list.indexOf('(') < 0 ? list : WRAPPING.matcher(list).replaceAll(" ");
        return Arrays.stream((decimalCommas ? SEPARATORS_BUT_COMMA : SEPARATORS).split(bare))
                .filter(item -> !item.isEmpty())
                .toArray(String[]::new);
    }

    private double parse(String column, String text, boolean wholeNumbers) {
        char decimalMark = '.';
        if (Numerals.isAmbiguous(text)) {
            decimalMark = table.style(table.indexOf(column)).decimalMark(Numerals.markOf(text), wholeNumbers);
            if (decimalMark == Numerals.NO_MARK) {
                throw refusal(
                        column,
                        "could have a decimal mark or a thousands separator. Save the file without thousands"
                                + " separators and with a decimal point.");
            }
        }
        return finite(column, text, Numerals.parse(text, decimalMark));
    }

    private double finite(String column, String item, double value) {
        if (item.isEmpty()) {
            throw refusal("column " + FileErrors.quote(table.title(table.indexOf(column)))
                    + " is empty. Fill it in or delete the row.");
        }
        if (!Double.isFinite(value)) {
            throw refusal(
                    column,
                    item.equals("...")
                            ? "was shortened when it was printed. Save the whole list."
                            : "is not a number. Correct it or delete the row.");
        }
        return value;
    }

    private int whole(String column, double value) {
        if (Math.abs(value) > Integer.MAX_VALUE || Math.abs(value - Math.rint(value)) > 1e-6) {
            throw refusal(column, "must be a whole number below two thousand million. Correct or round it.");
        }
        return (int) Math.rint(value);
    }

    /** The ROI number in this column, which {@code lines} must not have met there before. */
    @Internal
    public int uniqueRoi(String column, Map<String, Integer> lines) {
        Integer earlier = lines.put(column + integer(column), line());
        if (earlier != null) {
            throw refusal(column, "is also on line " + earlier + ". Give each ROI one row.");
        }
        return integer(column);
    }
}
