package org.activestim.dynamics;

import java.util.List;
import java.util.stream.Collectors;
import org.activestim.task.Progress;

/** A model that predicts windows from their first k frames and their stimuli alone. */
interface Forecaster {
    /** Hears each predicted frame of each window. */
    @FunctionalInterface
    interface Sink {
        void accept(Window window, int frame, double[] predicted);
    }

    /** The windows all have one length; {@code seeds} supplies their first frames and their stimuli. */
    void rollOut(Training seeds, List<Window> windows, Sink sink, Progress progress);

    /** Over the recorded values: much quicker than a whole {@link Score}. Infinite when a roll-out ran away. */
    default double meanSquaredError(Training seeds, List<Window> windows, Progress progress) {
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
    default void rollOutAll(Training seeds, List<Window> windows, Sink sink, Progress progress) {
        int atOnce = 256;
        for (List<Window> alike :
                windows.stream().collect(Collectors.groupingBy(Window::frames)).values()) {
            for (int first = 0; first < alike.size(); first += atOnce) {
                rollOut(seeds, alike.subList(first, Math.min(first + atOnce, alike.size())), sink, progress);
            }
        }
    }
}
