package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The shell archive, unzipped outside the checkout, where there is neither a pom nor a source to build from. */
@DisabledOnOs(OS.WINDOWS)
class ShellArchiveIT {
    private static final String DEMO = "demo --circuit hubs --neurons 20 --count 80 --repeats 0 --out demo";
    private static final Path SAMPLES =
            Packaged.root().resolve("shared-core/src/test/resources/org/activestim/formats");

    @TempDir
    Path folder;

    private Path installed;
    private Path java = Path.of(System.getProperty("java.home"));
    private Path unpacked = Packaged.root().resolve("tests/target/javacpp");

    @BeforeEach
    void unzip() throws IOException {
        installed = Archive.ofThisSystem(Archive.SHELL).unzipInto(folder.resolve(Packaged.AWKWARD_NAME), name -> true);
    }

    private Outcome run(Path within, String words) {
        List<String> command =
                new ArrayList<>(List.of("sh", installed.resolve("activestim").toString()));
        command.addAll(List.of(words.split(" ")));
        ProcessBuilder shell = new ProcessBuilder(command).directory(within.toFile());
        shell.environment().put("JAVA_HOME", java.toString());
        shell.environment().put("OPENBLAS_NUM_THREADS", "1");
        shell.environment()
                .put("ACTIVESTIM_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 -Dorg.bytedeco.javacpp.cachedir=" + unpacked);
        return Outcome.of(shell);
    }

    @Test
    void itRunsOnOpenBlasAndLeavesItsFolderAsItWas() throws IOException {
        List<Path> before = Archive.filesIn(installed);
        assertThat(run(folder, DEMO).succeeded().err()).contains("Matrix library: OpenBLAS\n");
        assertThat(Archive.filesIn(installed)).isEqualTo(before);
        Files.delete(installed.resolve("lib/ActiveStim_Fiji.jar"));
        assertThat(run(folder, "help").err()).contains("Unzip the whole archive");
    }

    @ParameterizedTest
    @EnumSource
    void itFitsOnTheHostsJavas(JavaVersion version) {
        java = version.home();
        assertThat(run(folder, DEMO).succeeded().err()).contains("Matrix library: OpenBLAS\n");
    }

    /** Java 8 lacks methods, such as those of ByteBuffer, that a library built on a later one may call. */
    @Test
    void theReadersLibrariesWorkOnJava8() throws IOException {
        java = JavaVersion.JAVA_8.home();
        Path groups = Files.writeString(folder.resolve("groups.csv"), "group,roi\n0,0\n1,2\n");
        for (String inputs : List.of(
                "hdf5/allen.nwb --stimlog hdf5/log.xlsx",
                "hdf5/patterned.nwb --stimlog hdf5/patterned.nwb",
                "hdf5/Fall-7.3.mat --stimlog " + groups + " --onsets hdf5/onsets.xlsx",
                "hdf5/caiman.hdf5 --stimlog " + groups + " --onsets hdf5/Episode001.h5")) {
            assertThat(run(SAMPLES, "inspect --suite2p " + inputs).succeeded().out())
                    .contains(" trials: ");
        }
    }

    @Test
    void besideAnotherJavaCppItFallsBackAndSaysWhy() throws IOException {
        Path ours = libraryLike("javacpp-[\\d.]+\\.jar");
        Files.delete(ours);
        Files.copy(Packaged.root().resolve("tests/target/clashing/javacpp.jar"), ours);
        assertThat(run(folder, DEMO).succeeded().err()).contains("Matrix library: EJML", "another plugin brought");
    }

    /** To the loader, a library that asks for a glibc of the future is just what ours is on an old system. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void onAnOldGlibcItFallsBackAndSaysWhy() throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(libraryLike("openblas-.*-linux-.*"));
                Stream<Path> files = Files.walk(jar.getPath("/"))) {
            for (Path library : files.filter(
                            file -> file.toString().contains("libopenblas") && Files.isRegularFile(file))
                    .toList()) {
                String bytes = Files.readString(library, StandardCharsets.ISO_8859_1);
                Files.writeString(library, bytes.replace("GLIBC_2.3", "GLIBC_9.3"), StandardCharsets.ISO_8859_1);
            }
        }
        unpacked = folder.resolve("unpacked");
        assertThat(run(folder, DEMO).succeeded().err())
                .contains("Matrix library: EJML", "system is older", "GLIBC_9.3");
    }

    private Path libraryLike(String pattern) throws IOException {
        return Archive.filesIn(installed.resolve("lib")).stream()
                .filter(jar -> jar.getFileName().toString().matches(pattern))
                .findFirst()
                .orElseThrow();
    }
}
