package org.activestim.dynamics;

import java.util.List;
import org.activestim.dynamics.frames.CellStatistics;
import org.activestim.dynamics.frames.Forecaster;
import org.activestim.dynamics.frames.FrameSeries;
import org.activestim.dynamics.frames.RollOutWindow;
import org.activestim.dynamics.frames.TrainingFrames;
import org.activestim.linalg.Vectors;
import org.activestim.task.Progress;

/**
 * How well one model's roll-outs match the recording. Missing values and the seed frames are never scored.
 *
 * <p>Errors are means of (predicted - recorded)^2. Scoring takes time linear in frames and cells.
 */
public final class Score {
    /** A cell's activity counts as direct for this many frames after its own stimulation. */
    public static final int DIRECT_FRAMES = RollOutWindow.FRAMES / 2;
    /** A response is recorded activity this many standard deviations above the cell's mean. */
    public static final double RESPONSE_DEVIATIONS = DetectionCounts.RESPONSE_DEVIATIONS;

    private final FrameSeries traces;
    private final CellStatistics statistics;
    private final double[] squares;
    private final double[] counts;
    private final DetectionCounts all = new DetectionCounts();
    private final DetectionCounts indirect = new DetectionCounts();
    private final SquareSum ofMeans = new SquareSum();
    private final SquareSum ofIndirect = new SquareSum();
    private final SquareSum ofHeldOutTrials = new SquareSum();

    private Score(TrainingFrames training) {
        traces = training.traces;
        statistics = training.statistics;
        squares = new double[traces.cellCount()];
        counts = new double[traces.cellCount()];
    }

    /** Also passes every predicted frame on to {@code witness}. */
    static Score of(
            Forecaster model,
            TrainingFrames training,
            List<RollOutWindow> windows,
            Forecaster.Sink witness,
            Progress progress) {
        Score score = new Score(training);
        Forecaster.Sink both = (window, frame, predicted) -> {
            score.add(window, frame, predicted);
            witness.accept(window, frame, predicted);
        };
        model.rollOutAll(training, windows, both, progress);
        return score;
    }

    static Score of(Forecaster model, TrainingFrames training, List<RollOutWindow> windows, Progress progress) {
        return of(model, training, windows, (window, frame, predicted) -> {}, progress);
    }

    /** Over all cells and frames; infinite when a roll-out ran away. */
    public double meanSquaredError() {
        return Vectors.sum(squares) / Vectors.sum(counts);
    }

    /** For each cell; NaN for one that was never recorded in the windows. */
    public double[] cellErrors() {
        return Vectors.of(squares.length, cell -> squares[cell] / counts[cell]);
    }

    /** Over the cells that were not themselves stimulated lately. */
    public double indirectError() {
        return ofIndirect.mean();
    }

    /** Over the held-out groups' own trials, without the rest of their windows; NaN when no group was held out. */
    public double heldOutTrialError() {
        return ofHeldOutTrials.mean();
    }

    /** The error of always predicting each cell's mean. */
    public double errorOfMeans() {
        return ofMeans.mean();
    }

    /** 1 is perfect, and 0 is no better than each cell's mean. */
    public double varianceExplained() {
        return 1 - meanSquaredError() / errorOfMeans();
    }

    /** For detecting responses, as the threshold on the prediction moves. */
    public Roc roc(boolean indirectOnly) {
        return (indirectOnly ? indirect : all).ofResponses();
    }

    /** As one threshold moves over the recorded and the predicted traces together. */
    public Roc sharedThresholdRoc(boolean indirectOnly) {
        return (indirectOnly ? indirect : all).atSharedThresholds();
    }

    private void add(RollOutWindow window, int frame, double[] predicted) {
        if (traces.isLost(frame)) {
            return;
        }
        boolean[] direct = lately(frame);
        boolean inTrial = window.isInHeldOutTrial(frame);
        float[] recorded = traces.row(frame);
        for (int cell = 0; cell < recorded.length; cell++) {
            if (Float.isNaN(recorded[cell])) {
                continue;
            }
            double miss = Double.isNaN(predicted[cell]) ? Double.POSITIVE_INFINITY : predicted[cell] - recorded[cell];
            double excess = recorded[cell] - statistics.means[cell];
            squares[cell] += miss * miss;
            counts[cell]++;
            ofMeans.add(excess);
            if (inTrial) {
                ofHeldOutTrials.add(miss);
            }
            if (!direct[cell]) {
                ofIndirect.add(miss);
            }
            double deviation = statistics.deviations[cell];
            if (deviation > 0) {
                all.add(excess / deviation, (excess + miss) / deviation);
                if (!direct[cell]) {
                    indirect.add(excess / deviation, (excess + miss) / deviation);
                }
            }
        }
    }

    private boolean[] lately(int frame) {
        boolean[] stimulated = new boolean[squares.length];
        for (int earlier = Math.max(0, frame - DIRECT_FRAMES); earlier < frame; earlier++) {
            traces.stimulus(earlier).cells().forEach(cell -> stimulated[cell] = true);
        }
        return stimulated;
    }

    private static final class SquareSum {
        private double sum;
        private double count;

        void add(double value) {
            sum += value * value;
            count++;
        }

        double mean() {
            return sum / count;
        }
    }
}
