package org.activestim.loop.probe;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Frame;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.Shift;

/** The frames around one shot, or around a moment without one. */
final class Sweep {
    /** The response is the change in the mean dF/F over this long, from before the light to after it. */
    static final long RESPONSE_NANOS = 250_000_000;

    /** Suite2p's usual share of the neuropil. */
    private static final double NEUROPIL_SHARE = 0.7;

    final List<Sample> before = new ArrayList<>();
    final List<Sample> after = new ArrayList<>();
    long onsetNanos;

    /** One frame. */
    static final class Sample {
        final Frame frame;
        final Shift shift;
        final float[] fluorescence;
        final float[] neuropil;
        /** Whether it was dark and steady. */
        boolean isGood;

        Sample(Frame frame, Shift shift, int cellCount) {
            this.frame = frame;
            this.shift = shift;
            fluorescence = new float[cellCount];
            neuropil = new float[cellCount];
        }

        double signal(int cell) {
            return fluorescence[cell] - NEUROPIL_SHARE * neuropil[cell];
        }
    }

    /** In dF/F, for each cell; NaN without good frames on both sides. */
    double[] responses(int cellCount) {
        List<Sample> resting = resting();
        List<Sample> responding = responding();
        return Vectors.of(cellCount, cell -> change(responding, resting, cell));
    }

    /** Of every frame's end, from the onset. */
    double[] seconds() {
        return Stream.concat(before.stream(), after.stream())
                .mapToDouble(sample -> (sample.frame.endNanos() - onsetNanos) / 1e9)
                .toArray();
    }

    /** In dF/F, and NaN where a frame was lit or had moved. */
    double[] trace(int cell) {
        List<Sample> resting = resting();
        return Stream.concat(before.stream(), after.stream())
                .mapToDouble(
                        sample -> sample.isGood ? change(Collections.singletonList(sample), resting, cell) : Double.NaN)
                .toArray();
    }

    /** Adds the mean image after the light, less that before it, in register with the ROIs. */
    void addChangeTo(FloatImage sum) {
        if (!resting().isEmpty() && !responding().isEmpty()) {
            addMean(responding(), 1, sum);
            addMean(resting(), -1, sum);
        }
    }

    private static void addMean(List<Sample> samples, float sign, FloatImage sum) {
        FloatImage frame = new FloatImage(sum.width, sum.height);
        FloatImage registered = new FloatImage(sum.width, sum.height);
        for (Sample sample : samples) {
            frame.load(sample.frame.pixels());
            frame.moveBack(sample.shift, registered);
            sum.addScaled(sign / samples.size(), registered);
        }
    }

    private static double change(List<Sample> now, List<Sample> resting, int cell) {
        double change = mean(now, sample -> sample.signal(cell)) - mean(resting, sample -> sample.signal(cell));
        // The raw level, since a dim cell less its neuropil can be near zero.
        return change / mean(resting, sample -> sample.fluorescence[cell]);
    }

    private static double mean(List<Sample> samples, ToDoubleFunction<Sample> value) {
        return samples.stream().mapToDouble(value).average().orElse(Double.NaN);
    }

    private List<Sample> resting() {
        List<Sample> good = good(before);
        return good.isEmpty() ? good : near(good, good.get(good.size() - 1));
    }

    private List<Sample> responding() {
        List<Sample> good = good(after);
        return good.isEmpty() ? good : near(good, good.get(0));
    }

    private static List<Sample> good(List<Sample> samples) {
        return samples.stream().filter(sample -> sample.isGood).collect(Collectors.toList());
    }

    private static List<Sample> near(List<Sample> samples, Sample edge) {
        return samples.stream()
                .filter(sample -> Math.abs(sample.frame.endNanos() - edge.frame.endNanos()) < RESPONSE_NANOS)
                .collect(Collectors.toList());
    }
}
