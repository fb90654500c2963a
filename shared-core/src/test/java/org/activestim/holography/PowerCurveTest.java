package org.activestim.holography;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.activestim.linalg.Vectors;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;

class PowerCurveTest {
    @Test
    void anAttenuatorThatDimsAsItsSettingRisesIsReadTheRightWayRound() {
        PowerCurve curve = new PowerCurve(new double[] {45, 90, 0}, new double[] {100, 2, 300});
        assertThat(curve.settingFor(0)).isEqualTo(90);
        assertThat(curve.settingFor(200)).isEqualTo(22.5);
        assertThat(curve.milliwattsAt(67.5)).isEqualTo(51);
        assertThat(curve.milliwattsAt(91)).isNaN();
    }

    @Test
    void aLaserWithAThresholdStartsAtIt() {
        PowerCurve curve = new PowerCurve(new double[] {0, 10, 20, 30}, new double[] {0, 0, 0, 50});
        assertThat(curve.settingFor(0)).isZero();
        assertThat(curve.settingFor(5)).isEqualTo(21);
    }

    @Property(tries = 100, seed = "1")
    void whereTheCurveBendsUpwardsTheLightNeverExceedsTheRequest(
            @ForAll @DoubleRange(min = 0, max = 100) double asked) {
        PowerCurve curve = new PowerCurve(Vectors.of(11, at -> at), Vectors.of(11, at -> at * at));
        double setting = curve.settingFor(asked);
        assertThat(setting * setting).isBetween(asked - 0.2501, asked + 1e-9);
        assertThat(curve.milliwattsAt(setting)).isCloseTo(asked, within(1e-9));
    }

    @Test
    void itNeverExtrapolates() {
        PowerCurve curve = new PowerCurve(new double[] {0, 1}, new double[] {2, 100});
        for (double milliwatts : new double[] {1, 100.01, -1, Double.NaN}) {
            assertThat(curve.covers(milliwatts)).isFalse();
            assertThatThrownBy(() -> curve.settingFor(milliwatts)).hasMessageContaining("from 2.0 to 100.0 mW");
        }
    }

    @Test
    void readingsThatMakeNoCurveAreRefused() {
        assertRefused(new double[] {0, 1, 2, 3}, new double[] {0, 50, 90, 70}, "between settings 2.0 and 3.0");
        assertRefused(new double[] {0, 1, 1}, new double[] {0, 5, 6}, "two readings at setting 1.0");
        assertRefused(new double[] {0, 1}, new double[] {0, 0}, "at every setting");
        assertRefused(new double[] {0, 1}, new double[] {0, Double.NaN}, "setting 1.0");
        assertRefused(new double[] {1}, new double[] {5}, "two or more");
    }

    private static void assertRefused(double[] settings, double[] milliwatts, String words) {
        assertThatThrownBy(() -> new PowerCurve(settings, milliwatts))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }
}
