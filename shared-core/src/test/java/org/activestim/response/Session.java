package org.activestim.response;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Trials;
import org.activestim.simulate.CalciumRecording;

/** Raw traces with a known answer, which a test may spoil: a target answers with 1 x the shape, and nothing else does. */
final class Session {
    static final int LIGHT = 3;
    static final int INTERVAL = 15;
    static final double BASELINE = 1000;
    /** dF/F, by frames from the end of the light. */
    static final IntToDoubleFunction DECAY = frame -> 0.2 * Math.exp(-frame / 12.0);

    final float[][] fluorescence;
    final float[][] neuropil;
    final int[] onsets;
    final List<Stimulus> groups;
    private final Random random = new Random(5);

    Session(int cells, List<Stimulus> groups, int[] onsets, IntToDoubleFunction shape, double noise) {
        this.groups = groups;
        this.onsets = onsets;
        int frames = onsets[onsets.length - 1] + 2 * INTERVAL;
        fluorescence = new float[cells][frames];
        neuropil = new float[cells][frames];
        for (float[] trace : fluorescence) {
            double slow = 0;
            for (int frame = 0; frame < frames; frame++) {
                slow = 0.92 * slow + 0.4 * noise * random.nextGaussian();
                trace[frame] = (float) (BASELINE * (1 + slow + noise * random.nextGaussian()));
            }
        }
        for (int trial = 0; trial < onsets.length; trial++) {
            for (int target = 0; target < groups.get(trial).size(); target++) {
                float[] trace = fluorescence[groups.get(trial).cell(target)];
                for (int lag = 0; lag < 100 && onsets[trial] + LIGHT + lag < frames; lag++) {
                    trace[onsets[trial] + LIGHT + lag] += (float) (BASELINE * shape.applyAsDouble(lag));
                }
            }
        }
    }

    static Session usual(int trials) {
        return new Session(40, randomGroups(trials), regularOnsets(trials), DECAY, 0.03);
    }

    static List<Stimulus> randomGroups(int trials) {
        return CalciumRecording.randomGroups(trials, 40, 2, new Random(3));
    }

    static int[] regularOnsets(int trials) {
        return IntStream.range(0, trials).map(trial -> 60 + INTERVAL * trial).toArray();
    }

    static double summed(IntToDoubleFunction shape) {
        return IntStream.range(0, INTERVAL - LIGHT).mapToDouble(shape).sum();
    }

    /** Adds a light artefact to every cell. */
    Session lit(int frames) {
        IntStream.range(0, fluorescence.length).forEach(cell -> flash(cell, frames, 1));
        return this;
    }

    void flash(int cell, int frames, double size) {
        for (int onset : onsets) {
            for (int frame = onset; frame < onset + frames; frame++) {
                fluorescence[cell][frame] += (float) (size * BASELINE * (0.2 + random.nextDouble()));
            }
        }
    }

    Recording recording() {
        return Recording.builder(Rois.numbered(fluorescence.length), fluorescence)
                .neuropil(neuropil)
                .frameRateHertz(20)
                .build();
    }

    StimulusLog log() {
        return log(0, LIGHT);
    }

    StimulusLog log(int laterFrames, int duration) {
        int[] durations = new int[onsets.length];
        Arrays.fill(durations, duration);
        return new StimulusLog(
                Arrays.stream(onsets).map(onset -> onset + laterFrames).toArray(), durations, groups);
    }

    Trials trials() {
        return Responses.trials(recording(), log(), ResponseSettings.DEFAULTS);
    }
}
