package org.activestim.formats.output;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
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
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith(OutputManifest.FILE))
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
        Samples.write(out.resolve(OutputManifest.FILE), ledger.replace("\"a.txt\"", "\"a.txt\", \"../thesis.txt\""));
        Stream.of("out/a.txt", "out/stale.txt", "out/log.csv", "thesis.txt")
                .forEach(name -> Samples.write(folder.resolve(name), ""));
        try (OutputFolder again = OutputFolder.open(out, true)) {
            TextFile.write(again.file("a.txt"), "new");
            again.commit(Progress.SILENT);
        }
        assertThat(contents()).containsOnlyKeys("out/a.txt", "out/log.csv", "thesis.txt");
    }

    private void runReading(String input, String content, String... names) {
        try (OutputFolder out = OutputFolder.open(folder, true, names[0]).protect(folder.resolve(input))) {
            Arrays.stream(names).forEach(name -> TextFile.write(out.file(name), content));
            out.commit(listener);
        }
    }

    @Test
    void aChangedResultIsKeptWhateverItsLengthAndDate() throws IOException {
        run(false, "first", "a.txt", "b.txt", "stale.txt");
        for (String name : List.of("a.txt", "stale.txt")) {
            FileTime written = Files.getLastModifiedTime(folder.resolve(name));
            Files.setLastModifiedTime(Samples.write(folder.resolve(name), "edits"), written);
        }
        run(true, "second", "a.txt", "b.txt");
        assertThat(contents())
                .isEqualTo(
                        Map.of("a.txt", "second", "b.txt", "second", "a.txt.old", "edits", "stale.txt.old", "edits"));
        assertThat(warnings).singleElement().asString().contains("was changed", "a.txt.old", "stale.txt.old");
        Samples.write(folder.resolve("a.txt"), "more edits");
        run(true, "third", "a.txt");
        assertThat(contents()).containsEntry("a.txt.old", "edits").containsEntry("a.txt.old2", "more edits");
    }

    @Test
    void anInputInTheWayIsKeptHoweverItsPathIsSpelt() throws IOException {
        run(false, "first", "groups.csv", "b.txt");
        runReading("./groups.csv", "second", "groups.csv", "b.txt");
        assertThat(contents()).isEqualTo(Map.of("groups.csv", "second", "b.txt", "second", "groups.csv.old", "first"));
    }

    @Test
    void aResultThatAnEarlierRunReadIsKept() throws IOException {
        run(false, "fired", "groups.csv");
        runReading("groups.csv", "fit", "report.html");
        run(true, "next", "groups.csv");
        run(true, "never fired", "groups.csv");
        assertThat(contents())
                .isEqualTo(Map.of("groups.csv", "never fired", "groups.csv.old", "fired", "report.html", "fit"));
    }

    @Test
    void anExportThatIsReadIsKeptTogether() throws IOException {
        run(false, "first", "a.txt", "rig/series.xml", "rig/points.gpl");
        runReading("rig/series.xml", "second", "a.txt", "rig/series.xml", "rig/points.gpl");
        assertThat(contents())
                .hasSize(5)
                .containsEntry("rig.old/series.xml", "first")
                .containsEntry("rig.old/points.gpl", "first");
    }

    @Test
    void aFolderAsInputKeepsItsFitOnlyFromARunOfAnotherKind() throws IOException {
        run(false, "first", "report.html", "connectivity.npy");
        runReading("..", "second", "report.html", "connectivity.npy");
        runReading(".", "third", "report.html", "connectivity.npy");
        runReading(".", "analysis", "report.html");
        assertThat(contents())
                .isEqualTo(Map.of("report.html", "analysis", "report.html.old", "third", "connectivity.npy", "third"));
    }

    @Test
    void journalsAndCalibrationsAreNeverDeleted() throws IOException {
        run(false, "first", "a.txt", "run.journal", "virtual-calibration.json");
        run(true, "second", "a.txt", "run.journal");
        assertThat(contents())
                .containsEntry("run.journal.old", "first")
                .containsEntry("virtual-calibration.json", "first");
        run(true, "third", "virtual-calibration.json");
        assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("record of an experiment"));
    }

    @Test
    void aSimulatedRecordingThatWasChangedIsKeptWhole() throws IOException {
        for (String content : List.of("first", "second")) {
            try (OutputFolder out = OutputFolder.open(folder, true)) {
                Path suite2p = out.inputFile("suite2p");
                List.of("F.npy", "iscell.npy").forEach(name -> Samples.write(suite2p.resolve(name), content));
                out.commit(listener);
            }
            Samples.write(folder.resolve("suite2p/iscell.npy"), "curated");
        }
        assertThat(contents())
                .containsEntry("suite2p.old/F.npy", "first")
                .containsEntry("suite2p.old/iscell.npy", "curated");
    }

    @Test
    void aRealJournalIsRefusedBeforeTheWork() {
        Samples.write(folder.resolve("run.journal"), "real");
        try (OutputFolder out = OutputFolder.open(folder, true)) {
            assertRefused(() -> out.inputFile("run.journal"), "not made by ActiveStim");
        }
    }

    @Test
    void withoutChecksumsNothingIsTakenToBeUnchanged() throws IOException {
        Samples.write(folder.resolve(OutputManifest.FILE), Samples.text("activestim-files-v1.json"));
        Stream.of("a.txt", "stale.txt", "log.csv").forEach(name -> Samples.write(folder.resolve(name), "first"));
        run(false, "other", "b.txt");
        run(true, "second", "a.txt");
        run(true, "third", "a.txt");
        assertThat(contents()).containsOnlyKeys("a.txt", "b.txt", "a.txt.old", "stale.txt.old", "log.csv");
    }

    @Test
    void theStoredListWithChecksumsIsUnderstood() throws IOException {
        Samples.write(folder.resolve(OutputManifest.FILE), Samples.text("activestim-files-v2.json"));
        Stream.of("a.txt", "stale.txt", "groups.csv").forEach(name -> Samples.write(folder.resolve(name), "123456789"));
        run(true, "second", "a.txt");
        assertThat(contents()).containsOnlyKeys("a.txt", "groups.csv");
    }

    @Test
    void aMoveIsTriedAgainWhileTheFileIsHeldButNotWhenItIsGone() throws IOException {
        AtomicInteger attempts = new AtomicInteger();
        ReversibleRenames.patiently(() -> {
            if (attempts.incrementAndGet() < 4) {
                throw new AccessDeniedException("held by a virus scanner");
            }
        });
        assertThat(attempts).hasValue(4);
        assertThatThrownBy(() -> ReversibleRenames.patiently(() -> {
                    attempts.incrementAndGet();
                    throw new NoSuchFileException("gone");
                }))
                .isInstanceOf(NoSuchFileException.class);
        assertThat(attempts).hasValue(5);
    }
}
