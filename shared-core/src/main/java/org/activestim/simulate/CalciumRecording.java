package org.activestim.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.Heap;
import org.activestim.task.Parallel;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well512a;

/**
 * What a rig would record from a {@link Circuit}: a slow indicator, spontaneous events, fluctuations that cells share,
 * direct responses that vary from trial to trial, neuropil, and a light artefact.
 */
public final class CalciumRecording {
    public static final double FRAME_RATE_HERTZ = 20;
    public static final int TRIAL_FRAMES = 15;
    public static final int LIGHT_FRAMES = 3;

    private static final int MARGIN_FRAMES = 30;
    private static final double DECAY_PER_FRAME = Math.exp(-1 / (0.6 * FRAME_RATE_HERTZ));
    private static final double PEAK_PER_EFFECT = 0.3;
    private static final int SHARED_FACTORS = 12;
    private static final int CELL_RADIUS_PIXELS = 4;
    private static final int MARGIN_PIXELS = 14;

    private final Circuit circuit;
    private final StimulusLog log;
    private final Recording recording;

    /** One trial for each group, {@link #TRIAL_FRAMES} apart. */
    public CalciumRecording(Circuit circuit, List<Stimulus> groups, long seed) {
        this.circuit = circuit;
        int cells = circuit.cellCount();
        int frames = Math.addExact(Math.multiplyExact(groups.size(), TRIAL_FRAMES), 2 * MARGIN_FRAMES);
        Heap.require(
                "Simulating " + frames + " frames of " + cells + " cells", 8.0 * (cells + SHARED_FACTORS) * frames);
        int[] lights = new int[groups.size()];
        Arrays.fill(lights, LIGHT_FRAMES);
        log = new StimulusLog(
                IntStream.range(0, groups.size())
                        .map(trial -> MARGIN_FRAMES + TRIAL_FRAMES * trial)
                        .toArray(),
                lights,
                groups);
        Random random = new Random(seed);
        Matrix shared = sharedState(frames, random);
        double[] brightness = Vectors.of(cells, cell -> 200 + 400 * random.nextDouble());
        long[] seeds = random.longs(cells).toArray();
        float[][] fluorescence = new float[cells][frames];
        float[][] neuropil = new float[cells][frames];
        Parallel.forEach(cells, cell -> {
            RandomGenerator own = new Well512a(seeds[cell]);
            measure(drive(cell, shared, own), brightness[cell], own, fluorescence[cell], neuropil[cell]);
        });
        recording = Recording.builder(segmentation(brightness, random), fluorescence)
                .neuropil(neuropil)
                .frameRateHertz(FRAME_RATE_HERTZ)
                .build();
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

    /** The circuit's effects in the units of a fit: dF/F summed over the dark frames of a trial. */
    public Matrix truth() {
        double peak = Vectors.mean(Vectors.of(LIGHT_FRAMES, frame -> Math.pow(DECAY_PER_FRAME, frame)));
        double sum = Vectors.sum(Vectors.of(TRIAL_FRAMES - LIGHT_FRAMES, frame -> Math.pow(DECAY_PER_FRAME, frame)));
        return circuit.effects().copy().scale(PEAK_PER_EFFECT * peak * sum);
    }

    /** Factors x frames, each of unit variance. */
    private static Matrix sharedState(int frames, Random random) {
        Matrix state = new Matrix(SHARED_FACTORS, frames);
        for (int factor = 0; factor < SHARED_FACTORS; factor++) {
            double value = 0;
            for (int frame = 0; frame < frames; frame++) {
                value = 0.9 * value + Math.sqrt(0.19) * random.nextGaussian();
                state.set(factor, frame, value);
            }
        }
        return state;
    }

    /** What each frame adds to one cell's calcium. */
    private double[] drive(int cell, Matrix shared, RandomGenerator random) {
        double[] drive = shared.transposeTimes(Vectors.of(SHARED_FACTORS, factor -> 0.004 * random.nextGaussian()));
        for (int frame = 0; frame < drive.length; frame++) {
            drive[frame] += random.nextDouble() < 0.01 ? -0.15 * Math.log(1 - random.nextDouble()) : 0;
        }
        GammaDistribution excitability = new GammaDistribution(random, 8, 1.0 / 8);
        for (int trial = 0; trial < log.count(); trial++) {
            Stimulus group = log.stimulus(trial);
            double evoked = 0;
            for (int target = 0; target < group.size(); target++) {
                double gain = group.cell(target) == cell ? excitability.sample() : 1;
                evoked += gain * group.drive(target) * circuit.effects().get(cell, group.cell(target));
            }
            for (int frame = 1; frame <= LIGHT_FRAMES; frame++) {
                drive[log.onsetFrame(trial) + frame] += PEAK_PER_EFFECT * evoked / LIGHT_FRAMES;
            }
        }
        return drive;
    }

    private void measure(double[] drive, double brightness, RandomGenerator random, float[] cell, float[] neuropil) {
        double noise = 0.05 * Math.exp(0.4 * random.nextGaussian());
        double calcium = 0;
        for (int frame = 0; frame < drive.length; frame++) {
            calcium = DECAY_PER_FRAME * calcium + drive[frame];
            neuropil[frame] = (float) (150 + 10 * Math.sin(frame / 400.0) + 2 * random.nextGaussian());
            cell[frame] = (float) (brightness * (1 + calcium + noise * random.nextGaussian())
                    + Recording.USUAL_NEUROPIL_COEFFICIENT * neuropil[frame]);
        }
        for (int onset : log.onsetFrames()) {
            for (int frame = onset; frame < onset + LIGHT_FRAMES; frame++) {
                cell[frame] += 900 * random.nextFloat();
                neuropil[frame] += 900 * random.nextFloat();
            }
        }
    }

    /** Round cells at the circuit's positions, and their mean image. */
    private Segmentation segmentation(double[] brightness, Random random) {
        List<Roi> centres = circuit.rois().asList();
        int width = MARGIN_PIXELS
                + (int) centres.stream().mapToDouble(Roi::centreXPixels).max().orElse(0);
        int height = MARGIN_PIXELS
                + (int) centres.stream().mapToDouble(Roi::centreYPixels).max().orElse(0);
        float[] image = new float[width * height];
        for (int pixel = 0; pixel < image.length; pixel++) {
            image[pixel] = (float) (150 + 15 * random.nextGaussian());
        }
        List<Roi> rois = new ArrayList<>();
        for (Roi centre : centres) {
            int side = 2 * CELL_RADIUS_PIXELS + 1;
            int[] disc = IntStream.range(0, side * side)
                    .filter(pixel -> Math.hypot(pixel % side - CELL_RADIUS_PIXELS, pixel / side - CELL_RADIUS_PIXELS)
                            <= CELL_RADIUS_PIXELS + 0.3)
                    .toArray();
            int[] xs = Arrays.stream(disc)
                    .map(pixel -> (int) centre.centreXPixels() + pixel % side - CELL_RADIUS_PIXELS)
                    .toArray();
            int[] ys = Arrays.stream(disc)
                    .map(pixel -> (int) centre.centreYPixels() + pixel / side - CELL_RADIUS_PIXELS)
                    .toArray();
            float[] weights = new float[disc.length];
            Arrays.fill(weights, 1);
            for (int pixel = 0; pixel < disc.length; pixel++) {
                image[ys[pixel] * width + xs[pixel]] += (float) brightness[rois.size()];
            }
            rois.add(new Roi(centre.number(), 0, xs, ys, weights));
        }
        return Segmentation.of(new Rois(rois), FieldOfView.of(width, height).withMeanImage(0, image));
    }
}
