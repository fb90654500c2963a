package org.activestim.fiji.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.activestim.fiji.bridge.Catalogue;
import org.activestim.fiji.imagej.Answers;
import org.activestim.fiji.imagej.FitKeys;
import org.activestim.fiji.shell.Shell;
import org.activestim.linalg.Matrix;
import org.activestim.response.TriggeredTrace;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Leaving out, running a fit again from its results, and the batch. */
class FitCommandsTest {
    @TempDir
    static Path demo;

    @TempDir
    Path folder;

    private final ByteArrayOutputStream said = new ByteArrayOutputStream();

    @BeforeAll
    static void simulate() {
        PrintStream quiet = new PrintStream(OutputStream.nullOutputStream());
        assertThat(Shell.run(
                        quiet,
                        quiet,
                        "demo",
                        "--circuit",
                        "hubs",
                        "--neurons",
                        "20",
                        "--count",
                        "120",
                        "--repeats",
                        "0",
                        "--out",
                        demo.toString()))
                .isZero();
    }

    private int run(Object... words) {
        PrintStream stream = new PrintStream(said, true, StandardCharsets.UTF_8);
        return Shell.run(
                stream, stream, Arrays.stream(words).map(String::valueOf).toArray(String[]::new));
    }

    private int fit(Path experiment, Object... keys) {
        return run(Stream.concat(
                        Stream.of(
                                "fit",
                                "--suite2p",
                                experiment.resolve("suite2p"),
                                "--stimlog",
                                experiment.resolve("stimlog.csv"),
                                "--out",
                                folder.resolve("fit")),
                        Arrays.stream(keys))
                .toArray());
    }

    private Path experiment(String name) throws IOException {
        Path copy = folder.resolve(name);
        PathUtils.copyDirectory(demo.resolve("suite2p"), Files.createDirectories(copy.resolve("suite2p")));
        Files.copy(demo.resolve("stimlog.csv"), copy.resolve("stimlog.csv"));
        return copy;
    }

    @Test
    void whatIsLeftOutIsNeitherFittedNorAveragedAndTheResultsSaySo() throws IOException {
        FitResult whole = ResultFolder.open(demo);
        int[] lit = TriggeredTrace.whenTargeting(whole.activity().orElseThrow(), 0, 0)
                .trials();
        assertThat(fit(demo, "--omitrois", "4-5", "--omittrials", lit[1])).isZero();
        FitResult fewer = ResultFolder.open(folder.resolve("fit"));
        assertThat(fewer.rois().numbers()).hasSize(18).doesNotContain(4, 5);
        assertThat(fewer.settings()).containsEntry("omitrois", "4, 5").containsEntry("omittrials", "" + lit[1]);
        assertThat(fewer.warnings()).anyMatch(warning -> warning.contains("ROIs 4 and 5"));
        assertThat(Files.readString(folder.resolve("fit/report.html")))
                .contains("leave out 2 cells.", "leave out 1 trial.");
        Matrix responses = fewer.trials().orElseThrow().responses();
        assertThat(Arrays.stream(responses.row(lit[1])).allMatch(Double::isNaN)).isTrue();
        assertThat(responses.get(lit[2], 4))
                .isEqualTo(whole.trials().orElseThrow().responses().get(lit[2], 6));
        TriggeredTrace mean = TriggeredTrace.whenTargeting(fewer.activity().orElseThrow(), 0, 0);
        assertThat(mean.trials()).hasSize(lit.length - 1).doesNotContain(lit[1]);
        assertThat(Arrays.stream(mean.trials())
                        .mapToDouble(trial -> mean.ofTrial(trial)[0])
                        .average()
                        .orElseThrow())
                .isCloseTo(mean.means()[0], within(1e-12));
    }

    @Test
    void leavingOutWhatIsNotThereIsRefused() {
        assertThat(List.of(
                        fit(demo, "--omitrois", 20),
                        fit(demo, "--omittrials", 120),
                        fit(demo, "--omittrials", "x"),
                        fit(demo, "--omittrials", "0-119"),
                        fit(demo, "--omitrois", "1-19")))
                .containsOnly(2);
        assertThat(said.toString(StandardCharsets.UTF_8))
                .contains(
                        "names no cell",
                        "there is no trial 120",
                        "run from 0 to 119",
                        "leaves no trial",
                        "fewer than 2 cells");
        assertThat(folder.resolve("fit")).doesNotExist();
    }

    @Test
    void theResultsGiveBackExactlyTheKeysThatMadeThem() throws IOException {
        Path mouse = experiment("mouse");
        assertThat(fit(mouse, "--framerate", "20.004", "--omitrois", "3, 7", "--estimator", "leastsquares"))
                .isZero();
        Path fit = folder.resolve("fit");
        Answers expected = Answers.defaults(Catalogue.named("fit"))
                .with(Map.of(
                        "framerate",
                        "20.004",
                        "omitrois",
                        "3, 7",
                        "estimator",
                        "leastsquares",
                        "out",
                        fit.toString(),
                        "suite2p",
                        mouse.resolve("suite2p").toString(),
                        "stimlog",
                        mouse.resolve("stimlog.csv").toString()));
        assertThat(FitKeys.of(ResultFolder.open(fit), fit).texts()).isEqualTo(expected.texts());
    }

    @Test
    void aBatchGoesOnAfterABadExperimentAndSaysSoInItsTableAndStatus() throws IOException {
        Files.writeString(experiment("a bad").resolve("stimlog.csv"), "frame,roi\n30,999\n");
        experiment("b good");
        Files.createDirectory(folder.resolve("c notes"));
        assertThat(run("batch", "--folder", folder, "--fdr", 0.1)).isEqualTo(2);
        assertThat(said.toString(StandardCharsets.UTF_8)).contains("1 of 3 experiments could not be fitted");
        FitResult good = ResultFolder.open(folder.resolve("b good/fit"));
        assertThat(good.connections().falseDiscoveryRate()).isEqualTo(0.1);
        String verdict = good.verdict().orElseThrow().level().word() + ","
                + good.connections().size();
        assertThat(Files.readString(folder.resolve("outcomes.csv")))
                .contains("a bad,failed,", "ROI 999", "b good,fitted," + verdict, "c notes,skipped")
                .doesNotContain(folder.toString());

        PathUtils.deleteDirectory(folder.resolve("a bad"));
        assertThat(run("batch", "--folder", folder)).isZero();
        assertThat(Files.readString(folder.resolve("outcomes.csv"))).contains("b good,fitted earlier," + verdict);
    }
}
