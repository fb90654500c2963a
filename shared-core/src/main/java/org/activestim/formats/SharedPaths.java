package org.activestim.formats;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.task.Internal;

/** How a path appears in results. Labs share those, and an absolute path holds the user's name. */
@Internal
public final class SharedPaths {
    /** A root or a drive at the start of a word, then folders, whose names may hold spaces but not end in one. */
    private static final Pattern FOLDERS = Pattern.compile("(?<![^\\s(\\[\"'=])(?:[A-Za-z]:[/\\\\]|\\\\\\\\|/)"
            + "((?:[^\\s/\\\\:;\"<>|][^/\\\\:;\"<>|\\r\\n]{0,254}+(?<!\\s)[/\\\\]){1,64})([^\\s/\\\\:;,\"]*+)");

    private static final Pattern HOMES = Pattern.compile("(?i)home\\d?|users?|Documents and Settings");
    private static final String OMITTED = ".../";
    private static final String SEPARATOR = "; ";
    private static final int MOST_STEPS_UP = 3;
    private static final int MOST_STEPS_DOWN = 4;

    private SharedPaths() {}

    /** Each absolute path in a text is cut to its last names, as in {@code .../mouse 7/log.csv}. */
    public static String shortenedIn(String text) {
        Matcher path = FOLDERS.matcher(text);
        StringBuffer shortened = new StringBuffer();
        while (path.find()) {
            List<String> names = Arrays.asList((path.group(1) + path.group(2)).split("[/\\\\]", -1));
            path.appendReplacement(shortened, Matcher.quoteReplacement(OMITTED + lastOf(names)));
        }
        return path.appendTail(shortened).toString();
    }

    /** The last names of a path, for a title. */
    public static String brief(Path path) {
        return lastOf(namesOf(path.toAbsolutePath().normalize()));
    }

    /**
     * Settings whose absolute paths now lead from the results in {@code folder}, so that they hold when the whole
     * experiment is moved. An input that lies far away is only named.
     */
    public static Map<String, String> seenFrom(Path folder, Map<String, String> settings) {
        Map<String, String> seen = new LinkedHashMap<>();
        settings.forEach((key, value) -> seen.put(
                key,
                Arrays.stream(value.split(SEPARATOR, -1))
                        .map(part -> seenFrom(folder.toAbsolutePath().normalize(), part))
                        .collect(Collectors.joining(SEPARATOR))));
        return seen;
    }

    /** As the value of a setting, for {@link #seenFrom}. */
    public static String setting(List<Path> paths) {
        return paths.stream()
                .map(path -> path.toAbsolutePath().normalize().toString())
                .collect(Collectors.joining(SEPARATOR));
    }

    private static String seenFrom(Path folder, String value) {
        Path path;
        try {
            path = Paths.get(value);
        } catch (InvalidPathException noPath) {
            return value;
        }
        if (!path.isAbsolute()) {
            return value;
        }
        List<String> names = namesOf(path);
        List<String> steps = path.getRoot().equals(folder.getRoot()) ? namesOf(folder.relativize(path)) : names;
        int up = steps.lastIndexOf("..") + 1;
        int shared = names.size() - (steps.size() - up);
        boolean isNear = shared > 0 && up <= MOST_STEPS_UP && steps.size() - up <= MOST_STEPS_DOWN;
        if (!isNear || IntStream.range(shared, names.size()).anyMatch(at -> namesAUser(names, at))) {
            return OMITTED + lastOf(names);
        }
        return path.equals(folder) ? "." : String.join("/", steps);
    }

    /** The last two names, and as many more as it takes to get above Suite2p's own folders. */
    private static String lastOf(List<String> names) {
        int first = Math.max(0, names.size() - 2);
        while (first > 0 && names.get(first).matches("(?i)suite2p|plane\\d+|combined")) {
            first--;
        }
        for (int at = first; at < names.size(); at++) {
            first = namesAUser(names, at) ? at + 1 : first;
        }
        return String.join("/", names.subList(first, names.size()));
    }

    private static boolean namesAUser(List<String> names, int at) {
        String home = System.getProperty("user.home", "").replaceFirst("(?s).*[/\\\\]", "");
        return (at > 0 && HOMES.matcher(names.get(at - 1)).matches())
                || names.get(at).equalsIgnoreCase(System.getProperty("user.name"))
                || (!home.isEmpty() && names.get(at).equalsIgnoreCase(home));
    }

    private static List<String> namesOf(Path path) {
        List<String> names = new ArrayList<>();
        path.forEach(name -> names.add(name.toString()));
        return names;
    }
}
