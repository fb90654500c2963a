package org.activestim.estimate.bayes.nuisance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * Steps in the baseline that nobody declared, as when blocks were joined into one file. The moving-sum statistic
 * sum over cells of (mean of the next trials - mean of the last)^2 / variance peaks at a step. Cost: trials x cells.
 */
@Internal
public final class ChangePoints {
    private static final int WINDOW_TRIALS = 50;

    /** In robust standard deviations of the statistic's logarithm, whose own scatter allows for shared noise. */
    private static final double LEAST_PEAK = 4;

    private ChangePoints() {}

    /** For each trial, whether a step lies just before it. */
    public static boolean[] in(Observations seen) {
        int count = seen.trialCount();
        boolean[] steps = new boolean[count];
        if (count < 6 * WINDOW_TRIALS) {
            return steps;
        }
        double[] logs = movingSums(seen);
        double[] inner = Arrays.copyOfRange(logs, WINDOW_TRIALS, count - WINDOW_TRIALS);
        Arrays.sort(inner);
        double usual = inner[inner.length / 2];
        double spread = (usual - inner[inner.length / 4]) / 0.6745; // from the lower half, which steps do not touch
        for (int trial = WINDOW_TRIALS; trial < count - WINDOW_TRIALS; trial++) {
            int peak = trial;
            steps[trial] = logs[trial] > usual + LEAST_PEAK * spread
                    && IntStream.rangeClosed(trial - WINDOW_TRIALS, trial + WINDOW_TRIALS)
                            .allMatch(other -> other == peak || logs[other] < logs[peak]);
        }
        return steps;
    }

    private static double[] movingSums(Observations seen) {
        int cells = seen.cellCount();
        Matrix scores = seen.clearGaps(seen.trials.responses().copy().addToRows(-1, seen.cells.means));
        double[] values = scores.data();
        for (int trial = 0; trial < seen.trialCount(); trial++) {
            for (int cell : seen.aimed.cellsIn[trial]) {
                values[trial * cells + cell] = 0;
            }
        }
        double[] precisions = Vectors.of(cells, cell -> 1 / seen.cells.variance(cell));
        double[] logs = Vectors.filled(seen.trialCount(), Double.NEGATIVE_INFINITY);
        double[] contrast = new double[cells];
        for (int trial = 0; trial < 2 * WINDOW_TRIALS; trial++) {
            scores.addRowTo(contrast, trial, trial < WINDOW_TRIALS ? -1 : 1);
        }
        for (int trial = WINDOW_TRIALS; trial < logs.length - WINDOW_TRIALS; trial++) {
            double sum = Double.MIN_NORMAL;
            for (int cell = 0, at = trial * cells; cell < cells; cell++, at++) {
                sum += contrast[cell] * contrast[cell] * precisions[cell];
                contrast[cell] +=
                        values[at + WINDOW_TRIALS * cells] - 2 * values[at] + values[at - WINDOW_TRIALS * cells];
            }
            logs[trial] = Math.log(sum);
        }
        return logs;
    }
}
