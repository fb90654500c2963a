package org.activestim.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.activestim.linalg.Matrix;
import org.junit.jupiter.api.Test;

class LearningCurveTest {
    private static final int[] TRIALS = {100, 200, 400, 800, 1600};

    /** Each repeat's error is its scale over the square root of the trials. */
    private static LearningCurve curve(double... scales) {
        return new LearningCurve(
                "law",
                TRIALS,
                Matrix.of(scales.length, TRIALS.length, (repeat, point) -> scales[repeat] / Math.sqrt(TRIALS[point])));
    }

    @Test
    void theSavingFollowsFromAPowerLaw() {
        Saving saving = curve(4, 4).savingOver(curve(6, 6)).orElseThrow();
        assertThat(saving.error()).isCloseTo(0.15, within(1e-12));
        assertThat(saving.baselineTrials()).isCloseTo(1600, within(1e-6));
        assertThat(saving.factor()).isCloseTo(2.25, within(1e-9));
        assertThat(saving.factorStandardError()).isCloseTo(0, within(1e-9));
        assertThat(curve(6).savingOver(curve(4)).orElseThrow().factor()).isCloseTo(1 / 2.25, within(1e-9));
    }

    @Test
    void standardErrorsComeFromTheRepeats() {
        assertThat(curve(3, 5).standardErrors()[0]).isCloseTo(0.1, within(1e-12));
        assertThat(curve(3, 5).savingOver(curve(6, 6)).orElseThrow().factorStandardError())
                .isCloseTo((4 - 1.44) / 2, within(1e-9));
        assertThat(curve(3).standardErrors()[0]).isNaN();
        assertThat(curve(3).savingOver(curve(4)).orElseThrow().factorStandardError())
                .isNaN();
    }

    @Test
    void nothingIsExtrapolated() {
        assertThat(curve(1).savingOver(curve(9))).isEmpty();
        assertThat(curve(50).savingOver(curve(60))).isEmpty();
    }
}
