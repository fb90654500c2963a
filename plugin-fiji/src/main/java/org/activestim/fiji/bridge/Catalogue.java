package org.activestim.fiji.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.activestim.task.BadInputException;
import org.scijava.annotations.Index;
import org.scijava.annotations.IndexItem;
import org.scijava.plugin.Plugin;

/** The operations, found in the index that SciJava writes at compile time. Only those asked for are loaded. */
public final class Catalogue {
    private static final String COMMANDS_PACKAGE = "org.activestim.fiji.commands.";

    /** The order of an experiment. Others follow by name. */
    private static final List<String> LISTED_FIRST =
            Arrays.asList("demo", "inspect", "fit", "explore", "export", "design");

    private Catalogue() {}

    public static List<OperationType> all() {
        Map<String, String> classNames = classNames();
        List<String> names = new ArrayList<>(classNames.keySet());
        names.sort(Comparator.comparingInt(
                name -> LISTED_FIRST.contains(name) ? LISTED_FIRST.indexOf(name) : LISTED_FIRST.size()));
        return names.stream()
                .map(name -> load(classNames.getOrDefault(name, name)))
                .collect(Collectors.toList());
    }

    /** Refuses a name that is not a command. */
    public static OperationType named(String name) {
        Map<String, String> classNames = classNames();
        String className = classNames.get(name);
        if (className == null) {
            String suggestion = Spelling.suggestion(name, classNames.keySet());
            throw new BadInputException("There is no command \"" + name + "\"."
                    + (suggestion.isEmpty() ? " \"activestim help\" lists the commands." : suggestion));
        }
        return load(className);
    }

    private static Map<String, String> classNames() {
        Map<String, String> classNames = new TreeMap<>();
        for (IndexItem<Plugin> item : Index.load(Plugin.class, Catalogue.class.getClassLoader())) {
            if (item.className().startsWith(COMMANDS_PACKAGE)) {
                classNames.put(item.annotation().name(), item.className());
            }
        }
        return classNames;
    }

    private static OperationType load(String className) {
        try {
            return new OperationType(Class.forName(className).asSubclass(Operation.class));
        } catch (ClassNotFoundException stale) {
            throw new IllegalStateException("The plugin index lists a class that is not in the jar", stale);
        }
    }
}
