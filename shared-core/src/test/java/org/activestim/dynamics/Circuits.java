package org.activestim.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;

/** Circuits with known dynamics, run by plain loops that share no code with the models. */
public final class Circuits {
    public static final int TRIAL_FRAMES = 15;

    private Circuits() {}

    /** A stable AR-2 circuit whose A_0 and B_0 are diagonal plus {@code rank}. */
    public static ArModel lowRank(int cells, int rank, Pulse pulse, Random random) {
        Matrix first = coupling(cells, rank, 0.1, random).addToDiagonal(0.55);
        Matrix direct = coupling(cells, rank, 1.5, random);
        for (int cell = 0; cell < cells; cell++) {
            direct.add(cell, cell, 0.7 + 0.6 * random.nextDouble());
        }
        return ArModel.of(
                Rois.numbered(cells),
                new Matrix[] {first, Matrix.identity(cells).scale(0.2)},
                new Matrix[] {direct, Matrix.identity(cells).scale(0.3)},
                Vectors.of(cells, cell -> 0.1 * random.nextGaussian()),
                pulse);
    }

    /** A trial every 15 frames, each drawn from {@code groups} random groups. */
    public static List<Stimulus> schedule(int cells, int frames, int groups, int size, int litFrames, Random random) {
        List<Stimulus> pool = IntStream.range(0, groups)
                .mapToObj(group ->
                        Stimulus.of(random.ints(0, cells).distinct().limit(size).toArray()))
                .toList();
        List<Stimulus> stimuli = new ArrayList<>(Collections.nCopies(frames, Stimulus.BLANK));
        for (int onset = 10; onset + TRIAL_FRAMES <= frames; onset += TRIAL_FRAMES) {
            Collections.fill(stimuli.subList(onset, onset + litFrames), pool.get(random.nextInt(groups)));
        }
        return stimuli;
    }

    public static float[][] run(ArModel circuit, List<Stimulus> stimuli, double noise, Random random) {
        int cells = circuit.rois().size();
        Matrix[] a = IntStream.range(0, circuit.order())
                .mapToObj(circuit::activityWeights)
                .toArray(Matrix[]::new);
        Matrix[] b = IntStream.range(0, circuit.order())
                .mapToObj(circuit::stimulusWeights)
                .toArray(Matrix[]::new);
        float[][] activity = new float[stimuli.size()][cells];
        for (int frame = 1; frame < activity.length; frame++) {
            double[] next = circuit.offset();
            for (int lag = 0; lag < Math.min(a.length, frame); lag++) {
                float[] past = activity[frame - 1 - lag];
                Vectors.addScaled(next, 1, a[lag].times(Vectors.of(cells, cell -> past[cell])));
                if (!stimuli.get(frame - 1 - lag).isBlank()) {
                    Vectors.addScaled(
                            next, 1, b[lag].times(stimuli.get(frame - 1 - lag).toDrives(cells)));
                }
            }
            for (int cell = 0; cell < cells; cell++) {
                activity[frame][cell] = (float) (next[cell] + noise * random.nextGaussian());
            }
        }
        return activity;
    }

    /** In place: loses every frame with the light on. */
    public static float[][] blind(float[][] activity, List<Stimulus> stimuli) {
        for (int frame = 0; frame < activity.length; frame++) {
            if (!stimuli.get(frame).isBlank()) {
                Arrays.fill(activity[frame], Float.NaN);
            }
        }
        return activity;
    }

    public static Traces record(ArModel circuit, List<Stimulus> stimuli, double noise, Random random) {
        return new Traces(circuit.rois(), run(circuit, stimuli, noise, random), stimuli);
    }

    /** Singular values near {@code strength}, with some cells sending far more than others. */
    private static Matrix coupling(int cells, int rank, double strength, Random random) {
        double[] sending = Vectors.of(cells, cell -> Math.exp(0.6 * random.nextGaussian() - 0.36));
        Matrix sources = Matrix.of(cells, rank, (cell, mode) -> sending[cell] * random.nextGaussian());
        return Matrix.of(cells, rank, (cell, mode) -> random.nextGaussian() * strength / cells)
                .timesTranspose(sources);
    }
}
