package org.activestim.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.recording.Stimulus;

/** The trials of an {@link Activity} in order of time: when each began, how long its light lasted, and whom it lit. */
public final class Schedule {
    private final int[] onsetFrames;
    private final int[] lightFrames;
    private final List<Stimulus> stimuli;
    private final BitSet omitted = new BitSet();

    public Schedule(int[] onsetFrames, int[] lightFrames, List<Stimulus> stimuli) {
        if (lightFrames.length != onsetFrames.length || stimuli.size() != onsetFrames.length) {
            throw new IllegalArgumentException("Each trial needs an onset, a duration and a stimulus");
        }
        for (int trial = 1; trial < onsetFrames.length; trial++) {
            if (onsetFrames[trial] < onsetFrames[trial - 1]) {
                throw new IllegalArgumentException("Onsets must be in order of time");
            }
        }
        this.onsetFrames = onsetFrames.clone();
        this.lightFrames = lightFrames.clone();
        this.stimuli = Collections.unmodifiableList(new ArrayList<>(stimuli));
    }

    public int count() {
        return onsetFrames.length;
    }

    public int onsetFrame(int trial) {
        return onsetFrames[trial];
    }

    /** The number of frames, from the onset, that the light spoils. */
    public int lightFrames(int trial) {
        return lightFrames[trial];
    }

    public List<Stimulus> stimuli() {
        return stimuli;
    }

    /** The median of {@link #lightFrames} over the trials with a target; 0 when there is none. */
    public int typicalLightFrames() {
        int[] lit = IntStream.range(0, count())
                .filter(trial -> !stimuli.get(trial).isBlank())
                .map(this::lightFrames)
                .toArray();
        return lit.length == 0 ? 0 : median(lit);
    }

    /** The median number of frames from one onset to the next; {@code otherwise} with fewer than two trials. */
    public int typicalIntervalFrames(int otherwise) {
        if (count() < 2) {
            return otherwise;
        }
        int[] intervals = Indices.of(count() - 1, trial -> onsetFrames[trial + 1] - onsetFrames[trial]);
        return median(intervals);
    }

    Schedule withStimuli(List<Stimulus> others) {
        return new Schedule(onsetFrames, lightFrames, others);
    }

    Schedule omitting(int[] trials) {
        Schedule fewer = withStimuli(stimuli);
        Arrays.stream(trials).forEach(fewer.omitted::set);
        return fewer;
    }

    boolean isOmitted(int trial) {
        return omitted.get(trial);
    }

    /** The first frame after a trial's light. */
    int darkFrame(int trial) {
        return onsetFrames[trial] + lightFrames[trial];
    }

    private static int median(int[] scratch) {
        Arrays.sort(scratch);
        return scratch[(scratch.length - 1) / 2];
    }
}
