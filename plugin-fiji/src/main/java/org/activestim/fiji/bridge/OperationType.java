package org.activestim.fiji.bridge;

import java.lang.reflect.Constructor;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.activestim.task.BadInputException;
import org.scijava.plugin.Plugin;

/** What an operation's annotations declare, read without a SciJava context. */
public final class OperationType {
    private final Class<? extends Operation> type;
    private final Plugin declaration;
    private final List<Key> keys;

    public OperationType(Class<? extends Operation> type) {
        this.type = type;
        declaration = type.getAnnotation(Plugin.class);
        keys = Collections.unmodifiableList(Key.allOf(type));
    }

    /** The name in the shell and in {@code plugins.config}, such as "fit". */
    public String name() {
        return declaration.name();
    }

    /** The name in the menu and in macros, such as "ActiveStim Fit...". */
    public String menuLabel() {
        return title() + "...";
    }

    public String title() {
        return "ActiveStim " + declaration.label();
    }

    public String description() {
        return declaration.description();
    }

    /** Whether it runs without ImageJ's windows, and so in the shell too. */
    public boolean isHeadless() {
        return declaration.headless();
    }

    public List<Key> keys() {
        return keys;
    }

    /** Refuses a name that is not a key. */
    public Key key(String name) {
        for (Key key : keys) {
            if (key.name().equals(name)) {
                return key;
            }
        }
        List<String> names = keys.stream().map(Key::name).collect(Collectors.toList());
        String suggestion = Spelling.suggestion(name, names);
        throw new BadInputException(name() + " has no key \"" + name + "\"."
                + (suggestion.isEmpty() ? " Its keys are " + String.join(", ", names) + "." : suggestion));
    }

    /** An operation with every key at its default. */
    public Operation withDefaults() {
        try {
            Constructor<? extends Operation> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (ReflectiveOperationException broken) {
            throw new IllegalStateException(type + " needs a constructor without arguments", broken);
        }
    }

    /** An operation ready to run, from the texts given for each key. */
    public Operation with(Map<String, List<String>> given) {
        Operation operation = withDefaults();
        given.forEach((name, texts) -> key(name).assign(operation, texts));
        keys.forEach(key -> key.check(operation));
        return operation;
    }
}
