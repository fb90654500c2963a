package org.activestim.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;
import org.activestim.task.Progress;

/**
 * Neuropil-corrected dF/F with its trials. NaN marks what is missing: frames with the light on, bad frames, flat
 * stretches, and the gaps between joined recordings.
 */
public final class Activity {
    /** Stands in for an unknown rate where only a rough scale of time is needed. */
    public static final double ASSUMED_FRAMES_PER_SECOND = 20;

    private static final int CELLS_PER_STEP = 128;
    private static final double GAP_SECONDS = 5;

    private final Rois rois;
    private final float[][] traces;
    private final Schedule schedule;
    private final double frameRateHertz;
    private final boolean[] lowBaseline;

    /** Takes over {@code traces}, which are dF/F already, one row for each cell. A rate of NaN is unknown. */
    public Activity(Rois rois, float[][] traces, Schedule schedule, double frameRateHertz) {
        this(rois, traces, schedule, frameRateHertz, new boolean[traces.length]);
    }

    private Activity(Rois rois, float[][] traces, Schedule schedule, double frameRateHertz, boolean[] lowBaseline) {
        if (traces.length != rois.size() || Arrays.stream(traces).anyMatch(trace -> trace.length != traces[0].length)) {
            throw new IllegalArgumentException("Every cell needs one trace, and all the same number of frames");
        }
        this.rois = rois;
        this.traces = traces;
        this.schedule = schedule;
        this.frameRateHertz = frameRateHertz;
        this.lowBaseline = lowBaseline;
    }

    /** Keeps every cell; a flat one is missing throughout. */
    public static Activity of(Recording recording, StimulusLog log, ResponseSettings settings, Progress progress) {
        int cells = recording.cellCount();
        int frames = recording.frameCount();
        Heap.require("Normalising " + frames + " frames of " + cells + " cells", 4.0 * cells * frames);
        double rate =
                settings.frameRateHertz().orElse(recording.frameRateHertz().orElse(Double.NaN));
        Schedule schedule = schedule(recording, log, settings);
        BitSet lit = new BitSet();
        for (int trial = 0; trial < schedule.count(); trial++) {
            lit.set(Math.min(schedule.onsetFrame(trial), frames), Math.min(schedule.darkFrame(trial), frames));
        }
        DeltaFOverF normaliser = new DeltaFOverF(
                frames,
                rate > 0 ? rate : ASSUMED_FRAMES_PER_SECOND,
                lit.stream().toArray(),
                recording.hasNeuropil() ? settings.neuropilCoefficient().orElse(recording.neuropilCoefficient()) : 0);
        float[][] traces = new float[cells][];
        boolean[] lowBaseline = new boolean[cells];
        forEachCell(cells, "Normalising traces", progress, cell -> {
            traces[cell] = recording.fluorescence(cell);
            lowBaseline[cell] = normaliser.normalise(traces[cell], recording.neuropil(cell));
        });
        return new Activity(recording.rois(), traces, schedule, rate, lowBaseline);
    }

    /** Recordings of the same cells, one after another with a few seconds of missing frames between them. */
    public static Activity join(List<Activity> parts) {
        Activity first = parts.get(0);
        if (parts.size() == 1) {
            return first;
        }
        int gap = (int) Math.ceil(GAP_SECONDS * first.framesPerSecond());
        int frames = parts.stream().mapToInt(part -> part.frameCount() + gap).sum() - gap;
        int trials = parts.stream().mapToInt(part -> part.schedule.count()).sum();
        Heap.require("Joining " + parts.size() + " recordings", 4.0 * first.traces.length * frames);
        float[][] traces = new float[first.traces.length][frames];
        Arrays.stream(traces).forEach(trace -> Arrays.fill(trace, Float.NaN));
        boolean[] lowBaseline = new boolean[traces.length];
        int[] onsets = new int[trials];
        int[] lights = new int[trials];
        List<Stimulus> stimuli = new ArrayList<>();
        int start = 0;
        for (Activity part : parts) {
            if (!Arrays.equals(part.rois.numbers(), first.rois.numbers())) {
                throw new IllegalArgumentException("Only recordings of the same cells can be joined");
            }
            for (int cell = 0; cell < traces.length; cell++) {
                System.arraycopy(part.traces[cell], 0, traces[cell], start, part.frameCount());
                lowBaseline[cell] |= part.lowBaseline[cell];
            }
            for (int trial = 0; trial < part.schedule.count(); trial++) {
                onsets[stimuli.size()] = start + Math.min(part.schedule.onsetFrame(trial), part.frameCount());
                lights[stimuli.size()] = part.schedule.lightFrames(trial);
                stimuli.add(part.schedule.stimuli().get(trial));
            }
            start += part.frameCount() + gap;
        }
        return new Activity(
                first.rois, traces, new Schedule(onsets, lights, stimuli), first.frameRateHertz, lowBaseline);
    }

    public Rois rois() {
        return rois;
    }

    public Schedule schedule() {
        return schedule;
    }

    public int frameCount() {
        return traces.length == 0 ? 0 : traces[0].length;
    }

    public OptionalDouble frameRateHertz() {
        return frameRateHertz > 0 ? OptionalDouble.of(frameRateHertz) : OptionalDouble.empty();
    }

    /** NaN where missing, and outside the recording. */
    public float value(int cell, int frame) {
        return frame < 0 || frame >= traces[cell].length ? Float.NaN : traces[cell][frame];
    }

    /** A copy of one cell's dF/F. */
    public float[] trace(int cell) {
        return traces[cell].clone();
    }

    /** Whether a cell has no value at all, because its trace is flat or empty. */
    public boolean isFlat(int cell) {
        return IntStream.range(0, frameCount()).allMatch(frame -> Float.isNaN(traces[cell][frame]));
    }

    /** Whether a cell's corrected baseline was too near zero to divide by, so that its dF/F has a rough scale. */
    public boolean hasLowBaseline(int cell) {
        return lowBaseline[cell];
    }

    /** The given cells, which must ascend; other targets are dropped. The traces are shared, not copied. */
    public Activity select(int[] cells) {
        if (cells.length == traces.length) {
            return this;
        }
        boolean[] low = new boolean[cells.length];
        IntStream.range(0, cells.length).forEach(cell -> low[cell] = lowBaseline[cells[cell]]);
        Schedule kept = schedule.withStimuli(schedule.stimuli().stream()
                .map(group -> Stimulus.fromDrives(Vectors.of(cells.length, cell -> group.driveOf(cells[cell]))))
                .collect(Collectors.toList()));
        float[][] rows = Arrays.stream(cells).mapToObj(cell -> traces[cell]).toArray(float[][]::new);
        return new Activity(rois.select(cells), rows, kept, frameRateHertz, low);
    }

    /** With other groups at the same onsets. The traces are shared, not copied. */
    @Internal
    public Activity withStimuli(List<Stimulus> stimuli) {
        return new Activity(rois, traces, schedule.withStimuli(stimuli), frameRateHertz, lowBaseline);
    }

    /** With these trials kept out of every {@link TriggeredTrace}. The traces are shared, not copied. */
    @Internal
    public Activity omitting(int[] trials) {
        return trials.length == 0
                ? this
                : new Activity(rois, traces, schedule.omitting(trials), frameRateHertz, lowBaseline);
    }

    double framesPerSecond() {
        return frameRateHertz().orElse(ASSUMED_FRAMES_PER_SECOND);
    }

    /** The trace itself, which must not be changed. */
    float[] samples(int cell) {
        return traces[cell];
    }

    /** On all cores, with progress reported from the calling thread. */
    static void forEachCell(int cells, String activity, Progress progress, IntConsumer body) {
        for (int start = 0; start < cells; start += CELLS_PER_STEP) {
            progress.step(activity, (double) start / cells);
            int first = start;
            Parallel.forEach(Math.min(CELLS_PER_STEP, cells - first), index -> body.accept(first + index));
        }
    }

    private static Schedule schedule(Recording recording, StimulusLog log, ResponseSettings settings) {
        int[] lights = Indices.of(log.count(), trial -> settings.lightFrames().orElse(log.durationFrames(trial)));
        if (Arrays.stream(lights).anyMatch(frames -> frames < 0)) {
            int[] known =
                    Arrays.stream(lights).filter(frames -> frames >= 0).sorted().toArray();
            int usual = known.length > 0
                    ? known[known.length / 2]
                    : LightArtefact.find(recording, log)
                            .map(LightArtefact::lightFrames)
                            .orElse(0);
            Arrays.setAll(lights, trial -> lights[trial] < 0 ? usual : lights[trial]);
        }
        // An absurd duration must not overflow.
        Arrays.setAll(lights, trial -> Math.min(lights[trial], Integer.MAX_VALUE / 2));
        return new Schedule(log.onsetFrames(), lights, log.stimuli());
    }
}
