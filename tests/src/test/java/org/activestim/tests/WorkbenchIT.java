package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.fiji.shell.Shell;
import org.activestim.results.ResultFolder;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What {@link UserAtTheWorkbench} saw in an ImageJ with the unzipped archive. A screenshot of every step stays in
 * {@code tests/target/workbench}.
 */
class WorkbenchIT {
    @TempDir
    static Path temporary;

    private static Path root;
    private static ImageJInstall imageJ;
    private static String seen;

    @BeforeAll
    static void sit() throws IOException {
        imageJ = new ImageJInstall(temporary.resolve("ImageJ " + Packaged.AWKWARD_NAME));
        Archive.ofThisSystem(Archive.FIJI).unzipInto(imageJ.home(), name -> true);
        Files.copy(
                Packaged.libraries().resolve("scijava-common.jar"),
                imageJ.home().resolve("jars/scijava-common.jar"));
        root = temporary.resolve(Packaged.AWKWARD_NAME);
        Path demo = temporary.resolve("demo");
        PrintStream quiet = new PrintStream(OutputStream.nullOutputStream());
        assertThat(Shell.run(
                        quiet,
                        quiet,
                        "demo",
                        "--circuit",
                        "hubs",
                        "--neurons",
                        "40",
                        "--count",
                        "240",
                        "--repeats",
                        "0",
                        "--out",
                        demo.toString()))
                .isZero();
        List<String> log = Files.readAllLines(demo.resolve("stimlog.csv"));
        List<String> onsets = log.stream()
                .skip(1)
                .map(row -> row.split(",", -1)[0])
                .distinct()
                .toList();
        save(demo, "good/stimlog.csv", log, 0, frame -> frame);
        save(
                demo,
                "from one/targets of day 3.csv",
                log,
                1,
                roi -> roi.isEmpty() ? roi : String.valueOf(Integer.parseInt(roi) + 1));
        List<String> fromSecondTrial =
                log.stream().filter(row -> !row.startsWith(onsets.get(0) + ",")).toList();
        save(demo, "late/stimlog.csv", fromSecondTrial, 0, frame -> onsets.get(onsets.indexOf(frame) - 1));
        seen = imageJ.start(
                        "-Xmx1g",
                        UserAtTheWorkbench.class,
                        root.toString(),
                        Packaged.root().resolve("tests/target/workbench").toString())
                .succeeded()
                .out();
    }

    /** The demo's recording, beside its log with one column changed. */
    private static void save(Path demo, String name, List<String> log, int column, UnaryOperator<String> change)
            throws IOException {
        Path file = root.resolve(name);
        PathUtils.copyDirectory(demo.resolve("suite2p"), Files.createDirectories(file.resolveSibling("suite2p")));
        Stream<String> rows = log.stream().skip(1).map(row -> {
            String[] cells = row.split(",", -1);
            cells[column] = change.apply(cells[column]);
            return String.join(",", cells);
        });
        Files.write(file, Stream.concat(Stream.of(log.get(0)), rows).toList());
    }

    private static String page(String name) {
        return seen.lines()
                .filter(line -> line.startsWith("<<" + name + ">>"))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aGoodRecordingReachesAVerdictAndANextBlock() {
        assertThat(page("good folder")).contains("Ready to read suite2p and stimlog.csv");
        assertThat(page("good check"))
                .contains("Targeted cells respond", "Targets on the image", "Onsets on the traces");
        assertThat(page("good verdict")).contains("Verdict: trust");
        assertThat(page("good analysed")).contains("Hubs", "Distance: the mean effect");
        assertThat(page("good designed")).contains("Chose 100 trials");
        assertThat(root.resolve("good/design/groups.csv")).isNotEmptyFile();
    }

    @Test
    void oneClickCuresALogThatCountsFromOne() {
        assertThat(page("from-one folder")).contains("targets of day 3.csv");
        assertThat(page("from-one check"))
                .containsIgnoringCase("set firstroi=1")
                .contains("Targets on the image");
        assertThat(page("from-one verdict"))
                .isEqualTo(page("good verdict").replace("<<good", "<<from-one").replace("7/good", "7/from one"));
        assertThat(root.resolve("from one/design/groups.csv"))
                .hasSameTextualContentAs(root.resolve("good/design/groups.csv"));
    }

    @Test
    void itComesBackWithTheExperimentItsFitAndItsCure() {
        assertThat(page("again verdict")).contains("Verdict: trust").doesNotContain("Not in this fit yet");
        assertThat(page("again fit")).contains("firstroi=1", "has been fitted with these settings");
    }

    @Test
    void aRejectedFitCountsNoConnectionsAndIsCuredFromItsVerdict() {
        assertThat(page("late rejected")).contains("Verdict: reject", "\u2013 connections");
        assertThat(page("late explore")).contains("Verdict: reject");
        assertThat(page("late cured")).contains("Verdict: trust");
    }

    @Test
    void whatIsLeftOutInTheExplorerIsRecordedInTheResults() {
        Map<String, String> settings =
                ResultFolder.open(root.resolve("good/fit")).settings();
        assertThat(seen)
                .contains(
                        "left out: Trial " + settings.get("omittrials") + "\n",
                        "left out: ROI " + settings.get("omitrois") + "\n");
        assertThat(page("good left-out")).contains("39 cells", "Left out at your request");
    }

    @Test
    void itFitsASmallScreen() {
        assertThat(Pattern.compile("size: (\\d+) x (\\d+)").matcher(seen).results())
                .isNotEmpty()
                .allSatisfy(size -> {
                    assertThat(Integer.parseInt(size.group(1))).isLessThanOrEqualTo(1366);
                    assertThat(Integer.parseInt(size.group(2))).isLessThanOrEqualTo(728);
                });
    }

    @Test
    void itsRecordedStepsReplay() throws IOException {
        List<String> lines = Files.readAllLines(root.resolve("recorded.ijm"), StandardCharsets.ISO_8859_1);
        assertThat(lines).allMatch(line -> line.startsWith("run(\"ActiveStim "));
        Path block = root.resolve("from one/design/groups.csv");
        String groups = Files.readString(block);
        Files.delete(block);
        imageJ.runMacro(
                        lines.stream().filter(line -> line.contains("from one")).collect(Collectors.joining("\n")),
                        "none")
                .succeeded();
        assertThat(block).hasContent(groups);
    }
}
