package org.activestim.response;

import java.util.Arrays;
import java.util.HashSet;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.task.Parallel;

/**
 * Finds ROIs that show the stimulation light rather than a cell. Such an ROI jumps on nearly every trial, whichever
 * cells are targeted, and either falls back faster than calcium or flashes far brighter than the cells do. One whose
 * artefact ends with the lit frames needs no finding: those frames are missing.
 */
public final class ArtefactRois {
    private static final int MOST_TRIALS = 200;
    private static final int LEAST_TRIALS = 20;
    private static final int LEAST_GROUPS = 5;
    private static final double NEARLY_EVERY = 0.9;
    private static final double LEAST_JUMP_IN_NOISE = 2;
    private static final double LATER_SECONDS = 0.2;
    private static final double MOST_LEFT_LATER = 0.25;
    private static final double FAR_BRIGHTER = 5;

    private final Activity activity;
    private final Schedule schedule;
    private final int[] trials;
    private final int[] noiseSample;

    private ArtefactRois(Activity activity) {
        this.activity = activity;
        schedule = activity.schedule();
        trials = Arrays.stream(Sampling.evenly(schedule.count(), MOST_TRIALS))
                .filter(trial -> !schedule.stimuli().get(trial).isBlank())
                .toArray();
        noiseSample = Sampling.evenly(Math.max(0, activity.frameCount() - 1), 400);
    }

    /** The cells, ascending, of a recording and the activity made from it. */
    public static int[] find(Recording recording, Activity activity) {
        ArtefactRois finder = new ArtefactRois(activity);
        HashSet<Stimulus> groups = new HashSet<>(activity.schedule().stimuli());
        if (groups.size() < LEAST_GROUPS) {
            return new int[0];
        }
        int cells = recording.cellCount();
        double[] jumps = new double[cells];
        Parallel.forEach(cells, cell -> jumps[cell] = finder.steadyJump(cell));
        int[] suspects =
                IntStream.range(0, cells).filter(cell -> jumps[cell] != 0).toArray();
        // When most cells jump, the fault lies in the log's timing, which the alignment check reports.
        if (suspects.length == 0 || 4 * suspects.length > cells) {
            return new int[0];
        }
        int[] sample = Sampling.evenly(cells, 31);
        double usualFlash = Sampling.median(Vectors.of(sample.length, index -> finder.flash(recording, sample[index])));
        return Arrays.stream(suspects)
                .filter(cell -> finder.fadesAtOnce(cell, jumps[cell])
                        || finder.flash(recording, cell) > FAR_BRIGHTER * Math.max(usualFlash, LEAST_JUMP_IN_NOISE)
                                && finder.flash(recording, cell) > 2 * finder.inNoise(cell, jumps[cell]))
                .toArray();
    }

    /** The median jump across the light on trials that spare the cell, or 0 unless it is large and nearly always there. */
    private double steadyJump(int cell) {
        double[] jumps = changes(cell, 0);
        double median = Sampling.median(jumps.clone());
        long alike = Arrays.stream(jumps).filter(jump -> jump * median > 0).count();
        boolean steady = jumps.length >= LEAST_TRIALS && alike >= NEARLY_EVERY * jumps.length;
        return steady && inNoise(cell, median) >= LEAST_JUMP_IN_NOISE ? median : 0;
    }

    private boolean fadesAtOnce(int cell, double jump) {
        int later = (int) Math.ceil(LATER_SECONDS * activity.framesPerSecond());
        int dark = schedule.typicalIntervalFrames(Integer.MAX_VALUE) - schedule.typicalLightFrames();
        return 2 * later < dark && Sampling.median(changes(cell, later)) / jump < MOST_LEFT_LATER;
    }

    private double inNoise(int cell, double change) {
        return Math.abs(change) / DeltaFOverF.noise(activity.samples(cell), noiseSample);
    }

    /** From the last frame before the light to this many after it. */
    private double[] changes(int cell, int framesLater) {
        return Arrays.stream(trials)
                .filter(trial -> schedule.stimuli().get(trial).driveOf(cell) == 0)
                .mapToDouble(trial -> activity.value(cell, schedule.darkFrame(trial) + framesLater)
                        - activity.value(cell, schedule.onsetFrame(trial) - 1))
                .filter(Double::isFinite)
                .toArray();
    }

    /** The raw trace's median change in the middle of the light, in units of its noise. */
    private double flash(Recording recording, int cell) {
        float[] trace = recording.fluorescence(cell);
        double[] changes = Arrays.stream(trials)
                .filter(trial -> schedule.onsetFrame(trial) > 0 && schedule.darkFrame(trial) < trace.length)
                .mapToDouble(trial -> trace[schedule.onsetFrame(trial) + schedule.lightFrames(trial) / 2]
                        - trace[schedule.onsetFrame(trial) - 1])
                .toArray();
        return Math.abs(Sampling.median(changes)) / DeltaFOverF.noise(trace, noiseSample);
    }
}
