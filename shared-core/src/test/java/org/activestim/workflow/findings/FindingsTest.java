package org.activestim.workflow.findings;

import static org.activestim.workflow.findings.Wirings.CELLS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.activestim.SharedData;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.Progress;
import org.activestim.workflow.Inputs;
import org.activestim.workflow.design.Design;
import org.activestim.workflow.design.DesignSettings;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The three commands, from folder to folder. Every fifth cell is "pv", and suppresses. */
class FindingsTest {
    private static final Matrix LOCAL = Wirings.local(new Random(1), (responder, sender) -> 1);
    private static final Matrix WIRING =
            Matrix.of(CELLS, CELLS, (i, j) -> (i != j && j % 5 == 0 ? -1 : 1) * LOCAL.get(i, j));

    @TempDir
    static Path folder;

    private static Path before;

    @BeforeAll
    static void fitTheFirstDay() {
        before = fit("before", Wirings.trials(WIRING, Set.of(), 1, 1));
    }

    private static Path fit(String name, Trials trials) {
        FitResult result = FitResult.of(new BayesEstimator().estimate(trials, Progress.SILENT))
                .trials(trials)
                .build();
        try (OutputFolder out = ResultFolder.prepare(folder.resolve(name), false)) {
            ResultFolder.write(result, new JsonObject(), out);
            out.commit(Progress.SILENT);
        }
        return folder.resolve(name);
    }

    private static List<TableRow> rows(Path file, String column) {
        return TextTable.read(file, column).rows();
    }

    private static String wordsOf(Path svg) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(svg.toFile())
                .getDocumentElement()
                .getTextContent();
    }

    @Test
    void analyseWritesEachFigureBesideItsTable() throws Exception {
        Path labels = Files.writeString(
                folder.resolve("types.csv"),
                IntStream.range(0, CELLS)
                        .mapToObj(roi -> roi + "," + (roi % 5 == 0 ? "pv" : "other"))
                        .collect(Collectors.joining("\n", "roi,type\n", "\n")));
        Path out = folder.resolve("analysis");
        assertThat(Analyse.run(before, null, labels, out, false, Progress.SILENT))
                .anyMatch(sentence -> sentence.contains("lower from \"pv\""));
        assertThat(rows(out.resolve("labels1.csv"), "difference").get(0).number("high_95"))
                .isNegative();
        assertThat(wordsOf(out.resolve("labels1.svg"))).contains("from \"pv\"", "within a kind");
        for (String figure : List.of("distance-share", "distance-effect", "mutual")) {
            assertThat(wordsOf(out.resolve(figure + ".svg"))).contains("Distance (pixels)");
            assertThat(out.resolve(figure.replaceAll("-.*", "") + ".csv")).exists();
        }
        assertThat(wordsOf(out.resolve("hubs.svg"))).contains("chance");
    }

    @Test
    void changeHasTheColumnsOfConnectionsAndDesignFollowsItsPairs() throws Exception {
        Matrix later = WIRING.copy();
        IntStream.range(0, 12).forEach(pair -> later.add(50 + pair, 1 + pair % 3, 0.7));
        Path after = fit("after", Wirings.trials(later, Set.of(), 1, 2));
        Path out = folder.resolve("change");
        Change.run(before, after, null, 0.05, out, false, Progress.SILENT);

        assertThat(TextTable.read(out.resolve("changes.csv"), "effect").titles())
                .containsSubsequence(TextTable.read(before.resolve("connections.csv"), "effect")
                        .titles());
        List<TableRow> changes = rows(out.resolve("changes.csv"), "effect");
        assertThat(changes).hasSizeBetween(11, 15);
        assertThat(changes.get(0).number("probability")).isGreaterThan(0.99);
        assertThat(wordsOf(out.resolve("changes.svg"))).contains("Effect before");
        List<String> warnings = new ArrayList<>();
        List<Stimulus> groups = Design.run(
                        DesignSettings.builder(
                                        Inputs.builder().trials(List.of(after)).build())
                                .pairsFile(out.resolve("possible-changes.csv"))
                                .groupSize(2)
                                .count(60)
                                .build(),
                        folder.resolve("next"),
                        false,
                        Progress.of((activity, done) -> {}, warnings::add))
                .groups();
        int[] uses = Stimulus.usesOfEachCell(groups, CELLS);
        // Groups drawn at random would give these three senders 4 uses in all.
        assertThat(uses[1] + uses[2] + uses[3]).isGreaterThan(20);
        assertThat(warnings).noneMatch(warning -> warning.contains("column"));
    }

    @Test
    void evokeFindsTheSenderOfAWantedPattern() throws IOException {
        int sender = Indices.descending(WIRING.offDiagonal().columnSquares())[0];
        int[] driven = Indices.where(CELLS, cell -> cell != sender && WIRING.get(cell, sender) != 0);
        Path pattern = Files.writeString(
                folder.resolve("wanted.csv"),
                IntStream.of(driven)
                        .mapToObj(roi -> roi + "," + WIRING.get(roi, sender))
                        .collect(Collectors.joining("\n", "roi,response\n", "\n")));
        Evoke evoke = new Evoke(before, pattern);
        Stimulus group = evoke.choose("", 1, 0, true);
        try (OutputFolder out = Evoke.prepare(folder.resolve("group"), false)) {
            evoke.write(group, out, Progress.SILENT);
        }
        assertThat(group).isEqualTo(Stimulus.of(sender));
        assertThat(rows(folder.resolve("group/response.csv"), "wanted"))
                .hasSize(driven.length)
                .allSatisfy(row -> assertThat(row.number("predicted")).isCloseTo(row.number("wanted"), within(0.3)));
        assertThat(folder.resolve("group/response.svg")).exists();
    }

    @Test
    void alternateTrialsOfARealCultureShowNextToNoChange() {
        Trials trials = TrialsFile.read(SharedData.resolve("isomura2023/culture2.npz"));
        Path even = fit("even", trials.select(Indices.where(trials.count(), trial -> trial % 2 == 0)));
        Path odd = fit("odd", trials.select(Indices.where(trials.count(), trial -> trial % 2 == 1)));
        assertThat(Change.run(even, odd, null, 0.05, folder.resolve("idle"), false, Progress.SILENT))
                .matches("[012] of 2,048 pairs changed.*");
    }
}
