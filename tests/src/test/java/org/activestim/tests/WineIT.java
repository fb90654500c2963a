package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.activestim.fiji.shell.Shell;
import org.activestim.linalg.Matrix;
import org.activestim.results.ResultFolder;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Windows archive on a Windows Java, under Wine. {@code .ci/with-wine} provides both. */
class WineIT {
    private static final String JAVA = System.getenv("WINDOWS_JAVA");

    @TempDir
    static Path folder;

    @BeforeAll
    static void install() throws IOException {
        assumeTrue(JAVA != null, "WINDOWS_JAVA does not name a java.exe");
        Optional<Archive> windows = Archive.all().stream()
                .filter(archive ->
                        archive.isFor(Archive.FIJI) && archive.platform().equals("windows-x86_64"))
                .findFirst();
        assumeTrue(windows.isPresent(), "The Windows archive needs -Pall-systems");
        Path jars =
                windows.get().unzipInto(folder.resolve("Fiji"), name -> true).resolve("jars");
        for (String jar : List.of("ij.jar", "scijava-common.jar")) {
            Files.copy(Packaged.libraries().resolve(jar), jars.resolve(jar));
        }
        Packaged.shell(folder, "demo --circuit hubs --neurons 40 --count 150 --repeats 0 --out demo".split(" "))
                .succeeded();
    }

    private static Outcome underWine(Class<?> main, String words) {
        List<String> command = new ArrayList<>(List.of(
                "wine",
                JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.awt.headless=true",
                "-cp",
                "Fiji\\plugins\\*;Fiji\\jars\\*;Fiji\\jars\\win64\\*;Z:" + ImageJInstall.folderOf(WineIT.class),
                main.getName()));
        command.addAll(List.of(words.split(" ")));
        ProcessBuilder wine = new ProcessBuilder(command).directory(folder.toFile());
        wine.environment().remove("DISPLAY"); // Wine's desktop would take the focus from the tests of windows
        return Outcome.of(wine.redirectInput(Path.of("/dev/null").toFile()));
    }

    @Test
    void theFitIsTheSameAndAHeldResultIsFoundBeforeTheNext() {
        String fit = "fit --suite2p demo\\suite2p --stimlog demo\\stimlog.csv --out fit --overwrite";
        assertThat(underWine(Shell.class, fit).succeeded().err()).contains("Matrix library: OpenBLAS\n");
        Matrix expected =
                ResultFolder.open(folder.resolve("demo")).connectivity().effects();
        Matrix found = ResultFolder.open(folder.resolve("fit")).connectivity().effects();
        assertThat(found.copy().addScaled(-1, expected).frobeniusNorm()).isLessThan(0.05 * expected.frobeniusNorm());

        Outcome held = underWine(HoldsAResultOpen.class, "fit\\connections.csv " + fit);
        assertThat(held.status()).isEqualTo(2);
        assertThat(held.err())
                .contains("connections.csv", "open in another program")
                .doesNotContain("Reading");
    }

    /** The line reaches cmd through the environment, since Wine would quote it anew as an argument. */
    @Test
    void theShellArchivesLauncherTakesAnyLettersAndABackslashBeforeAQuote() throws IOException {
        String installed = "\u03a3\u03bf\u03c6\u03af\u03b1 (lab)";
        String mouse = "\u03c0\u03bf\u03bd\u03c4\u03af\u03ba\u03b9 \u9f20 7";
        Archive.all().stream()
                .filter(archive ->
                        archive.isFor(Archive.SHELL) && archive.platform().equals("windows-x86_64"))
                .findFirst()
                .orElseThrow()
                .unzipInto(folder.resolve(installed), name -> true);
        PathUtils.copyDirectory(folder.resolve("demo"), Files.createDirectory(folder.resolve(mouse)));
        Files.writeString(folder.resolve("typed.cmd"), "@%TYPED%\r\n");
        ProcessBuilder wine = new ProcessBuilder("wine", "cmd", "/c", "typed.cmd").directory(folder.toFile());
        wine.environment().remove("DISPLAY");
        wine.environment()
                .put(
                        "JAVA_HOME",
                        "Z:" + Path.of(JAVA).getParent().getParent().toString().replace('/', '\\'));
        wine.environment()
                .put(
                        "TYPED",
                        "\"%s\\activestim.cmd\" fit --suite2p \"%2$s\\\" --stimlog \"%2$s\\stimlog.csv\" --out \"%2$s\\fit\\\""
                                .formatted(installed, mouse));

        assertThat(Outcome.of(wine.redirectInput(Path.of("/dev/null").toFile()))
                        .succeeded()
                        .err())
                .contains("Matrix library: OpenBLAS\n");
        assertThat(ResultFolder.open(folder.resolve(mouse).resolve("fit")).settings())
                .containsEntry("stimlog", "../stimlog.csv");
    }

    @Test
    void theClosedLoopRuns() {
        underWine(Shell.class, "rehearse --neurons 30 --count 60 --out rehearsal")
                .succeeded();
        assertThat(folder.resolve("rehearsal/report.html")).content().contains(">OpenBLAS<");
    }
}
