package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each archive holds, and where. */
class ArchiveContentsIT {
    private static final String ALL = "org.activestim.tests.Archive#all";
    private static final String LICENSES = "licenses/";
    private static final int JAVA_8 = 52;

    static Stream<Archive> ofHosts() throws IOException {
        return Archive.all().stream().filter(archive -> !archive.isFor(Archive.SHELL));
    }

    @Test
    void theUpdateSiteHasEachSystemsOpenBlasInThatSystemsFolder() throws IOException {
        Map<String, String> folders = Map.of(
                "windows-x86_64", "win64",
                "macosx-x86_64", "macosx",
                "macosx-arm64", "macos-arm64",
                "linux-x86_64", "linux64",
                "linux-arm64", "linux-arm64");
        Path site = Packaged.root().resolve("target/update-site");
        for (Archive archive :
                Archive.all().stream().filter(each -> each.isFor(Archive.FIJI)).toList()) {
            for (String jar : archive.names().stream()
                    .filter(name -> name.endsWith(".jar"))
                    .toList()) {
                String own = "jars/" + folders.get(archive.platform()) + "/";
                assertThat(Files.readAllBytes(
                                site.resolve(jar.contains(archive.platform()) ? jar.replace("jars/", own) : jar)))
                        .isEqualTo(archive.bytesOf(jar));
            }
        }
        // A site must never shadow Fiji's own libraries.
        assertThat(Archive.filesIn(site.resolve("jars")))
                .filteredOn(Files::isRegularFile)
                .hasSize(2);
    }

    @ParameterizedTest
    @MethodSource("ofHosts")
    void onlyThePluginAndItsOwnSystemsOpenBlasLieAmongTheHostsFiles(Archive archive) throws IOException {
        String libraries = archive.isFor(Archive.FIJI) ? "jars/" : "plugins/Micro-Manager/";
        assertThat(archive.names())
                .filteredOn(name -> !name.startsWith("ActiveStim/"))
                .map(name -> name.replaceAll("(-\\d+\\.\\d+\\.\\d+)+", ""))
                .containsExactlyInAnyOrder(
                        archive.isFor(Archive.FIJI) ? "plugins/ActiveStim_Fiji.jar" : "mmplugins/ActiveStim_MM.jar",
                        libraries + "javacpp.jar",
                        libraries + "javacpp-" + archive.platform() + ".jar",
                        libraries + "openblas.jar",
                        libraries + "openblas-" + archive.platform() + ".jar");
    }

    @ParameterizedTest
    @MethodSource("ofHosts")
    void everyClassIsForJava8AndNoneCanClashWithTheHosts(Archive archive) throws IOException {
        List<String> jars = archive.names().stream()
                .filter(name -> name.endsWith(".jar") && !name.contains(archive.platform()))
                .toList();
        assertThat(jars).hasSize(3);
        for (String jar : jars) {
            Map<String, Integer> versions = archive.classVersionsIn(jar);
            String home = jar.contains("ActiveStim_") ? "org/activestim/" : "org/bytedeco/";
            assertThat(versions.keySet())
                    .as(jar)
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith(home))
                    .allMatch(name -> versions.get(name) <= JAVA_8, "is for Java 8");
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void everyMacroShipsWithTheManualAndOurLicence(Archive archive) throws IOException {
        Path root = Packaged.root();
        try (Stream<Path> files = Files.walk(root.resolve("macros"))) {
            assertThat(archive.names())
                    .contains(
                            archive.manual() + "LICENSE",
                            archive.manual() + "CITATION.cff",
                            archive.manual() + "docs/install.md")
                    .containsAll(files.filter(file -> file.toString().matches(".*\\.(ijm|bsh|sh)"))
                            .map(file -> archive.manual()
                                    + root.relativize(file).toString().replace('\\', '/'))
                            .toList());
        }
    }

    /** Fails when a dependency is added without its licence. */
    @ParameterizedTest
    @MethodSource(ALL)
    void everyBundledLibraryIsCreditedAndEveryTextNamedIsThere(Archive archive) throws IOException {
        String index =
                new String(archive.bytesOf(archive.manual() + LICENSES + "THIRD-PARTY.txt"), StandardCharsets.UTF_8);
        assertThat(Archive.filesIn(Packaged.root().resolve("tests/target/bundled")))
                .map(jar -> jar.getFileName().toString().replaceAll("(-(windows|macosx|linux)-.*)?\\.jar", ""))
                .contains("ejml-core", "picocli")
                .allMatch(library -> index.contains(" " + library), "is named in THIRD-PARTY.txt");
        assertThat(archive.names())
                .filteredOn(name -> name.startsWith(archive.manual() + LICENSES) && !name.endsWith("THIRD-PARTY.txt"))
                .hasSameElementsAs(Pattern.compile("\\S+\\.(txt|md)")
                        .matcher(index)
                        .results()
                        .map(MatchResult::group)
                        .map(text -> archive.manual() + LICENSES + text)
                        .toList());
    }
}
