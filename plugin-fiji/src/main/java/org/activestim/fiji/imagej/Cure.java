package org.activestim.fiji.imagej;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.task.Internal;

/** A change of keys that a warning or a refusal asks for in words, such as "Set firstroi=1", so that a button can make it. */
@Internal
public final class Cure {
    private static final Pattern SETTING = Pattern.compile(
            "(?<verb>\\b(?i:set|clear|leave out) )?(?<![\\w/\\\\-])(?<key>[a-z][a-z0-9]*)(?:=(?<value>-?\\d+(?:\\.\\d+)?|[a-z]+))?\\b");

    private final String label;
    private final Map<String, String> changes;

    public Cure(String label, Map<String, String> changes) {
        this.label = label;
        this.changes = new LinkedHashMap<>(changes);
    }

    /** Those that the words offer and that would change these answers. "A or B, and C" gives A with C, and B with C. */
    public static List<Cure> in(String words, Answers answers) {
        Map<String, Cure> cures = new LinkedHashMap<>();
        for (String sentence : words.split("(?<=\\.)\\s+", -1)) {
            List<Cure> choices = new ArrayList<>();
            Matcher found = SETTING.matcher(sentence);
            while (found.find()) {
                Optional<Cure> cure = of(found, answers.type());
                if (cure.isPresent()
                        && !choices.isEmpty()
                        && sentence.startsWith("and ", found.start() - "and ".length())) {
                    choices.replaceAll(choice -> choice.and(cure.get()));
                } else {
                    cure.ifPresent(choices::add);
                }
            }
            choices.forEach(cure -> cures.putIfAbsent(cure.label, cure));
        }
        cures.values().removeIf(cure -> cure.applyTo(answers).texts().equals(answers.texts()));
        return new ArrayList<>(cures.values());
    }

    /** Such as "Set firstroi=1". */
    public String label() {
        return label;
    }

    public Answers applyTo(Answers answers) {
        return answers.with(changes);
    }

    private static Optional<Cure> of(Matcher found, OperationType type) {
        String name = found.group("key");
        String verb = Objects.toString(found.group("verb"), "").trim().toLowerCase(Locale.ROOT);
        String value = found.group("value");
        Answers defaults = Answers.defaults(type);
        if (!defaults.texts().containsKey(name)) {
            return Optional.empty();
        }
        Key key = type.key(name);
        boolean bareSwitch = value == null && key.kind() == Kind.SWITCH && !verb.isEmpty();
        if (value == null && !bareSwitch) {
            return Optional.empty();
        }
        boolean clears = !verb.isEmpty() && !verb.equals("set");
        String text = clears ? defaults.text(key) : value == null ? "true" : value;
        String label = clears ? "Clear " + name : "Set " + name + (value == null ? "" : "=" + value);
        return defaults.with(name, text).problemWith(key).isPresent()
                ? Optional.empty()
                : Optional.of(new Cure(label, Collections.singletonMap(name, text)));
    }

    private Cure and(Cure other) {
        Map<String, String> both = new LinkedHashMap<>(changes);
        both.putAll(other.changes);
        return new Cure(label + " and " + other.label.replaceFirst("^Set ", ""), both);
    }
}
