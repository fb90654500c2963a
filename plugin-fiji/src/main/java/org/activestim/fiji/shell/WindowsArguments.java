package org.activestim.fiji.shell;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The words of a command line that {@code activestim.cmd} hands over in an environment variable. As arguments, Java
 * would turn every letter outside the system's code page into "?", and take the end of {@code "C:\data\"} for a quote
 * that is meant literally.
 */
final class WindowsArguments {
    static final String VARIABLE = "ACTIVESTIM_ARGUMENTS";

    private static final Pattern WORD = Pattern.compile("(?:[^ \\t\"]++|\"[^\"]*+\"?)++");

    private WindowsArguments() {}

    /** Quotes group, and nothing escapes them: no path holds one. Outside quotes, * and ? match the files of a folder. */
    static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        for (Matcher word = WORD.matcher(line); word.find(); ) {
            String text = word.group();
            words.addAll(text.contains("\"") ? Collections.singletonList(text.replace("\"", "")) : matching(text));
        }
        return words;
    }

    private static List<String> matching(String word) {
        String folder = word.substring(0, Math.max(word.lastIndexOf('/'), word.lastIndexOf('\\')) + 1);
        String wanted = word.substring(folder.length());
        String[] names = wanted.matches(".*[*?].*") ? new File(folder + ".").list() : null;
        String pattern = "(?iu)\\Q" + wanted.replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q") + "\\E";
        List<String> found = Arrays.stream(names == null ? new String[0] : names)
                .filter(name -> name.matches(pattern))
                .sorted()
                .map(name -> folder + name)
                .collect(Collectors.toList());
        return found.isEmpty() ? Collections.singletonList(word) : found;
    }
}
