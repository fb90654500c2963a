package org.activestim.formats.suite2p;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.activestim.formats.saved.SavedValue;

/** One view over Suite2p's dictionaries: the flat ops of version 0, or the several nested ones of version 1. */
final class Metadata {
    private final List<SavedValue> dictionaries;

    Metadata(List<SavedValue> dictionaries) {
        this.dictionaries = dictionaries;
    }

    boolean isEmpty() {
        return dictionaries.isEmpty();
    }

    /** The first of these keys in the first dictionary that has any; "a.b" is key b within a. */
    Optional<SavedValue> find(String... keys) {
        for (SavedValue dictionary : dictionaries) {
            for (String key : keys) {
                Optional<SavedValue> value = Optional.of(dictionary);
                for (String step : key.split("\\.", -1)) {
                    value = value.flatMap(parent -> parent.field(step));
                }
                if (value.isPresent()) {
                    return value;
                }
            }
        }
        return Optional.empty();
    }

    /** Empty when absent. */
    double[] numbers(String... keys) {
        return find(keys).map(SavedValue::numbers).orElse(new double[0]);
    }

    int[] integers(String... keys) {
        return Arrays.stream(numbers(keys)).mapToInt(value -> (int) value).toArray();
    }

    double number(double otherwise, String... keys) {
        double[] values = numbers(keys);
        return values.length > 0 && Double.isFinite(values[0]) ? values[0] : otherwise;
    }

    /** Like {@link #numbers}, for what is only reviewed: a value of another type is no reason to refuse the folder. */
    double[] settings(String... keys) {
        return find(keys).filter(SavedValue::isNumeric).map(SavedValue::numbers).orElse(new double[0]);
    }

    double setting(double otherwise, String... keys) {
        return Arrays.stream(settings(keys))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(otherwise);
    }

    /** A setting that version 1 moved into its extraction group. */
    double extraction(String key, double otherwise) {
        return number(otherwise, "extraction." + key, key);
    }
}
