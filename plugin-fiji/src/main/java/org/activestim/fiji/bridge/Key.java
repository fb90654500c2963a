package org.activestim.fiji.bridge;

import java.io.File;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** One {@code @Parameter} field of an operation: what it is called, what it takes, and its value as text. */
public final class Key {
    private static final List<String> LISTED_LAST = Arrays.asList("out", "overwrite");

    private final Field field;
    private final Parameter declaration;
    private final Kind kind;
    private final String group;

    private Key(Field field, Parameter declaration, String group) {
        this.group = group;
        this.field = field;
        this.declaration = declaration;
        kind = Kind.of(field);
        if (!field.getName().matches("[a-z][a-z0-9]*")) {
            throw new IllegalStateException(field + " is a key, so its name must be in lower case");
        }
        field.setAccessible(true);
    }

    /** Inherited keys first, then in the order of declaration, with the results folder last. */
    static List<Key> allOf(Class<?> type) {
        List<Key> keys = type == Operation.class ? new ArrayList<>() : allOf(type.getSuperclass());
        WithoutKeys dropped = type.getAnnotation(WithoutKeys.class);
        keys.removeIf(key -> dropped != null && Arrays.asList(dropped.value()).contains(key.name()));
        String group = "More settings";
        for (Field field : type.getDeclaredFields()) {
            KeyGroup heading = field.getAnnotation(KeyGroup.class);
            group = heading == null ? group : heading.value();
            Parameter declaration = field.getAnnotation(Parameter.class);
            if (declaration != null && declaration.type() != ItemIO.OUTPUT) {
                keys.add(new Key(field, declaration, group));
            }
        }
        keys.sort(Comparator.comparingInt(key -> LISTED_LAST.indexOf(key.name())));
        return keys;
    }

    public String name() {
        return field.getName();
    }

    public Kind kind() {
        return kind;
    }

    public String label() {
        return declaration.label().isEmpty() ? name() : declaration.label();
    }

    public String description() {
        return declaration.description().isEmpty() ? label() + "." : declaration.description();
    }

    public List<String> choices() {
        return Arrays.asList(declaration.choices());
    }

    public boolean isAdvanced() {
        return hasStyle(Operation.ADVANCED);
    }

    /** The heading of an advanced key: see {@link KeyGroup}. */
    @Internal
    public String group() {
        return group;
    }

    /** How many classes lie above the one that declares the key. */
    public int depth() {
        int depth = 0;
        for (Class<?> type = field.getDeclaringClass(); type != Operation.class; type = type.getSuperclass()) {
            depth++;
        }
        return depth;
    }

    public boolean takesFolders() {
        return hasStyle(Operation.FOLDER) || hasStyle(Operation.FILE_OR_FOLDER);
    }

    public boolean takesFiles() {
        return !hasStyle(Operation.FOLDER);
    }

    public boolean isRemembered() {
        return declaration.persist();
    }

    @Internal
    public boolean isRequired() {
        return declaration.required();
    }

    /** Whether the operation cannot run as it stands, for want of this key. */
    public boolean isMissingFrom(Operation operation) {
        return declaration.required() && textsIn(operation).isEmpty();
    }

    /** The bounds in words, such as "from 0 to 1"; empty when there are none. */
    public String range() {
        String min = declaration.min();
        String max = declaration.max();
        if (min.isEmpty()) {
            return max.isEmpty() ? "" : "at most " + max;
        }
        return max.isEmpty() ? "at least " + min : "from " + min + " to " + max;
    }

    /** The value as a user would type it: no text when it is absent, several for a list of paths. */
    public List<String> textsIn(Operation operation) {
        Object value = get(operation);
        if (value == null || "".equals(value)) {
            return Collections.emptyList();
        }
        Object[] values = value instanceof File[] ? (File[]) value : new Object[] {value};
        return Arrays.stream(values).map(Values::text).collect(Collectors.toList());
    }

    /** Sets the key from what the user typed, once for each time that they gave it. */
    public void assign(Operation operation, List<String> texts) {
        if (kind == Kind.PATHS) {
            set(operation, texts.stream().map(text -> Values.path(name(), text)).toArray(File[]::new));
        } else if (texts.size() == 1) {
            set(operation, parse(texts.get(0)));
        } else {
            throw new BadInputException(name() + " is given " + texts.size() + " times. Give it once.");
        }
    }

    /** Holds a value that a script has set to the same rules as a typed one. */
    void check(Operation operation) {
        if (isMissingFrom(operation)) {
            throw new BadInputException("The key " + name() + " is missing (" + label() + "). " + description());
        }
        List<String> texts = textsIn(operation);
        if (!texts.isEmpty()) {
            assign(operation, texts);
        }
    }

    private Object parse(String text) {
        switch (kind) {
            case WHOLE_NUMBER:
                boolean wide = field.getType() == long.class || field.getType() == Long.class;
                long whole = Values.wholeNumber(name(), text, wide ? Long.MAX_VALUE : Integer.MAX_VALUE);
                requireInRange((double) whole, text);
                return wide ? (Object) whole : (Object) (int) whole;
            case NUMBER:
                double number = Values.number(name(), text);
                requireInRange(number, text);
                return number;
            case SWITCH:
                return Values.onOrOff(name(), text);
            case PATH:
                return Values.path(name(), text);
            default:
                return choices().isEmpty() ? text : choose(text);
        }
    }

    private String choose(String text) {
        return choices().stream()
                .filter(text.trim()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> Values.refusal(name(), "one of " + String.join(", ", choices()), text));
    }

    private void requireInRange(double number, String text) {
        if ((!declaration.min().isEmpty() && number < Double.parseDouble(declaration.min()))
                || (!declaration.max().isEmpty() && number > Double.parseDouble(declaration.max()))) {
            throw Values.refusal(name(), range(), text);
        }
    }

    private boolean hasStyle(String style) {
        return Arrays.asList(declaration.style().split("\\s*,\\s*")).contains(style);
    }

    private @Nullable Object get(Operation operation) {
        try {
            return field.get(operation);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private void set(Operation operation, Object value) {
        try {
            field.set(operation, value);
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
