package org.activestim.response;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.task.Parallel;

/**
 * How snippets vary from trial to trial. Bright cells vary slowly, with their own activity, and dim ones from frame to
 * frame, so cells are sorted into a few classes by roughness. Pooling a class makes its covariance usable from the
 * first trials on, and too well determined to fit away any one cell's signal.
 */
final class NoiseSurvey {
    private static final int MOST_TRIALS = 256;
    private static final int MOST_CLASSES = 6;
    private static final int SNIPPETS_PER_CLASS = 4000;
    private static final int MOST_TARGETS = 20_000;
    private static final double PRIOR_SNIPPETS_PER_BIN = 3;
    private static final double PRIOR_MEMORY_SECONDS = 0.7;

    private final Activity activity;
    private final ResponseWindow window;
    private final int[] trials;
    private final double[][] means;
    private final double[] spreads;
    private final double[] roughness;
    private final int[] classOfCell;
    private final Matrix[] covariances;

    NoiseSurvey(Activity activity, ResponseWindow window) {
        this.activity = activity;
        this.window = window;
        int cells = activity.rois().size();
        trials = Sampling.evenly(activity.schedule().count(), MOST_TRIALS);
        means = new double[cells][];
        spreads = new double[cells];
        roughness = new double[cells];
        Parallel.forEach(cells, this::describe);
        int[] ordered = Indices.sortedBy(
                        IntStream.range(0, cells).filter(cell -> spreads[cell] > 0), cell -> roughness[cell])
                .toArray();
        int classes = Math.max(1, Math.min(MOST_CLASSES, ordered.length * trials.length / SNIPPETS_PER_CLASS));
        classOfCell = new int[cells];
        covariances = new Matrix[classes];
        for (int kind = 0; kind < classes; kind++) {
            int[] members =
                    Arrays.copyOfRange(ordered, kind * ordered.length / classes, (kind + 1) * ordered.length / classes);
            for (int cell : members) {
                classOfCell[cell] = kind;
            }
            covariances[kind] = pool(members).freeze();
        }
    }

    int classCount() {
        return covariances.length;
    }

    int classOf(int cell) {
        return classOfCell[cell];
    }

    /** Bin by bin, in units of a cell's own variance. */
    Matrix covariance(int kind) {
        return covariances[kind];
    }

    /** The average excess of a targeted cell's snippet over its usual one, per unit of drive, and its time course. */
    TimeCourse targetedTimeCourse() {
        List<Stimulus> stimuli = activity.schedule().stimuli();
        int targets = stimuli.stream().mapToInt(Stimulus::size).sum();
        int sampled = (int) Math.ceil(stimuli.size() * Math.min(1, MOST_TARGETS / (targets + 1.0)));
        double[] sums = new double[window.bins()];
        double[] weights = new double[window.bins()];
        double[] snippet = new double[window.bins()];
        for (int trial : Sampling.evenly(stimuli.size(), sampled)) {
            Stimulus stimulus = stimuli.get(trial);
            for (int target = 0; target < stimulus.size(); target++) {
                int cell = stimulus.cell(target);
                window.cut(activity.samples(cell), trial, snippet, 0);
                for (int bin = 0; bin < snippet.length; bin++) {
                    double excess = (snippet[bin] - means[cell][bin]) / spreads[cell];
                    if (Double.isFinite(excess)) {
                        sums[bin] += stimulus.drive(target) * excess;
                        weights[bin] += stimulus.drive(target) * stimulus.drive(target);
                    }
                }
            }
        }
        double fewest = Arrays.stream(weights).min().orElse(0);
        Arrays.setAll(sums, bin -> weights[bin] > 0 ? sums[bin] / weights[bin] : 0);
        return TimeCourse.fit(window, sums, covariances[covariances.length / 2], fewest);
    }

    private void describe(int cell) {
        double[] snippets = window.cut(activity.samples(cell), trials);
        means[cell] = window.centre(snippets);
        double squares = 0;
        double steps = 0;
        int count = 0;
        for (int offset = 0; offset < snippets.length; offset += window.bins()) {
            for (int index = offset + 1; index < offset + window.bins(); index++) {
                double step = snippets[index] - snippets[index - 1];
                if (!Double.isNaN(step)) {
                    squares += snippets[index] * snippets[index];
                    steps += step * step;
                    count++;
                }
            }
        }
        spreads[cell] = Math.sqrt(squares / count);
        roughness[cell] = steps / squares;
    }

    /** From whole snippets of untargeted cells, drawn towards a mixture of slow and white noise while they are few. */
    private Matrix pool(int[] members) {
        int bins = window.bins();
        int[] picks = Sampling.evenly(members.length * trials.length, 2 * SNIPPETS_PER_CLASS);
        double[] rows = new double[picks.length * bins];
        int count = 0;
        for (int pick : picks) {
            int cell = members[pick / trials.length];
            int trial = trials[pick % trials.length];
            window.cut(activity.samples(cell), trial, rows, count * bins);
            boolean usable = activity.schedule().stimuli().get(trial).driveOf(cell) == 0;
            for (int bin = 0; bin < bins; bin++) {
                rows[count * bins + bin] = (rows[count * bins + bin] - means[cell][bin]) / spreads[cell];
                usable &= Double.isFinite(rows[count * bins + bin]);
            }
            count += usable ? 1 : 0;
        }
        double memoryFrames = PRIOR_MEMORY_SECONDS * window.framesPerSecond;
        Matrix prior = Matrix.of(bins, bins, (row, column) -> {
            double apart = Math.abs(window.lagFrames(row) - window.lagFrames(column));
            return row == column ? 1 : 0.5 * Math.exp(-apart / memoryFrames);
        });
        double priorWeight = PRIOR_SNIPPETS_PER_BIN * bins;
        return Algebra.gram(new Matrix(count, bins, Arrays.copyOf(rows, count * bins)))
                .addScaled(priorWeight, prior)
                .scale(1 / (count + priorWeight));
    }
}
