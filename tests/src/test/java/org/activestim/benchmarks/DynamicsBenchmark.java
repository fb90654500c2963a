package org.activestim.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.activestim.dynamics.Holdout;
import org.activestim.dynamics.ModelSettings;
import org.activestim.dynamics.Study;
import org.activestim.dynamics.Traces;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.Progress;

/**
 * The full-rank and the rank-35 fit of order 4 at the paper's size and timing, then at ten times the frames. Run it
 * with -Xmx2g. Arguments: cells (663), frames (33700) and the multiple of the frames (10; 1 skips that part).
 */
public final class DynamicsBenchmark {
    private static final int TRIAL_FRAMES = 15;
    private static final int LIT_FRAMES = 3;

    private DynamicsBenchmark() {}

    public static void main(String[] arguments) {
        int cells = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 663;
        int frames = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 33_700;
        int multiple = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 10;
        System.out.println(
                Algebra.backEnd() + ", heap limit " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
        seconds(record(Math.min(cells, 100), 3000), ModelSettings.builder().rank(5)); // warms the compiler up
        double[] usual = measure(cells, frames);
        if (multiple > 1) {
            double[] longer = measure(cells, multiple * frames);
            System.out.printf(
                    Locale.ROOT,
                    "%d times the frames: %.1fx the time at full rank, %.1fx at rank 35%n",
                    multiple,
                    longer[0] / usual[0],
                    longer[1] / usual[1]);
        }
    }

    private static double[] measure(int cells, int frames) {
        Traces traces = record(cells, frames);

        double full = seconds(traces, ModelSettings.builder().fullRank());
        double low = seconds(traces, ModelSettings.builder().rank(35));
        System.out.printf(
                Locale.ROOT,
                "%d cells x %d frames: full rank %.1f s, rank 35 %.1f s (%.2fx)%n",
                cells,
                frames,
                full,
                low,
                low / full);
        return new double[] {full, low};
    }

    private static double seconds(Traces traces, ModelSettings.Builder settings) {
        long start = System.nanoTime();
        Study.run(traces, settings.holdout(Holdout.NONE).build(), Progress.SILENT);
        return (System.nanoTime() - start) / 1e9;
    }

    /** Leaky cells driven through a low-rank circuit by 100 groups, with the lit frames missing. */
    private static Traces record(int cells, int frames) {
        Random random = new Random(1);
        SplittableRandom noise = new SplittableRandom(1);
        Matrix effects =
                CircuitFamily.HUBS.generate(cells, 15, random).effects().transposed();
        List<Stimulus> groups = Stream.generate(
                        () -> Stimulus.of(random.ints(20, 0, cells).toArray()))
                .limit(100)
                .toList();
        List<Stimulus> stimuli = new ArrayList<>(Collections.nCopies(frames, Stimulus.BLANK));
        for (int onset = TRIAL_FRAMES; onset + TRIAL_FRAMES < frames; onset += TRIAL_FRAMES) {
            Collections.fill(stimuli.subList(onset, onset + LIT_FRAMES), groups.get(random.nextInt(groups.size())));
        }
        float[] lost = new float[cells];
        Arrays.fill(lost, Float.NaN);
        float[][] activity = new float[frames][];
        double[] state = new double[cells];
        for (int frame = 0; frame < frames; frame++) {
            double[] drive = stimuli.get(Math.max(0, frame - 1)).combineRows(effects);
            float[] row = new float[cells];
            for (int cell = 0; cell < cells; cell++) {
                state[cell] = 0.85 * state[cell] + 0.1 * drive[cell] + 0.05 * noise.nextGaussian();
                row[cell] = (float) (state[cell] + 0.05 * noise.nextGaussian());
            }
            activity[frame] = stimuli.get(frame).isBlank() ? row : lost;
        }
        return new Traces(Rois.numbered(cells), activity, stimuli);
    }
}
