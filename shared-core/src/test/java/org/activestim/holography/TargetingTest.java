package org.activestim.holography;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;

class TargetingTest {
    private static final int WIDTH = 160;
    private static final int HEIGHT = 120;
    private static final Rois CELLS = new Rois(List.of(
            Roi.at(2, 0, 120, 130),
            Roi.at(3, 0, 10, 100),
            Roi.at(5, 1, 150, 40),
            Roi.at(7, 0, 103, 114),
            Roi.at(8, 0, 220, 230),
            Roi.at(9, 2, 50, 50),
            Roi.at(11, 0, Double.NaN, Double.NaN)));
    private static final Stimulus GROUP = Stimulus.fromDrives(new double[] {1, 1, 0.25});

    private static Targeting targeting(Panel panel) {
        return new Targeting(Rigs.with(panel).planeDefocusWaves(0, 4).build(), CELLS, 6);
    }

    /** Through the mask, by direct summation, and then through the pixels' own diffraction. */
    private static double milliwattsAt(Illumination light, double x, double y, double defocus) {
        Spot spot = new Spot(0.003 * y - 0.33, 0.0035 * x - 0.35, defocus, 1);
        double envelope = Math.sin(Math.PI * spot.fx())
                * Math.sin(Math.PI * spot.fy())
                / (Math.PI * Math.PI * spot.fx() * spot.fy());
        return light.totalMilliwatts() * DirectSum.share(light.mask(), WIDTH, HEIGHT, spot) * envelope * envelope;
    }

    @Test
    void eachCellGetsTheRootOfItsDriveHoweverFarItIs() {
        Illumination light = targeting(new Panel(WIDTH, HEIGHT)).illuminate(GROUP);
        double[] arrived = {
            milliwattsAt(light, 120, 130, 0), milliwattsAt(light, 10, 100, 0), milliwattsAt(light, 150, 40, 4)
        };
        assertThat(arrived).containsExactly(new double[] {6, 6, 3}, within(0.07));
        for (int target = 0; target < 3; target++) {
            assertThat(light.milliwattsAt(target)).isCloseTo(arrived[target], within(0.01));
        }
        assertThat(light.peakMilliwatts()).isLessThanOrEqualTo(6);
        assertThat(light.totalMilliwatts()).isGreaterThan(15 * 1.2);
    }

    @Test
    void theLightFollowsCellsThatHaveMoved() {
        Illumination light = targeting(new Panel(WIDTH, HEIGHT)).illuminate(Stimulus.of(0), 3, -4.5);
        assertThat(milliwattsAt(light, 123, 125.5, 0)).isCloseTo(6, within(0.01));
        assertThat(milliwattsAt(light, 120, 130, 0)).isLessThan(0.1);
    }

    @Test
    void cellsOutOfReachAreNamedAndRefused() {
        Targeting targeting = targeting(new Panel(WIDTH, HEIGHT));
        assertThat(targeting.reachableCells()).containsExactly(0, 1, 2);
        assertThat(List.of(targeting.reach(3), targeting.reach(4), targeting.reach(5), targeting.reach(6)))
                .containsExactly(Reach.UNDER_BLOCK, Reach.TOO_FAR, Reach.UNKNOWN_PLACE, Reach.UNKNOWN_PLACE);
        assertThatThrownBy(() -> targeting.illuminate(Stimulus.of(0, 3)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("ROI 7 is under the zero-order block");
        assertThat(Rigs.with(new Panel(WIDTH, HEIGHT)).maxBoost(3).build().reach(220, 230, 0))
                .isEqualTo(Reach.REACHABLE);
    }

    @Test
    void aBlankAsksForNoPower() {
        Illumination blank = targeting(new Panel(WIDTH, HEIGHT)).illuminate(Stimulus.BLANK);
        assertThat(blank.totalMilliwatts()).isZero();
        assertThat(blank.mask()).hasSize(WIDTH * HEIGHT);
    }

    @Test
    void aWarpedNonlinearPanelEndsUpWithTheIdealPhase() {
        byte[] flatness = new byte[WIDTH * HEIGHT];
        new Random(1).nextBytes(flatness);
        byte[] greyOfPhase = new byte[256];
        int[] phaseOfGrey = new int[256];
        for (int phase = 0; phase < 256; phase++) {
            greyOfPhase[phase] = (byte) (phase * (2 * phase + 1));
            phaseOfGrey[greyOfPhase[phase] & 0xFF] = phase;
        }
        PanelCorrection correction = PanelCorrection.NONE.withFlatness(flatness).withLookUpTable(greyOfPhase);
        byte[] sent = targeting(new Panel(WIDTH, HEIGHT, correction, EfficiencyMap.IDEAL_PIXELS))
                .illuminate(GROUP)
                .mask();
        byte[] inTheBeam = new byte[sent.length];
        for (int pixel = 0; pixel < sent.length; pixel++) {
            inTheBeam[pixel] = (byte) (phaseOfGrey[sent[pixel] & 0xFF] - flatness[pixel]);
        }
        assertThat(inTheBeam)
                .isEqualTo(targeting(new Panel(WIDTH, HEIGHT)).illuminate(GROUP).mask());
    }

    @Test
    void aMeasuredEfficiencyIsScaledAndInterpolated() {
        EfficiencyMap map = EfficiencyMap.measured(new Matrix(2, 3, new double[] {0, 8, 4, 2, 6, 0}));
        assertThat(map.at(0, -0.5)).isEqualTo(1);
        assertThat(map.at(0.25, -0.25)).isCloseTo((0.75 * 6 + 0.25 * 3) / 8, within(1e-12));
        assertThat(map.at(0.51, 0)).isZero();
    }
}
