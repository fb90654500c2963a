package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.activestim.loop.BenchRig.Light;
import org.activestim.loop.imaging.Scene;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.probe.ShotPlan;
import org.activestim.loop.probe.ShotResults;
import org.activestim.loop.probe.TestShots;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.simulate.rig.VirtualRig;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What test shots find on the virtual rig, and the light that they give on the bench. */
class TestShotsTest {
    private static final int[] ALL = {};

    @TempDir
    Path folder;

    private final Bench bench = bench();
    private ShotResults results;

    private static Bench bench() {
        Bench made = new Bench(Path.of("unused"));
        made.rig.periodNanos = 50_000_000;
        return made;
    }

    private TestShots onBench(int[] rois, int repeats, double... milliwatts) {
        ShotPlan plan = new ShotPlan(bench.protocol.limits(bench.limits.build()).build(), rois, milliwatts, repeats);
        return new TestShots(
                bench.rig,
                bench.clock,
                bench.calibration(),
                Segmentation.of(Scene.SMALL.rois(), FieldOfView.UNKNOWN),
                plan,
                bench.alarms::add);
    }

    private void give(TestShots shots) throws InterruptedException {
        shots.give(Progress.SILENT, latest -> results = latest);
    }

    private VirtualRig onVirtualRig(int[] rois, int repeats, double... milliwatts) throws InterruptedException {
        Clock clock = new SimulatedClock();
        VirtualRig rig = VirtualRig.builder(clock).neurons(36).unreliableCells().build();
        Protocol protocol = Protocol.builder()
                .limits(rig.doseLimits())
                .cellMilliwatts(5)
                .groupSize(6)
                .build();
        give(new TestShots(
                rig,
                clock,
                rig.trueCalibration(),
                Segmentation.of(rig.rois(), FieldOfView.UNKNOWN),
                new ShotPlan(protocol, rois, milliwatts, repeats),
                Assertions::fail));
        return rig;
    }

    private double emittedMillijoules() {
        return bench.rig.lights().stream()
                .mapToDouble(light -> light.milliwatts() * light.millis() / 1000)
                .sum();
    }

    @Test
    void aSeriesTellsTheLiveCellsFromTheDeadAndFindsTheirPower() throws InterruptedException {
        double[] success = onVirtualRig(ALL, 5, 1.25, 2.5, 3.75, 5).cortex().successRates();

        int[] live = IntStream.range(0, 36)
                .filter(cell -> success[cell] > 0 && results.wasTested(cell))
                .toArray();
        long found = Arrays.stream(results.firing())
                .filter(cell -> success[cell] > 0)
                .count();
        assertThat(live.length).isBetween(18, 30);
        assertThat(found).isGreaterThanOrEqualTo(Math.round(0.8 * live.length));
        assertThat(results.firing().length - found).isLessThanOrEqualTo(1);
        // Half of the trials succeed at a drive of 0.3 to 0.7, which is 2.7 to 4.2 mW.
        assertThat(results.firingAt(1.25).length).isLessThanOrEqualTo(live.length / 8);
        assertThat(results.sufficientMilliwatts()).isBetween(3.75, 5.0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void oneCellShowsInItsTraceAndItsImageOnlyIfItFires(boolean alive) throws InterruptedException {
        double[] success = VirtualRig.builder(new SimulatedClock())
                .neurons(36)
                .unreliableCells()
                .build()
                .cortex()
                .successRates();
        int cell = IntStream.range(0, 36)
                .filter(each -> alive ? success[each] > 0.85 : success[each] == 0)
                .findFirst()
                .orElseThrow();
        VirtualRig rig = onVirtualRig(new int[] {cell}, 5, 5);

        assertThat(results.firing()).containsExactly(alive ? new int[] {cell} : new int[0]);
        assertThat(results.shots).hasSize(5);
        assertThat(results.shots.get(0).seconds[0]).isBetween(-1.1, -0.9);
        assertThat(Arrays.stream(results.shots.get(0).trace)
                        .filter(Double::isNaN)
                        .count())
                .as("lit frames")
                .isBetween(3L, 6L);
        int side = rig.camera().widthPixels();
        double[] rises = rig.rois().asList().stream()
                .mapToDouble(roi -> IntStream.range(0, roi.pixelCount())
                        .mapToDouble(at -> results.triggeredImage[roi.pixelY(at) * side + roi.pixelX(at)])
                        .average()
                        .orElseThrow())
                .toArray();
        assertThat(rises[cell] == Arrays.stream(rises).max().orElseThrow()).isEqualTo(alive);
    }

    @Test
    void aSeriesKeepsToEveryLimitAndIsWrittenDown() throws Exception {
        bench.limits.totalMilliwatts(16).restSeconds(9).averagingSeconds(12).averageMilliwatts(3);
        give(onBench(ALL, 1, 5, 2));

        bench.assertSafe("");
        bench.assertRested(
                results.shots.stream().map(shot -> Stimulus.of(shot.cells)).toList());
        assertThat(bench.rig.lights().get(0).startNanos())
                .as("earlier light wears off")
                .isGreaterThan(12_000_000_000L);
        assertThat(results.shots).extracting(shot -> shot.cellMilliwatts).isSorted();
        assertThat(results.millijoules()).isCloseTo(emittedMillijoules(), within(1e-9));
        assertThat(results.firing()).as("the bench has no opsin").isEmpty();
        results.write(folder.resolve("shots.csv"));
        assertThat(Files.readAllLines(folder.resolve("shots.csv"))).hasSize(1 + 2 * 16);
    }

    @Test
    void aLateArtefactIsNoResponse() throws InterruptedException {
        bench.rig.delayNanos = 150_000_000;
        bench.protocol.frameDelayMillis(10);
        give(onBench(new int[] {10}, 3, 5));

        assertThat(results.meanResponse(0, 5)).isCloseTo(0, within(0.05));
    }

    @Test
    void stopCutsTheShotShortAndCountsIt() {
        TestShots shots = onBench(new int[] {10}, 3, 5);
        bench.rig.fault = (index, name, effect) -> {
            effect.run();
            if (name.equals("trigger")) {
                ((SimulatedClock) bench.clock).sleepUntil(bench.clock.nanos() + 7_000_000);
                shots.abort("Stopped.");
            }
        };

        assertThatThrownBy(() -> give(shots)).hasMessage("Stopped.");
        assertThat(bench.rig.lights()).extracting(Light::millis).containsExactly(7.0);
        assertThat(results.millijoules()).isCloseTo(emittedMillijoules(), within(1e-9));
        assertThat(results.wasTested(0)).isFalse();
        assertThat(bench.rig.scanning).isFalse();
        bench.assertSafe("");
    }

    @Test
    void stopBeforeTheStartGivesNoLight() {
        TestShots shots = onBench(ALL, 1, 5);
        shots.abort("Stopped.");

        assertThatThrownBy(() -> give(shots)).hasMessage("Stopped.");
        assertThat(bench.rig.calls).doesNotContain("open", "startFrames");
    }

    @ParameterizedTest
    @ValueSource(strings = {"startFrames", "nextFrame", "showMask", "centreGalvo", "open", "trigger", "stopFrames"})
    void aFailingDeviceEndsInTheDark(String failing) {
        TestShots shots = onBench(new int[] {10}, 1, 5);
        bench.rig.fault = (index, name, effect) -> {
            effect.run();
            if (name.equals(failing)) {
                throw new RigException("The cable is out.");
            }
        };

        assertThatThrownBy(() -> give(shots)).hasMessage("The cable is out.");
        bench.assertSafe(failing);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noShotIsGivenBlind(boolean moves) {
        TestShots shots = onBench(new int[] {10}, 1, 5);
        bench.atFrame(100, () -> {
            bench.rig.shift = new Shift(moves ? 9 : 0, 0);
            bench.rig.scanning = moves;
        });

        assertThatThrownBy(() -> give(shots)).hasMessageContaining(moves ? "field moved" : "No frame came");
        assertThat(bench.rig.lights()).isEmpty();
    }

    @Test
    void aPlanOutsideTheLimitsOrTheCellsIsRefused() {
        assertThatThrownBy(() -> onBench(ALL, 1, 2, 5.1)).hasMessageContaining("over the limit of 5 mW");
        assertThatThrownBy(() -> onBench(ALL, 1, Double.NaN)).hasMessageContaining("power of a test shot");
        assertThatThrownBy(() -> onBench(ALL, 0, 2)).hasMessageContaining("1 to 20 shots");
        assertThatThrownBy(() -> onBench(new int[] {11}, 1, 2)).hasMessageContaining("ROI 11 is not one of the cells");
    }
}
