package org.activestim.workflow.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.SharedData;
import org.activestim.design.Policy;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.activestim.workflow.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DesignTest {
    private static final int CELLS = 36;
    private static final Circuit CIRCUIT = CircuitFamily.HUBS.generate(CELLS, 2, new Random(1));

    /** ROI numbers that differ from the cells' places in the list. */
    private static final Rois ROIS = Rois.withNumbers(
            IntStream.range(0, CELLS).map(cell -> 100 + 2 * cell).toArray());

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void bothFilesHoldTheBlockAndTheRestContinuesFromTheLastTrial(Policy policy) {
        Trials past = past(CIRCUIT, 150);
        Block block = run(settings(past)
                .policy(policy)
                .count(20)
                .restTrials(2)
                .blankShare(0.1)
                .targets("104-200"));

        assertThat(TrialsFile.stimuli(NpyArray.open(out("groups.npy"))))
                .hasSize(20)
                .isEqualTo(block.groups());
        assertThat(NpyArray.open(out("groups-rois.npy")).integers()).isEqualTo(ROIS.numbers());
        assertThat(GroupList.read(out("groups.csv"), ROIS).everyEntry())
                .isEqualTo(block.groups().stream()
                        .filter(group -> !group.isBlank())
                        .toList())
                .hasSize(18)
                .allMatch(group -> group.size() <= 6 && group.cell(0) >= 2);
        Stimulus last = past.stimuli().get(149);
        assertThat(block.groups().subList(0, 2))
                .allMatch(group ->
                        IntStream.range(0, group.size()).allMatch(target -> last.driveOf(group.cell(target)) == 0));
    }

    @Test
    void theForecastIsBorneOutAndTheCriterionFalls() {
        Trials past = past(CIRCUIT, 400);
        Block block = run(settings(past).count(400).rank(2));
        double error = new BayesEstimator()
                .estimate(past.followedBy(CIRCUIT.run(block.groups(), new Random(5))), Progress.SILENT)
                .errorAgainst(CIRCUIT.effects());

        JsonFields summary = Json.readVersioned(out("groups.json"), "activestim-design", 1);
        assertThat(summary.object("forecast").numbers("moreTrials")).startsWith(0, 400, 800);
        assertThat(summary.object("forecast").numbers("expectedError")[1]).isCloseTo(error, within(0.4 * error));
        List<JsonFields> criteria = summary.objects("criterion");
        assertThat(criteria.get(1).number("value")).isLessThan(criteria.get(0).number("value") / 2);
        assertThat(out(Design.REPORT)).content().contains("When to stop", "design criterion");
    }

    @Test
    void theForecastSpeaksOfConnectionsAndMinutes() {
        Block block = run(settings(past(CIRCUIT, 400)).count(200).trialSeconds(1.5));

        assertThat(String.join("\n", block.describe()))
                .containsPattern(
                        "Expected connections: [\\d,]+ now, [\\d,]+ after 200 more trials \\(5.0 min\\), .* after 400 \\(10 min\\)")
                .containsPattern("\\d+ of the 36 cells tested so far clearly fire")
                .contains("Groups of ");
        assertThat(Json.readVersioned(out("groups.json"), "activestim-design", 1)
                        .object("forecast")
                        .numbers("expectedConnections"))
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aTableOfPairsIsAFocus() throws IOException {
        Path pairs =
                Files.writeString(folder.resolve("pairs.csv"), "stimulated_roi,responder_roi,effect\n104,120,0.3\n");

        assertThat(run(settings(past(CIRCUIT, 100)).count(60).pairsFile(pairs)).groups())
                .filteredOn(group -> group.driveOf(ROIS.cellOf(104)) > 0)
                .hasSizeBetween(22, 45)
                .allMatch(group -> group.driveOf(ROIS.cellOf(120)) == 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"105,120|line 2|is not a cell", "104,104|line 2|with itself", "|pairs.csv|lists no pair"})
    void aBadPairIsRefusedWithItsLine(String row, String place, String fault) throws IOException {
        Path pairs = Files.writeString(
                folder.resolve("pairs.csv"), "stimulated_roi,responder_roi\n" + (row == null ? "" : row));

        assertThatThrownBy(() -> run(settings(past(CIRCUIT, 20)).pairsFile(pairs)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(place, fault);
    }

    @Test
    void aFirstBlockFavoursRedCellsAndSaysWhenItHasFoundWhoFires() throws IOException {
        Path plane = folder.resolve("plane0");
        Files.createDirectory(plane);
        NpyData.of(Matrix.of(CELLS, 2, (roi, column) -> 1)).save(plane.resolve("iscell.npy"));
        NpyData.of(new Matrix(CELLS, 10)).save(plane.resolve("F.npy"));
        NpyData.of(Matrix.of(CELLS, 2, (roi, column) -> roi < CELLS / 2 ? 1 : 0))
                .save(plane.resolve("redcell.npy"));

        Block block = run(
                DesignSettings.builder(Inputs.builder().suite2p(List.of(plane)).build())
                        .groupSize(3));

        assertThat(Arrays.stream(block.uses(), 0, CELLS / 2).sum())
                .isGreaterThan(2 * Arrays.stream(block.uses(), CELLS / 2, CELLS).sum());
        assertThat(block.describe()).anyMatch(line -> line.startsWith("The first 60 trials are enough"));
    }

    @Test
    void aSegmentationAloneGivesPositionsAndKeepsTheSpacing() {
        Path suite2p = SharedData.resolve("suite2p-calscipy/plane0");
        Rois rois = Suite2p.open(suite2p).segmentation().cells();
        run(DesignSettings.builder(Inputs.builder().suite2p(List.of(suite2p)).build())
                .count(1)
                .spacingPixels(40));

        List<TableRow> rows = TextTable.read(out("groups.csv"), "roi").rows();
        assertThat(rows).hasSize(10);
        for (TableRow row : rows) {
            Roi roi = rois.get(rois.cellOf(row.integer("roi")));
            assertThat(row.number("x")).isCloseTo(roi.centreXPixels(), within(1e-3));
            assertThat(rows)
                    .filteredOn(other ->
                            Math.hypot(other.number("x") - row.number("x"), other.number("y") - roi.centreYPixels())
                                    < 39.9)
                    .hasSize(1);
        }
    }

    @Test
    void aFixedListIsChosenFromAndItsNamesAreKept() throws IOException {
        Path list = Files.writeString(folder.resolve("list.csv"), "group,rois\nleft,100 102\nright,104 106 108\n");
        Block block = run(settings(past(CIRCUIT, 20))
                .policy(Policy.RANDOM)
                .groupsFile(list)
                .count(12));
        assertThat(block.groups()).containsOnly(Stimulus.of(0, 1), Stimulus.of(2, 3, 4));
        assertThat(TextTable.read(out("groups.csv"), "roi").rows())
                .allMatch(row -> row.text("listed_as").equals(row.integer("roi") < 104 ? "left" : "right"));
        assertThat(out("groups.json")).content().contains("at most 22 of the 36");
    }

    @Test
    void theGroupsSoFarCanBeTheListAndLowRankDoublesThem() {
        Trials past = past(CIRCUIT, 120);
        assertThat(run(settings(past).policy(Policy.LOWRANK).reusesGroups(true)).groups())
                .hasSize(120)
                .isSubsetOf(past.stimuli());
    }

    @Test
    void deadTargetsAreLeftOutOnRequest() {
        Circuit failing = CircuitFamily.FAILING.generate(CELLS, 2, new Random(2));
        Block block = run(settings(past(failing, 1500)).policy(Policy.RANDOM).dropsDeadTargets(true));
        double[] uses = block.uses();
        assertThat(IntStream.range(0, CELLS).filter(cell -> uses[cell] == 0))
                .hasSizeGreaterThan(12)
                .allMatch(cell -> failing.effects().get(cell, cell) == 0);
    }

    @Test
    void aRefusalWritesNothing() {
        assertThatThrownBy(() -> run(settings(past(CIRCUIT, 20)).groupSize(10).restTrials(5)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("need 60 cells");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    private static Trials past(Circuit circuit, int count) {
        Random random = new Random(count);
        return circuit.run(
                Stream.generate(() -> Stimulus.of(
                                random.ints(0, CELLS).distinct().limit(6).toArray()))
                        .limit(count)
                        .toList(),
                random);
    }

    private DesignSettings.Builder settings(Trials past) {
        Path file = folder.resolve("trials.npz");
        TrialsFile.write(file, new Trials(ROIS, past.stimuli(), past.responses()));
        return DesignSettings.builder(Inputs.builder().trials(List.of(file)).build());
    }

    private Block run(DesignSettings.Builder settings) {
        return Design.run(settings.build(), folder.resolve("out"), false, Progress.SILENT);
    }

    private Path out(String name) {
        return folder.resolve("out").resolve(name);
    }
}
