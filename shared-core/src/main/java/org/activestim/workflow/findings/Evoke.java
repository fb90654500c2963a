package org.activestim.workflow.findings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.design.Limits;
import org.activestim.estimate.bayes.ResponseModel;
import org.activestim.figure.XyPlot;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextFile;
import org.activestim.formats.text.TextTable;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.RoiNumbers;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.report.Chart;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.Table;
import org.activestim.results.Connection;
import org.activestim.results.Coverage;
import org.activestim.results.ResultFolder;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** From a fit and a wanted pattern of activity to the group that comes closest to it, with its predicted response. */
@Internal
public final class Evoke {
    private static final String GROUPS = "groups.csv";
    private static final int SHOWN_CELLS = 8;
    private static final String RESPONSE = "response.csv";

    private final MeasuredFit fit;
    private final Matrix doubts;

    /** The cells of the pattern, ascending. All responses are theirs, as changes from a blank trial. */
    private final int[] cells;

    private final double[] wanted;
    private final List<String> warnings = new ArrayList<>();

    /** Reads the fit, and a table with the columns roi and response. */
    public Evoke(Path fitFolder, Path pattern) {
        fit = new MeasuredFit(fitFolder);
        doubts = fit.result
                .connectivity()
                .uncertainty()
                .orElseThrow(() -> BadInputException.in(
                        fitFolder, "has no uncertainties. Run the fit again with the default estimator."));
        TextTable table = TextTable.read(pattern, "roi", "response");
        table.require("roi", "response");
        Map<Integer, Double> responses = new TreeMap<>();
        Map<String, Integer> lines = new HashMap<>();
        for (TableRow row : table.rows()) {
            int cell = fit.rois.cellOf(row.uniqueRoi("roi", lines));
            if (cell < 0) {
                throw row.refusal("roi", "is no cell of the fit. Use the ROI numbers of its cells.csv.");
            }

            responses.put(cell, row.number("response"));
        }
        cells = responses.keySet().stream().mapToInt(Integer::intValue).toArray();
        wanted = responses.values().stream().mapToDouble(Double::doubleValue).toArray();
        if (Vectors.dot(wanted, wanted) == 0) {
            throw BadInputException.in(
                    pattern, "asks for no response. Give at least one cell a response other than 0.");
        }
        table.noteOnUnread().ifPresent(warnings::add);
        fit.warning().ifPresent(warnings::add);
    }

    /**
     * Only cells that the fit saw stimulated are chosen.
     *
     * @param targets ROI numbers, or empty for all
     * @param groupSize null for that of the fit's largest group
     * @param indirect whether the pattern's own cells are barred as targets
     */
    public Stimulus choose(String targets, @Nullable Integer groupSize, double spacingPixels, boolean indirect) {
        Rois rois = fit.rois;
        int[] allowed = RoiNumbers.targets("targets", targets, rois);
        int[] candidates = Arrays.stream(new Coverage(fit.trials).targetedCells())
                .filter(cell -> allowed.length == 0 || Arrays.stream(allowed).anyMatch(other -> other == cell))
                .filter(cell -> !indirect || Arrays.binarySearch(cells, cell) < 0)
                .toArray();
        if (candidates.length == 0) {
            throw new BadInputException(
                    "No cell that the fit saw stimulated is left as a target. Widen targets, or turn off indirect.");
        }
        int largest =
                fit.trials.stimuli().stream().mapToInt(Stimulus::size).max().orElse(1);
        Limits limits = Limits.groupsOf(groupSize == null ? largest : groupSize)
                .spacingPixels(spacingPixels)
                .build();
        if (spacingPixels > 0
                && Arrays.stream(candidates).anyMatch(cell -> !rois.get(cell).hasPosition())) {
            throw new BadInputException(
                    "spacing needs the targets' positions. Fit again with suite2p, or leave it at 0.");
        }
        double[] light = Vectors.of(cells.length, at -> fit.result.responseModel().light[cells[at]]);
        Matrix effects = new Matrix(candidates.length, cells.length);
        IntStream.range(0, candidates.length).forEach(at -> effects.setRow(at, predicted(Stimulus.of(candidates[at]))));
        List<Integer> best = new PatternSearch(
                        effects.addToRows(-1, light),
                        Vectors.of(candidates.length, at -> Vectors.sum(variances(Stimulus.of(candidates[at])))),
                        Vectors.of(cells.length, at -> wanted[at] - light[at]),
                        limits.groupSize(),
                        (one, other) -> !(rois.get(candidates[one]).distancePixels(rois.get(candidates[other]))
                                < limits.spacingPixels()))
                .best();
        if (best.size() > largest) {
            warnings.add("The group is larger than any that the fit saw, so its effects may not add up as predicted.");
        }
        return Stimulus.of(best.stream().mapToInt(at -> candidates[at]).sorted().toArray());
    }

    private double[] predicted(Stimulus group) {
        ResponseModel model = fit.result.responseModel();
        double[] responses = model.predict(group);
        double[] atRest = model.predict(Stimulus.BLANK);
        return Vectors.of(cells.length, at -> responses[cells[at]] - atRest[cells[at]]);
    }

    private double[] variances(Stimulus group) {
        return Vectors.of(
                cells.length,
                at -> Vectors.sum(Vectors.of(
                        group.size(), target -> Math.pow(doubts.get(cells[at], group.cell(target)), 2))));
    }

    /** Writes the group and its response into {@code out}, which this commits. Returns them in a sentence. */
    public String write(Stimulus group, OutputFolder out, Progress progress) {
        double[] predicted = predicted(group);
        double[] variances = variances(group);
        double[] reaches = Vectors.of(cells.length, at -> Connection.HALF_WIDTH_95 * Math.sqrt(variances[at]));
        double[] misses = Vectors.of(cells.length, at -> predicted[at] - wanted[at]);
        double explained = 1 - (Vectors.dot(misses, misses) + Vectors.sum(variances)) / Vectors.dot(wanted, wanted);
        if (explained < 0.5) {
            warnings.add("No group that was found gives even half of this pattern. Ask for responses of the size of the"
                    + " effects in the fit's connections.csv, or allow more targets.");
        }
        warnings.forEach(progress::warn);
        try (CsvWriter csv = new CsvWriter(out.file(GROUPS), "group", "roi", "drive")) {
            group.cells().forEach(cell -> csv.row(0, fit.rois.layout().targetNumber(cell), 1));
        }
        try (CsvWriter csv = new CsvWriter(out.file(RESPONSE), "roi", "wanted", "predicted", "low_95", "high_95")) {
            for (int at = 0; at < cells.length; at++) {

                csv.row(
                        fit.rois.get(cells[at]).number(),
                        wanted[at],
                        predicted[at],
                        predicted[at] - reaches[at],
                        predicted[at] + reaches[at]);
            }
        }
        String sentence = "Stimulate "
                + group.cells().mapToObj(fit.rois::name).collect(Collectors.joining(", "))
                + ". This is expected to account for " + Numbers.percent(Math.max(explained, 0))
                + " of the pattern, by its sum of squares.";

        Page page = new Page("A group for a wanted pattern", "From the fit " + fit.folder)
                .warnings(warnings)
                .headline(Numbers.count(group.size()), group.size() == 1 ? "target" : "targets")
                .headline(Numbers.count(cells.length), "cells in the pattern")
                .headline(Numbers.percent(Math.max(explained, 0)), "of it expected");
        Table table = new Table("The largest wanted responses", "Cell", "Wanted", "Predicted (95%)");
        IntStream.of(Indices.ascending(cells.length, at -> -Math.abs(wanted[at])))
                .limit(SHOWN_CELLS)
                .forEachOrdered(at -> table.row(
                        fit.rois.name(cells[at]),
                        Numbers.brief(wanted[at]),
                        Numbers.within(predicted[at], reaches[at]) + " \u00b1 "
                                + Numbers.within(reaches[at], reaches[at])));
        page.section("The group")
                .text(sentence)
                .text("The group was chosen for looking good in this fit, so it may do somewhat worse on the rig.")
                .show(
                        new Chart(
                                        "Each cell of the pattern",
                                        new XyPlot("Wanted response", "Predicted response")
                                                .errorBars("", wanted, predicted, reaches)
                                                .equality("as wanted", wanted))
                                .caption("Mean responses of rested cells, with 95% intervals. From response.csv."),
                        table)
                .saveCharts(out, "response");
        TextFile.write(out.file(ResultFolder.REPORT), page.html());
        out.commit(progress);
        return sentence;
    }

    /** Call it before the work, so that a refusal costs no time. */
    public static OutputFolder prepare(Path folder, boolean overwrite) {
        MeasuredFit.requireOwnFolder(folder);
        return OutputFolder.open(folder, overwrite, GROUPS, RESPONSE, ResultFolder.REPORT);
    }
}
