package org.activestim.dynamics;

import static org.activestim.task.Progress.SILENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PulseResponseTest {
    private final Random random = new Random(4);

    /** (I - sum of A)^-1 times each B, counted once for every lit frame whose effect at that lag is not hidden. */
    @ParameterizedTest
    @CsvSource({"1, 0, 1, 1", "3, 0, 3, 3", "3, 2, 1, 2", "1, 1, 0, 1"})
    void theTotalAndALongRollOutEqualTheClosedForm(int lit, int hidden, int firstCount, int secondCount) {
        ArModel model = Circuits.lowRank(9, 2, new Pulse(lit, hidden), random);
        Matrix leak =
                Matrix.identity(9).addScaled(-1, model.activityWeights(0)).addScaled(-1, model.activityWeights(1));
        RealMatrix inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(
                IntStream.range(0, 9).mapToObj(leak::row).toArray(double[][]::new)));
        Matrix expected = Matrix.of(9, 9, inverse::getEntry)
                .times(model.stimulusWeights(0).scale(firstCount).addScaled(secondCount, model.stimulusWeights(1)));
        assertThat(Designs.distance(PulseResponse.total(model, SILENT).effects(), expected))
                .isLessThan(1e-10);
        assertThat(Designs.distance(PulseResponse.summedOver(model, 400, SILENT).effects(), expected))
                .isLessThan(1e-10);
    }

    @Test
    void theTimeCourseIsTheDifferenceThatTheStimulusMakes() {
        ArModel model = Circuits.lowRank(5, 2, new Pulse(2, 0), random);
        Stimulus group = Stimulus.fromDrives(new double[] {0, 0.5, 0, 1, 0});
        List<Stimulus> stimuli = new ArrayList<>(Collections.nCopies(12, Stimulus.BLANK));
        float[][] without = Circuits.run(model, stimuli, 0, random);
        Collections.fill(stimuli.subList(0, 2), group);
        float[][] with = Circuits.run(model, stimuli, 0, random);
        Matrix expected = Matrix.of(12, 5, (frame, cell) -> with[frame][cell] - without[frame][cell]);
        assertThat(Designs.distance(PulseResponse.overTime(model, group, 12, SILENT), expected))
                .isLessThan(1e-6);
    }

    /** Two cells that each ring with roots radius * e^(+-i). */
    @ParameterizedTest
    @CsvSource({"0.5", "0.98", "0.999", "1.001", "1.3"})
    void findsTheSpectralRadiusOfAnOscillation(double radius) {
        Matrix[] weights = {
            Matrix.identity(2).scale(2 * radius * Math.cos(1)),
            Matrix.identity(2).scale(-radius * radius)
        };
        ArModel model = ArModel.of(Rois.numbered(2), weights, weights, new double[2], Pulse.IMPULSE);
        assertThat(model.growthPerFrame(SILENT)).isCloseTo(radius, within(0.1 * Math.abs(1 - radius) + 3e-4));
        assertThat(model.isStable(SILENT)).isEqualTo(radius < 1);
    }

    @Test
    void oneGrowingCellAmongManyMakesAModelUnstable() {
        Matrix[] weights = {Matrix.identity(200).scale(0.3)};
        weights[0].set(77, 77, 1.01);
        ArModel model = ArModel.of(Rois.numbered(200), weights, weights, new double[200], Pulse.IMPULSE);
        assertThat(model.growthPerFrame(SILENT)).isCloseTo(1.01, within(1e-4));
        assertThatThrownBy(() -> PulseResponse.total(model, SILENT)).isInstanceOf(IllegalArgumentException.class);
    }
}
