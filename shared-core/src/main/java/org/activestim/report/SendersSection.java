package org.activestim.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Roi;
import org.activestim.results.Coverage;
import org.activestim.results.FitResult;

/** The cells with the most influence, and where they lie. */
final class SendersSection {
    private static final int SHOWN = 6;

    private SendersSection() {}

    static void addTo(Page page, FitResult result, Coverage coverage) {
        Matrix effects = result.connectivity().effects();
        double[] strengths = strengths(effects, coverage);
        int[] order = MatrixSection.descending(strengths);
        int[] strongest = Arrays.stream(order)
                .filter(cell -> strengths[cell] > 0)
                .limit(SHOWN)
                .toArray();
        Section section = page.section("The strongest senders");
        if (strongest.length == 0) {
            section.text("No targeted cell has an estimated effect on any other.");
            return;
        }
        section.text("A cell's influence is the root mean square of its effects on all other cells.");
        Table table = table(result, coverage, strongest, strengths);
        if (result.rois().asList().stream().noneMatch(Roi::hasPosition)) {
            section.show(
                    new Chart("Influence of each targeted cell", "Cells, strongest first", "Influence")
                            .line(
                                    "",
                                    Vectors.of(order.length, rank -> rank + 1),
                                    Vectors.of(order.length, rank -> strengths[order[rank]]))
                            .caption("The input has no positions, so there is no map."),
                    table);
            return;
        }
        int top = strongest[0];
        double[] driven = effects.column(top);
        double[] sizes = IntStream.range(0, driven.length)
                .filter(cell -> cell != top)
                .mapToDouble(cell -> Math.abs(driven[cell]))
                .sorted()
                .toArray();
        driven[top] = Double.NaN;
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
                                        "What ROI " + result.rois().get(top).number() + " does to the others",
                                        result.rois(),
                                        result.field(),
                                        driven,
                                        sizes[(int) (0.98 * sizes.length)])
                                .label(top)
                                .unit(FitReport.unit(result))
                                .caption("Point at a cell for its ROI number and value."))
                .show(table);
    }

    /** NaN for a cell that was never targeted. */
    private static double[] strengths(Matrix effects, Coverage coverage) {
        int cells = effects.rows();
        double[] squares = new double[cells];
        for (int responder = 0; responder < cells; responder++) {
            double[] row = effects.row(responder);
            row[responder] = 0;
            for (int stimulated = 0; stimulated < cells; stimulated++) {
                squares[stimulated] += row[stimulated] * row[stimulated];
            }
        }
        return Vectors.of(
                cells,
                cell -> coverage.trialsTargeting(cell) == 0 ? Double.NaN : Math.sqrt(squares[cell] / (cells - 1)));
    }

    private static Table table(FitResult result, Coverage coverage, int[] strongest, double[] strengths) {
        Table table =
                new Table("", "ROI", "Influence", "Cells excited", "Cells suppressed", "Direct response", "Trials");
        Matrix effects = result.connectivity().effects();
        boolean tested = result.connectivity().uncertainty().isPresent();
        for (int cell : strongest) {
            int[] listed = IntStream.range(0, strengths.length)
                    .filter(responder -> result.connections().lists(responder, cell))
                    .toArray();
            long excited = Arrays.stream(listed)
                    .filter(responder -> effects.get(responder, cell) > 0)
                    .count();
            table.row(
                    Integer.toString(result.rois().get(cell).number()),
                    Numbers.brief(strengths[cell]),
                    tested ? Numbers.count(excited) : "not tested",
                    tested ? Numbers.count(listed.length - excited) : "not tested",
                    Numbers.brief(effects.get(cell, cell)),
                    Numbers.count(coverage.trialsTargeting(cell)));
        }
        return table;
    }
}
