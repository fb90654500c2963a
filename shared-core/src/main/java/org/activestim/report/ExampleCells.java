package org.activestim.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.dynamics.Study;
import org.activestim.dynamics.TestedModel;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;

/** A few cells' recorded activity beside the predictions: the best cases, and a typical one. */
final class ExampleCells {
    private ExampleCells() {}

    static void addTo(Page page, Study study, String unit) {
        double[] fits = Vectors.of(study.traces().cellCount(), cell -> explained(study, cell));
        int[] ranked = IntStream.of(Indices.descending(fits))
                .filter(cell -> Double.isFinite(fits[cell]))
                .toArray();
        if (ranked.length == 0) {
            return;
        }
        Section section = page.section("Example cells")
                .text((study.compared().isEmpty()
                                ? "Nothing was held out, so the model was fitted to these very frames and they flatter it."
                                : "Held-out frames.")
                        + " Each stretch is predicted from its first "
                        + study.model().order()
                        + " frames and the stimuli alone. Stripes mark the cell's own stimulation, and"
                        + " short gaps are missing frames.");
        IntStream.of(ranked)
                .filter(cell -> isLit(study, cell))
                .findFirst()
                .ifPresent(cell ->
                        section.show(chart(study, cell, "the best predicted of the cells stimulated here", unit)));
        IntStream.of(ranked)
                .filter(cell -> !isLit(study, cell))
                .findFirst()
                .ifPresent(cell ->
                        section.show(chart(study, cell, "the best predicted of those not stimulated here", unit)));
        section.show(chart(study, ranked[ranked.length / 2], "a typical cell (the median)", unit));
    }

    private static Chart chart(Study study, int cell, String why, String unit) {
        double[] recorded = study.excerpt().recorded(cell);
        double[] places = Vectors.of(recorded.length, place -> place);
        Chart chart = new Chart(
                        "ROI " + study.traces().rois().get(cell).number() + ": " + why,
                        "Frames, windows end to end",
                        unit)
                .line("Recorded", places, recorded)
                .line(study.chosen().name(), places, study.chosen().excerptOf(cell));
        for (TestedModel model : ModelComparison.landmarks(study)) {
            if (model != study.chosen()
                    && !model.rank().isPresent()
                    && model.growthPerFrame().orElse(0) < 1) {
                chart.line(model.name(), places, model.excerptOf(cell));
            }
        }
        double[] drives = study.excerpt().drives(cell);
        int start = 0;
        for (int place = 0; place < drives.length; place++) {
            if (drives[place] == 0) {
                start = place + 1;
            } else if (place + 1 == drives.length || drives[place + 1] == 0) {
                chart.shade(start, place + 1);
            }
        }
        return chart;
    }

    private static boolean isLit(Study study, int cell) {
        return Arrays.stream(study.excerpt().drives(cell)).anyMatch(drive -> drive > 0);
    }

    /** The share of the cell's variance in the excerpt that the chosen model predicts. */
    private static double explained(Study study, int cell) {
        double[] recorded = study.excerpt().recorded(cell);
        double[] predicted = study.chosen().excerptOf(cell);
        double count = 0;
        double sum = 0;
        double squares = 0;
        double errors = 0;
        for (int place = 0; place < recorded.length; place++) {
            double miss = recorded[place] - predicted[place];
            if (!Double.isNaN(miss)) {
                count++;
                sum += recorded[place];
                squares += recorded[place] * recorded[place];
                errors += miss * miss;
            }
        }
        double spread = squares - sum * sum / count;
        return spread > 1e-12 * squares ? 1 - errors / spread : Double.NaN;
    }
}
