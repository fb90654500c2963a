package org.activestim.response;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Internal;

/**
 * What the raw traces do around the logged onsets, in units of each cell's noise. No frame is taken to be lit, so that
 * the artefact shows where it really is, and so does a log that is early, late or about other cells.
 */
@Internal
public final class RawResponses {
    /** The trials that a mean is taken over. A clock that drifts sets the two halves apart. */
    public enum Kind {
        TARGETED_EARLY,
        TARGETED_LATE,
        SPARED
    }

    private static final int MOST_TRIALS_OF_A_KIND = 200;
    private static final int MOST_LAG_FRAMES = 60;
    private static final double RESPONSIVE_SCORE = 3;

    private final StimulusLog log;
    private final int framesBefore;
    private final int framesAfter;
    private final double[][] sums;
    private final int[][] counts;
    private final boolean[] responds;
    private final int[][] trialsOfCell;

    public RawResponses(Recording recording, StimulusLog log) {
        this.log = log;
        double interval = log.count() < 2
                ? MOST_LAG_FRAMES
                : Vectors.median(
                        Vectors.of(log.count() - 1, trial -> log.onsetFrame(trial + 1) - log.onsetFrame(trial)));
        framesAfter = (int) Math.max(4, Math.min(MOST_LAG_FRAMES, interval));
        framesBefore = Math.max(3, framesAfter / 2);
        sums = new double[Kind.values().length][framesBefore + framesAfter];
        counts = new int[sums.length][sums[0].length];
        responds = new boolean[recording.cellCount()];
        trialsOfCell = TargetSteps.trialsOfEachCell(log, responds.length).stream()
                .map(trials -> trials.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
        for (int cell = 0; cell < responds.length; cell++) {
            if (trialsOfCell[cell].length > 0) {
                add(cell, recording.fluorescence(cell));
            }
        }
    }

    /** The trials that targeted a cell, in order. */
    public int[] trialsOf(int cell) {
        return trialsOfCell[cell].clone();
    }

    /** Whether a cell rises three standard errors further after its own trials than after the others. */
    public boolean responds(int cell) {
        return responds[cell];
    }

    public double[] lagFrames() {
        return Vectors.of(sums[0].length, lag -> lag - framesBefore);
    }

    /** At each lag, from the level before the onset; NaN without trials. */
    public double[] mean(Kind kind) {
        return Vectors.of(sums[0].length, lag -> sums[kind.ordinal()][lag] / counts[kind.ordinal()][lag]);
    }

    /**
     * The lags at which cells that were not targeted leave their usual level by more than their noise, and by more than
     * the targets ever exceed them. Only the light does that.
     */
    public boolean[] artefactLags() {
        double[] spared = mean(Kind.SPARED);
        double[] early = mean(Kind.TARGETED_EARLY);
        double[] seen = Arrays.stream(spared).filter(Double::isFinite).toArray();
        double usual = seen.length == 0 ? Double.NaN : Vectors.median(seen);
        double least = IntStream.range(0, spared.length)
                .mapToDouble(lag -> early[lag] - spared[lag])
                .filter(Double::isFinite)
                .reduce(1, Math::max);
        boolean[] flashes = new boolean[spared.length];
        for (int lag = 0; lag < flashes.length; lag++) {
            flashes[lag] = Math.abs(spared[lag] - usual) > least;
        }
        return flashes;
    }

    private void add(int cell, float[] trace) {
        double noise = DeltaFOverF.noise(trace, Sampling.evenly(Math.max(0, trace.length - 1), 200));
        int[] own = trialsOfCell[cell];
        double[] targeted = Arrays.stream(Sampling.evenly(own.length, MOST_TRIALS_OF_A_KIND))
                .map(index -> own[index])
                .mapToDouble(trial ->
                        add(trace, noise, trial, 2 * trial < log.count() ? Kind.TARGETED_EARLY : Kind.TARGETED_LATE))
                .filter(Double::isFinite)
                .toArray();
        double[] spared = Arrays.stream(Sampling.evenly(log.count(), MOST_TRIALS_OF_A_KIND))
                .filter(trial -> Arrays.binarySearch(own, trial) < 0
                        && !log.stimulus(trial).isBlank())
                .mapToDouble(trial -> add(trace, noise, trial, Kind.SPARED))
                .filter(Double::isFinite)
                .toArray();
        double[] control = spared.length > 1 ? spared : targeted;
        double usual = average(control);
        double variance = average(Arrays.stream(control)
                .map(step -> (step - usual) * (step - usual))
                .toArray());
        double error = Math.sqrt(variance * (1.0 / targeted.length + (spared.length > 1 ? 1.0 / spared.length : 0)));
        responds[cell] =
                control.length > 1 && average(targeted) - (spared.length > 1 ? usual : 0) > RESPONSIVE_SCORE * error;
    }

    /** Adds one trial to the mean of its kind, and returns its step across the light. */
    private double add(float[] trace, double noise, int trial, Kind kind) {
        int onset = log.onsetFrame(trial);
        double before = meanOf(trace, onset - framesBefore, onset);
        for (int lag = 0; lag < sums[0].length; lag++) {
            int frame = onset - framesBefore + lag;
            double value = frame < 0 || frame >= trace.length ? Double.NaN : (trace[frame] - before) / noise;
            if (Double.isFinite(value)) {
                sums[kind.ordinal()][lag] += value;
                counts[kind.ordinal()][lag]++;
            }
        }
        int lit = Math.max(0, Math.min(framesAfter - 1, log.durationFrames(trial)));
        return meanOf(trace, onset + lit, onset + framesAfter) - before;
    }

    private static double meanOf(float[] trace, int from, int to) {
        return IntStream.range(Math.max(0, from), Math.min(trace.length, to))
                .mapToDouble(frame -> trace[frame])
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private static double average(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }
}
