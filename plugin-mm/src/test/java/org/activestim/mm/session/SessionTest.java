package org.activestim.mm.session;

import static org.activestim.mm.Fixtures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.activestim.holography.Calibration;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Journal;
import org.activestim.loop.Protocol;
import org.activestim.loop.RunState;
import org.activestim.loop.SimulatedClock;
import org.activestim.loop.Snapshot;
import org.activestim.loop.calibrate.SpotPattern;
import org.activestim.loop.calibrate.SpotStep;
import org.activestim.loop.probe.ShotPlan;
import org.activestim.mm.FakeData;
import org.activestim.mm.FakeStudio;
import org.activestim.mm.Fixtures;
import org.activestim.mm.devices.FakeCore;
import org.activestim.task.Progress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole runs through Studio and the core, in simulated time. */
@Timeout(120)
class SessionTest {
    private final Clock clock = new SimulatedClock();
    private final FakeStudio studio = new FakeStudio(clock);
    private final FakeCore core = studio.core;
    private final Microscope microscope =
            new Microscope(studio, FakeCore.devices().build(), clock);
    private final Calibration calibration = Fixtures.calibration("Pockels-Volts");

    @TempDir
    Path folder;

    @AfterEach
    void nothingCrashed() {
        assertThat(core.crashed).isFalse();
    }

    @Test
    void savesEveryFrameWithALogThatMatchesAndWritesTheResults() throws Exception {
        List<Long> litFrames = new CopyOnWriteArrayList<>();
        long[] startedNanos = new long[1];
        core.beforeOrder = order -> {
            if (order.equals("start")) {
                startedNanos[0] = clock.nanos();
            }
        };
        core.afterOpening = () -> litFrames.add((clock.nanos() - startedNanos[0]) / FakeCore.FRAME_NANOS);
        Session session = armed(newRun(30).saveFrames(true));
        Snapshot end = session.run();

        assertThat(end.state()).as(end.message()).isEqualTo(RunState.FINISHED);
        assertThat(core.lightIsOn()).isFalse();
        assertThat(studio.data.saved)
                .extracting(FakeData.Saved::time)
                .isEqualTo(IntStream.range(0, end.frameCount()).boxed().toList());
        int baselineFrames = studio.data.saved.get(0).image().tags.getInt("ImageNumber");
        assertThat(studio.data.saved)
                .allMatch(saved -> saved.image().tags.optInt("ImageNumber") == baselineFrames + saved.time());
        assertThat(studio.data.frozen && studio.data.closed).isTrue();
        List<Long> onsets = Files.readAllLines(folder.resolve("stimlog-1.csv")).stream()
                .skip(1)
                .map(row -> baselineFrames + Long.parseLong(row.split(",")[0]))
                .distinct()
                .toList();
        assertThat(onsets).hasSize(30);
        // A pulse that starts within a millisecond of a frame's end may be logged on either side of it.
        IntStream.range(0, 30)
                .forEach(trial ->
                        assertThat(litFrames.get(trial) - onsets.get(trial)).isBetween(0L, 1L));
        assertThat(session.writeResults(Progress.SILENT).orElseThrow().resolve("report.html"))
                .isNotEmptyFile();
    }

    @Test
    void givesNoLightUnarmedOrInADryRun() throws Exception {
        Session session = newRun(3).build();
        assertThatThrownBy(session::run).hasMessageContaining("not armed");
        assertThat(session.runDry().trialCount()).isEqualTo(3);
        assertThat(core.orders).contains("display SLM").doesNotContain("open Gate");
        assertThat(core.orders).filteredOn(order -> order.startsWith("Pockels")).containsOnly("Pockels.Volts=0");
        assertThat(session.writeResults(Progress.SILENT)).isEmpty();
    }

    @Test
    void switchesLiveOffFirstAndClosesTheGateWhenItComesBackOn() throws Exception {
        studio.setLiveModeOn(true);
        duringPulse(3, () -> studio.setLiveModeOn(true));
        Snapshot end = armed(newRun(30)).run();
        assertThat(end.state()).isEqualTo(RunState.FAILED);
        assertThat(end.message()).contains("Live was switched on");
        assertThat(core.lightIsOn()).isFalse();
        assertThat(core.isSequenceRunning()).as("Live's own sequence").isTrue();
    }

    @Test
    void shutdownWaitsForTheGateAndTheRunBeforeTheCoreGoes() throws Exception {
        FutureTask<Boolean> quit = new FutureTask<>(studio::quit);
        duringPulse(3, () -> new Thread(quit).start());
        Session session = armed(newRun(30).saveFrames(true));
        assertThat(session.run().message()).contains("Micro-Manager was closed");
        assertThat(quit.get()).isTrue();
        assertThat(core.lightIsOn()).isFalse();
        assertThat(studio.data.closed).isTrue();
        assertThat(Journal.read(new RunFolder(folder).journal()).stimulusLog().count())
                .isBetween(2, 3);
    }

    @Test
    void aGateThatSticksRaisesTheAlarmAndKeepsMicroManagerUp() throws Exception {
        FutureTask<Boolean> quit = new FutureTask<>(studio::quit);
        duringPulse(1, () -> {
            core.gateSticksOpen = true;
            new Thread(quit).start();
        });
        assertThat(armed(newRun(30)).run().message()).contains("DID NOT CLOSE");
        assertThat(quit.get()).isFalse();
        await("the alarm", () -> studio.log.stream().anyMatch(line -> line.contains("ALARM")));
        assertThat(core.getProperty("Pockels", "Volts")).isEqualTo("0");
    }

    @Test
    void interruptingAScriptClosesTheGate() {
        duringPulse(2, Thread.currentThread()::interrupt);
        assertThatThrownBy(armed(newRun(30))::run).isInstanceOf(InterruptedException.class);
        assertThat(core.lightIsOn()).isFalse();
        assertThat(core.orders).filteredOn("display SLM"::equals).hasSize(2);
    }

    @Test
    void liveEndsATestShotToo() {
        Protocol protocol = Protocol.builder()
                .limits(Calibrator.slideLimits(3, 20, 200))
                .cellMilliwatts(2)
                .groupSize(2)
                .build();
        ShotSession shots = new ShotSession(
                microscope, calibration, Fixtures.cells(), new ShotPlan(protocol, new int[0], new double[] {1, 2}, 2));
        duringPulse(3, () -> studio.setLiveModeOn(true));

        assertThatThrownBy(() -> shots.give(Progress.SILENT, results -> {}))
                .hasMessageContaining("Live was switched on");
        assertThat(core.lightIsOn()).isFalse();
        assertThat(core.property("Pockels", "Volts")).isEqualTo("0");
    }

    @Test
    void liveEndsTheLightOfThePowerStepToo() {
        Calibrator calibrator =
                new Calibrator(Microscope.of(studio, FakeCore.devices().build()), null, null, null);
        CompletableFuture.runAsync(() -> {
            await("the light", core::lightIsOn);
            studio.setLiveModeOn(true);
        });
        assertThatThrownBy(() -> calibrator.lightMeter(2, 0, 10_000)).hasMessageContaining("Live was switched on");
        assertThat(core.lightIsOn()).isFalse();
    }

    @Test
    void aFullDiskStopsTheRunAndItResumesIntoANewPart() throws Exception {
        studio.data.roomForImages = 120;
        Snapshot first = armed(newRun(12).saveFrames(true)).run();
        assertThat(first.message()).contains("No space left");
        assertThat(first.trialCount()).isBetween(1, 11);
        studio.data.roomForImages = Integer.MAX_VALUE;
        Snapshot second = armed(Session.builder(microscope, calibration, folder)
                        .resumeJournal()
                        .saveFrames(true))
                .run();
        assertThat(second.trialCount()).as(second.message()).isEqualTo(12);
        assertThat(folder.toFile().list()).contains("frames-1", "frames-2", "stimlog-2.csv", "calibration-2.json");
    }

    @Test
    void aPockelsCellTurnedUpInAPauseGivesNoPulseOverTheLimit() throws Exception {
        Session session = armed(newRun(4));
        List<Double> volts = new ArrayList<>();
        long[] pausedNanos = {Long.MAX_VALUE / 2};
        core.afterOpening = () -> {
            volts.add(Double.valueOf(core.property("Pockels", "Volts")));
            if (volts.size() == 2) {
                session.pause();
                pausedNanos[0] = clock.nanos();
            }
        };
        core.beforeCall = () -> {
            if (clock.nanos() > pausedNanos[0] + 2_000_000_000L) {
                pausedNanos[0] = Long.MAX_VALUE / 2;
                core.load("Pockels", "Volts", "5");
                session.resume();
            }
        };

        assertThat(session.run().state()).isEqualTo(RunState.FINISHED);
        assertThat(volts).hasSize(4).allMatch(setting -> setting < 0.7);
    }

    @Test
    void aGateRewiredDuringARunGetsNoFurtherPulse() throws Exception {
        core.afterOpening = () -> core.load("Gate", "DA Device", "Pockels");
        Snapshot end = armed(newRun(4)).run();

        assertThat(end.message()).contains("same output");
        assertThat(end.trialCount()).isEqualTo(1);
    }

    @Test
    void aJobThatWillNotEndKeepsMicroManagerUp() {
        AtomicBoolean cancelled = new AtomicBoolean();
        try (MicroscopeLease held = MicroscopeLease.to(microscope)) {
            held.onShutdown(FakeStudio.shutdownEvent(cancelled), 10);
        }

        assertThat(cancelled).isTrue();
    }

    @Test
    void anOpenGateIsNotCalledReady() throws Exception {
        core.setShutterOpen("Gate", true);

        assertThatThrownBy(microscope::check).hasMessageContaining("gate is open");
    }

    @ParameterizedTest
    @CsvSource({
        "1, 5000, true, Pulse length",
        "1, 5000, false, Pulse length",
        "2, 100, true, Power per cell",
        "1.5, 100, true, Total power"
    })
    void aCalibrationKeepsToLimitsThatDoNotFollowWhatIsAsked(
            double spotMilliwatts, double millis, boolean stated, String words) {
        Calibrator calibrator = new Calibrator(microscope, null, null, null);
        SpotPattern pattern = SpotPattern.spanning(SpotPattern.DEFAULT_SPAN);

        assertThatThrownBy(() -> {
                    if (stated) {
                        calibrator.expose(
                                pattern,
                                SpotStep.Mode.BURN,
                                calibration.power(),
                                spotMilliwatts,
                                millis,
                                Calibrator.slideLimits(1.5, 20, 500),
                                Progress.SILENT);
                    } else {
                        calibrator.expose(
                                pattern,
                                SpotStep.Mode.BURN,
                                calibration.power(),
                                spotMilliwatts,
                                millis,
                                Progress.SILENT);
                    }
                })
                .hasMessageContaining(words);
        assertThat(core.orders).doesNotContain("open Gate");
    }

    @Test
    void aCalibrationFromPracticeNeverDrivesALaser() {
        assertThatThrownBy(() -> microscope.check(
                        Fixtures.calibration(Microscope.virtual(studio).powerControl())))
                .hasMessageContaining("power control");
    }

    @Test
    void refusesBeforeAnyDeviceIsTouched() {
        Session other = armed(Session.builder(microscope, Fixtures.calibration("AOM-Percent"), folder)
                .resumeJournal());
        assertThatThrownBy(other::run).hasMessageContaining("AOM-Percent");
        core.load("Camera", "Binning", "2");
        assertThatThrownBy(armed(newRun(3))::run).hasMessageContaining("binning 2");
        studio.acquiring = true;
        assertThatThrownBy(armed(newRun(3))::run).hasMessageContaining("An acquisition is using the camera");
        studio.acquiring = false;
        try (MicroscopeLease held = MicroscopeLease.to(microscope)) {
            assertThat(held.rig().isGateOpen()).isFalse();
            assertThatThrownBy(armed(newRun(3))::run).hasMessageContaining("already using the microscope");
        }
        assertThat(core.orders).isEmpty();
        assertThat(folder).isEmptyDirectory();
    }

    /** Does this with the light on, and holds the loop's thread there until someone else closes the gate. */
    private void duringPulse(int pulse, Runnable event) {
        AtomicInteger seen = new AtomicInteger();
        core.afterOpening = () -> {
            if (seen.incrementAndGet() == pulse) {
                int before = core.orders.size();
                event.run();
                await("a close", () -> core.orders.stream().skip(before).anyMatch("close Gate"::equals));
            }
        };
    }

    private Session.Builder newRun(int trials) {
        DoseLimits limits = DoseLimits.builder()
                .cellMilliwatts(3)
                .totalMilliwatts(20)
                .averageMilliwatts(10)
                .averagingSeconds(1)
                .pulseMillis(100)
                .restSeconds(0)
                .build();
        Protocol protocol = Protocol.builder()
                .limits(limits)
                .cellMilliwatts(2)
                .groupSize(2)
                .pulseMillis(40)
                .trialMillis(310)
                .baselineSeconds(1)
                .blankShare(0)
                .policy("random")
                .pausesWithoutResponse(false)
                .refitTrials(30)
                .trialCount(trials)
                .build();
        return Session.builder(microscope, calibration, folder)
                .protocol(protocol)
                .cells(Fixtures.cells());
    }

    private static Session armed(Session.Builder builder) {
        Session session = builder.build();
        session.arm();
        return session;
    }
}
