package org.activestim.simulate.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.holography.AffineMap;
import org.activestim.holography.Calibration;
import org.activestim.holography.Illumination;
import org.activestim.holography.Targeting;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.activestim.loop.SimulatedClock;
import org.activestim.recording.Roi;
import org.activestim.recording.Stimulus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VirtualRigTest {
    private final Clock clock = new SimulatedClock();
    private final VirtualRig rig =
            VirtualRig.builder(clock).panel(256, 256).driftPixels(0).build();
    private final Stimulus group = reachable(rig, 10);

    private static Stimulus reachable(VirtualRig rig, int size) {
        int[] cells = new Targeting(rig.trueCalibration(), rig.rois(), 1).reachableCells();
        return Stimulus.of(new Random(3)
                .ints(0, cells.length)
                .distinct()
                .limit(size)
                .map(at -> cells[at])
                .toArray());
    }

    private static Illumination light(VirtualRig rig, Calibration calibration, Stimulus stimulus) {
        return new Targeting(calibration, rig.rois(), VirtualRig.CELL_MILLIWATTS).illuminate(stimulus);
    }

    private static double[] drives(VirtualRig rig, byte[] mask, double milliwatts) {
        rig.showMask(mask);
        return rig.drivesAt(rig.trueCalibration().power().settingFor(milliwatts));
    }

    private double meanDriveOfTargets(byte[] mask, double milliwatts) {
        double[] drives = drives(rig, mask, milliwatts);
        return Vectors.mean(Vectors.of(group.size(), target -> drives[group.cell(target)]));
    }

    @ParameterizedTest
    @CsvSource({"100,224,320,256,10,1", "100,224,320,256,10,2", "30,128,160,128,4,3", "663,512,1920,1152,30,4"})
    void theTargetsGetTheirGradedDrivesAndTheOthersNextToNone(
            int neurons, int side, int width, int height, int size, int seed) {
        VirtualRig sized = VirtualRig.builder(clock)
                .neurons(neurons)
                .imageSidePixels(side)
                .panel(width, height)
                .seed(seed)
                .build();
        double[] wanted = reachable(sized, size).toDrives(neurons);
        IntStream.range(0, neurons).forEach(cell -> wanted[cell] *= 1 - 0.25 * (cell % 3));
        Illumination light = light(sized, sized.trueCalibration(), Stimulus.fromDrives(wanted));
        double[] drives = drives(sized, light.mask(), light.totalMilliwatts());
        assertThat(drives).containsExactly(wanted, within(0.15));
        assertThat(Vectors.sum(drives) / Vectors.sum(wanted)).isCloseTo(1, within(0.04));
    }

    @Test
    void halfThePowerGivesAQuarterOfTheDrive() {
        Illumination light = light(rig, rig.trueCalibration(), group);
        assertThat(meanDriveOfTargets(light.mask(), light.totalMilliwatts() / 2))
                .isCloseTo(0.25, within(0.015));
    }

    @Test
    void aTransposedMaskMissesTheTargets() {
        Illumination light = light(rig, rig.trueCalibration(), group);
        byte[] transposed = WholeLoopTest.transposed(light.mask());
        assertThat(meanDriveOfTargets(light.mask(), light.totalMilliwatts())).isGreaterThan(0.95);
        assertThat(meanDriveOfTargets(transposed, light.totalMilliwatts())).isLessThan(0.2);
    }

    @Test
    void aCalibrationTenPixelsOffMissesTheTargets() {
        double[] terms = rig.trueCalibration().map().terms();
        terms[2] += 10 * terms[0];
        terms[5] += 10 * terms[3];
        Calibration wrong = rig.trueCalibration().toBuilder()
                .map(new AffineMap(terms))
                .blockRadiusPixels(0)
                .build();
        Illumination light = light(rig, wrong, group);
        assertThat(meanDriveOfTargets(light.mask(), light.totalMilliwatts())).isLessThan(0.15);
    }

    @Test
    void lightBesideACellExcitesItLess() {
        Targeting targeting = new Targeting(rig.trueCalibration(), rig.rois(), VirtualRig.CELL_MILLIWATTS);
        double[] byDistance = Vectors.of(4, step -> {
            Illumination light = targeting.illuminate(Stimulus.of(group.cell(0)), 4.25 * step, 0);
            return drives(rig, light.mask(), light.totalMilliwatts())[group.cell(0)];
        });
        assertThat(byDistance).containsExactly(new double[] {1, 0.97, 0.25, 0}, within(0.05));
    }

    @Test
    void theBlockStopsAFlatMaskButNotEntirely() {
        rig.showMask(new byte[256 * 256]);
        assertThat(rig.meterMilliwatts(VirtualRig.MAX_SETTING)).isBetween(3.0, 30.0);
    }

    @Test
    void litFramesAreFloodedAndTheResponseFollowsTheTruth() throws InterruptedException {
        int cell = group.cell(0);
        Illumination light = light(rig, rig.trueCalibration(), Stimulus.of(cell));
        rig.showMask(light.mask());
        rig.setPower(rig.trueCalibration().power().settingFor(light.totalMilliwatts()));
        rig.startFrames();
        int trials = 40;
        double[] mean = new double[50];
        double flood = 0;
        for (int at = 0; at < trials * mean.length; at++) {
            rig.setGate(at % mean.length < 3);
            Frame frame = rig.nextFrame(Long.MAX_VALUE);
            mean[at % mean.length] += brightness(frame.pixels(), rig.rois().get(cell)) / trials;
            flood += (frame.pixels()[0] & 0xFFFF) * (at % mean.length < 3 ? 1 / 3.0 : -1 / 47.0) / trials;
        }
        double resting = Vectors.mean(Arrays.copyOfRange(mean, 35, 50));
        double summed = Arrays.stream(mean, 3, 15)
                .map(value -> (value - resting) / (resting - 0.7 * 60))
                .sum();
        assertThat(summed / rig.truth(3, 15).get(cell, cell)).isCloseTo(1, within(0.25));
        assertThat(flood).isGreaterThan(50);
    }

    @Test
    void framesDriftWithTheBrain() throws InterruptedException {
        VirtualRig drifting = VirtualRig.builder(clock).driftPixels(6).build();
        double[] brightness = new double[2];
        for (int visit = 0; visit < 2; visit++) {
            drifting.startFrames();
            short[] pixels = drifting.nextFrame(Long.MAX_VALUE).pixels();
            brightness[visit] = drifting.rois().asList().stream()
                    .mapToDouble(roi -> brightness(pixels, roi))
                    .sum();
            clock.sleepUntil(clock.nanos() + Clock.nanosOf(60_000));
        }
        assertThat(brightness[1]).isLessThan(0.5 * brightness[0]);
    }

    @Test
    void aReaderThatFallsFarBehindLosesFrames() throws InterruptedException {
        rig.startFrames();
        assertThat(rig.nextFrame(Long.MAX_VALUE).number()).isZero();
        clock.sleepUntil(Clock.nanosOf(60_000));
        assertThat(rig.nextFrame(Long.MAX_VALUE).number()).isEqualTo(600);
    }

    private static double brightness(short[] pixels, Roi roi) {
        int side = (int) Math.round(Math.sqrt(pixels.length));
        return Vectors.mean(Vectors.of(
                roi.pixelCount(), at -> pixels[roi.pixelY(at) * side + roi.pixelX(at)] & 0xFFFF));
    }
}
