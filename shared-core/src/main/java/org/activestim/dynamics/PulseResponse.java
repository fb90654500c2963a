package org.activestim.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.task.Progress;

/**
 * What a model does after one trial's light, starting from rest, as the change from rest.
 *
 * <p>H is the sum over t of y(t), the causal connectivity of Wagenmaker, Mi et al. (2024), section 3.2. For all
 * cells at once, a frame takes O(k d^3).
 */
public final class PulseResponse {
    private static final int REFINEMENTS = 2;

    private PulseResponse() {}

    /** Frames x cells: row 0 is the onset frame, and frames that the light hides are NaN. */
    public static Matrix overTime(ArModel model, Stimulus group, int frames, Progress progress) {
        int cells = model.rois().size();
        Matrix course = new Matrix(frames, cells);
        int[] frame = {1};
        IntFunction<Matrix> input = lag -> new Matrix(
                1, cells, group.combineRows(model.stimulusCoupling(lag).bySource()));
        rollOut(model, 1, input, frames - 1, state -> course.setRow(frame[0]++, state.row(0)), progress);
        for (int hidden = 1; hidden <= Math.min(model.pulse().hiddenFrames(), frames - 1); hidden++) {
            Arrays.fill(course.data(), hidden * cells, (hidden + 1) * cells, Double.NaN);
        }
        return course;
    }

    /** H, as each cell's response summed over this many frames after the onset frame. */
    public static Connectivity summedOver(ArModel model, int frames, Progress progress) {
        int cells = model.rois().size();
        Matrix sum = new Matrix(cells, cells);
        rollOut(
                model,
                cells,
                lag -> model.stimulusCoupling(lag).bySource(),
                frames,
                state -> sum.addScaled(1, state),
                progress);
        return connectivity(model, sum);
    }

    /**
     * H, as each cell's whole response. The model is rolled out until the stimulus has left its inputs; the free decay
     * that follows is a geometric series, which is summed exactly.
     *
     * @throws IllegalArgumentException for a model that is not stable
     */
    public static Connectivity total(ArModel model, Progress progress) {
        if (!model.isStable(progress)) {
            throw new IllegalArgumentException("The response of an unstable model has no total");
        }
        int cells = model.rois().size();
        Matrix sum = new Matrix(cells, cells);
        List<Matrix> last = rollOut(
                model,
                cells,
                lag -> model.stimulusCoupling(lag).bySource(),
                model.pulse().litFrames() + model.order() - 1,
                state -> sum.addScaled(1, state),
                progress);
        // The remaining sum S obeys S = the sum over s of (S + the last s + 1 states) A_s'.
        Matrix carried = new Matrix(cells, cells);
        Matrix recent = new Matrix(cells, cells);
        Matrix leak = Matrix.identity(cells);
        for (int lag = 0; lag < model.order(); lag++) {
            model.activityCoupling(lag).addEffects(carried, recent.addScaled(1, last.get(lag)));
            leak.addScaled(-1, model.activityCoupling(lag).bySource());
        }
        return connectivity(model, sum.addScaled(1, divide(carried, leak)));
    }

    /** Hands over the frames after the onset in turn, and returns the last k of them, latest first. */
    private static List<Matrix> rollOut(
            ArModel model, int rows, IntFunction<Matrix> input, int frames, Consumer<Matrix> each, Progress progress) {
        List<Matrix> past = new ArrayList<>();
        for (int frame = 1; frame <= frames; frame++) {
            progress.step("Rolling the model out", frame / (double) frames);
            Matrix next = new Matrix(rows, model.rois().size());
            for (int lag = 0; lag < past.size(); lag++) {
                model.activityCoupling(lag).addEffects(next, past.get(lag));
            }
            for (int lag = 0; lag < Math.min(model.order(), frame); lag++) {
                if (frame > model.pulse().hiddenFrames()
                        && frame - 1 - lag < model.pulse().litFrames()) {
                    next.addScaled(1, input.apply(lag));
                }
            }
            past.add(0, next);
            if (past.size() > model.order()) {
                past.remove(model.order());
            }
            each.accept(next);
        }
        return past;
    }

    /** numerator * denominator^-1, by normal equations whose lost digits are won back by refinement. */
    private static Matrix divide(Matrix numerator, Matrix denominator) {
        Matrix gram = Algebra.gram(denominator);
        Matrix inverse = Cholesky.of(gram.addToDiagonal(1e-14 * gram.frobeniusNorm()))
                .inverse()
                .timesTranspose(denominator);
        Matrix quotient = numerator.times(inverse);
        for (int round = 0; round < REFINEMENTS; round++) {
            Matrix residual = numerator.copy();
            Algebra.addProduct(residual, -1, quotient, false, denominator, false);
            Algebra.addProduct(quotient, 1, residual, false, inverse, false);
        }
        return quotient;
    }

    private static Connectivity connectivity(ArModel model, Matrix bySource) {
        return new Connectivity(model.rois(), bySource.transposed(), null, new double[bySource.rows()]);
    }
}
