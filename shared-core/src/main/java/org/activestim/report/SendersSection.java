package org.activestim.report;

import java.util.Arrays;
import org.activestim.figure.ColourBar;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.recording.Roi;
import org.activestim.results.Coverage;
import org.activestim.results.FitResult;

/** The cells with the most influence, and where they lie. */
final class SendersSection {
    private static final int SHOWN = 6;

    private SendersSection() {}

    static void addTo(Page page, FitResult result, Coverage coverage) {
        Matrix effects = result.connectivity().effects();
        double[] strengths = strengths(effects, result.rois().layout(), coverage);
        int[] order = Indices.descending(strengths);
        int[] strongest = Arrays.stream(order)
                .filter(cell -> strengths[cell] > 0)
                .limit(SHOWN)
                .toArray();
        Section section = page.section("The strongest senders");
        if (strongest.length == 0) {
            section.text("No targeted cell has an estimated effect on any other.");
            return;
        }
        section.text(
                result.rois().layout().isSquare()
                        ? "A cell's influence is the root mean square of its effects on all other cells."
                        : "A target's influence is the root mean square of its effects on the recorded cells, itself aside.");
        Table table = table(result, coverage, strongest, strengths);
        if (result.rois().layout().recordedCount() < 2
                || result.rois().asList().stream().noneMatch(Roi::hasPosition)) {
            int targeted = coverage.targetedCells().length;
            section.show(
                    new Chart("Influence of each target", "Targets, strongest first", "Influence")
                            .line(
                                    "",
                                    Vectors.of(targeted, rank -> rank + 1),
                                    Vectors.of(targeted, rank -> strengths[order[rank]]))
                            .caption("The input has no positions, so there is no map."),
                    table);
            return;
        }
        int top = strongest[0];
        double[] driven = effects.column(top);
        boolean tested = result.connectivity().uncertainty().isPresent();
        driven[top] = Double.NaN;
        Arrays.fill(driven, result.rois().layout().recordedCount(), driven.length, Double.NaN);
        section.show(
                        new FieldMap(
                                        "Influence on the field of view",
                                        result.rois(),
                                        result.field(),
                                        strengths,
                                        strengths[top])
                                .label(strongest)
                                .unit(FitReport.unit(result))
                                .caption("The strongest are ringed, with their ROI numbers."
                                        + (coverage.targetedCells().length < strengths.length
                                                ? " Hollow cells were never targeted."
                                                : "")),
                        new FieldMap(
                                        "What " + result.rois().name(top) + " does to the others",
                                        result.rois(),
                                        result.field(),
                                        driven,
                                        ColourBar.limitFor(result))
                                .effects(cell -> !tested || result.connections().lists(cell, top))
                                .label(top)
                                .unit(FitReport.unit(result))
                                .caption((tested ? "Faded: not listed. " : "")
                                        + "Point at a cell for its ROI number and value."))
                .show(table);
    }

    /** NaN for a cell that was never targeted. */
    private static double[] strengths(Matrix effects, MatrixLayout layout, Coverage coverage) {
        int cells = effects.rows();
        double[] squares = new double[cells];
        for (int responder = 0; responder < layout.recordedCount(); responder++) {
            double[] row = effects.row(responder);
            row[responder] = 0;
            for (int stimulated = 0; stimulated < cells; stimulated++) {
                squares[stimulated] += row[stimulated] * row[stimulated];
            }
        }
        return Vectors.of(
                cells,
                cell -> coverage.trialsTargeting(cell) == 0
                        ? Double.NaN
                        : Math.sqrt(squares[cell]
                                / Math.max(1, layout.recordedCount() - (layout.isRecorded(cell) ? 1 : 0))));
    }

    private static Table table(FitResult result, Coverage coverage, int[] strongest, double[] strengths) {
        Table table = new Table(
                "",
                result.rois().layout().isSquare() ? "ROI" : "Stimulated",
                "Influence",
                "Cells excited",
                "Cells suppressed",
                "Direct response",
                "Trials");
        Matrix effects = result.connectivity().effects();
        boolean tested = result.connectivity().uncertainty().isPresent();
        for (int cell : strongest) {
            int[] listed = Indices.where(
                    strengths.length, responder -> result.connections().lists(responder, cell));
            long excited = Arrays.stream(listed)
                    .filter(responder -> effects.get(responder, cell) > 0)
                    .count();
            table.row(
                    result.rois().label(cell),
                    Numbers.brief(strengths[cell]),
                    tested ? Numbers.count(excited) : "not tested",
                    tested ? Numbers.count(listed.length - excited) : "not tested",
                    result.rois().layout().isRecorded(cell) ? Numbers.brief(effects.get(cell, cell)) : "not recorded",
                    Numbers.count(coverage.trialsTargeting(cell)));
        }
        return table;
    }
}
