package org.activestim.formats.output;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.formats.Samples;
import org.activestim.formats.text.TextFile;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();
    private final Progress listener = new Progress() {
        @Override
        public void step(String activity, double fractionDone) {}

        @Override
        public void warn(String plainWords) {
            warnings.add(plainWords);
        }
    };

    private void run(boolean overwrite, String content, String... names) {
        try (OutputFolder out = OutputFolder.open(folder, overwrite, names[0])) {
            Arrays.stream(names).forEach(name -> TextFile.write(out.file(name), content));
            out.commit(listener);
        }
    }

    private Map<String, String> contents() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith(Ledger.FILE))
                    .collect(Collectors.toMap(
                            file -> folder.relativize(file).toString().replace('\\', '/'), TextFile::read));
        }
    }

    @Test
    void nothingShowsBeforeTheCommitOrRemainsWithoutIt() {
        Path fresh = folder.resolve("out");
        try (OutputFolder out = OutputFolder.open(fresh, false)) {
            TextFile.write(out.file("a.txt"), "1");
            assertThat(fresh.resolve("a.txt")).doesNotExist();
        }
        assertThat(fresh).doesNotExist();
    }

    @Test
    void earlierResultsAreReplacedOnlyWithOverwriteAndThenWhole() throws IOException {
        run(false, "first", "a.txt", "figures/stale.txt");
        run(false, "other", "b.txt");
        Samples.write(folder.resolve("notes.txt"), "mine");
        assertRefused(() -> OutputFolder.open(folder, false, "a.txt"), "a.txt", "overwrite");
        assertRefused(() -> run(false, "late", "c.txt", "b.txt"), "b.txt", "overwrite");
        run(true, "second", "a.txt");
        assertThat(folder.resolve("figures")).doesNotExist();
        assertThat(contents()).isEqualTo(Map.of("a.txt", "second", "b.txt", "other", "notes.txt", "mine"));
    }

    @Test
    void aFileOfTheUsersIsRenamedRatherThanLost() throws IOException {
        Samples.write(folder.resolve("a.txt"), "mine");
        run(true, "ours", "a.txt");
        assertThat(contents()).isEqualTo(Map.of("a.txt", "ours", "a.txt.old", "mine"));
        run(true, "ours again", "a.txt");
        assertThat(warnings).singleElement().asString().contains("kept as a.txt.old");
    }

    @Test
    void anInputFolderIsReplacedWhole() throws IOException {
        for (List<String> names : List.of(List.of("F.npy", "data.bin"), List.of("F.npy"))) {
            try (OutputFolder out = OutputFolder.open(folder, true)) {
                Path suite2p = out.inputFile("suite2p");
                names.forEach(name -> Samples.write(suite2p.resolve(name), "simulated"));
                out.commit(listener);
            }
        }
        assertThat(contents()).containsOnlyKeys("suite2p/F.npy");
    }

    @Test
    void inputsOutliveTheResultsBesideThem() throws IOException {
        try (OutputFolder out = OutputFolder.open(folder, false)) {
            Samples.write(out.inputFile("suite2p").resolve("F.npy"), "simulated");
            TextFile.write(out.file("a.txt"), "first");
            TextFile.write(out.file("trials.npz"), "read later");
            out.commit(Progress.SILENT);
        }
        try (OutputFolder out = OutputFolder.open(folder, true).protect(folder.resolve("trials.npz"))) {
            TextFile.write(out.file("a.txt"), "second");
            out.commit(Progress.SILENT);
        }
        assertThat(contents()).containsOnlyKeys("suite2p/F.npy", "a.txt", "trials.npz");
    }

    @Test
    void aRealRecordingIsNeverReplacedByASimulatedOne() throws IOException {
        Samples.write(folder.resolve("suite2p/F.npy"), "real");
        try (OutputFolder out = OutputFolder.open(folder, true)) {
            Samples.write(out.inputFile("suite2p").resolve("F.npy"), "simulated");
            assertRefused(() -> out.commit(Progress.SILENT), "F.npy", "not made by ActiveStim");
        }
        assertThat(contents()).isEqualTo(Map.of("suite2p/F.npy", "real"));
    }

    @Test
    void aFailureHalfWayPutsTheEarlierResultsBack() throws IOException {
        run(false, "first", "a.txt", "b.txt");
        Samples.write(folder.resolve("figures"), "a file where a folder must go");
        Map<String, String> before = contents();
        assertRefused(() -> run(true, "second", "a.txt", "b.txt", "figures/map.png"), "map.png", "cannot be written");
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void whatAKilledRunLeftIsClearedButARunningOneIsLeftAlone() throws IOException {
        Samples.write(folder.resolve(".activestim-unfinished-dead/lock"), "");
        Samples.write(folder.resolve(".activestim-unfinished-dead/new/a.txt"), "half");
        try (OutputFolder running = OutputFolder.open(folder, false)) {
            TextFile.write(running.file("b.txt"), "slow");
            run(false, "quick", "a.txt");
            running.commit(Progress.SILENT);
        }
        assertThat(contents()).isEqualTo(Map.of("a.txt", "quick", "b.txt", "slow"));
    }

    @Test
    void theStoredListOfFilesIsUnderstoodButNotTrustedOutsideItsFolder() throws IOException {
        Path out = folder.resolve("out");
        String ledger = Samples.text("activestim-files-v1.json");
        Samples.write(out.resolve(Ledger.FILE), ledger.replace("\"a.txt\"", "\"a.txt\", \"../thesis.txt\""));
        Stream.of("out/a.txt", "out/stale.txt", "out/log.csv", "thesis.txt")
                .forEach(name -> Samples.write(folder.resolve(name), ""));
        try (OutputFolder again = OutputFolder.open(out, true)) {
            TextFile.write(again.file("a.txt"), "new");
            again.commit(Progress.SILENT);
        }
        assertThat(contents()).containsOnlyKeys("out/a.txt", "out/log.csv", "thesis.txt");
    }
}
