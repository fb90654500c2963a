package org.activestim.dynamics;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.activestim.dynamics.frames.FrameSeries;
import org.activestim.dynamics.frames.MatrixBlocks;
import org.activestim.dynamics.frames.TrainingFrames;
import org.activestim.dynamics.regression.LaggedMoments;
import org.activestim.dynamics.regression.StimulusSums;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.task.Parallel;
import org.activestim.task.Progress;

/** The single values that are missing from frames to be predicted, in order of cell and then frame. */
final class MissingTargets {
    private static final int CELLS_PER_STEP = 32;

    private final TrainingFrames training;
    private final LaggedMoments moments;
    private final int[][] framesOfCell;
    private final int[] firstOfCell;

    MissingTargets(TrainingFrames training, int[] targets, LaggedMoments moments) {
        this.training = training;
        this.moments = moments;
        FrameSeries traces = training.traces;
        int[] partial = Arrays.stream(targets)
                .filter(frame -> !traces.isComplete(frame))
                .toArray();
        framesOfCell = new int[moments.cells][];
        firstOfCell = new int[moments.cells + 1];
        for (int index = 0; index < moments.cells; index++) {
            int cell = index;
            // A cell that was never seen is filled with a constant, which its fit already predicts.
            framesOfCell[cell] = training.statistics.deviations[cell] == 0
                    ? new int[0]
                    : Arrays.stream(partial)
                            .filter(frame -> Double.isNaN(traces.value(frame, cell)))
                            .toArray();
            firstOfCell[cell + 1] = firstOfCell[cell] + framesOfCell[cell].length;
        }
    }

    double[] filledValues() {
        return IntStream.range(0, moments.cells)
                .boxed()
                .flatMapToDouble(
                        cell -> Arrays.stream(framesOfCell[cell]).mapToDouble(frame -> training.filled(frame)[cell]))
                .toArray();
    }

    double[] predictedBy(ArModel model, Progress progress) {
        double[] values = new double[firstOfCell[moments.cells]];
        double[] offset = model.offset();
        forCellsWithGaps(progress, cell -> {
            int[] frames = framesOfCell[cell];
            Arrays.fill(values, firstOfCell[cell], firstOfCell[cell + 1], offset[cell]);
            for (int lag = 0; lag < moments.order; lag++) {
                double[] fromActivity = model.activityCoupling(lag).bySource().column(cell);
                double[] fromStimuli = model.stimulusCoupling(lag).bySource().column(cell);
                for (int gap = 0; gap < frames.length; gap++) {
                    values[firstOfCell[cell] + gap] += effect(frames[gap] - 1 - lag, fromActivity, fromStimuli);
                }
            }
        });
        return values;
    }

    /** The moments' response had the missing values been these. */
    LaggedMoments.Response responseWith(double[] values, Progress progress) {
        LaggedMoments.Response filled = moments.response();
        Matrix[] cross = MatrixBlocks.copy(filled.cross);
        double[][] means =
                IntStream.range(0, cross.length).mapToObj(moments::mean).toArray(double[][]::new);
        double[] addedSquares = new double[moments.cells];
        forCellsWithGaps(progress, cell -> {
            int[] frames = framesOfCell[cell];
            double[] changes = Vectors.of(
                    frames.length, gap -> values[firstOfCell[cell] + gap] - training.filled(frames[gap])[cell]);
            double total = Vectors.sum(changes);
            for (int block = 0; block < cross.length; block++) {
                double[] column = weightedSum(block, frames, changes);
                for (int source = 0; source < column.length; source++) {
                    cross[block].add(source, cell, column[source] - total * means[block][source]);
                }
            }
            for (int gap = 0; gap < frames.length; gap++) {
                addedSquares[cell] +=
                        changes[gap] * (changes[gap] + 2 * (training.filled(frames[gap])[cell] - filled.mean[cell]));
            }
            addedSquares[cell] -= total * total / moments.count();
            filled.mean[cell] += total / moments.count();
        });
        return new LaggedMoments.Response(cross, filled.mean, filled.sumOfSquares + Vectors.sum(addedSquares));
    }

    private double effect(int frame, double[] fromActivity, double[] fromStimuli) {
        float[] activity = training.filled(frame);
        Stimulus stimulus = training.traces.stimulus(frame);
        double effect = 0;
        for (int source = 0; source < activity.length; source++) {
            effect += fromActivity[source] * activity[source];
        }
        for (int target = 0; target < stimulus.size(); target++) {
            effect += fromStimuli[stimulus.cell(target)] * stimulus.drive(target);
        }
        return effect;
    }

    private double[] weightedSum(int block, int[] frames, double[] weights) {
        double[] sum = new double[moments.cells];
        for (int gap = 0; gap < frames.length; gap++) {
            int frame = frames[gap] - 1 - block % moments.order;
            if (moments.isStimulus(block)) {
                StimulusSums.addDrives(sum, 0, weights[gap], training.traces.stimulus(frame));
            } else {
                float[] activity = training.filled(frame);
                for (int source = 0; source < sum.length; source++) {
                    sum[source] += weights[gap] * activity[source];
                }
            }
        }
        return sum;
    }

    private void forCellsWithGaps(Progress progress, IntConsumer body) {
        int[] cells = Indices.where(moments.cells, cell -> framesOfCell[cell].length > 0);
        for (int first = 0; first < cells.length; first += CELLS_PER_STEP) {
            progress.step("Allowing for missing values", first / (double) cells.length);
            int start = first;
            Parallel.forEach(
                    Math.min(CELLS_PER_STEP, cells.length - first), index -> body.accept(cells[start + index]));
        }
    }
}
