package org.activestim.loop;

import java.util.List;
import java.util.Optional;
import org.activestim.estimate.Connectivity;
import org.activestim.loop.drive.RunStatus;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;

/** One moment of a run, for display. It never changes, so any thread may read it. */
public final class Snapshot {
    private final RunStatus values;

    Snapshot(RunStatus values) {
        this.values = values;
    }

    public RunState state() {
        return values.state;
    }

    /** What is going on, or why the run ended, in words for the user. */
    public String message() {
        return values.message;
    }

    /** What the user should know, though it did not stop the run. */
    public List<String> warnings() {
        return values.warnings;
    }

    /** Trials given so far, blanks and those before a resumption included. */
    public int trialCount() {
        return values.trialCount;
    }

    public double elapsedSeconds() {
        return values.elapsedSeconds;
    }

    /** The cells, as they were given. */
    public Rois rois() {
        return values.rois;
    }

    /** The latest trial's targets, as indices into {@link #rois}. */
    public Stimulus targets() {
        return values.targets;
    }

    public int fieldWidthPixels() {
        return values.fieldWidthPixels;
    }

    /** A recent frame, row by row, moved back into register with {@link #rois}; empty before the first. */
    public float[] field() {
        float[] field = new float[values.frame.length];
        int width = values.fieldWidthPixels;
        int across = (int) Math.round(values.shiftXPixels);
        int down = (int) Math.round(values.shiftYPixels);
        for (int pixel = 0; pixel < field.length; pixel++) {
            int x = Math.max(0, Math.min(width - 1, pixel % width + across));
            int y = Math.max(0, Math.min(field.length / width - 1, pixel / width + down));
            field[pixel] = values.frame[y * width + x] & 0xFFFF;
        }
        return field;
    }

    /** How far the field is from where it started. */
    public double motionPixels() {
        return values.motionPixels;
    }

    /** The latest fit. The same object is given until there is a newer one. */
    public Optional<Connectivity> connectivity() {
        return Optional.ofNullable(values.connectivity);
    }

    /** The number of trials in each fit so far. */
    public double[] fitTrialCounts() {
        return values.fitTrialCounts.clone();
    }

    /** The expected relative error of each fit so far. */
    public double[] fitErrors() {
        return values.fitErrors.clone();
    }

    /** The whole beam's power in the latest pulse; in a dry run, what it would have been. */
    public double pulseMilliwatts() {
        return values.pulseMilliwatts;
    }

    /** The measured length of the latest pulse, or the sum over the latest train. */
    public double pulseMillis() {
        return values.pulseMillis;
    }

    /** Over the limit's averaging time. */
    public double averageMilliwatts() {
        return values.averageMilliwatts;
    }

    public double totalMillijoules() {
        return values.totalMillijoules;
    }

    /** The light that each of {@link #rois} has had as a target, also before a resumption. */
    public double[] cellMillijoules() {
        return values.cellMillijoules.clone();
    }

    /** Until the trials or the minutes are used up, at the recent pace; NaN before the first trial is due. */
    public double secondsLeft() {
        return values.secondsLeft;
    }

    /** External triggers that started no trial, because they came too soon, in a pause, or while it had to wait. */
    public int ignoredTriggers() {
        return values.ignoredTriggers;
    }

    public int frameCount() {
        return values.frameCount;
    }

    /** Frames that the camera numbered and that never came. The first one stops the run. */
    public long droppedFrames() {
        return values.droppedFrames;
    }

    /** Trials that started more than {@link Timing#LATE_MILLIS} after they were due. */
    public int lateTrials() {
        return values.lateTrials;
    }

    /** Trials put off until a cell had rested, the average power had fallen or the field was steady. */
    public int heldTrials() {
        return values.heldTrials;
    }

    /** How often the run has paused itself; the message says why while it is paused. */
    public int automaticPauses() {
        return values.automaticPauses;
    }

    Snapshot withState(RunState state, String message) {
        Snapshot changed = new Snapshot(values.copy());
        changed.values.state = state;
        changed.values.message = message;
        return changed;
    }
}
