package org.activestim.fiji.imagej;

import ij.Prefs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.task.BadInputException;

/** The text in each field of a dialog. An empty field leaves its key at the default. */
final class Answers {
    /** No Windows path can hold this character. */
    static final String BETWEEN_PATHS = " | ";

    private final OperationType type;
    private final Map<String, String> texts = new LinkedHashMap<>();

    Answers(OperationType type, Function<Key, String> textOfKey) {
        this.type = type;
        type.keys().forEach(key -> texts.put(key.name(), textOfKey.apply(key).trim()));
    }

    static Answers defaults(OperationType type) {
        Operation operation = type.withDefaults();
        return new Answers(type, key -> String.join(BETWEEN_PATHS, key.textsIn(operation)));
    }

    /** As the dialog was last accepted. Macros, scripts and the shell never see these values. */
    static Answers remembered(OperationType type) {
        Answers defaults = defaults(type);
        return new Answers(type, key -> {
            String saved = key.isRemembered() ? Prefs.get(preference(type.name(), key.name()), "") : "";
            return saved.isEmpty() ? defaults.text(key) : saved;
        });
    }

    /** Only changes are kept, so that a later version's better default takes effect. */
    void remember() {
        Answers defaults = defaults(type);
        for (Key key : type.keys()) {
            Prefs.set(
                    preference(type.name(), key.name()),
                    key.isRemembered() && differsFrom(defaults, key) ? text(key) : "");
        }
    }

    /** Fills in a field for the next time that a command's dialog opens. */
    static void suggest(String command, String key, String text) {
        Prefs.set(preference(command, key), text);
    }

    String text(Key key) {
        return texts.getOrDefault(key.name(), "");
    }

    boolean differsFrom(Answers other, Key key) {
        return !text(key).equals(other.text(key));
    }

    static List<String> split(Key key, String text) {
        List<String> parts = new ArrayList<>(
                key.kind() == Kind.PATHS
                        ? Arrays.asList(text.trim().split("\\s*\\|\\s*"))
                        : Collections.singletonList(text.trim()));
        parts.removeIf(String::isEmpty);
        return parts;
    }

    /** Why a field cannot be accepted, under the label that the user sees. */
    Optional<String> problemWith(Key key) {
        Operation operation = type.withDefaults();
        List<String> parts = split(key, text(key));
        try {
            if (!parts.isEmpty()) {
                key.assign(operation, parts);
            }
        } catch (BadInputException refusal) {
            return Optional.of(key.label() + ": " + refusal.getMessage());
        }
        return key.isMissingFrom(operation)
                ? Optional.of("Fill in \"" + key.label() + "\". " + key.description())
                : Optional.empty();
    }

    Operation toOperation() {
        Map<String, List<String>> given = new LinkedHashMap<>();
        type.keys().forEach(key -> given.put(key.name(), split(key, text(key))));
        given.values().removeIf(List::isEmpty);
        return type.with(given);
    }

    private static String preference(String command, String key) {
        return "activestim." + command + "." + key;
    }
}
