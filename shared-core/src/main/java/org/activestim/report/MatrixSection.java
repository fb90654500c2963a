package org.activestim.report;

import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.MatrixLayout;
import org.activestim.results.FitResult;

/** The whole matrix, as stored and sorted to show its structure. */
final class MatrixSection {
    private static final int POWER_ITERATIONS = 12;

    private MatrixSection() {}

    static void addTo(Page page, FitResult result) {
        MatrixLayout layout = result.rois().layout();
        Matrix coupling = layout.unpadded(result.connectivity().effects()).copy();
        IntStream.range(0, coupling.rows())
                .filter(layout::isTarget)
                .forEach(cell -> coupling.set(cell, layout.columnOf(cell), 0));
        boolean square = layout.isSquare();
        double[] send = Vectors.of(coupling.columns(), cell -> 1 + Math.sin(cell));
        for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
            send = coupling.transposeTimes(coupling.times(send));
            Vectors.scale(send, 1 / Math.sqrt(Vectors.dot(send, send) + Double.MIN_NORMAL));
        }
        String faded = result.connectivity().uncertainty().isPresent() ? "Pairs that are not listed are faded. " : "";
        page.section("Who drives whom")
                .text("Each column shows what stimulating one "
                        + (square ? "cell does to all the others" : "target does to the recorded cells")
                        + ": red is excitation and blue"
                        + " is suppression. These are causal effects by any route, not single synapses.")
                .show(
                        HeatMap.of(square ? "In order of ROI number" : "As in connectivity.npy", result)
                                .caption(faded + "Grey: a cell's response to its own stimulation."),
                        HeatMap.of("Sorted by the strongest pattern", result)
                                .sorted(Indices.descending(coupling.times(send)), Indices.descending(send))
                                .caption(
                                        "Sorting brings out corners even in noise; the checks below say whether the pattern is real."));
    }
}
