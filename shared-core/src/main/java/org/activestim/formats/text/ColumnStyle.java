package org.activestim.formats.text;

import java.util.regex.Pattern;

/** What the cells of one column, taken together, show about how its numbers are written. */
final class ColumnStyle {
    private static final Pattern WHOLE_WITH_COMMA =
            Pattern.compile("(?:[\\s;\\[\\](){}]*+\\d++,0++(?![\\d,]))++[\\s\\])}]*+");

    private final char delimiter;
    private boolean decimalPoint;
    private boolean decimalComma;
    private boolean digitsAfterMark;
    private boolean onlyWholeWithComma = true;
    private boolean shortWhole;

    ColumnStyle(char delimiter) {
        this.delimiter = delimiter;
    }

    void observe(String cell) {
        char shown = Numerals.decimalMarkShownBy(cell);
        decimalPoint |= shown == '.';
        decimalComma |= shown == ',';
        digitsAfterMark |= Numerals.isAmbiguous(cell) && !cell.endsWith("000");
        shortWhole |= cell.matches("[1-9]\\d{0,2}");
        if (cell.chars().anyMatch(Character::isDigit)) {
            onlyWholeWithComma &= WHOLE_WITH_COMMA.matcher(cell).matches();
        }
    }

    /** Settles a cell such as 1,234, whose mark is {@code mark}; {@link Numerals#NO_MARK} when nothing does. */
    char decimalMark(char mark, boolean wholeNumbers) {
        if (decimalPoint != decimalComma) {
            return decimalPoint ? '.' : ',';
        }
        boolean usualDecimal = mark == (delimiter == ';' ? ',' : '.');
        if (usualDecimal) {
            // 950 beside 1.000 in a column of whole numbers looks like thousands all the same.
            return wholeNumbers && shortWhole ? Numerals.NO_MARK : mark;
        }
        return wholeNumbers && digitsAfterMark ? Numerals.otherMark(mark) : Numerals.NO_MARK;
    }

    /** Whether 12,0 is the number 12, as in every other cell, rather than the list of 12 and 0. */
    boolean writesWholeNumbersWithComma() {
        return onlyWholeWithComma;
    }
}
