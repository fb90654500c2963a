package org.activestim.results.analysis;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.response.Activity;
import org.activestim.response.Schedule;
import org.activestim.task.Internal;

/**
 * The correlation of dF/F long after any light. Sooner, the evoked responses would correlate the connected pairs.
 *
 * <p>It is Pearson's, with a missing value taken as the cell's mean, and takes O(frames x cells^2).
 */
@Internal
public final class RestingCorrelation {
    public static final int SECONDS_AFTER_LIGHT = 5;
    public static final int LEAST_SECONDS = 60;

    private static final int FRAMES_AT_ONCE = 1000;

    private RestingCorrelation() {}

    /** Cells x cells, NaN for a flat cell. Empty when the recording holds too little rest. */
    public static Optional<Matrix> of(Activity activity) {
        double rate = activity.frameRateHertz().orElse(Activity.ASSUMED_FRAMES_PER_SECOND);
        int cells = activity.rois().size();
        boolean[] evoked = new boolean[activity.frameCount()];
        Schedule schedule = activity.schedule();
        for (int trial = 0; trial < schedule.count(); trial++) {
            int end = schedule.onsetFrame(trial) + schedule.lightFrames(trial) + (int) (SECONDS_AFTER_LIGHT * rate);
            if (!schedule.stimuli().get(trial).isBlank()) {
                for (int frame = Math.max(schedule.onsetFrame(trial), 0);
                        frame < Math.min(end, evoked.length);
                        frame++) {
                    evoked[frame] = true;
                }
            }
        }
        int[] frames = Indices.where(
                evoked.length,
                frame -> !evoked[frame]
                        && IntStream.range(0, cells).anyMatch(cell -> Float.isFinite(activity.value(cell, frame))));
        if (frames.length < LEAST_SECONDS * rate) {
            return Optional.empty();
        }
        double[] means = Vectors.of(
                cells,
                cell -> Arrays.stream(frames)
                        .mapToDouble(frame -> activity.value(cell, frame))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0));
        Matrix products = new Matrix(cells, cells);
        for (int start = 0; start < frames.length; start += FRAMES_AT_ONCE) {
            int first = start;
            Matrix part = Matrix.of(Math.min(FRAMES_AT_ONCE, frames.length - first), cells, (row, cell) -> {
                float value = activity.value(cell, frames[first + row]);
                return Float.isFinite(value) ? value - means[cell] : 0;
            });
            products.addScaled(1, Algebra.gram(part));
        }
        double[] scales = Arrays.stream(products.diagonal())
                .map(squares -> squares > 0 ? 1 / Math.sqrt(squares) : Double.NaN)
                .toArray();
        return Optional.of(products.scaleRows(scales).scaleColumns(scales));
    }
}
