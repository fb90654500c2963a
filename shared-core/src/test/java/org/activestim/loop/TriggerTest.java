package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trials that wait for an outside signal. The first may come after 320 ms, and each 120 ms after the one before. */
class TriggerTest {
    @TempDir
    Path folder;

    private Bench bench;

    @BeforeEach
    void setUp() {
        bench = new Bench(folder.resolve("run.journal"));
        bench.protocol.triggered(true).triggerTimeoutSeconds(2).trialCount(3);
    }

    private void triggerAt(long... millis) {
        bench.rig.triggerNanos =
                LongStream.of(millis).mapToObj(at -> at * 1_000_000).toList();
    }

    private List<Long> onsetMillis() {
        return bench.rig.lights().stream()
                .map(light -> light.startNanos() / 1_000_000)
                .toList();
    }

    @Test
    void eachTrialFollowsItsTriggerByTheSettlingTimeAndEarlyTriggersAreDropped() throws InterruptedException {
        triggerAt(100, 500, 525, 580, 903, 1700);
        Snapshot end = bench.run();

        assertThat(end.state()).as(end.message()).isEqualTo(RunState.FINISHED);
        assertThat(onsetMillis()).containsExactly(515L, 918L, 1715L);
        assertThat(end.ignoredTriggers()).isEqualTo(2);
        assertThat(end.lateTrials()).isZero();
        bench.assertSafe("");
    }

    @Test
    void withoutATriggerThereIsNoLightAndTheRunPausesItself() throws InterruptedException {
        triggerAt();
        bench.rig.periodNanos = 20_000_000;
        Run run = bench.builder().build();
        String[] said = new String[2];
        bench.atFrame(50, () -> said[0] = run.snapshot().message());
        bench.atFrame(150, () -> {
            said[1] = run.snapshot().message();
            run.stop();
        });
        Snapshot end = Bench.run(run);

        assertThat(said[0]).isEqualTo("Waiting for the trigger.");
        assertThat(said[1]).startsWith("Paused").contains("No trigger came for 2 s");
        assertThat(end.state()).isEqualTo(RunState.STOPPED);
        assertThat(bench.rig.calls).doesNotContain("open", "showMask");
        assertThat(bench.rig.lights()).isEmpty();
        bench.assertSafe("");
    }

    @Test
    void aTriggerInAPauseIsNotKeptForLater() throws InterruptedException {
        triggerAt(500, 800, 1300, 1600);
        Run run = bench.builder().build();
        bench.atFrame(70, run::pause);
        bench.atFrame(90, run::resume);
        Bench.run(run);

        assertThat(onsetMillis()).containsExactly(515L, 1315L, 1615L);
    }

    @Test
    void aTriggerThatWasSeenLateIsDropped() throws InterruptedException {
        triggerAt(500, 810, 1300, 1600);
        bench.atFrame(79, () -> ((SimulatedClock) bench.clock).sleepUntil(950_000_000));
        bench.run();

        assertThat(onsetMillis()).containsExactly(515L, 1315L, 1615L);
    }

    @Test
    void aFloodOfTriggersKeepsToTheLimits() throws InterruptedException {
        triggerAt(LongStream.range(0, 900).map(at -> 7 * at).toArray());
        bench.limits.averageMilliwatts(2.6).averagingSeconds(1);
        bench.protocol.trialCount(15);

        assertThat(bench.run().state()).isEqualTo(RunState.FINISHED);
        bench.assertSafe("");
        bench.assertRested(Journal.read(bench.journal).stimulusLog().stimuli());
    }

    @Test
    void stopBetweenTheTriggerAndItsPulseGivesNoLight() throws InterruptedException {
        triggerAt(500);
        Run run = bench.builder().build();
        String[] said = new String[1];
        bench.rig.fault = (index, name, effect) -> {
            effect.run();
            if (name.equals("showMask")) {
                said[0] = run.snapshot().message();
                run.stop();
            }
        };

        assertThat(Bench.run(run).state()).isEqualTo(RunState.STOPPED);
        assertThat(said[0]).isEqualTo("Running.");
        assertThat(bench.rig.lights()).isEmpty();
        bench.assertSafe("");
    }

    @Test
    void anInputThatFailsEndsTheRun() throws InterruptedException {
        triggerAt(500, 900);
        bench.rig.fault = (index, name, effect) -> {
            if (name.equals("trialTriggerCount") && bench.clock.nanos() > 700_000_000) {
                throw new RigException("The input is gone.");
            }
            effect.run();
        };

        assertThat(bench.run().message()).isEqualTo("The input is gone.");
        assertThat(onsetMillis()).containsExactly(515L);
        bench.assertSafe("");
    }

    @Test
    void theGateIsWatchedDuringTheWait() throws InterruptedException {
        triggerAt();
        bench.atFrame(60, () -> bench.rig.open(Long.MAX_VALUE));

        assertThat(bench.run().message()).contains("found open");
        assertThat(bench.rig.isLit()).isFalse();
    }

    @Test
    void aRigWithoutAnInputIsRefused() {
        assertThatThrownBy(() -> bench.builder().build()).hasMessageContaining("no input is chosen");
    }

    @Test
    void theTimeLeftFollowsThePaceOfTheTriggers() throws InterruptedException {
        triggerAt(LongStream.range(1, 11).map(at -> 500 * at).toArray());
        bench.protocol.trialCount(10);
        Run run = bench.builder().build();
        double[] left = new double[1];
        bench.atFrame(220, () -> left[0] = run.snapshot().secondsLeft());
        Bench.run(run);

        assertThat(left[0]).isCloseTo(3, within(0.3));
    }
}
