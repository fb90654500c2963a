package org.activestim.fiji.imagej;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.task.BadInputException;

/**
 * Splits the options of a macro's {@code run()}: {@code key=value}, {@code key=[with spaces]}, {@code key='with ] and
 * doubled '' quotes'}, or a bare switch. ImageJ's own reader would find a key inside another key, or inside a path.
 */
final class MacroOptions {
    private final String options;
    private int at;

    private MacroOptions(String options) {
        this.options = options;
    }

    static Map<String, List<String>> parse(OperationType type, String options) {
        Map<String, List<String>> given = new LinkedHashMap<>();
        MacroOptions reader = new MacroOptions(options);
        while (reader.skipSpaces()) {
            String name = reader.upTo("=");
            boolean bare = !reader.take('=');
            if (bare && !given.isEmpty() && !name.matches("[A-Za-z][\\w-]*")) {
                throw new BadInputException("\"" + name + "\" belongs to no key. Put [ ] round a path with spaces.");
            }
            String key = name.toLowerCase(Locale.ROOT);
            if (type.key(key).kind() != Kind.SWITCH && bare) {
                throw new BadInputException(
                        key + " needs a value: write " + key + "=value, with no space round the =.");
            }
            given.computeIfAbsent(key, absent -> new ArrayList<>()).add(bare ? "true" : reader.value(key));
        }
        return given;
    }

    /** The value as it must be written to be read back unchanged. */
    static String quote(String value) {
        if (value.matches("[^\\s\\[\\]']+")) {
            return value;
        }
        String bracketed = "[" + value + "]";
        return closingBracket(bracketed, 0) == bracketed.length() - 1
                ? bracketed
                : "'" + value.replace("'", "''") + "'";
    }

    private String value(String key) {
        if (options.startsWith("[", at)) {
            int end = closingBracket(options, at);
            if (end < 0) {
                throw new BadInputException("The [ after " + key + "= is never closed. Add the ].");
            }
            String value = options.substring(at + 1, end);
            at = end + 1;
            return value;
        }
        return take('\'') ? quoted(key) : upTo("");
    }

    private String quoted(String key) {
        StringBuilder value = new StringBuilder();
        while (at < options.length()) {
            if (take('\'') && !options.startsWith("'", at)) {
                return value.toString();
            }
            value.append(options.charAt(at++));
        }
        throw new BadInputException("The ' after " + key + "= is never closed. Add the other.");
    }

    private static int closingBracket(String text, int opening) {
        int depth = 0;
        for (int index = opening; index < text.length(); index++) {
            depth += text.charAt(index) == '[' ? 1 : text.charAt(index) == ']' ? -1 : 0;
            if (depth == 0) {
                return index;
            }
        }
        return -1;
    }

    private String upTo(String stops) {
        int start = at;
        while (at < options.length()
                && !Character.isWhitespace(options.charAt(at))
                && stops.indexOf(options.charAt(at)) < 0) {
            at++;
        }
        return options.substring(start, at);
    }

    private boolean take(char expected) {
        boolean found = at < options.length() && options.charAt(at) == expected;
        at += found ? 1 : 0;
        return found;
    }

    private boolean skipSpaces() {
        while (at < options.length() && Character.isWhitespace(options.charAt(at))) {
            at++;
        }
        return at < options.length();
    }
}
