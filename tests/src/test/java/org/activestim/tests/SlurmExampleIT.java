package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The logic of macros/slurm_fit.sh, with small scripts standing in for Slurm and for the shell command. */
@DisabledOnOs(OS.WINDOWS)
class SlurmExampleIT {
    /** Like Slurm it runs a copy of the script, once for each task, and does not mind which of them fail. */
    private static final String SBATCH = """
            while case $1 in --array=1-*) last=${1#*=1-} ;; --*) ;; *) false ;; esac; do shift; done
            cp "$1" spooled; shift
            [ -e never-starts ] || for task in $(seq "$last"); do
              SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_PER_TASK=3 SLURM_MEM_PER_NODE=4000 bash spooled "$@" >>log || true
            done
            echo '41;cluster'
            """;

    private static final String ACTIVESTIM = """
            [ "$1" = fit ] || exit 0
            basename "$(dirname "$3")" >>fitted
            printf '%s\\n' "$ACTIVESTIM_MEMORY" "$OPENBLAS_NUM_THREADS" "$@" >given
            [ ! -e "$3/killed" ] && mkdir -p "$7" && rm -f "$7/INCOMPLETE-RESULTS.txt" && : >"$7/summary.json"
            """;

    @TempDir
    Path temporary;

    private Path home;

    @BeforeEach
    void setUpACluster() throws IOException {
        home = temporary.toRealPath();
        script("bin/sbatch", SBATCH);
        script("bin/squeue", "[ ! -e queue ] || cat queue");
        script("clone/activestim", ACTIVESTIM);
        Files.copy(
                Packaged.root().resolve("macros/slurm_fit.sh"),
                Files.createDirectory(home.resolve("clone/macros")).resolve("slurm_fit.sh"),
                StandardCopyOption.COPY_ATTRIBUTES);
    }

    @Test
    void aRerunFitsOnlyWhatWasInterruptedOrIsNew() throws IOException {
        experiment("a");
        Path killed = Files.createFile(experiment("deep/er/b").resolve("suite2p/killed"));
        Path saving = experiment("c");
        assertThat(submit().succeeded().out()).contains("Job 41: 3 submitted, 0 finished");
        assertThat(takeFitted()).containsExactly("a", "c", "b");

        Files.delete(killed);
        Files.createFile(saving.resolve("fit/INCOMPLETE-RESULTS.txt"));
        experiment("new");
        assertThat(submit().succeeded().out()).contains("3 submitted, 1 finished");
        assertThat(takeFitted()).containsExactly("c", "b", "new");

        assertThat(submit().succeeded().out()).contains("Nothing to submit: 4 finished");
        assertThat(home.resolve("fitted")).doesNotExist();
    }

    @Test
    void aTaskGetsItsPathsAndKeysWholeAndStaysWithinItsAllocation() throws IOException {
        Path folder = experiment("mouse 7 $(x) * \\n 'q'");
        submit("--onsets", "a b.csv").succeeded();
        assertThat(Files.readAllLines(home.resolve("given")))
                .containsExactly(("3000m|3|fit|--suite2p|%1$s/suite2p|--stimlog|%1$s/stimlog.csv|--out|%1$s/fit"
                                + "|--overwrite|--onsets|a b.csv")
                        .formatted(folder)
                        .split("\\|"));
    }

    @Test
    void noSecondArrayStartsWhileTheFirstIsQueued() throws IOException {
        experiment("a");
        Files.writeString(home.resolve("queue"), "40\n40\n");
        Outcome refused = submit();
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("job 40 is still at work");
        assertThat(home.resolve("spooled")).doesNotExist();
    }

    @Test
    void aFolderWithoutALogIsNamedAndFindingNothingIsAnError() throws IOException {
        Files.delete(experiment("bare").resolve("stimlog.csv"));
        Outcome refused = submit();
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("lack of stimlog.csv: " + home.resolve("data/bare"), "no folder under");
    }

    @Test
    void whatOneArrayCannotHoldIsLeftForTheNextRun() throws IOException {
        for (int number = 0; number < 1002; number++) {
            experiment("e" + number);
        }
        Files.createFile(home.resolve("never-starts"));
        assertThat(submit().succeeded().out()).contains("1000 submitted", "2 more did not fit");
    }

    private Path experiment(String name) throws IOException {
        Path folder = home.resolve("data").resolve(name);
        Files.createDirectories(folder.resolve("suite2p"));
        Files.createFile(folder.resolve("stimlog.csv"));
        return folder;
    }

    private void script(String name, String body) throws IOException {
        Path file = home.resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "#!/bin/sh\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private Outcome submit(String... keys) {
        List<String> command = new ArrayList<>(
                List.of(home.resolve("clone/macros/slurm_fit.sh").toString(), "data"));
        command.addAll(List.of(keys));
        ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
        builder.environment().put("PATH", home.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
        return Outcome.of(builder);
    }

    private List<String> takeFitted() throws IOException {
        List<String> names = Files.readAllLines(home.resolve("fitted"));
        Files.delete(home.resolve("fitted"));
        return names;
    }
}
