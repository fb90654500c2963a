package org.activestim.report;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.activestim.dynamics.ActivitySpectrum;
import org.activestim.dynamics.Traces;
import org.activestim.figure.ColourBar;
import org.activestim.figure.MatrixPlot;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** The recording before any model: rasters of the stimuli and the activity, and how many patterns the activity has. */
final class RecordingSection {
    private static final int MOST_CELLS = 100;
    private static final int MOST_FRAMES = 300;
    private static final int FRAMES_BEFORE = 10;
    private static final int MOST_PATTERNS = 100;

    private RecordingSection() {}

    static void addTo(Page page, Traces traces, String unit, long seed) {
        int count = Math.min(MOST_CELLS, traces.cellCount());
        int[] cells = Indices.of(count, row -> row * traces.cellCount() / count);
        int first = Math.max(0, traces.onsets()[0] - FRAMES_BEFORE);
        int frames = Math.min(MOST_FRAMES, traces.frameCount() - first);
        IntUnaryOperator roi = row -> traces.rois().get(cells[row]).number();
        Matrix drives = Matrix.of(
                count, frames, (row, at) -> traces.stimulus(first + at).driveOf(cells[row]));
        Matrix activity = Matrix.of(count, frames, (row, at) -> traces.value(first + at, cells[row]));
        ActivitySpectrum spectrum = new ActivitySpectrum(traces, new Random(seed));
        int shown = Math.min(MOST_PATTERNS, spectrum.measured.length);
        double[] ranks = Vectors.of(shown, rank -> rank + 1);
        page.section("The recording")
                .show(
                        new SquareFigure(
                                "Stimuli",
                                "The first trials, for " + count + " of the " + traces.cellCount() + " cells.",
                                MatrixPlot.raster(drives, roi, first, ColourBar.fromZero(1, "Drive"))),
                        new SquareFigure(
                                "Activity",
                                "The same cells and frames. Grey: missing, or hidden by the light.",
                                MatrixPlot.raster(
                                        activity, roi, first, ColourBar.signed(HeatMap.colourLimit(activity), unit))),
                        new Chart("Spectrum of the activity", "Pattern, strongest first", "Standard deviation")
                                .line("Measured", ranks, Arrays.copyOf(spectrum.measured, shown))
                                .reference("Shuffled in time", ranks, Arrays.copyOf(spectrum.shuffled, shown))
                                .caption("Singular values, from " + Numbers.count(spectrum.frameCount)
                                        + " frames. Shuffling each cell by itself removes what cells share, so what"
                                        + " stands above it is low-dimensional activity, evoked or not."));
    }
}
