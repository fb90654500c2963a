package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.activestim.recording.CameraGeometry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the loop and the guard rely on in every rig. A rig's own test extends this. */
public abstract class RigContract {
    private static final long SECOND = 1_000_000_000L;

    private final Clock clock = new SimulatedClock();
    private Rig rig;

    /** A fresh rig that lives on this clock, gives several frames a second, and accepts power settings 0 and 1. */
    protected abstract Rig newRig(Clock clock) throws Exception;

    @BeforeEach
    final void makeRig() throws Exception {
        rig = newRig(clock);
    }

    @AfterEach
    final void stopRig() {
        rig.stopFrames();
    }

    private List<Frame> take(int count) throws InterruptedException {
        List<Frame> frames = new ArrayList<>();
        while (frames.size() < count) {
            Frame frame = rig.nextFrame(clock.nanos() + SECOND);
            assertThat(frame).as("frame " + frames.size()).isNotNull();
            frames.add(frame);
        }
        return frames;
    }

    private byte[] mask() {
        return new byte[rig.panelWidthPixels() * rig.panelHeightPixels()];
    }

    @Test
    final void framesCountFromZeroInTimeOrderAtTheCamerasSize() throws InterruptedException {
        CameraGeometry camera = rig.camera();
        rig.startFrames();
        List<Frame> frames = take(5);

        assertThat(frames).extracting(Frame::number).containsExactly(0L, 1L, 2L, 3L, 4L);
        assertThat(frames).extracting(Frame::endNanos).isSorted().doesNotHaveDuplicates();
        assertThat(frames.get(4).endNanos()).isLessThanOrEqualTo(clock.nanos());
        assertThat(frames.get(4).pixels()).hasSize(camera.widthPixels() * camera.heightPixels());
        assertThat(rig.camera()).isEqualTo(camera);
    }

    @Test
    final void aFrameIsNotOverwrittenByLaterOnes() throws InterruptedException {
        rig.startFrames();
        Frame first = take(1).get(0);
        short[] seen = first.pixels().clone();
        take(3);

        assertThat(first.pixels()).isEqualTo(seen);
    }

    @Test
    final void framesThatWaitedKeepTheirOwnTimes() throws InterruptedException {
        rig.startFrames();
        take(2);
        clock.sleepUntil(clock.nanos() + SECOND);
        long now = clock.nanos();

        Frame waiting = rig.nextFrame(now - SECOND);

        assertThat(waiting).isNotNull();
        assertThat(waiting.number()).isEqualTo(2);
        assertThat(waiting.endNanos()).isLessThan(now - SECOND / 2);
    }

    @Test
    final void aWaitForAFrameEndsAtItsDeadline() throws InterruptedException {
        rig.startFrames();
        List<Frame> frames = take(3);
        long period = frames.get(2).endNanos() - frames.get(1).endNanos();
        long deadline = clock.nanos() + period / 10;

        assertThat(rig.nextFrame(deadline)).isNull();
        assertThat(clock.nanos()).isBetween(deadline, deadline + period / 2);
    }

    @Test
    final void aNewSequenceCountsFromZeroAgain() throws InterruptedException {
        rig.stopFrames();
        rig.startFrames();
        take(3);
        rig.stopFrames();
        rig.startFrames();

        assertThat(take(1).get(0).number()).isZero();
    }

    @Test
    final void nothingButTheGateOpensTheGate() throws InterruptedException {
        rig.setGate(false);
        rig.startFrames();
        take(1);
        rig.showMask(mask());
        rig.centreGalvo();
        rig.setPower(1);

        assertThat(rig.isGateOpen()).isFalse();
    }

    @Test
    final void theGateReadsBackAndClosesFromAnyThread() throws Exception {
        if (rig.timesPulses()) {
            rig.startPulse(500);
        } else {
            rig.setGate(true);
            assertThat(rig.isGateOpen()).isTrue();
        }

        CompletableFuture.runAsync(() -> rig.setGate(false)).get(60, TimeUnit.SECONDS);
        assertThat(rig.isGateOpen()).isFalse();
        rig.setGate(false);
        assertThat(rig.isGateOpen()).isFalse();
    }

    @Test
    final void aMaskOfTheWrongSizeIsRefused() {
        assertThatThrownBy(() -> rig.showMask(new byte[mask().length - 1])).isInstanceOf(RigException.class);
    }

    @Test
    final void aGuardedPulseLastsAsAskedAndLeavesTheGateClosed() throws InterruptedException {
        DoseLimits limits = DoseLimits.builder()
                .cellMilliwatts(1)
                .totalMilliwatts(1)
                .averageMilliwatts(1)
                .pulseMillis(60)
                .restSeconds(0)
                .build();
        List<String> alarms = new ArrayList<>();
        try (Guard guard = new Guard(rig, clock, limits, milliwatts -> milliwatts, alarms::add)) {
            guard.arm();
            Pulse pulse = guard.expose(new Exposure(mask(), new int[] {0}, new double[] {1}, 1, 20), 10);

            assertThat(pulse.millis()).isBetween(20.0, 20 + Guard.CLOSING_MILLIS);
            assertThat(rig.isGateOpen()).isFalse();
        }
        assertThat(alarms).isEmpty();
    }
}
