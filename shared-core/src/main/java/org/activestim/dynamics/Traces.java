package org.activestim.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.dynamics.frames.FrameSeries;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.response.Activity;
import org.activestim.response.Schedule;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;

/** Activity and stimulation frame by frame. The stimulus of one frame first shows in the next. */
public final class Traces implements FrameSeries {
    private static final int TILE_FRAMES = 64;

    private final Rois rois;
    private final float[][] activity;
    private final List<Stimulus> stimuli;
    private final int[] missingCells;
    private final int[] onsets;
    private final Pulse pulse;
    private final boolean[] hidden;

    /**
     * Takes over {@code activity}, frames x cells with NaN where missing, which the caller must not change. Each frame
     * has a stimulus, blank when the light is off.
     */
    public Traces(Rois rois, float[][] activity, List<Stimulus> stimuli) {
        if (stimuli.size() != activity.length || Arrays.stream(activity).anyMatch(row -> row.length != rois.size())) {
            throw new IllegalArgumentException("Each frame needs one stimulus, and one value for each cell");
        }
        if (stimuli.stream().anyMatch(lit -> !lit.isBlank() && lit.cell(lit.size() - 1) >= rois.size())) {
            throw new IllegalArgumentException("A stimulus targets a cell that is not listed");
        }
        this.rois = rois;
        this.activity = activity;
        this.stimuli = new ArrayList<>(stimuli);
        missingCells = Arrays.stream(activity).mapToInt(Traces::countMissing).toArray();
        onsets = IntStream.range(0, activity.length).filter(this::startsTrial).toArray();
        pulse = Pulse.usualIn(this);
        hidden = new boolean[activity.length];
        for (int frame = 1; frame < hidden.length && pulse.hiddenFrames() > 0; frame++) {
            hidden[frame] =
                    isLost(frame) && (hidden[frame - 1] || !stimulus(frame - 1).isBlank());
        }
    }

    /** Turns a recording's dF/F and its trials into frames. A trial whose light hid no frame is lit for one. */
    public static Traces of(Activity recorded) {
        int cells = recorded.rois().size();
        int frames = recorded.frameCount();
        Heap.require("Laying out " + frames + " frames of " + cells + " cells", (4.0 * cells + 40) * frames);
        float[][] activity = new float[frames][cells];
        Parallel.forEach((frames + TILE_FRAMES - 1) / TILE_FRAMES, tile -> {
            for (int cell = 0; cell < cells; cell++) {
                for (int frame = tile * TILE_FRAMES; frame < Math.min(frames, (tile + 1) * TILE_FRAMES); frame++) {
                    activity[frame][cell] = recorded.value(cell, frame);
                }
            }
        });
        List<Stimulus> stimuli = new ArrayList<>(Collections.nCopies(frames, Stimulus.BLANK));
        Schedule schedule = recorded.schedule();
        for (int trial = 0; trial < schedule.count(); trial++) {
            int onset = schedule.onsetFrame(trial);
            for (int frame = onset;
                    frame < Math.min(frames, onset + Math.max(1, schedule.lightFrames(trial)));
                    frame++) {
                stimuli.set(
                        frame, together(stimuli.get(frame), schedule.stimuli().get(trial), cells));
            }
        }
        return new Traces(recorded.rois(), activity, stimuli);
    }

    @Override
    public Rois rois() {
        return rois;
    }

    @Override
    public int cellCount() {
        return rois.size();
    }

    @Override
    public int frameCount() {
        return activity.length;
    }

    /** NaN where missing. */
    @Override
    public double value(int frame, int cell) {
        return activity[frame][cell];
    }

    @Override
    public Stimulus stimulus(int frame) {
        return stimuli.get(frame);
    }

    /** The first frame of each trial. */
    @Override
    public int[] onsets() {
        return onsets.clone();
    }

    /** The cells lit in a frame, whatever their drives: trials of one group are held out together. */
    @Override
    public Stimulus group(int frame) {
        Stimulus lit = stimulus(frame);
        return Stimulus.of(lit.cells().toArray());
    }

    /** The median trial's timing. */
    public Pulse pulse() {
        return pulse;
    }

    /** Whether every cell is missing. */
    @Override
    public boolean isLost(int frame) {
        return missingCells[frame] == cellCount();
    }

    @Internal
    @Override
    public boolean isComplete(int frame) {
        return missingCells[frame] == 0;
    }

    /** Whether the frame is one of a pulse's {@link Pulse#hiddenFrames}. */
    @Internal
    @Override
    public boolean isHidden(int frame) {
        return hidden[frame];
    }

    /** The storage itself. */
    @Internal
    @Override
    public float[] row(int frame) {
        return activity[frame];
    }

    /** The same, with each stimulus lasting until the last hidden frame, where a model of order 1 can see it. */
    Traces litUntilSeen() {
        List<Stimulus> longer = new ArrayList<>(stimuli);
        for (int frame = 1; frame < frameCount(); frame++) {
            if (hidden[frame] && longer.get(frame).isBlank()) {
                longer.set(frame, longer.get(frame - 1));
            }
        }
        return longer.equals(stimuli) ? this : new Traces(rois, activity, longer);
    }

    private boolean startsTrial(int frame) {
        return !stimulus(frame).isBlank() && (frame == 0 || !group(frame).equals(group(frame - 1)));
    }

    private static Stimulus together(Stimulus first, Stimulus second, int cells) {
        return first.isBlank()
                ? second
                : Stimulus.fromDrives(Vectors.of(cells, cell -> Math.max(first.driveOf(cell), second.driveOf(cell))));
    }

    private static int countMissing(float[] row) {
        int missing = 0;
        for (float value : row) {
            if (!Float.isFinite(value)) {
                if (!Float.isNaN(value)) {
                    throw new IllegalArgumentException("Activity is finite, or NaN where missing");
                }
                missing++;
            }
        }
        return missing;
    }
}
