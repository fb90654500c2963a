package org.activestim.workflow.findings;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.formats.json.Json;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.CsvWriter;
import org.activestim.formats.text.TextFile;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.report.Chart;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.Section;
import org.activestim.report.Table;
import org.activestim.results.Connection;
import org.activestim.results.Connections;
import org.activestim.results.ResultFolder;
import org.activestim.results.analysis.CellMatch;
import org.activestim.results.analysis.CellScale;
import org.activestim.results.analysis.ChangeList;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** From two fits of the same cells to the connections that differ between them. */
@Internal
public final class Change {
    private static final String CHANGES = "changes.csv";
    private static final String POSSIBLE = "possible-changes.csv";
    private static final String MATCHES = "matches.csv";
    private static final int SHOWN_PAIRS = 10;

    private final MeasuredFit before;
    private final MeasuredFit after;
    private final CellMatch match;
    private final ChangeList changes;
    private final double rate;
    private final List<String> warnings = new ArrayList<>();

    private Change(Path earlier, Path later, @Nullable Path matches, double rate, Progress progress) {
        this.rate = rate;
        before = new MeasuredFit(earlier);
        after = new MeasuredFit(later);
        double pixelRatio = after.result.field().micronsPerPixel().orElse(Double.NaN)
                / before.result.field().micronsPerPixel().orElse(Double.NaN);
        match = matches != null
                ? CellMatch.byTable(before.rois, after.rois, matches, warnings::add)
                : CellMatch.find(before.rois, after.rois, Double.isNaN(pixelRatio) ? 1 : pixelRatio);
        changes = new ChangeList(
                before.measure(progress.within("Measuring the earlier fit", 0)),
                after.measure(progress.within("Measuring the later fit", 0.5)),
                match.later,
                rate);
        if (changes.testedCount == 0) {
            throw new BadInputException("No matched cell was stimulated and fired in both " + earlier + " and " + later
                    + ", so no pair can be compared. Choose two fits that share targets.");
        }
        before.warning().ifPresent(warnings::add);
        after.warning().ifPresent(warnings::add);
        if (Arrays.equals(
                before.trials.responses().row(0), after.trials.responses().row(0))) {
            warnings.add("Both fits begin with the same trial. Trials that they share hide any change:"
                    + " fit each session by itself.");
        }
        if (!before.trials.units().response().equals(after.trials.units().response())) {
            warnings.add("The two fits measured their responses differently, which may look like a change."
                    + " Fit both with the same settings.");
        }
        if (IntStream.range(before.rois.layout().recordedCount(), before.rois.size())
                .anyMatch(unit -> match.later[unit] == CellMatch.NONE)) {
            warnings.add("Targets that are no recorded cell were left out, because the fits list different ones.");
        }
        warnings.forEach(progress::warn);
    }

    /** Writes the results into {@code folder}, and returns them in a sentence. Without a table, cells match by position. */
    public static String run(
            Path before,
            Path after,
            @Nullable Path matches,
            double falseDiscoveryRate,
            Path folder,
            boolean overwrite,
            Progress progress) {
        Connections.requireRate(falseDiscoveryRate);
        MeasuredFit.requireOwnFolder(folder);
        try (OutputFolder out =
                OutputFolder.open(folder, overwrite, CHANGES, ResultFolder.REPORT, ResultFolder.SUMMARY)) {
            out.protectAll(before, after, matches);
            Change change = new Change(before, after, matches, falseDiscoveryRate, progress);
            change.writePairs(change.changes.listed, out.file(CHANGES));
            change.writePairs(change.changes.possible, out.file(POSSIBLE));
            change.writeMatches(out.file(MATCHES));
            Json.write(out.file(ResultFolder.SUMMARY), change.summary());
            TextFile.write(out.file(ResultFolder.REPORT), change.page(out).html());
            out.commit(progress);
            return change.sentence();
        }
    }

    private String sentence() {
        return Numbers.count(changes.listed.size()) + " of " + Numbers.count(changes.testedCount)
                + " pairs changed, at a false-discovery rate of " + Numbers.percent(rate) + ". "
                + Numbers.count(match.cellCount) + " cells were matched " + match.method + ", of "
                + Numbers.count(before.rois.layout().recordedCount()) + " before and "
                + Numbers.count(after.rois.layout().recordedCount()) + " after.";
    }

    private double distancePixels(ChangeList.Pair pair) {
        return before.rois.get(pair.responder).distancePixels(before.rois.get(pair.sender));
    }

    private String strayLight(ChangeList.Pair pair) {
        double distance = distancePixels(pair);
        return Double.isNaN(distance)
                ? ""
                : distance < before.result.connections().strayLightPixels() ? "possible" : "no";
    }

    private void writePairs(List<ChangeList.Pair> pairs, Path file) {
        MatrixLayout layout = before.rois.layout();
        String header = "stimulated_roi responder_roi effect low_95 high_95 q_value distance_pixels stray_light"
                + " stimulated_column probability effect_before effect_after scale stimulated_roi_after responder_roi_after";
        try (CsvWriter csv = new CsvWriter(file, header.split(" "))) {
            for (ChangeList.Pair pair : pairs) {
                csv.row(
                        layout.targetNumber(pair.sender),
                        before.rois.get(pair.responder).number(),
                        pair.change(),
                        pair.change() - Connection.HALF_WIDTH_95 * pair.error,
                        pair.change() + Connection.HALF_WIDTH_95 * pair.error,
                        pair.qValue,
                        distancePixels(pair),
                        strayLight(pair),
                        layout.columnOf(pair.sender),
                        pair.probability,
                        pair.before,
                        pair.after,
                        pair.scale,
                        after.rois.layout().targetNumber(match.later[pair.sender]),
                        after.rois.get(match.later[pair.responder]).number());
            }
        }
    }

    private int[] matchedCells() {
        return Indices.where(before.rois.layout().recordedCount(), cell -> match.later[cell] != CellMatch.NONE);
    }

    private static double factor(CellScale scale) {
        return scale == CellScale.UNKNOWN ? Double.NaN : scale.factor;
    }

    private void writeMatches(Path file) {
        try (CsvWriter csv = new CsvWriter(file, "before_roi", "after_roi", "sender_scale", "responder_scale")) {
            for (int cell : matchedCells()) {
                csv.row(
                        before.rois.get(cell).number(),
                        after.rois.get(match.later[cell]).number(),
                        factor(changes.senderScales[cell]),
                        factor(changes.responderScales[cell]));
            }
        }
    }

    private JsonObject summary() {
        JsonObject summary = Json.versioned("activestim-change", 1);
        summary.addProperty("changes", changes.listed.size());
        summary.addProperty("possibleChanges", changes.possible.size());
        summary.addProperty("testedPairs", changes.testedCount);
        summary.addProperty("matchedCells", match.cellCount);
        summary.addProperty("matched", match.method);
        summary.addProperty("falseDiscoveryRate", rate);
        summary.add("warnings", Json.array(warnings));
        return summary;
    }

    private double[] ofListed(ToDoubleFunction<ChangeList.Pair> value) {
        return changes.listed.stream().mapToDouble(value).toArray();
    }

    private Page page(OutputFolder out) {
        long risen = changes.listed.stream().filter(pair -> pair.change() > 0).count();
        Page page = new Page("Changed connections", "From " + before.folder + " to " + after.folder)
                .headline(Numbers.count(match.cellCount), "cells matched " + match.method)
                .headline(Numbers.count(changes.testedCount), "pairs compared")
                .headline(Numbers.count(risen), "effects rose")
                .headline(Numbers.count(changes.listed.size() - risen), "effects fell")
                .warnings(warnings);
        Section section = page.section("What changed").text(sentence());
        if (changes.listed.isEmpty()) {
            section.text("That does not show that nothing changed: a small change needs many trials in both fits.");
        } else {
            double[] was = ofListed(pair -> pair.before);

            section.show(
                            new Chart("The pairs that changed", "Effect before", "Effect after")
                                    .points("", was, ofListed(pair -> pair.after))
                                    .equality("no change", was)
                                    .caption(
                                            "Each pair's own estimates, from changes.csv. A change is what scaling cannot explain."),
                            surest())
                    .saveCharts(out, "changes");
        }
        if (!changes.possible.isEmpty()) {
            page.section("What may have changed")
                    .text(
                            POSSIBLE + " has " + Numbers.count(changes.possible.size())
                                    + (changes.possible.size() == 1 ? " pair" : " pairs")
                                    + ", the listed ones included, at a false-discovery rate of "
                                    + Numbers.percent(Math.max(rate, ChangeList.POSSIBLE_RATE))
                                    + ". To spend the next trials on them, run Design on the later fit and give that file as pairs.");
        }
        Section cells = page.section("Cells that changed as a whole")
                .text("A cell that became easier to fire, or brighter, scales all of its effects. A pair is listed only"
                        + " if no such scaling of its two cells explains it. Senders that did not fire in both fits"
                        + " were not compared.");
        double[] factors = Vectors.of(match.later.length, unit -> factor(changes.senderScales[unit]));
        if (Arrays.stream(factors).anyMatch(Double::isFinite)) {
            cells.show(new Chart("Each sender's scale", "After over before", "Senders")
                            .histogram("", factors)
                            .caption("From its own response to the light, or else from the median of its clear effects."
                                    + " matches.csv has each cell's."))
                    .saveCharts(out, "matches");
        }
        return page;
    }

    private Table surest() {
        Table table = new Table(
                "The surest changes, by the earlier fit's numbers",
                "Stimulated",
                "Responder",
                "Before",
                "After",
                "Change (95%)");
        changes.listed.stream()
                .limit(SHOWN_PAIRS)
                .forEachOrdered(pair -> table.row(
                        before.rois.name(pair.sender),
                        before.rois.name(pair.responder),
                        Numbers.within(pair.before, pair.error),
                        Numbers.within(pair.after, pair.error),
                        Numbers.within(pair.change(), pair.error) + " \u00b1 "
                                + Numbers.within(Connection.HALF_WIDTH_95 * pair.error, pair.error)
                                + (strayLight(pair).equals("possible") ? " (stray light?)" : "")));
        return table;
    }
}
