package org.activestim.mm.devices;

import static org.activestim.mm.devices.FakeCore.FRAME_NANOS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.activestim.loop.SimulatedClock;
import org.activestim.recording.CameraGeometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The habits of the core that concern frames. */
class FrameHazardsTest {
    private final SimulatedClock clock = new SimulatedClock();
    private final FakeCore core = new FakeCore(clock);
    private boolean live;

    @Test
    void givesEveryFrameWithItsOwnTimeHoweverLateItIsTaken() throws Exception {
        clock.sleepUntil(7 * FRAME_NANOS);
        CoreRig rig = started(0);
        clock.sleepUntil(57 * FRAME_NANOS);
        for (int number = 0; number < 60; number++) {
            Frame frame = next(rig);
            assertThat(frame.number()).isEqualTo(number);
            assertThat(frame.endNanos()).isCloseTo((number + 8) * FRAME_NANOS, within(1_000_000L));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-20, 0, 86_400_000})
    void findsTheOriginOfTheCamerasClock(double originMillis) throws Exception {
        core.stampOriginMillis = originMillis;
        assertThat(next(started(0)).endNanos()).isCloseTo(FRAME_NANOS, within(1_000_000L));
    }

    @Property(tries = 5, seed = "1")
    void followsACameraClockThatDriftsForAnHour(@ForAll @IntRange(min = -100, max = 100) int partsPerMillion) {
        FrameTimestamps times = new FrameTimestamps(0);
        Random delays = new Random(partsPerMillion);
        long worstNanos = 0;
        for (long arrival = FRAME_NANOS; arrival < 3_600_000_000_000L; arrival += FRAME_NANOS) {
            boolean prompt = arrival == FRAME_NANOS || delays.nextBoolean();
            long taken = arrival + (prompt ? delays.nextInt(1_000_000) : delays.nextInt(19_000_000));
            long estimate = times.endNanos(Clock.millisOf(arrival) * (1 + partsPerMillion * 1e-6), taken, prompt);
            worstNanos = Math.max(worstNanos, Math.abs(estimate - arrival));
        }
        assertThat(Clock.millisOf(worstNanos)).isLessThan(1.5);
    }

    @Test
    void givesUpAtTheDeadlineWithoutPoppingAnEmptyBuffer() throws Exception {
        core.cameraSilent = true;
        assertThat(next(started(0))).isNull();
        assertThat(clock.nanos()).isEqualTo(10 * FRAME_NANOS);
    }

    @Test
    void noticesLiveAndLeavesItsSequenceRunning() throws Exception {
        CoreRig rig = started(0);
        live = true;
        core.startLive();
        assertThatThrownBy(() -> next(rig)).hasMessageContaining("Live was switched on");
        rig.stopFrames();
        assertThat(core.isSequenceRunning()).isTrue();
        assertThatThrownBy(rig::startFrames).hasMessageContaining("Switch Live off");
    }

    @Test
    void noticesASequenceThatSomeoneElseStoppedOrRestarted() throws Exception {
        CoreRig rig = started(0);
        next(rig);
        core.stopSequenceAcquisition();
        assertThatThrownBy(() -> next(rig)).hasMessageContaining("'Camera' stopped");
        core.startLive();
        assertThatThrownBy(() -> next(rig)).hasMessageContaining("restarted");
    }

    @Test
    void keepsTheBufferOnOverflowAndThenSaysSo() throws Exception {
        core.bufferImages = 5;
        CoreRig rig = started(0);
        clock.sleepUntil(8 * FRAME_NANOS);
        for (int number = 0; number < 5; number++) {
            assertThat(next(rig).number()).isEqualTo(number);
        }
        assertThatThrownBy(() -> next(rig)).hasMessageContaining("overflowed");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void picksItsChannelAndLeavesAGapForALostFrame(boolean multiCamera) throws Exception {
        core.channels = 2;
        core.multiCamera = multiCamera;
        core.lostImageNumber = 2;
        CoreRig rig = started(1);
        for (int number : new int[] {0, 1, 3}) {
            Frame frame = next(rig);
            assertThat(frame.number()).isEqualTo(number);
            assertThat(frame.pixels()[0]).isEqualTo((short) 201);
        }
        assertThatThrownBy(() -> started(2)).hasMessageContaining("no channel 2");
    }

    @Test
    void readsEightBitPixelsAsUnsigned() throws Exception {
        core.eightBit = true;
        assertThat(next(started(0)).pixels()[0]).isEqualTo((short) 200);
    }

    @Test
    void theGeometryFollowsBinningAndZoom() {
        CoreRig rig =
                new CoreRig(core, FakeCore.devices().zoom("Camera", "Zoom").build(), clock, () -> false);
        core.load("Camera", "Binning", "2x2", "Zoom", "3");
        assertThat(rig.camera()).isEqualTo(new CameraGeometry(64, 64, 0, 0, 2, "3 at 1.5 um/pixel"));
    }

    private CoreRig started(int channel) {
        CoreRig rig = new CoreRig(core, FakeCore.devices().channel(channel).build(), clock, () -> live);
        rig.startFrames();
        return rig;
    }

    private Frame next(CoreRig rig) throws InterruptedException {
        return rig.nextFrame(clock.nanos() + 10 * FRAME_NANOS);
    }
}
