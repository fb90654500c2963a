package org.activestim.fiji.imagej;

import ij.Prefs;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;

/** The text in each field of a dialog. An empty field leaves its key at the default. */
@Internal
public final class Answers {
    /** No Windows path can hold this character. */
    static final String BETWEEN_PATHS = " | ";

    private final OperationType type;
    private final Map<String, String> texts = new LinkedHashMap<>();

    Answers(OperationType type, Function<Key, String> textOfKey) {
        this.type = type;
        type.keys().forEach(key -> texts.put(key.name(), textOfKey.apply(key).trim()));
    }

    public static Answers defaults(OperationType type) {
        Operation operation = type.withDefaults();
        return new Answers(type, key -> String.join(BETWEEN_PATHS, key.textsIn(operation)));
    }

    /** As the dialog was last accepted. Macros, scripts and the shell never see these values. */
    public static Answers remembered(OperationType type) {
        Answers defaults = defaults(type);
        return new Answers(type, key -> {
            String saved = key.isRemembered() ? Prefs.get(preference(type.name(), key.name()), "") : "";
            return saved.isEmpty() ? defaults.text(key) : saved;
        });
    }

    /** Only changes are kept, so that a later version's better default takes effect. */
    public void remember() {
        Answers defaults = defaults(type);
        for (Key key : type.keys()) {
            Prefs.set(
                    preference(type.name(), key.name()),
                    key.isRemembered() && differsFrom(defaults, key) ? text(key) : "");
        }
    }

    /** Makes the dialogs of the commands that start from a fit open on this one. */
    public static void suggestFit(Path folder) {
        Path fit = folder.toAbsolutePath().normalize();
        Stream.of("explore", "export", "analyse", "evoke").forEach(command -> suggest(command, "fit", fit));
        Stream.of("analyse", "evoke", "predict", "design")
                .forEach(command -> suggest(command, "out", fit.resolve(command)));
        suggest("export", "out", fit.resolve("figures"));
        suggest("predict", "model", fit);
        suggest("design", "trials", fit);
        // Inputs that the dialog remembers may be another experiment's.
        Stream.of("suite2p", "stimlog", "journal").forEach(key -> Prefs.set(preference("design", key), ""));
    }

    private static void suggest(String command, String key, Path path) {
        Prefs.set(preference(command, key), path.toString());
    }

    public OperationType type() {
        return type;
    }

    /** With other texts in some fields. Keys that this operation lacks are passed over. */
    public Answers with(Map<String, String> changes) {
        return new Answers(type, key -> changes.getOrDefault(key.name(), text(key)));
    }

    public Answers with(String key, String text) {
        return with(Collections.singletonMap(key, text));
    }

    public Answers withPaths(String key, List<Path> paths) {
        return with(key, paths.stream().map(Path::toString).collect(Collectors.joining(BETWEEN_PATHS)));
    }

    /** By the name of each key. */
    public Map<String, String> texts() {
        return Collections.unmodifiableMap(texts);
    }

    /** The path in a field that has one, as the operation reads it. */
    public Path path(String key) {
        Operation operation = type.withDefaults();
        type.key(key).assign(operation, Collections.singletonList(text(key)));
        return Paths.get(type.key(key).textsIn(operation).get(0));
    }

    public String text(String key) {
        return texts.getOrDefault(key, "");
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

    /** Refuses the first field that cannot be accepted. */
    public Operation toOperation() {
        for (Key key : type.keys()) {
            problemWith(key).ifPresent(problem -> {
                throw new BadInputException(problem);
            });
        }
        Map<String, List<String>> given = new LinkedHashMap<>();
        type.keys().forEach(key -> given.put(key.name(), split(key, text(key))));
        given.values().removeIf(List::isEmpty);
        return type.with(given);
    }

    private static String preference(String command, String key) {
        return "activestim." + command + "." + key;
    }
}
