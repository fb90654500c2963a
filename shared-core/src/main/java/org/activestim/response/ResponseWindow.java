package org.activestim.response;

import java.util.Arrays;
import org.activestim.task.BadInputException;

/**
 * The frames that describe a trial: some before its onset and some after its light. They are averaged in a few bins,
 * so that the cost does not grow with the frame rate. A trial's bin means are its "snippet".
 */
final class ResponseWindow {
    private static final double AUTOMATIC_SECONDS = 1;
    private static final int MOST_BINS_AFTER = 16;
    private static final int MOST_BINS_BEFORE = 8;

    final int lightFrames;
    final int framesAfter;
    final int intervalFrames;
    final int binsBefore;
    final double framesPerSecond;
    private final Schedule schedule;
    /** Counted from the onset for bins before it, and from the first dark frame for the others. */
    private final int[] starts;

    private final int[] widths;

    ResponseWindow(Schedule schedule, double framesPerSecond, ResponseSettings settings) {
        this.schedule = schedule;
        this.framesPerSecond = framesPerSecond;
        lightFrames = schedule.typicalLightFrames();
        int automatic = lightFrames + (int) Math.max(2, Math.round(AUTOMATIC_SECONDS * framesPerSecond));
        int wanted = settings.windowFrames().orElse(automatic);
        intervalFrames = schedule.typicalIntervalFrames(wanted);
        if (wanted <= lightFrames) {
            throw new BadInputException("window is " + wanted + " frames from the onset, but the light spoils "
                    + lightFrames + " of them. Give a longer window, or leave it out.");
        }
        if (intervalFrames <= lightFrames) {
            throw new BadInputException("Trials begin every " + intervalFrames + " frames and the light lasts "
                    + lightFrames + ", which leaves no frame for a response. The log's duration counts frames, not"
                    + " milliseconds; correct it, or give the duration key. Rows of one trial must share one onset.");
        }
        framesAfter = Math.min(wanted, intervalFrames) - lightFrames;
        int width = (framesAfter + MOST_BINS_AFTER - 1) / MOST_BINS_AFTER;
        binsBefore = Math.min(MOST_BINS_BEFORE, (intervalFrames - lightFrames) / width);
        starts = new int[binsBefore + (framesAfter + width - 1) / width];
        widths = new int[starts.length];
        Arrays.setAll(starts, bin -> (bin - binsBefore) * width);
        Arrays.setAll(widths, bin -> Math.min(width, framesAfter - starts[bin]));
    }

    int bins() {
        return starts.length;
    }

    int widthFrames(int bin) {
        return widths[bin];
    }

    /** Frames from the onset of a typical trial to the middle of a bin. */
    double lagFrames(int bin) {
        return starts[bin] + (bin < binsBefore ? 0 : lightFrames) + (widths[bin] - 1) / 2.0;
    }

    /** Fills one snippet. A bin is NaN when it holds a missing frame, or reaches into a neighbouring trial's light. */
    void cut(float[] trace, int trial, double[] snippets, int offset) {
        int first = trial == 0 ? 0 : Math.max(0, schedule.darkFrame(trial - 1));
        int end = trial + 1 == schedule.count() ? trace.length : Math.min(trace.length, schedule.onsetFrame(trial + 1));
        int onset = schedule.onsetFrame(trial);
        int dark = schedule.darkFrame(trial);
        for (int bin = 0; bin < starts.length; bin++) {
            int from = starts[bin] + (bin < binsBefore ? onset : dark);
            int to = from + widths[bin];
            double mean = Double.NaN;
            if (from >= first && to <= end) {
                mean = trace[from];
                if (to > from + 1) {
                    for (int frame = from + 1; frame < to; frame++) {
                        mean += trace[frame];
                    }
                    mean /= widths[bin];
                }
            }
            snippets[offset + bin] = mean;
        }
    }

    /** The snippets of the given trials, end to end. */
    double[] cut(float[] trace, int[] trials) {
        double[] snippets = new double[trials.length * bins()];
        for (int index = 0; index < trials.length; index++) {
            cut(trace, trials[index], snippets, index * bins());
        }
        return snippets;
    }

    /** Subtracts each bin's mean over the snippets, and returns those means; NaN for a bin that is always missing. */
    double[] centre(double[] snippets) {
        double[] means = new double[bins()];
        int[] counts = new int[bins()];
        for (int offset = 0; offset < snippets.length; offset += means.length) {
            for (int bin = 0; bin < means.length; bin++) {
                if (!Double.isNaN(snippets[offset + bin])) {
                    means[bin] += snippets[offset + bin];
                    counts[bin]++;
                }
            }
        }
        Arrays.setAll(means, bin -> means[bin] / counts[bin]);
        for (int offset = 0; offset < snippets.length; offset += means.length) {
            for (int bin = 0; bin < means.length; bin++) {
                snippets[offset + bin] -= means[bin];
            }
        }
        return means;
    }
}
