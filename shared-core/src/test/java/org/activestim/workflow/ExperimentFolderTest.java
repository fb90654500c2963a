package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentFolderTest {
    private static final String LOG = "frame,roi\n30,1\n";

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void theLogIsKnownByItsContentFromAnywhereInTheExperiment() throws IOException {
        Path traces = write("suite2p/plane0/F.npy", "");
        Path log = write("logs/day 3.csv", LOG);
        write("running.csv", "time,speed\n0,1\n");
        write("notes.txt", "Mouse 7, left hemisphere");
        write("design/groups.csv", "group,roi\n0,1\n");
        write("design/.activestim-files.json", "{}");
        for (Path picked : List.of(folder, folder.resolve("suite2p"), traces.getParent(), traces)) {
            assertThat(ExperimentFolder.at(picked).inputs())
                    .isEqualTo(Map.of("suite2p", folder.resolve("suite2p"), "stimlog", log));
        }
    }

    @Test
    void itNeverGuessesBetweenLogs() throws IOException {
        write("suite2p/plane0/F.npy", "");
        write("one.csv", LOG);
        Path second = write("two.csv", LOG);
        assertThatThrownBy(() -> ExperimentFolder.at(folder).inputs()).hasMessageContaining("one.csv, two.csv");
        Path named = write("stimlog.csv", LOG);
        assertThat(ExperimentFolder.at(folder).logs()).containsExactly(named);
        assertThat(ExperimentFolder.at(second).logs()).containsExactly(second);
    }

    @Test
    void aFolderOfExperimentsIsNotTakenForOne() throws IOException {
        for (String mouse : List.of("a", "b")) {
            write(mouse + "/suite2p/plane0/F.npy", "");
            write(mouse + "/stimlog.csv", LOG);
        }
        assertThatThrownBy(() -> ExperimentFolder.at(folder).inputs())
                .hasMessageContaining("2 of which each could be the recording");
    }

    @Test
    void aJournalNeedsNoLog() throws IOException {
        Path journal = write("run.journal", "");
        assertThat(ExperimentFolder.at(folder).inputs()).isEqualTo(Map.of("journal", journal));
    }
}
