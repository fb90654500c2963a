package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's links lead somewhere, and the README leads to every page. */
class ManualIT {
    private static final Path README = Packaged.root().resolve("README.md");
    private static final Pattern LOCAL_LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)#?([^)]*)\\)");

    static List<Path> pages() throws IOException {
        return Stream.concat(Stream.of(README, README.resolveSibling("CONTRIBUTING.md")), chapters().stream())
                .toList();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkFindsItsFileAndHeading(Path page) throws IOException {
        for (MatchResult link :
                LOCAL_LINK.matcher(Files.readString(page)).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
            }
        }
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        assertThat(Files.readString(README))
                .contains(chapters().stream()
                        .map(page -> "(docs/" + page.getFileName() + ")")
                        .toList());
    }

    private static List<Path> chapters() throws IOException {
        return Archive.filesIn(Packaged.root().resolve("docs")).stream()
                .filter(file -> file.toString().endsWith(".md"))
                .toList();
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.matches("#+ .*"))
                .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^a-z0-9 -]", ""))
                .map(heading -> heading.replace(' ', '-'))
                .toList();
    }
}
