package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.awt.GraphicsEnvironment;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The update site's files in an ImageJ that ij1-patcher has changed, as Fiji's is. Fiji's own launcher is not used. */
class PatchedImageJIT {
    private static final String MACRO = """
            folder = getArgument();
            inputs = "suite2p=[../demo/suite2p] stimlog=[../demo/stimlog.csv]";
            run("ActiveStim Inspect...", inputs);
            run("ActiveStim Fit...", inputs + " out=[" + folder + "fit]");
            run("ActiveStim Design...", "trials=[" + folder + "fit] count=5 groupsize=3 out=[" + folder + "next]");
            print("The macro goes on");
            run("ActiveStim Fit...", "trials=[absent.npz] out=[" + folder + "none]");
            print("The macro went past a mistake");
            """;

    @TempDir
    static Path shared;

    private static Path fiji;

    @BeforeAll
    static void install() throws IOException {
        fiji = Files.createDirectory(shared.resolve("Fiji.app"));
        PathUtils.copyDirectory(Packaged.root().resolve("target/update-site"), fiji);
        PathUtils.copyDirectory(Packaged.root().resolve("tests/target/patcher"), fiji.resolve("jars"));
        for (String jar : List.of("ij.jar", "scijava-common.jar")) {
            Files.copy(Packaged.libraries().resolve(jar), fiji.resolve("jars").resolve(jar));
        }
        Files.writeString(fiji.resolve("test.ijm"), MACRO);
        Packaged.shell(shared, "demo --circuit hubs --neurons 20 --count 80 --repeats 0 --out demo".split(" "))
                .succeeded();
    }

    @ParameterizedTest
    @CsvSource({"JAVA_8, false", "JAVA_8, true", "JAVA_21, false", "JAVA_21, true"})
    void aMacroFitsAndDesignsAndStopsAtAMistake(JavaVersion java, boolean display, @TempDir Path out)
            throws IOException {
        assumeFalse(display && GraphicsEnvironment.isHeadless(), "needs a display, such as xvfb-run gives");
        List<String> command = new ArrayList<>(List.of(java.executable()));
        if (java != JavaVersion.JAVA_8) {
            command.add("--add-opens=java.base/java.lang=ALL-UNNAMED");
        }
        command.addAll(List.of(
                "-javaagent:jars/ij1-patcher.jar=init",
                "-XX:TieredStopAtLevel=1",
                "-Djava.awt.headless=" + !display,
                "-Duser.home=" + out,
                "-Dplugins.dir=" + fiji,
                "-Dorg.bytedeco.javacpp.cachedir=" + Packaged.root().resolve("tests/target/javacpp"),
                "-cp",
                everyJar(),
                "ij.ImageJ",
                "-port0",
                "-batch",
                fiji.resolve("test.ijm").toString(),
                ImageJInstall.folderArgument(out)));
        ProcessBuilder imageJ = new ProcessBuilder(command).directory(fiji.toFile());
        imageJ.environment().put("OPENBLAS_NUM_THREADS", "1");
        if (!display) {
            imageJ.environment().remove("DISPLAY");
        }

        Outcome run = Outcome.of(imageJ).succeeded();
        assertThat(run.out() + run.err())
                .contains("80 trials", "The macro goes on", "absent.npz")
                .doesNotContain("past a mistake", "Exception");
        assertThat(out.resolve("fit/report.html")).content().contains(">OpenBLAS<");
        assertThat(out.resolve("next/groups.csv")).isNotEmptyFile();
    }

    /** Fiji's launcher puts them all on one class path. */
    private static String everyJar() throws IOException {
        try (Stream<Path> files = Files.walk(fiji)) {
            return files.map(Path::toString)
                    .filter(name -> name.endsWith(".jar"))
                    .collect(Collectors.joining(File.pathSeparator));
        }
    }
}
