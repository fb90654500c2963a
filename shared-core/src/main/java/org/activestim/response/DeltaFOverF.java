package org.activestim.response;

import java.util.Arrays;
import org.activestim.linalg.Vectors;

/**
 * Turns one cell's F and Fneu into dF/F around a running median. Neuropil correction can leave a baseline near or below
 * zero, and dividing by that would blow up or flip the responses, so the divisor has a positive floor.
 *
 * <pre>dF/F = (F - c Fneu - baseline) / max(baseline, floor)</pre>
 *
 * The medians are of samples, so the time is linear in the frames.
 */
final class DeltaFOverF {
    private static final double BLOCK_SECONDS = 60;
    private static final int LEAST_BLOCK_FRAMES = 200;
    private static final int SAMPLES_PER_BLOCK = 200;
    private static final double FLOOR_SHARE_OF_RAW = 0.2;
    private static final double FLOOR_IN_NOISE = 1;
    /** The median size of the difference between two Gaussian samples, in standard deviations. */
    private static final double MEDIAN_STEP = 0.9539;

    private final int frames;
    private final int blocks;
    private final int[] spoiltFrames;
    private final int[][] sampledFrames;
    private final int[] overallSample;
    private final float neuropilCoefficient;

    DeltaFOverF(int frames, double framesPerSecond, int[] spoiltFrames, double neuropilCoefficient) {
        this.frames = frames;
        this.spoiltFrames = spoiltFrames;
        this.neuropilCoefficient = (float) neuropilCoefficient;
        blocks = (int) Math.max(1, frames / Math.max(LEAST_BLOCK_FRAMES, BLOCK_SECONDS * framesPerSecond));
        sampledFrames = new int[blocks][];
        Arrays.setAll(
                sampledFrames,
                block -> Arrays.stream(Sampling.evenly(blockStart(block + 1) - blockStart(block), SAMPLES_PER_BLOCK))
                        .map(frame -> frame + blockStart(block))
                        .toArray());
        overallSample = Sampling.evenly(Math.max(0, frames - 1), SAMPLES_PER_BLOCK);
    }

    /** The standard deviation of the frame-to-frame noise, from the steps after the sampled frames. */
    static double noise(float[] trace, int[] sample) {
        return Sampling.median(Vectors.of(
                        sample.length, index -> Math.abs(trace[sample[index] + 1] - trace[sample[index]])))
                / MEDIAN_STEP;
    }

    /** Overwrites {@code trace}, and says whether the floor stood in for its baseline. */
    boolean normalise(float[] trace, float[] neuropil) {
        for (int frame : spoiltFrames) {
            trace[frame] = Float.NaN;
        }
        for (int block = 0; block < blocks; block++) {
            if (isFlat(trace, blockStart(block), blockStart(block + 1))) {
                Arrays.fill(trace, blockStart(block), blockStart(block + 1), Float.NaN);
            }
        }
        double raw = median(trace, overallSample);
        if (neuropilCoefficient != 0) {
            for (int frame = 0; frame < frames; frame++) {
                trace[frame] -= neuropilCoefficient * neuropil[frame];
            }
        }
        double[] baselines = Vectors.of(blocks, block -> median(trace, sampledFrames[block]));
        double typical = Sampling.median(baselines.clone());
        double floor = Arrays.stream(
                        new double[] {FLOOR_SHARE_OF_RAW * raw, FLOOR_IN_NOISE * noise(trace, overallSample)})
                .filter(candidate -> candidate > 0)
                .max()
                .orElse(1);
        Arrays.setAll(baselines, block -> Double.isNaN(baselines[block]) ? typical : baselines[block]);
        for (int block = 0; block <= blocks; block++) {
            divide(trace, block, baselines[Math.max(block - 1, 0)], baselines[Math.min(block, blocks - 1)], floor);
        }
        return typical < floor;
    }

    /** From the middle of the block before this one to the middle of this one, along a straight baseline. */
    private void divide(float[] trace, int block, double first, double last, double floor) {
        int from = block == 0 ? 0 : (blockStart(block - 1) + blockStart(block)) / 2;
        int to = block == blocks ? frames : (blockStart(block) + blockStart(block + 1)) / 2;
        double slope = (last - first) / (to - from);
        double gain = 1 / Math.max(first, floor);
        double gainSlope = (1 / Math.max(last, floor) - gain) / (to - from);
        double baseline = first;
        for (int frame = from; frame < to; frame++) {
            float value = (float) ((trace[frame] - baseline) * gain);
            trace[frame] = Float.isInfinite(value) ? Float.NaN : value;
            baseline += slope;
            gain += gainSlope;
        }
    }

    private int blockStart(int block) {
        return (int) ((long) block * frames / blocks);
    }

    private static double median(float[] trace, int[] sample) {
        return Sampling.median(Vectors.of(sample.length, index -> trace[sample[index]]));
    }

    private static boolean isFlat(float[] trace, int from, int to) {
        float seen = Float.NaN;
        for (int frame = from; frame < to; frame++) {
            if (Float.isFinite(trace[frame])) {
                if (!Float.isNaN(seen) && trace[frame] != seen) {
                    return false;
                }
                seen = trace[frame];
            }
        }
        return true;
    }
}
