package org.activestim.simulate.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import org.activestim.estimate.LeastSquaresEstimator;
import org.activestim.holography.AffineMap;
import org.activestim.holography.Calibration;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Clock;
import org.activestim.loop.Journal;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.Rig;
import org.activestim.loop.Run;
import org.activestim.loop.RunState;
import org.activestim.loop.SimulatedClock;
import org.activestim.response.ResponseSettings;
import org.activestim.response.Responses;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From masks through pixels to a fit: a fault anywhere in the optics must show in the answer. */
class WholeLoopTest {
    private static final int SIDE = 128;

    private final Clock clock = new SimulatedClock();
    private final VirtualRig rig =
            VirtualRig.builder(clock).neurons(16).panel(SIDE, SIDE).build();

    private final Protocol.Builder protocol = Protocol.builder()
            .limits(rig.doseLimits())
            .cellMilliwatts(VirtualRig.CELL_MILLIWATTS)
            .policy("random")
            .groupSize(3)
            .trialCount(60)
            .refitTrials(1000)
            .pausesWithoutResponse(false);

    @TempDir
    Path folder;

    /** The cells' fitted direct responses, as a share of the true ones. */
    private double directResponseFound(Rig devices, Calibration calibration) throws InterruptedException {

        Path file = folder.resolve("run.journal");
        Run run = Run.builder(devices, clock, calibration, Assertions::fail)
                .protocol(protocol.build())
                .cells(rig.rois())
                .segmentedImage(rig.meanImage())
                .journal(file)
                .build();
        run.arm();
        run.start();
        assertThat(run.awaitEnd().state()).isEqualTo(RunState.FINISHED);
        Journal journal = Journal.read(file);
        double[] found = LeastSquaresEstimator.withRidge(0.01, false)
                .estimate(
                        Responses.trials(journal.recording(), journal.stimulusLog(), ResponseSettings.DEFAULTS),
                        Progress.SILENT)
                .effects()
                .diagonal();
        return Vectors.sum(found) / Vectors.sum(rig.truth(4, 15).diagonal());
    }

    @Test
    void theRightMasksDriveTheirCells() throws InterruptedException {
        assertThat(directResponseFound(rig, rig.trueCalibration())).isBetween(0.85, 1.15);
    }

    @Test
    void trainsOnTheRigsOwnTriggerDriveThemToo() throws InterruptedException {
        protocol.triggered(true).pulseCount(3).pulseMillis(50).pulseHertz(16).trialCount(30);

        // The triggers' long intervals widen the window that a fit sums, by up to a factor of two.
        assertThat(directResponseFound(rig, rig.trueCalibration())).isBetween(0.7, 2.0);
        List<Pulse> trains = Journal.read(folder.resolve("run.journal")).pulses();
        assertThat(trains).allMatch(train -> train.litMillis() == 150 && train.millis() == 175);
        assertThat(trains.get(1).startNanos() - trains.get(0).startNanos()).isGreaterThan(1_000_000_000L);
    }

    @Test
    void transposedMasksDoNot() throws InterruptedException {
        Rig transposing = (Rig) Proxy.newProxyInstance(
                Rig.class.getClassLoader(),
                new Class<?>[] {Rig.class},
                (proxy, method, values) -> method.invoke(
                        rig,
                        method.getName().equals("showMask") ? new Object[] {transposed((byte[]) values[0])} : values));
        assertThat(directResponseFound(transposing, rig.trueCalibration())).isLessThan(0.3);
    }

    @Test
    void aCalibrationWithXAndYSwappedDoesNot() throws InterruptedException {
        double[] terms = rig.trueCalibration().map().terms();
        AffineMap swapped = new AffineMap(terms[1], terms[0], terms[2], terms[4], terms[3], terms[5]);
        // The cells on the diagonal, a quarter of them, are still hit.
        assertThat(directResponseFound(
                        rig, rig.trueCalibration().toBuilder().map(swapped).build()))
                .isLessThan(0.4);
    }

    static byte[] transposed(byte[] square) {
        int side = (int) Math.round(Math.sqrt(square.length));
        byte[] transposed = new byte[square.length];
        for (int at = 0; at < square.length; at++) {
            transposed[at] = square[at % side * side + at / side];
        }
        return transposed;
    }
}
