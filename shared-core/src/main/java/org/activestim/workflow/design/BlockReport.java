package org.activestim.workflow.design;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Rois;
import org.activestim.report.Chart;
import org.activestim.report.FieldMap;
import org.activestim.report.Figure;
import org.activestim.report.Numbers;
import org.activestim.report.Page;
import org.activestim.report.Table;

/** The page that shows a block: the forecast, the load on each cell and the design criterion. */
final class BlockReport {
    private static final int BUSIEST_SHOWN = 8;

    private BlockReport() {}

    static String html(Block block, FieldOfView field, Map<String, String> settings, List<String> warnings) {
        Page page = new Page("The next groups", block.describe().get(0))
                .headline(Numbers.count(block.groups().size()), "new trials")
                .headline(
                        Numbers.count(Arrays.stream(block.uses())
                                .filter(uses -> uses > 0)
                                .count()),
                        "cells targeted")
                .warnings(warnings);
        if (block.verdict != null) {
            page.verdict(block.verdict);
        }
        if (block.forecast.exists()) {
            addForecast(page, block);
        }
        addLoad(page, block, field);
        if (!block.forecast.criteria.isEmpty()) {
            addCriterion(page, block);
        }
        page.section("Settings").show(Table.of("", settings));
        return page.html();
    }

    private static void addForecast(Page page, Block block) {
        BlockForecast forecast = block.forecast;
        int soFar = block.request.soFar.count();
        int[] more = forecast.moreTrials;
        boolean counts = forecast.connections.length > 0;
        boolean timed = forecast.minutesAt(0).isPresent();
        Table table = new Table("What more trials would give", "More trials", "Minutes", "Connections", "Error");
        for (int point = 0; point < more.length; point++) {
            table.row(
                    Numbers.count(more[point]),
                    forecast.minutesAt(point).orElse("\u2013"),
                    counts ? forecast.connectionsAt(point) : "\u2013",
                    Numbers.brief(forecast.expectedErrors[point]));
        }
        double[] trials = Vectors.of(more.length, point -> soFar + (double) more[point]);
        if (counts) {
            page.headline(forecast.connectionsAt(0), "connections now")
                    .headline(forecast.connectionsAt(1), "expected after this block");
        } else {
            page.headline(Numbers.brief(forecast.expectedErrors[0]), "expected error now")
                    .headline(Numbers.brief(forecast.expectedErrors[1]), "after this block");
        }
        page.section("When to stop")
                .text((counts
                                ? "Connections are those listed at a false-discovery rate of 5%. "
                                : "Too few connections are listed yet to forecast their number. ")
                        + "The error is the expected miss over all pairs, relative to the size of the connections: 0 is perfect, and 1 is no better than guessing no connection. Both are rough while trials are few."
                        + (timed ? "" : " For minutes, set interval."))
                .show(
                        counts
                                ? new Chart("Forecast", "Trials in all", "Connections")
                                        .line("Expected connections", trials, forecast.connections)
                                : new Chart("Forecast", "Trials in all", "Expected relative error")
                                        .line("Expected error", trials, forecast.expectedErrors),
                        table);
        if (forecast.groupSize != null) {
            page.section("The size of the groups").text(forecast.groupSize.describe());
        }
    }

    private static void addLoad(Page page, Block block, FieldOfView field) {
        double[] uses = block.uses();
        Table busiest = new Table("The busiest cells", "ROI", "Stimulations", "Share of the block");
        IntStream.of(Indices.descending(uses))
                .filter(cell -> uses[cell] > 0)
                .limit(BUSIEST_SHOWN)
                .forEach(cell -> busiest.row(
                        block.request.soFar.rois().label(cell),
                        Numbers.count((long) uses[cell]),
                        Numbers.percent(uses[cell] / block.groups().size())));
        page.section("The load on each cell")
                .text("An active design returns to the cells that teach the most. If they need time to recover, set"
                        + " rest or share.")
                .show(loadFigure(block.request.soFar.rois(), field, uses), busiest);
    }

    private static Figure loadFigure(Rois rois, FieldOfView field, double[] uses) {
        String title = "Stimulations in this block";
        MatrixLayout layout = rois.layout();
        if (!layout.isSquare()) {
            return new Chart(title, "Column of groups.npy", "Stimulations")
                    .points(
                            "Targets",
                            Vectors.of(layout.targetCount(), column -> column),
                            Vectors.of(layout.targetCount(), column -> uses[layout.unitOf(column)]));
        }
        if (!rois.hasPositions()) {
            return new Chart(title, "ROI number", "Stimulations")
                    .points(
                            "Cells",
                            Vectors.of(uses.length, cell -> rois.get(cell).number()),
                            uses);
        }
        double[] targeted = Vectors.of(uses.length, cell -> uses[cell] > 0 ? uses[cell] : Double.NaN);
        return new FieldMap(title, rois, field, targeted, Arrays.stream(uses).reduce(1, Math::max))
                .unit("Stimulations")
                .caption("Hollow cells are not targeted.");
    }

    private static void addCriterion(Page page, Block block) {
        Table table = new Table(
                "",
                "Stimuli",
                "Criterion",
                "Targeted term",
                "Isotropic term",
                "Error bound",
                "Rank",
                "Directions covered");
        block.forecast.criteria.forEach((name, criterion) -> table.row(
                name,
                Numbers.brief(criterion.value()),
                Numbers.brief(criterion.targetedTerm()),
                Numbers.brief(criterion.isotropicTerm()),
                Double.isFinite(criterion.errorBound()) ? Numbers.brief(criterion.errorBound()) : "infinite",
                Integer.toString(criterion.rank()),
                criterion.directionsCovered() + " of "
                        + block.request.soFar.rois().layout().targetCount()));
        page.section("The published design criterion")
                .text("The tangent-space trace of Wagenmaker, Mi et al. (2024), for the current estimate. Smaller is"
                        + " better, but it counts only the directions that the stimuli cover: it can rise as new ones"
                        + " are added, and two values compare only when they cover as many.")
                .text(
                        "The error bound is their Theorem 1, at 95% and in standard deviations of the noise. It is far above"
                                + " the error to expect, so never stop on it.")
                .show(table);
    }
}
