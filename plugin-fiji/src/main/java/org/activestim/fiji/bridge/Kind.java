package org.activestim.fiji.bridge;

import java.io.File;
import java.lang.reflect.Field;

/** What a key holds. */
public enum Kind {
    TEXT,
    WHOLE_NUMBER,
    NUMBER,
    SWITCH,
    PATH,
    PATHS;

    static Kind of(Field field) {
        Class<?> type = field.getType();
        if (type == String.class) {
            return TEXT;
        } else if (type == int.class || type == Integer.class || type == long.class || type == Long.class) {
            return WHOLE_NUMBER;
        } else if (type == double.class || type == Double.class) {
            return NUMBER;
        } else if (type == boolean.class) {
            return SWITCH;
        } else if (type == File.class) {
            return PATH;
        } else if (type == File[].class) {
            return PATHS;
        }
        throw new IllegalStateException(field + " has a type that no key can have");
    }
}
