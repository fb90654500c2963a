package org.activestim.formats.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table's line of column names, found among any titles above it, and the delimiter that it uses. */
final class Header {
    private static final int LINES_SEARCHED = 200;
    private static final int LONGEST_HEADER = 100_000;
    private static final char[] DELIMITERS = {',', ';', '\t', '|', Delimited.SPACES};
    private static final Pattern DECORATION = Pattern.compile("[^\\p{L}\\p{N}%]");

    final List<String> titles;
    final List<String> names;
    final char delimiter;
    final int bodyStart;
    final int bodyLine;

    Header(List<String> titles, char delimiter, int bodyStart, int bodyLine) {
        this.titles = titles;
        this.names = titles.stream().map(Header::normalise).collect(Collectors.toList());
        this.delimiter = delimiter;
        this.bodyStart = bodyStart;
        this.bodyLine = bodyLine;
    }

    /** "Onset Frame", "onset_frame" and "# onsetFrame" are one name. */
    static String normalise(String title) {
        return DECORATION
                .matcher(Normalizer.normalize(title, Normalizer.Form.NFKC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    /** The line that has the most of these names; a title may well contain one of them. */
    static @Nullable Header find(String text, Collection<String> knownNames) {
        Set<String> known = knownNames.stream().map(Header::normalise).collect(Collectors.toSet());
        Header best = null;
        long bestScore = 0;
        for (int start = 0, line = 1; start < text.length() && line <= LINES_SEARCHED; line++) {
            int end = Delimited.endOfLine(text, start);
            String content = end - start > LONGEST_HEADER ? "" : text.substring(start, end);
            boolean worded = content.chars().anyMatch(Character::isLetter);
            for (char delimiter : worded ? DELIMITERS : new char[0]) {
                List<String> titles = Delimited.split(content, delimiter);
                if (delimiter == Delimited.SPACES && titles.indexOf("#") == 0) {
                    titles = titles.subList(1, titles.size());
                }
                Header header = new Header(titles, delimiter, Math.min(end + 1, text.length()), line + 1);
                long matches =
                        header.names.stream().filter(known::contains).distinct().count();
                long score = matches == 0 ? 0 : 2 * matches + (header.headsNumbers(text) ? 3 : 0);
                if (score > bestScore && header.isPlausible(content, matches)) {
                    best = header;
                    bestScore = score;
                }
            }
            start = end + 1;
        }
        return best;
    }

    /** Spaces separate columns only where nothing else does, and a sentence is not a header. */
    private boolean isPlausible(String line, long matches) {
        return delimiter != Delimited.SPACES
                || (line.chars().noneMatch(c -> c == ',' || c == ';' || c == '\t') && 3 * matches > titles.size());
    }

    private boolean headsNumbers(String text) {
        int start = bodyStart;
        List<String> next = Collections.emptyList();
        for (int tries = 0; next.isEmpty() && tries < LINES_SEARCHED && start < text.length(); tries++) {
            int end = Delimited.endOfLine(text, start);
            next = Delimited.split(text.substring(start, Math.min(end, start + LONGEST_HEADER)), delimiter);
            start = end + 1;
        }
        return titles.stream().noneMatch(Header::startsAsNumber)
                && next.stream().anyMatch(Header::startsAsNumber);
    }

    static boolean startsAsNumber(String cell) {
        return cell.matches("(?s)[\\[({]?\\s*+[-+]?[.,]?\\d.*");
    }
}
