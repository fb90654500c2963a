package org.activestim.fiji.bridge;

import java.io.File;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.Locale;
import org.activestim.task.BadInputException;

/** Reads one typed value strictly, where SciJava would turn "abc" into 0 and "yes" into false. */
final class Values {
    private Values() {}

    static long wholeNumber(String key, String text, long largest) {
        BigDecimal number = decimal(key, text, "a whole number");
        if (number.abs().compareTo(BigDecimal.valueOf(largest)) > 0) {
            throw new BadInputException(key + " is " + text + ", which is too large. Give a smaller number.");
        }
        if (number.stripTrailingZeros().scale() > 0) {
            throw refusal(key, "a whole number", text);
        }
        return number.longValue();
    }

    static double number(String key, String text) {
        double number = decimal(key, text, "a number").doubleValue();
        if (Double.isInfinite(number)) {
            throw new BadInputException(key + " is " + text + ", which is too large. Give a smaller number.");
        }
        return number;
    }

    static boolean onOrOff(String key, String text) {
        String word = text.trim().toLowerCase(Locale.ROOT);
        if (word.matches("true|yes|on|1")) {
            return true;
        }
        if (word.matches("false|no|off|0")) {
            return false;
        }
        throw refusal(key, "true or false", text);
    }

    static File path(String key, String text) {
        // Windows Explorer's "Copy as path" adds the quotes.
        String path = text.length() > 2 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1)
                : text;
        if (path.trim().isEmpty()) {
            throw new BadInputException(key + " is empty. Give a path.");
        }
        try {
            return (path.startsWith("~/")
                            ? Paths.get(System.getProperty("user.home"), path.substring(2))
                            : Paths.get(path))
                    .toFile();
        } catch (InvalidPathException invalid) {
            throw new BadInputException(
                    key + " is not a path that this system can open: \"" + text + "\" (" + invalid.getReason() + "). "
                            + cureFor(path),
                    invalid);
        }
    }

    /** Windows changes such arguments before Java sees them. */
    private static String cureFor(String path) {
        if (path.contains("\"")) {
            return "A backslash before a closing quote joins the words after it to the path. Leave that backslash out, or run activestim.cmd.";
        }
        return path.contains("?")
                ? "A ? may stand for a letter that Windows cannot pass to Java. Run activestim.cmd, which can, or go into"
                        + " the folder and give a path from there."
                : "Correct it.";
    }

    /** The shortest text that reads back as this value, whatever the locale. */
    static String text(Object value) {
        if (value instanceof Double && Double.isFinite((Double) value)) {
            return BigDecimal.valueOf((Double) value).stripTrailingZeros().toPlainString();
        }
        return value instanceof File ? ((File) value).getPath().replace(File.separatorChar, '/') : value.toString();
    }

    static BadInputException refusal(String key, String expected, String text) {
        return new BadInputException(key + " must be " + expected + ", not \"" + text + "\".");
    }

    private static BigDecimal decimal(String key, String text, String expected) {
        String digits = text.trim();
        if (digits.matches("[-+]?(\\d{1,400}\\.?\\d{0,400}|\\.\\d{1,400})([eE][-+]?\\d{1,3})?")) {
            return new BigDecimal(digits);
        }
        // 1,500 is 1.5 to some and 1500 to others, so a comma is never guessed at.
        String cure = digits.matches("[-+]?[\\d.]*,[\\d,.]+") ? " (no comma; decimals follow a point)" : "";
        throw refusal(key, expected + cure, text);
    }
}
