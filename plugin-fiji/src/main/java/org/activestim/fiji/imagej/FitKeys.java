package org.activestim.fiji.imagej;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.Key;
import org.activestim.fiji.bridge.Kind;
import org.activestim.fiji.bridge.Operation;
import org.activestim.fiji.bridge.OperationType;
import org.activestim.fiji.commands.FitCommand;
import org.activestim.results.FitResult;
import org.activestim.task.Internal;

/** The keys of a fit, on their way into its results and back out, so that it can be run again with one change. */
@Internal
public final class FitKeys {
    private static final String NONE = "none";

    private FitKeys() {}

    /** Those that differ from their defaults, as macro options. Paths are among the fit's other settings. */
    public static String givenTo(FitCommand fit) {
        OperationType type = new OperationType(FitCommand.class);
        Operation defaults = type.withDefaults();
        StringJoiner options = new StringJoiner(" ").setEmptyValue(NONE);
        for (Key key : type.keys()) {
            if (!isPath(key)
                    && !key.name().equals("overwrite")
                    && !key.textsIn(fit).equals(key.textsIn(defaults))) {
                key.textsIn(fit).forEach(text -> options.add(key.name() + "=" + MacroOptions.quote(text)));
            }
        }
        return options.toString();
    }

    /** What would repeat the fit in this folder. An input that is no longer where it was is left empty. */
    public static Answers of(FitResult fit, Path folder) {
        OperationType type = Catalogue.named("fit");
        String given = fit.settings().get(FitResult.GIVEN_KEYS);
        Answers answers = Answers.defaults(type);
        for (Key key : type.keys()) {
            String used = fit.settings().get(key.name());
            if (used != null && isPath(key)) {
                answers = answers.withPaths(key.name(), paths(used, folder));
            } else if (used != null
                    && given == null
                    && !answers.with(key.name(), used).problemWith(key).isPresent()) {
                answers = answers.with(key.name(), used); // what the data chose has a unit after it, and is refused
            }
        }
        if (given != null && !given.equals(NONE)) {
            for (Map.Entry<String, List<String>> option :
                    MacroOptions.parse(type, given).entrySet()) {
                answers = answers.with(option.getKey(), option.getValue().get(0));
            }
        }
        return answers.with("out", folder.toString());
    }

    private static List<Path> paths(String setting, Path folder) {
        if (setting.equals("artefact")) {
            return Collections.singletonList(Paths.get(setting));
        }
        try {
            List<Path> paths = Arrays.stream(setting.split("; ", -1))
                    .map(name -> folder.resolve(name).normalize())
                    .collect(Collectors.toList());
            return paths.stream().allMatch(Files::exists) ? paths : Collections.emptyList();
        } catch (InvalidPathException ofAnotherSystem) {
            return Collections.emptyList();
        }
    }

    private static boolean isPath(Key key) {
        return key.kind() == Kind.PATH || key.kind() == Kind.PATHS;
    }
}
