package org.activestim.results.checks;

import java.util.Arrays;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;

/** Each cell's mean and spread on the trials that lit other cells. */
@Internal
public final class UntargetedResponses {
    private final double[] means;
    private final double[] gains;

    public UntargetedResponses(Trials trials) {
        int cells = trials.cellCount();
        double[] sums = new double[cells];
        double[] squares = new double[cells];
        int[] counts = new int[cells];
        for (int trial = 0; trial < trials.count(); trial++) {
            Stimulus stimulus = trials.stimuli().get(trial);
            if (!stimulus.isBlank()) {
                accumulate(hideTargets(trials.responses().row(trial), stimulus), sums, squares, counts);
            }
        }
        means = Vectors.of(cells, cell -> sums[cell] / counts[cell]);
        double[] variances = Vectors.of(cells, cell -> Math.max(0, squares[cell] - sums[cell] * means[cell]));
        // With few trials a cell's own variance can be tiny by chance, so it is drawn towards the usual one.
        double[] own = Vectors.of(cells, cell -> counts[cell] > 1 ? variances[cell] / (counts[cell] - 1) : 0);
        double usual = Vectors.median(
                Arrays.stream(own).filter(variance -> variance > 0).toArray());
        gains = Vectors.of(cells, cell -> Math.sqrt((counts[cell] + 3) / (variances[cell] + 4 * usual)));
    }

    /** In place: departures from the mean in standard deviations, and NaN for targets and what is missing. */
    public void standardise(double[] responses, Stimulus stimulus) {
        for (int cell = 0; cell < responses.length; cell++) {
            responses[cell] = (responses[cell] - means[cell]) * gains[cell];
        }
        hideTargets(responses, stimulus);
    }

    private static void accumulate(double[] responses, double[] sums, double[] squares, int[] counts) {
        for (int cell = 0; cell < responses.length; cell++) {
            if (!Double.isNaN(responses[cell])) {
                sums[cell] += responses[cell];
                squares[cell] += responses[cell] * responses[cell];
                counts[cell]++;
            }
        }
    }

    private static double[] hideTargets(double[] responses, Stimulus stimulus) {
        stimulus.cells().forEach(cell -> responses[cell] = Double.NaN);
        return responses;
    }
}
