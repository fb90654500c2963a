package org.activestim.simulate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Recording;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.activestim.task.Parallel;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well512a;

/**
 * What a rig would record from a {@link Cortex}: its {@link Calcium}, with direct responses that vary from trial to
 * trial, and with neuropil, noise and a light artefact. Bursts and shared patterns are the calcium's own.
 */
public final class CalciumRecording {
    public static final double FRAME_RATE_HERTZ = 20;
    public static final int TRIAL_FRAMES = 15;
    public static final int LIGHT_FRAMES = 3;

    private static final int MARGIN_FRAMES = 30;
    private static final double DECAY_PER_FRAME = Math.exp(-1 / (Calcium.DECAY_SECONDS * FRAME_RATE_HERTZ));
    private static final double CORTEX_MICRONS_PER_PIXEL = 1.5;

    private final Cortex cortex;
    private final StimulusLog log;
    private final Recording recording;

    /** One trial for each group, {@link #TRIAL_FRAMES} apart. */
    public CalciumRecording(Circuit circuit, List<Stimulus> groups, long seed) {
        this(groups, Cortex.of(circuit, Collections.emptySet(), seed), seed);
    }

    private CalciumRecording(List<Stimulus> groups, Cortex cortex, long seed) {
        this.cortex = cortex;
        int cells = cortex.cellCount();
        int frames = Math.addExact(Math.multiplyExact(groups.size(), TRIAL_FRAMES), 2 * MARGIN_FRAMES);
        Heap.require("Simulating " + frames + " frames of " + cells + " cells", 8.0 * cells * frames);
        int[] lights = Indices.of(groups.size(), trial -> LIGHT_FRAMES);
        log = new StimulusLog(Indices.of(groups.size(), trial -> MARGIN_FRAMES + TRIAL_FRAMES * trial), lights, groups);
        Random random = new Random(seed);
        double[] brightness = Vectors.of(cells, cell -> 200 + 400 * random.nextDouble());
        long[] seeds = random.longs(cells).toArray();
        float[][] fluorescence = relativeChanges(frames, random);
        float[][] neuropil = new float[cells][frames];
        Parallel.forEach(
                cells,
                cell -> measure(brightness[cell], new Well512a(seeds[cell]), fluorescence[cell], neuropil[cell]));
        recording = Recording.builder(MeanImage.of(cortex.rois(), micronsPerPixel(), brightness, random), fluorescence)
                .neuropil(neuropil)
                .frameRateHertz(FRAME_RATE_HERTZ)
                .build();
    }

    /** The same of a cortex, from rest. */
    @Internal
    public static CalciumRecording of(Cortex cortex, List<Stimulus> groups, long seed) {
        return new CalciumRecording(groups, cortex.afresh(seed), seed);
    }

    /** Groups drawn without regard to one another. */
    public static List<Stimulus> randomGroups(int count, int cellCount, int groupSize, Random random) {
        List<Stimulus> groups = new ArrayList<>();
        while (groups.size() < count) {
            BitSet chosen = new BitSet();
            while (chosen.cardinality() < Math.min(groupSize, cellCount)) {
                chosen.set(random.nextInt(cellCount));
            }
            groups.add(Stimulus.of(chosen.stream().toArray()));
        }
        return groups;
    }

    public Recording recording() {
        return recording;
    }

    public StimulusLog log() {
        return log;
    }

    /** Cells lie about 20 pixels apart in any circuit. */
    @Internal
    public double micronsPerPixel() {
        return cortex.circuit().hasCorticalWiring() ? CORTEX_MICRONS_PER_PIXEL : 1;
    }

    /** The circuit's effects in the units of a fit: dF/F summed over the dark frames of a trial. */
    public Matrix truth() {
        double peak = Vectors.mean(Vectors.of(LIGHT_FRAMES, frame -> Math.pow(DECAY_PER_FRAME, frame)));
        double sum = Vectors.sum(Vectors.of(TRIAL_FRAMES - LIGHT_FRAMES, frame -> Math.pow(DECAY_PER_FRAME, frame)));
        return cortex.truth().scale(Calcium.risePerResponse(cortex) * peak * sum);
    }

    /** Cells x frames of dF/F. */
    private float[][] relativeChanges(int frames, Random random) {
        double rise = Calcium.risePerResponse(cortex);
        Calcium calcium = new Calcium(cortex.cellCount(), random);
        GammaDistribution excitability = new GammaDistribution(new Well512a(random.nextLong()), 8, 1.0 / 8);
        float[][] changes = new float[cortex.cellCount()][frames];
        double[] evoked = {};
        for (int frame = 0; frame < frames; frame++) {
            double seconds = frame / FRAME_RATE_HERTZ;
            int trial = Math.floorDiv(frame - MARGIN_FRAMES, TRIAL_FRAMES);
            int sinceOnset = trial >= 0 && trial < log.count() ? frame - log.onsetFrame(trial) : -1;
            calcium.advance(1 / FRAME_RATE_HERTZ);
            if (sinceOnset == 0) {
                evoked = evoked(log.stimulus(trial), seconds, excitability);
            } else if (sinceOnset > 0 && sinceOnset <= LIGHT_FRAMES) {
                calcium.raise(rise / LIGHT_FRAMES, evoked);
            }
            double[] change = calcium.relativeChange();
            Vectors.addScaled(change, rise, cortex.baseline(seconds));
            for (int cell = 0; cell < change.length; cell++) {
                changes[cell][frame] = (float) change[cell];
            }
        }
        return changes;
    }

    private double[] evoked(Stimulus group, double seconds, GammaDistribution excitability) {
        double[] fired = cortex.fire(group.toDrives(cortex.cellCount()), seconds);
        double[] evoked = cortex.evoked(fired, !group.isBlank());
        for (int cell = 0; cell < fired.length; cell++) {
            if (fired[cell] > 0) {
                evoked[cell] += (excitability.sample() - 1)
                        * fired[cell]
                        * cortex.circuit().effects().get(cell, cell);
            }
        }
        return evoked;
    }

    /** Turns one cell's dF/F into counts, in place. */
    private void measure(double brightness, RandomGenerator random, float[] cell, float[] neuropil) {
        double noise = 0.05 * Math.exp(0.4 * random.nextGaussian());
        for (int frame = 0; frame < cell.length; frame++) {
            neuropil[frame] = (float) (150 + 10 * Math.sin(frame / 400.0) + 2 * random.nextGaussian());
            cell[frame] = (float) (brightness * (1 + cell[frame] + noise * random.nextGaussian())
                    + Recording.USUAL_NEUROPIL_COEFFICIENT * neuropil[frame]);
        }
        for (int trial = 0; trial < log.count(); trial++) {
            int onset = log.onsetFrame(trial);
            for (int frame = onset;
                    frame < onset + LIGHT_FRAMES && !log.stimulus(trial).isBlank();
                    frame++) {
                cell[frame] += 900 * random.nextFloat();
                neuropil[frame] += 900 * random.nextFloat();
            }
        }
    }
}
