package org.activestim.loop.drive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.activestim.estimate.Connectivity;
import org.activestim.loop.RunState;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** The loop's own running copy of what a snapshot shows. Its arrays are replaced, never changed. */
@Internal
public final class RunStatus implements Cloneable {
    public RunState state = RunState.READY;
    public String message = "Ready.";
    public int trialCount;
    public double elapsedSeconds;
    public Rois rois;
    public Stimulus targets = Stimulus.BLANK;
    public int fieldWidthPixels = 1;
    public short[] frame = {};
    public double shiftXPixels;
    public double shiftYPixels;
    public double motionPixels;
    public List<String> warnings = Collections.emptyList();

    @Nullable
    public Connectivity connectivity;

    public double[] fitTrialCounts = {};
    public double[] fitErrors = {};
    public double pulseMilliwatts;
    public double pulseMillis;
    public double averageMilliwatts;
    public double totalMillijoules;
    public double[] cellMillijoules;
    public double secondsLeft = Double.NaN;
    public int ignoredTriggers;
    public boolean awaitsTrigger;
    public int frameCount;
    public long droppedFrames;
    public int lateTrials;
    public int heldTrials;
    public int automaticPauses;

    public RunStatus(Rois rois) {
        this.rois = rois;
        cellMillijoules = new double[rois.size()];
    }

    public void warn(String plainWords) {
        if (!warnings.contains(plainWords)) {
            List<String> longer = new ArrayList<>(warnings);
            longer.add(plainWords);
            warnings = Collections.unmodifiableList(longer);
        }
    }

    public void addFit(int trials, double expectedError) {
        fitTrialCounts = Arrays.copyOf(fitTrialCounts, fitTrialCounts.length + 1);
        fitTrialCounts[fitErrors.length] = trials;
        fitErrors = Arrays.copyOf(fitErrors, fitTrialCounts.length);
        fitErrors[fitErrors.length - 1] = expectedError;
    }

    public RunStatus copy() {
        try {
            return (RunStatus) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
