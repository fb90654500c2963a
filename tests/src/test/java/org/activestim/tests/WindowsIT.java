package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@link UserAtTheScreen} saw in one sitting at a real ImageJ with the packaged jar. */
class WindowsIT {
    @TempDir
    static Path temporary;

    private static Path demo;
    private static String seen;

    @BeforeAll
    static void sit() throws IOException {
        ImageJInstall imageJ = ImageJInstall.in(temporary);
        demo = DemoFolder.in(temporary).path();
        seen = imageJ.start("-Xmx160m", UserAtTheScreen.class, demo.toString())
                .succeeded()
                .out();
    }

    @Test
    void theDialogIsShortRefusesMistakesAndRemembers() {
        assertThat(seen)
                .contains(
                        "advanced in sight: false",
                        "told: must be a whole number",
                        "told: already holds",
                        "shown: true true",
                        "remembered: 2 true");
    }

    @Test
    void theRecorderHasOneLineForEachJobThatFinished() {
        String folder = ImageJInstall.folderArgument(demo);
        assertThat(seen)
                .containsOnlyOnce("run(\"ActiveStim Fit...\"")
                .contains("\"suite2p=[" + folder + "suite2p] stimlog=[" + folder + "stimlog.csv] seed=2 out=[" + folder
                        + "new fit] overwrite\");")
                .containsPattern("run\\(\"ActiveStim Export Views...\", .*fdr=0.2 ")
                .doesNotContain("ActiveStim Compare");
    }

    @Test
    void clicksInTheExplorerSelectWhatIsUnderThePointer() {
        assertThat(seen)
                .containsPattern("map: \\d+ to (\\d+) selects \\1\\n")
                .containsPattern("shift: (\\d+) to (\\d+) selects \\1 \\2\\n")
                .containsPattern("matrix: (\\d+) to (\\d+) selects \\1 \\2\\n");
    }

    @Test
    void theExplorerDesignsAndExportsEveryView() {
        assertThat(demo.resolve("new fit/figures").toFile().list((folder, name) -> name.matches(".*\\.(png|csv)")))
                .hasSize(14);
    }

    @Test
    void escapeCancelsAndLeavesNothingBehind() {
        assertThat(seen).contains("left by the cancelled job: false");
    }

    @Test
    void aMistakeStopsAMacro() {
        assertThat(seen).contains("macro went on: false");
    }

    @Test
    void aVirtualStackMayBeLargerThanMemory() {
        assertThat(seen).contains("larger than memory: true");
        assertThat(demo.resolve("stack/connectivity.npy")).isNotEmptyFile();
    }
}
