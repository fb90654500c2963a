package org.activestim.tests;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.awt.GraphicsEnvironment;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A real ImageJ in a folder of its own, started as a separate process. It sees only the jars in that folder. */
public record ImageJInstall(Path home) {
    /** The calling test reports itself skipped where there is no display. */
    public ImageJInstall {
        assumeFalse(GraphicsEnvironment.isHeadless(), "needs a display, such as xvfb-run gives");
    }

    /** Installs the packaged jar and its libraries, under a path with a space and an accent. */
    public static ImageJInstall in(Path parent) throws IOException {
        ImageJInstall install = new ImageJInstall(parent.resolve("ImageJ " + Packaged.AWKWARD_NAME));
        Path jars = Files.createDirectories(install.home.resolve("plugins/jars"));
        Files.copy(Packaged.jar(), jars.resolveSibling(Packaged.jar().getFileName()));
        try (Stream<Path> libraries = Files.list(Packaged.libraries())) {
            for (Path library : libraries.filter(jar -> !jar.endsWith("ij.jar")).toList()) {
                Files.copy(library, jars.resolve(library.getFileName()));
            }
        }
        return install;
    }

    /** Jars put here are on ImageJ's own class path, so their classes win over any plugin's. */
    public Path hostLibraries() {
        return home.resolve("lib");
    }

    /** Runs a macro as {@code ImageJ -batch} does. The Log window is standard output; a modal dialog ends the run. */
    public Outcome runMacro(String macro, String argument) throws IOException {
        Path file = Files.createTempFile(home, "test", ".ijm");
        Files.writeString(file, macro, StandardCharsets.ISO_8859_1); // as ImageJ reads macro files
        return start(
                "-Xmx1g",
                UnattendedImageJ.class,
                "-ijpath",
                home.toString(),
                "-port0",
                "-batch",
                file.toString(),
                argument);
    }

    /** Runs a test class's {@code main} beside ImageJ, so that it can work the windows as a user would. */
    public Outcome start(String heapOption, Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                heapOption,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.home=" + home,
                "-Dplugins.dir=" + home,
                // Unpacking OpenBLAS into each new home would take longer than most tests.
                "-Dorg.bytedeco.javacpp.cachedir=" + Packaged.root().resolve("tests/target/javacpp"),
                "-cp",
                String.join(
                        File.pathSeparator,
                        Packaged.libraries().resolve("ij.jar").toString(),
                        hostLibraries() + File.separator + "*",
                        folderOf(main).toString()),
                main.getName()));
        command.addAll(List.of(arguments));
        return Packaged.java(home, command);
    }

    /** A path as ImageJ's {@code getDirectory} returns it. */
    public static String folderArgument(Path folder) {
        return folder.toString().replace(File.separatorChar, '/') + "/";
    }

    static Path folderOf(Class<?> type) {
        try {
            return Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
