package org.activestim.formats.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as they are written around the world. Only the likes of 1,234 and 1.234 cannot speak for themselves. */
final class Numerals {
    /** A cell that does not show which mark is the decimal one. */
    static final char NO_MARK = 0;

    /** East Asian keyboards type the wide forms of digits and signs. */
    private static final int FULL_WIDTH_OFFSET = 0xfee0;

    private static final int LONGEST = 400;
    private static final Pattern PLAIN = Pattern.compile("[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
    private static final Pattern GROUPED = Pattern.compile(
            "[-+]?[1-9]\\d{0,2}([.,'\u2019\u00a0\u202f\u2009])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)([.,])\\d++)?");
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private Numerals() {}

    static boolean isAmbiguous(String cell) {
        return cell.length() > 4
                && !Character.isDigit(cell.charAt(cell.length() - 4))
                && AMBIGUOUS.matcher(tidy(cell)).matches();
    }

    /** The mark of an ambiguous cell. */
    static char markOf(String cell) {
        return tidy(cell).charAt(cell.length() - 4);
    }

    /** The decimal mark that this cell proves, or {@link #NO_MARK}. */
    static char decimalMarkShownBy(String cell) {
        String text = tidy(cell);
        if (text.length() > LONGEST || isAmbiguous(text)) {
            return NO_MARK;
        }
        Matcher grouped = GROUPED.matcher(text);
        if (grouped.matches()) {
            return grouped.group(2) != null
                    ? grouped.group(2).charAt(0)
                    : otherMark(grouped.group(1).charAt(0));
        }
        if (!PLAIN.matcher(text).matches()) {
            return NO_MARK;
        }
        if (text.indexOf(',') >= 0) {
            return ',';
        }
        return text.indexOf('.') >= 0 ? '.' : NO_MARK;
    }

    static char otherMark(char mark) {
        if (mark == '.') {
            return ',';
        }
        return mark == ',' ? '.' : NO_MARK;
    }

    /** NaN for what is not a number. {@code decimalMark} settles an ambiguous cell. */
    static double parse(String cell, char decimalMark) {
        if (!cell.isEmpty() && cell.length() < 10 && isDigits(cell)) {
            return Integer.parseInt(cell);
        }
        String text = tidy(cell);
        if (text.length() > LONGEST) {
            return Double.NaN;
        }
        boolean thousands = isAmbiguous(text) && markOf(text) != decimalMark;
        if (thousands || !PLAIN.matcher(text).matches()) {
            Matcher grouped = GROUPED.matcher(text);
            if (!grouped.matches()) {
                return Double.NaN;
            }
            text = text.replace(grouped.group(1), "");
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    private static boolean isDigits(String cell) {
        for (int at = 0; at < cell.length(); at++) {
            if (cell.charAt(at) < '0' || cell.charAt(at) > '9') {
                return false;
            }
        }
        return true;
    }

    private static String tidy(String cell) {
        char[] letters = cell.replace('\u2212', '-').toCharArray();
        for (int at = 0; at < letters.length; at++) {
            if (letters[at] >= FULL_WIDTH_OFFSET + '!' && letters[at] <= FULL_WIDTH_OFFSET + '~') {
                letters[at] = (char) (letters[at] - FULL_WIDTH_OFFSET);
            }
        }
        return new String(letters);
    }
}
