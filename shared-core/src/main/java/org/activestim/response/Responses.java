package org.activestim.response;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Trials;
import org.activestim.response.ResponseSettings.Weighting;
import org.activestim.task.Heap;
import org.activestim.task.Parallel;
import org.activestim.task.Progress;

/**
 * Each cell's response to each trial, as dF/F summed over the frames from the end of the light to the end of the
 * window. There is one row for every trial, in order; it is NaN where too many frames are missing or still to come.
 */
public final class Responses {
    /** Estimators take all of a cell's trials to be equally noisy, so one far noisier than the rest does harm. */
    private static final double MOST_RELATIVE_VARIANCE = 3;

    private final Trials trials;
    private final int windowFrames;

    private Responses(Trials trials, int windowFrames) {
        this.trials = trials;
        this.windowFrames = windowFrames;
    }

    /** Both steps at once, for the traces so far; it works from the first trial on, and keeps every cell. */
    public static Trials trials(Recording recording, StimulusLog log, ResponseSettings settings) {
        return measure(Activity.of(recording, log, settings, Progress.SILENT), settings, Progress.SILENT)
                .trials();
    }

    public static Responses measure(Activity activity, ResponseSettings settings, Progress progress) {
        Schedule schedule = activity.schedule();
        int cells = activity.rois().size();
        Heap.require(
                "Measuring " + schedule.count() + " trials of " + cells + " cells", 16.0 * cells * schedule.count());
        ResponseWindow window = new ResponseWindow(schedule, activity.framesPerSecond(), settings);
        IntFunction<double[]> measure = settings.weighting() == Weighting.SUM
                ? cell -> sums(activity, window, cell)
                : weigher(activity, window);
        Matrix byCell = new Matrix(cells, schedule.count());
        Activity.forEachCell(cells, "Measuring responses", progress, cell -> byCell.setRow(cell, measure.apply(cell)));
        return new Responses(
                new Trials(activity.rois(), schedule.stimuli(), byCell.transposed()),
                window.lightFrames + window.framesAfter);
    }

    public Trials trials() {
        return trials;
    }

    /** The window that was used, in frames from the onset. */
    public int windowFrames() {
        return windowFrames;
    }

    private static IntFunction<double[]> weigher(Activity activity, ResponseWindow window) {
        NoiseSurvey noise = new NoiseSurvey(activity, window);
        TimeCourse course = noise.targetedTimeCourse();
        FrameWeights[] ofTrials = new FrameWeights[noise.classCount()];
        FrameWeights[] ofMeans = new FrameWeights[noise.classCount()];
        double[] constant = Vectors.filled(window.bins(), 1);
        Parallel.forEach(noise.classCount(), kind -> {
            ofTrials[kind] = new FrameWeights(noise.covariance(kind), course.own, course.tail, course.sum());
            ofMeans[kind] = new FrameWeights(noise.covariance(kind), course.steadyState(), constant, course.sum());
        });
        int[] all = IntStream.range(0, activity.schedule().count()).toArray();
        return cell -> {
            // The mean response is measured apart, blind to the resting level, so that an error in a cell's
            // baseline cannot pass for a response to every group.
            double[] snippets = window.cut(activity.samples(cell), all);
            double[] mean = new double[1];
            ofMeans[noise.classOf(cell)].weigh(window.centre(snippets), mean, new double[1]);
            double[] responses = new double[all.length];
            double[] variances = new double[all.length];
            ofTrials[noise.classOf(cell)].weigh(snippets, responses, variances);
            int[] sample = Sampling.evenly(all.length, 101);
            double most = MOST_RELATIVE_VARIANCE
                    * Sampling.median(Vectors.of(sample.length, index -> variances[sample[index]]));
            Arrays.setAll(responses, trial -> variances[trial] > most ? Double.NaN : responses[trial] + mean[0]);
            return responses;
        };
    }

    /** Missing frames count as the mean of the others, while at least half are there. */
    private static double[] sums(Activity activity, ResponseWindow window, int cell) {
        Schedule schedule = activity.schedule();
        float[] trace = activity.samples(cell);
        return Vectors.of(schedule.count(), trial -> {
            int next = trial + 1 < schedule.count() ? schedule.onsetFrame(trial + 1) : trace.length;
            int end = Math.min(Math.min(next, trace.length), schedule.darkFrame(trial) + window.framesAfter);
            double sum = 0;
            int count = 0;
            for (int frame = Math.max(0, schedule.darkFrame(trial)); frame < end; frame++) {
                if (!Float.isNaN(trace[frame])) {
                    sum += trace[frame];
                    count++;
                }
            }
            return 2 * count >= window.framesAfter ? sum * window.framesAfter / count : Double.NaN;
        });
    }
}
