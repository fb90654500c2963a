package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lists every call that a short run makes to its rig, then repeats the run with a fault at each call in turn. */
class FaultInjectionTest {
    private static final int TRIALS = 2;

    @TempDir
    Path folder;

    enum Kind {
        /** The call throws without acting. */
        FAILS,
        /** The call acts, then throws what no device should. */
        ACTS_THEN_CRASHES,
        /** The call returns without acting. */
        IS_IGNORED,
        /** This call and all after it throw. */
        RIG_DIES,
        /** The user presses Stop just before the call acts. */
        STOP,
        /** The user pauses here, and resumes a little later. */
        PAUSE
    }

    private Bench bench(String name, boolean hardware) {
        Bench bench = new Bench(folder.resolve(name));
        bench.rig.hardwareTimed = hardware;
        bench.limits.averagingSeconds(0.2);
        bench.protocol.trialCount(TRIALS);
        return bench;
    }

    @ParameterizedTest
    @CsvSource({
        "FAILS, false",
        "FAILS, true",
        "ACTS_THEN_CRASHES, false",
        "ACTS_THEN_CRASHES, true",
        "IS_IGNORED, false",
        "RIG_DIES, false",
        "STOP, false",
        "STOP, true",
        "PAUSE, false"
    })
    void theGateEndsClosedAndNoLimitIsPassed(Kind kind, boolean hardware) throws InterruptedException {
        Bench sound = bench("sound", hardware);
        Run soundRun = sound.builder().build();
        int callsBeforeStart = sound.rig.calls.size();
        assertThat(Bench.run(soundRun).state()).isEqualTo(RunState.FINISHED);
        List<String> calls = List.copyOf(sound.rig.calls);
        assertThat(calls).contains(hardware ? "startPulse" : "open", "showMask", "trigger", "stopFrames");

        for (int at = callsBeforeStart; at < calls.size(); at++) {
            // Frames are most of the calls, and all alike: the first kind of fault tries them all, the others some.
            if (!calls.get(at).equals("nextFrame") || (kind == Kind.FAILS && !hardware) || at % 8 == 0) {
                inject(kind, hardware, at, calls.get(at));
            }
        }
    }

    private void inject(Kind kind, boolean hardware, int at, String call) throws InterruptedException {
        String context = kind + " at call " + at + ", " + call;
        Bench bench = bench(at + ".journal", hardware);
        Run run = bench.builder().build();
        AtomicInteger pulsesBefore = new AtomicInteger(-1);
        bench.rig.fault = (index, name, effect) -> {
            if (index == at) {
                assertThat(name).isEqualTo(call);
                pulsesBefore.set(bench.rig.lights().size());
                strike(kind, run, effect);
            } else if (index > at && kind == Kind.RIG_DIES) {
                throw new RigException("The device is gone.");
            } else {
                if (index == at + 30) {
                    run.resume();
                }
                effect.run();
            }
        };
        try {
            Bench.run(run);
        } catch (SafetyException refusedAtTheStart) {
            assertThat(kind).as(context).isEqualTo(Kind.RIG_DIES);
        }

        assertThat(pulsesBefore.get()).as(context + " was reached").isNotNegative();
        if (kind == Kind.RIG_DIES) {
            // Nothing can close the gate of a dead rig: it is either seen to be closed, or the alarm is raised.
            assertThat(!bench.alarms.isEmpty() || !bench.rig.isLit())
                    .as(context)
                    .isTrue();
            assertThat(bench.rig.lights().size()).as(context).isLessThanOrEqualTo(pulsesBefore.get());
            bench.rig.fault = (index, name, effect) -> effect.run();
            return;
        }
        assertThat(bench.alarms).as(context).isEmpty();
        assertThat(bench.rig.isLit()).as(context).isFalse();
        Doses.assertWithin(bench.limits.build(), bench.rig.lights(), context);
        assertOutcome(kind, run.snapshot(), bench, pulsesBefore.get(), context);
    }

    private static void assertOutcome(Kind kind, Snapshot end, Bench bench, int pulsesBefore, String context) {
        if (kind != Kind.IS_IGNORED) {
            assertThat(bench.rig.power).as(context).isZero();
        }
        if (kind == Kind.PAUSE) {
            assertThat(end.state()).as(context).isEqualTo(RunState.FINISHED);
        } else if (kind == Kind.STOP) {
            assertThat(end.state()).as(context).isIn(RunState.STOPPED, RunState.FINISHED);
        }
        if (end.state() == RunState.FINISHED) {
            assertThat(bench.rig.lights()).as(context).hasSize(TRIALS);
        } else {
            assertThat(bench.rig.lights().size()).as(context).isLessThanOrEqualTo(pulsesBefore + 1);
        }
        if (Files.exists(bench.journal)) {
            Journal journal = Journal.read(bench.journal);
            assertThat(journal.pulses().size())
                    .as(context)
                    .isGreaterThanOrEqualTo(bench.rig.lights().size());
            bench.assertRested(journal.stimulusLog().stimuli());
        } else {
            assertThat(bench.rig.lights()).as(context).isEmpty();
        }
    }

    private static void strike(Kind kind, Run run, Runnable effect) {
        switch (kind) {
            case FAILS, RIG_DIES -> throw new RigException("The device failed.");
            case ACTS_THEN_CRASHES -> {
                effect.run();
                throw new OutOfMemoryError();
            }
            case STOP -> {
                run.stop();
                effect.run();
            }
            case PAUSE -> {
                run.pause();
                effect.run();
            }
            default -> {}
        }
    }
}
