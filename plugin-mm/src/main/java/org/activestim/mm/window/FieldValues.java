package org.activestim.mm.window;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Rois;
import org.activestim.task.BadInputException;
import org.jspecify.annotations.Nullable;

/** What the fields held at one moment, exactly as typed. Any thread may read it. */
final class FieldValues {
    private final boolean practice;
    private final Map<Setting, String> texts = new EnumMap<>(Setting.class);

    FieldValues(boolean practice, Map<Setting, String> texts) {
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

    /** A list, parted by semicolons or spaces, since a comma may be a decimal one. */
    double[] numbers(Setting setting) {
        return Arrays.stream(required(setting).split(",?[;\\s]+"))
                .mapToDouble(item -> parse(item, setting.toString()))
                .toArray();
    }

    /** ROI numbers; none for an empty field. With the cells at hand, a range may span ROIs that are no cells. */
    int[] rois(Setting setting, @Nullable Rois cells) {
        return cells == null
                ? RoiNumbers.parse(setting.toString(), text(setting))
                : Arrays.stream(RoiNumbers.cells(setting.toString(), text(setting), cells))
                        .map(cell -> cells.get(cell).number())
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

    /** Text that reads back as this very number. */
    static String textOf(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    static String listOf(int[] roiNumbers) {
        return Arrays.stream(roiNumbers).mapToObj(Integer::toString).collect(Collectors.joining(", "));
    }

    String required(Setting setting) {
        if (!has(setting)) {
            throw new BadInputException("Fill in " + setting + ".");
        }
        return text(setting).trim();
    }
}
