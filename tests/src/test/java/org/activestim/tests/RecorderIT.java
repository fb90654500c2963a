package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.bridge.OperationType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every command, recorded from its dialog by {@link UserAtTheRecorder} and then replayed. */
class RecorderIT {
    @TempDir
    static Path temporary;

    private static Path demo;
    private static String seen;

    @BeforeAll
    static void recordAndReplay() throws IOException {
        ImageJInstall imageJ = ImageJInstall.in(temporary);
        demo = DemoFolder.in(temporary).path();
        Files.writeString(demo.resolve("pattern.csv"), "roi,response\n3,1\n");
        Files.writeString(demo.resolve("spots.csv"), "group,fx,fy\n0,0.1,0.05\n");
        Path session =
                Files.createDirectories(demo.resolve("out/batch/mouse/plane0")).getParent();
        for (Path file : Archive.filesIn(demo.resolve("suite2p/plane0"))) {
            Files.createLink(session.resolve("plane0").resolve(file.getFileName()), file);
        }
        Files.copy(demo.resolve("stimlog.csv"), session.resolve("stimlog.csv"));
        seen = imageJ.start("-Xmx1g", UserAtTheRecorder.class, demo.toString())
                .succeeded()
                .out();
    }

    @Test
    void everyCommandLeavesOneLineForEachRun() {
        List<String> recorded = Pattern.compile("(?m)^run\\(\"(.*?)\"")
                .matcher(seen)
                .results()
                .map(line -> line.group(1))
                .toList();
        assertThat(recorded)
                .isEqualTo(UserAtTheRecorder.SITTING.stream()
                        .map(entry -> "ActiveStim " + entry.replaceFirst(": .*", "..."))
                        .toList())
                .containsAll(
                        Catalogue.all().stream().map(OperationType::menuLabel).toList());
    }

    @Test
    void whatImageJRecordsDuringAJobComesAfterItsLine() {
        assertThat(seen).containsPattern("run\\(\"ActiveStim Serve.*\nselectImage");
    }

    @Test
    void theRecordingReplaysAndWritesEveryResultAgain() throws IOException {
        assertThat(seen).contains("replayed to its end").containsPattern("images: .*Mean image.*Difference");
        long since = demo.resolve("replayed since").toFile().lastModified();
        assertThat(Archive.filesIn(demo.resolve("out")))
                .hasSizeGreaterThan(15)
                .allSatisfy(out -> assertThat(
                                out.resolve(".activestim-files.json").toFile().lastModified())
                        .as("%s", out)
                        .isGreaterThanOrEqualTo(since));
    }

    @Test
    void eachFitReplacesTheMatrixWhoseTitleNamesItsExperiment() {
        assertThat(seen).containsPattern("matrices: \\[Connectivity[^,]*: out/serve]");
    }
}
