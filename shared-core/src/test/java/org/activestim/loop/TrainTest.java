package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.activestim.loop.BenchRig.Light;
import org.activestim.loop.imaging.Scene;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three pulses of 5 ms at 50 Hz in each trial, judged on the light that the rig really gave. */
class TrainTest {
    @TempDir
    Path folder;

    private Bench bench;

    @BeforeEach
    void setUp() {
        bench = bench("run.journal");
    }

    private Bench bench(String name) {
        Bench made = new Bench(folder.resolve(name));
        made.limits.pulseMillis(70);
        made.protocol.pulseCount(3).pulseMillis(5).pulseHertz(50).trialMillis(150);
        return made;
    }

    private double emittedMillijoules() {
        return bench.rig.lights().stream()
                .mapToDouble(light -> light.milliwatts() * light.millis() / 1000)
                .sum();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theDoseIsTheLitTimeAndTheFramesAreTheWholeTrains(boolean hardwareTimed) throws InterruptedException {
        bench.rig.hardwareTimed = hardwareTimed;
        Snapshot end = bench.run();

        List<Light> lights = bench.rig.lights();
        assertThat(end.state()).as(end.message()).isEqualTo(RunState.FINISHED);
        assertThat(lights).hasSize(18).allMatch(light -> light.millis() == 5);
        assertThat(lights.get(2).startNanos() - lights.get(0).startNanos()).isEqualTo(40_000_000);
        assertThat(bench.rig.calls).filteredOn("trigger"::equals).hasSize(18);
        assertThat(end.totalMillijoules()).isCloseTo(emittedMillijoules(), within(1e-9));
        Journal journal = Journal.read(bench.journal);
        assertThat(journal.pulses()).hasSize(6).allMatch(train -> train.millis() == 45 && train.litMillis() == 15);
        assertThat(journal.stimulusLog().durationFrames(0)).isBetween(5, 6);
        double[] expected = new double[end.rois().size()];
        for (Stimulus group : journal.stimulusLog().stimuli()) {
            Arrays.setAll(expected, cell -> expected[cell] + 5 * 0.015 * group.toDrives(expected.length)[cell]);
        }
        assertThat(end.cellMillijoules()).containsExactly(expected, within(1e-9));
        bench.assertSafe("");
    }

    @Test
    void trainsWaitForRoomUnderTheAverage() throws InterruptedException {
        bench.limits.averageMilliwatts(1.6).averagingSeconds(1);
        bench.protocol.trialCount(20);
        Snapshot end = bench.run();

        assertThat(end.state()).as(end.message()).isEqualTo(RunState.FINISHED);
        assertThat(end.heldTrials()).isPositive();
        bench.assertSafe("");
    }

    @ParameterizedTest
    @ValueSource(strings = {"trigger", "close"})
    void stopInAPulseOrInAGapGivesNoFurtherPulseAndCountsWhatCame(String after) throws InterruptedException {
        Run run = bench.builder().build();
        AtomicInteger stops = new AtomicInteger();
        bench.rig.fault = (index, name, effect) -> {
            effect.run();
            if (name.equals(after)
                    && bench.rig.lights().size() == (after.equals("close") ? 5 : 4)
                    && stops.getAndIncrement() == 0) {
                run.stop();
            }
        };
        Snapshot end = Bench.run(run);

        assertThat(end.state()).isEqualTo(RunState.STOPPED);
        assertThat(bench.rig.lights()).hasSize(5);
        assertThat(end.totalMillijoules()).isCloseTo(emittedMillijoules(), within(1e-9));
        assertThat(Journal.read(bench.journal).stimulusLog().count())
                .as("a train that was cut short is no trial")
                .isEqualTo(1);
        bench.assertSafe("");
        Snapshot resumed = bench.resuming().snapshot();
        assertThat(resumed.totalMillijoules()).isCloseTo(end.totalMillijoules(), within(1e-9));
        assertThat(resumed.cellMillijoules()).containsExactly(end.cellMillijoules(), within(1e-9));
    }

    @Test
    void aFaultAtAnyCallOfATrainEndsInTheDark() throws InterruptedException {
        bench.protocol.trialCount(1);
        bench.rig.readsPower = true;
        bench.run();
        int last = bench.rig.calls.lastIndexOf("trigger") + 4;
        for (int failing = bench.rig.calls.indexOf("showMask"); failing <= last; failing++) {
            int at = failing;
            bench = bench(at + ".journal");
            bench.protocol.trialCount(1);
            bench.rig.readsPower = true;
            bench.rig.fault = (index, name, effect) -> {
                effect.run();
                if (index == at) {
                    throw new RigException("The cable is out.");
                }
            };
            Snapshot end = bench.run();

            bench.assertSafe("call " + at);
            assertThat(end.state()).as("call " + at).isEqualTo(RunState.FAILED);
            assertThat(end.totalMillijoules()).as("call " + at).isGreaterThanOrEqualTo(emittedMillijoules() - 1e-9);
        }
    }

    @Test
    void aPowerRaisedInAGapGetsNoPulse() throws InterruptedException {
        bench.rig.readsPower = true;
        AtomicInteger reads = new AtomicInteger();
        bench.rig.fault = (index, name, effect) -> {
            effect.run();
            // The first reading of the gate after a pulse shows it closed, and the second comes before the next.
            if (name.equals("isGateOpen") && bench.rig.emissions().size() == 1 && reads.incrementAndGet() == 2) {
                bench.rig.setPowerByHand(150);
            }
        };

        assertThat(bench.run().message()).contains("power control reads 150");
        assertThat(bench.rig.emissions()).hasSize(1);
        bench.assertSafe("");
    }

    @Test
    void aGateTooSlowForTheRateIsRefusedBeforeAnyLight() throws InterruptedException {
        bench.limits.pulseMillis(200);
        bench.slow(10, "open", "close");

        assertThat(bench.run().message()).contains("cannot keep up with 3 pulses of 5 ms at 50 Hz");
        assertThat(bench.rig.emissions()).isEmpty();
    }

    @Test
    void theLimitOnPulseLengthHoldsForTheSum() {
        bench.protocol.pulseCount(4);
        assertThatThrownBy(bench::builder)
                .hasMessageContaining("all the light of a trial")
                .hasMessageContaining("80 ms");
        bench.protocol.pulseCount(2).pulseMillis(19);
        assertThatThrownBy(bench::builder).hasMessageContaining("run together");
    }

    @Test
    void lateFramesAreFoundThoughDarkOnesLieBetweenThePulses() throws InterruptedException {
        bench.protocol.pulseHertz(25).trialMillis(300);
        bench.rig.delayNanos = 30_000_000;
        Snapshot end = bench.run();

        Journal journal = Journal.read(bench.journal);
        StimulusLog log = journal.stimulusLog();
        assertThat(end.warnings()).anyMatch(warning -> warning.contains("ms late"));
        for (int trial = 0; trial < log.count(); trial++) {
            int after = log.onsetFrame(trial) + log.durationFrames(trial);
            assertThat(Arrays.copyOfRange(journal.recording().fluorescence(0), after, after + 8))
                    .doesNotContain((float) Scene.FLOODED);
        }
    }
}
