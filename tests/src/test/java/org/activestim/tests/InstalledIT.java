package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import javax.tools.ToolProvider;
import org.activestim.fiji.shell.Shell;
import org.activestim.linalg.Matrix;
import org.activestim.results.ResultFolder;
import org.apache.commons.io.file.PathUtils;
import org.bytedeco.javacpp.Loader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.NullSource;

/** The archives, unzipped outside the checkout and run from there. */
class InstalledIT {
    private static final Path OLDER_LIBRARIES = Packaged.root().resolve("tests/target/older");

    @TempDir
    static Path demo;

    @TempDir
    Path temporary;

    @BeforeAll
    static void simulateAndFit() {
        PrintStream quiet = new PrintStream(OutputStream.nullOutputStream());
        String[] words = {
            "demo", "--circuit", "hubs", "--neurons", "30", "--count", "120", "--repeats", "0", "--out", demo.toString()
        };
        assertThat(Shell.run(quiet, quiet, words)).isZero();
    }

    @Test
    void aCleanImageJFitsOnOpenBlas() throws IOException {
        assertThat(reportOfFitIn(imageJWith(name -> true))).contains(">OpenBLAS<");
    }

    /** Only without OpenBLAS is EJML used at all, so this is where an older one could do harm. */
    @Test
    void besideOlderEjmlAndGsonAndWithoutTheNativeLibrariesTheFitIsTheSame() throws IOException {
        ImageJInstall imageJ = imageJWith(name -> !name.contains(Loader.Detector.getPlatform()));
        assertThat(Archive.filesIn(OLDER_LIBRARIES)).hasSize(3);
        PathUtils.copyDirectory(OLDER_LIBRARIES, imageJ.hostLibraries());
        assertThat(reportOfFitIn(imageJ)).contains(">EJML, ", "OpenBLAS for this system");
    }

    @Test
    void thePluginsJarIsEnoughByItself() throws IOException {
        assertThat(reportOfFitIn(imageJWith(name -> !name.startsWith("jars/")))).contains(">EJML, ", "jar is missing");
    }

    @ParameterizedTest
    @NullSource
    @EnumSource
    void microManagersClassLoadersFindThePluginAndOpenBlas(JavaVersion other) throws IOException {
        String java = other == null
                ? Path.of(System.getProperty("java.home"), "bin", "java").toString()
                : other.executable();
        Path home = Archive.ofThisSystem(Archive.MICRO_MANAGER)
                .unzipInto(temporary.resolve(Packaged.AWKWARD_NAME), name -> true);
        Path hostsOwn = home.resolve("plugins/Micro-Manager");
        PathUtils.copyDirectory(OLDER_LIBRARIES, hostsOwn);
        PathUtils.copyDirectory(
                Packaged.root().resolve("plugin-mm/target/classes/org/micromanager"),
                Files.createDirectories(hostsOwn.resolve("org/micromanager")));
        String classPath = String.join(
                File.pathSeparator,
                Packaged.libraries().resolve("ij.jar").toString(),
                Packaged.libraries().resolve("scijava-common.jar").toString(),
                temporary.toString());
        // Tests are compiled for Java 17.
        String source = Packaged.root()
                .resolve("tests/src/test/java/org/activestim/tests/MicroManagerLoading.java")
                .toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "--release",
                                "8",
                                "-proc:none",
                                "-cp",
                                classPath,
                                "-d",
                                temporary.toString(),
                                source))
                .isZero();
        List<String> command = List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-Djava.awt.headless=true",
                "-Duser.home=" + home,
                "-cp",
                classPath,
                MicroManagerLoading.class.getName());
        assertThat(Outcome.of(new ProcessBuilder(command).directory(home.toFile()))
                        .succeeded()
                        .out())
                .isEqualTo("MenuPlugin ActiveStim computes with OpenBLAS\n");
    }

    /** ImageJ, with the one library that Fiji would add, and the wanted files of the archive. */
    private ImageJInstall imageJWith(Predicate<String> wanted) throws IOException {
        ImageJInstall imageJ = new ImageJInstall(temporary.resolve("ImageJ " + Packaged.AWKWARD_NAME));
        Archive.ofThisSystem(Archive.FIJI).unzipInto(imageJ.home(), wanted);
        Path jars = Files.createDirectories(imageJ.home().resolve("jars"));
        Files.copy(Packaged.libraries().resolve("scijava-common.jar"), jars.resolve("scijava-common.jar"));
        return imageJ;
    }

    /** Runs the archive's own fit.ijm, and checks its answer against the demo's. */
    private String reportOfFitIn(ImageJInstall imageJ) throws IOException {
        Path experiment = Files.createDirectory(temporary.resolve("experiment"));
        PathUtils.copyDirectory(demo.resolve("suite2p"), experiment.resolve("suite2p"));
        Files.copy(demo.resolve("stimlog.csv"), experiment.resolve("stimlog.csv"));
        String macro = Files.readString(imageJ.home().resolve("ActiveStim/macros/fit.ijm"));
        Outcome run =
                imageJ.runMacro(macro, ImageJInstall.folderArgument(experiment)).succeeded();
        assertThat(run.out() + run.err()).doesNotContain("Exception");
        Matrix expected = ResultFolder.open(demo).connectivity().effects();
        Matrix found =
                ResultFolder.open(experiment.resolve("fit")).connectivity().effects();
        assertThat(found.copy().addScaled(-1, expected).frobeniusNorm()).isLessThan(1e-3 * expected.frobeniusNorm());
        return Files.readString(experiment.resolve("fit/report.html"));
    }
}
