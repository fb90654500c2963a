package org.activestim.report;

import java.util.stream.IntStream;
import org.activestim.figure.ColourBar;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.results.FitResult;
import org.activestim.task.Internal;

/** A fit beside the circuit that was simulated. */
public final class TruthSection {
    private static final int MOST_POINTS = 2000;

    private TruthSection() {}

    public static void addTo(Page page, FitResult result, Matrix truth) {
        addTo(page, result, truth, "");
    }

    /** With a sentence on the list of connections. */
    @Internal
    public static void addTo(Page page, FitResult result, Matrix truth, String onTheList) {
        Matrix effects = result.connectivity().effects();
        int cells = truth.rows();
        long entries = (long) cells * cells;
        int[] pairs = IntStream.range(0, (int) Math.min(entries, MOST_POINTS))
                .map(point -> (int) (point * 2_147_483_647L % entries))
                .filter(pair -> pair / cells != pair % cells)
                .toArray();
        double[] real = Vectors.of(pairs.length, point -> truth.get(pairs[point] / cells, pairs[point] % cells));
        double[] found = Vectors.of(pairs.length, point -> effects.get(pairs[point] / cells, pairs[point] % cells));

        page.section("Against the truth")
                .text("This circuit is simulated, so the answer is known. Off the diagonal, the fit's error is "
                        + Numbers.percent(result.connectivity().errorAgainst(truth))
                        + " of the size of the true coupling. " + onTheList)
                .show(
                        HeatMap.ofEffects("The true matrix", result.rois(), truth)
                                .limit(ColourBar.limitFor(result))
                                .unit(FitReport.unit(result)),
                        new Chart("Estimated against true", "True effect", "Estimated effect")
                                .points("", real, found)
                                .equality("Perfect", real)
                                .caption("A sample of " + Numbers.count(pairs.length) + " pairs."));
    }
}
