package org.activestim.tests;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The jar that Maven has just packaged, run as a user would run it. */
public final class Packaged {
    /** A folder name with the characters that most often break a path. */
    public static final String AWKWARD_NAME = "souris n\u00e9e 7";

    private Packaged() {}

    public static Path root() {
        return Path.of(System.getProperty("activestim.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    public static Path jar() {
        return root().resolve("plugin-fiji/target/ActiveStim_Fiji.jar");
    }

    /** OpenBLAS, and the jars that Fiji provides. */
    public static Path libraries() {
        return root().resolve("plugin-fiji/target/lib");
    }

    /** Runs the shell command in {@code folder}. */
    public static Outcome shell(Path folder, String... words) {
        return shell(folder, List.of(), words);
    }

    /** Runs the shell command with further options for Java, such as a small heap. */
    public static Outcome shell(Path folder, List<String> javaOptions, String... words) {
        List<String> arguments = new ArrayList<>(List.of("-Djava.awt.headless=true"));
        arguments.addAll(javaOptions);
        arguments.addAll(List.of(
                "-cp",
                jar() + File.pathSeparator + libraries() + File.separator + "*",
                "org.activestim.fiji.shell.Shell"));
        arguments.addAll(List.of(words));
        return java(folder, arguments);
    }

    static Outcome java(Path folder, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-Dfile.encoding=UTF-8",
                "-Dstdout.encoding=UTF-8",
                "-Dstderr.encoding=UTF-8"));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().put("OPENBLAS_NUM_THREADS", "1"); // its idle threads spin, and these jobs are small
        return Outcome.of(builder);
    }
}
