package org.activestim.dynamics.frames;

import java.util.List;
import java.util.stream.Collectors;
import org.activestim.task.Internal;
import org.activestim.task.Progress;

/** A model that predicts windows from their first k frames and their stimuli alone. */
@Internal
public interface Forecaster {
    /** Hears each predicted frame of each window. */
    @FunctionalInterface
    interface Sink {
        void accept(RollOutWindow window, int frame, double[] predicted);
    }

    /** The windows all have one length; {@code seeds} supplies their first frames and their stimuli. */
    void rollOut(TrainingFrames seeds, List<RollOutWindow> windows, Sink sink, Progress progress);

    /** Over the recorded values: much quicker than a whole {@code Score}. Infinite when a roll-out ran away. */
    default double meanSquaredError(TrainingFrames seeds, List<RollOutWindow> windows, Progress progress) {
        double[] squaresAndCount = new double[2];
        Sink sum = (window, frame, predicted) -> {
            float[] recorded = seeds.traces.row(frame);
            for (int cell = 0; cell < recorded.length; cell++) {
                if (!Float.isNaN(recorded[cell])) {
                    squaresAndCount[0] += (predicted[cell] - recorded[cell]) * (predicted[cell] - recorded[cell]);
                    squaresAndCount[1]++;
                }
            }
        };
        rollOutAll(seeds, windows, sum, progress);
        return Double.isNaN(squaresAndCount[0]) ? Double.POSITIVE_INFINITY : squaresAndCount[0] / squaresAndCount[1];
    }

    /** For any number of windows of any lengths. */
    default void rollOutAll(TrainingFrames seeds, List<RollOutWindow> windows, Sink sink, Progress progress) {
        int atOnce = 256;
        for (List<RollOutWindow> alike : windows.stream()
                .collect(Collectors.groupingBy(RollOutWindow::frames))
                .values()) {
            for (int first = 0; first < alike.size(); first += atOnce) {
                rollOut(seeds, alike.subList(first, Math.min(first + atOnce, alike.size())), sink, progress);
            }
        }
    }
}
