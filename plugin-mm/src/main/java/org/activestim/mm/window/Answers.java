package org.activestim.mm.window;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.activestim.task.BadInputException;

/** What the fields held at one moment, exactly as typed. Any thread may read it. */
final class Answers {
    private final boolean practice;
    private final Map<Setting, String> texts = new EnumMap<>(Setting.class);

    Answers(boolean practice, Map<Setting, String> texts) {
        this.practice = practice;
        this.texts.putAll(texts);
    }

    boolean isPractice() {
        return practice;
    }

    String text(Setting setting) {
        return texts.getOrDefault(setting, setting.initial(practice));
    }

    boolean has(Setting setting) {
        return !text(setting).trim().isEmpty();
    }

    boolean flag(Setting setting) {
        return Boolean.parseBoolean(text(setting));
    }

    double number(Setting setting) {
        return parse(required(setting), setting.toString());
    }

    double number(Setting setting, double ifEmpty) {
        return has(setting) ? number(setting) : ifEmpty;
    }

    int integer(Setting setting) {
        double number = number(setting);
        if (number != (int) number) {
            throw new BadInputException(setting + " must be a whole number.");
        }
        return (int) number;
    }

    /** None for an empty field. */
    int[] integers(Setting setting) {
        if (!text(setting).matches("[\\d,; ]*") || text(setting).matches(".*\\d{10}.*")) {
            throw new BadInputException(setting + " must list whole numbers, such as 0, 4, 17.");
        }
        return Arrays.stream(text(setting).split("[,; ]"))
                .filter(word -> !word.isEmpty())
                .mapToInt(Integer::parseInt)
                .toArray();
    }

    Path path(Setting setting) {
        // Windows puts quotation marks around a path that is copied.
        String text = required(setting).replaceAll("^\"|\"$", "");
        try {
            return Paths.get(text);
        } catch (InvalidPathException invalid) {
            throw new BadInputException(setting + " is not a path: " + invalid.getReason() + ".", invalid);
        }
    }

    /** Takes a decimal point or comma, but not "1,000", which could be either of two powers. */
    static double parse(String typed, String name) {
        String text = typed.trim();
        if (text.matches("-?[1-9]\\d{0,2},\\d{3}")) {
            throw new BadInputException(name + ": write " + text + " without a comma, or with a decimal point.");
        }
        if (!text.matches("-?(\\d{1,15}[.,]?\\d*|[.,]\\d+)")) {
            throw new BadInputException(name + " must be a number, not '" + text + "'.");
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    String required(Setting setting) {
        if (!has(setting)) {
            throw new BadInputException("Fill in " + setting + ".");
        }
        return text(setting).trim();
    }
}
