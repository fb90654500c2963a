package org.activestim.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.junit.jupiter.api.Test;

class ActivitySpectrumTest {
    @Test
    void oneSharedPatternStandsAboveAShuffleThatKeepsTheVariance() {
        Random random = new Random(1);
        int cells = 15;
        float[][] activity = new float[6000][cells];
        for (int frame = 0; frame < activity.length; frame++) {
            double shared = frame % 10 == 0 ? Double.NaN : random.nextGaussian();
            for (int cell = 0; cell < cells; cell++) {
                activity[frame][cell] = (float) (cell + shared + random.nextGaussian());
            }
        }
        Traces traces =
                new Traces(Rois.numbered(cells), activity, Collections.nCopies(activity.length, Stimulus.BLANK));
        ActivitySpectrum spectrum = new ActivitySpectrum(traces, random);
        assertThat(spectrum.measured[0]).isCloseTo(Math.sqrt(cells + 1), withinPercentage(4));
        Arrays.stream(spectrum.measured)
                .skip(1)
                .forEach(value -> assertThat(value).isCloseTo(1, withinPercentage(10)));
        Arrays.stream(spectrum.shuffled)
                .forEach(value -> assertThat(value).isCloseTo(Math.sqrt(2), withinPercentage(10)));
        assertThat(Vectors.dot(spectrum.shuffled, spectrum.shuffled))
                .isCloseTo(Vectors.dot(spectrum.measured, spectrum.measured), withinPercentage(1e-6));
    }
}
