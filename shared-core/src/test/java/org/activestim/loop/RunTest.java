package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.activestim.formats.stimlog.LogFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.loop.BenchRig.Light;
import org.activestim.loop.imaging.Scene;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.BadInputException;
import org.activestim.task.Worker;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunTest {
    @TempDir
    Path folder;

    private Bench bench;

    @BeforeEach
    void setUp() {
        bench = new Bench(folder.resolve("run.journal"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void trialsFallOnTheClockAndTheJournalMarksExactlyTheLitFrames(boolean hardware) throws InterruptedException {
        bench.rig.hardwareTimed = hardware;
        bench.rig.periodNanos = 9_000_000;
        bench.protocol.trialCount(12);
        bench.atFrame(49, () -> bench.rig.heldUntilNanos = 510_000_000); // lit frames that are stamped late

        Snapshot end = bench.run();

        assertThat(end.state()).as(end.message()).isEqualTo(RunState.FINISHED);
        assertThat(end.lateTrials() + end.heldTrials()).isZero();
        List<Light> lights = bench.rig.lights();
        assertThat(lights).hasSize(12).extracting(Light::millis).containsOnly(20.0);
        for (int trial = 1; trial < 12; trial++) {
            assertThat(lights.get(trial).startNanos() - lights.get(trial - 1).startNanos())
                    .isEqualTo(Bench.TRIAL_NANOS);
        }
        assertThat(end.totalMillijoules())
                .isCloseTo(
                        lights.stream()
                                .mapToDouble(light -> light.milliwatts() * 0.02)
                                .sum(),
                        within(1e-9));
        Journal journal = Journal.read(bench.journal);
        StimulusLog log = journal.stimulusLog();
        float[] trace = journal.recording().fluorescence(0);
        assertThat(IntStream.range(0, 12)
                        .flatMap(trial ->
                                IntStream.range(0, log.durationFrames(trial)).map(lit -> log.onsetFrame(trial) + lit))
                        .toArray())
                .containsExactly(IntStream.range(0, trace.length)
                        .filter(frame -> trace[frame] > Scene.FLOODED / 2)
                        .toArray());
        assertThat(trace.length - log.onsetFrame(11))
                .as("the last response is whole")
                .isGreaterThanOrEqualTo(13);
        assertThat(journal.warnings()).isEmpty();
        assertThat(bench.rig.scanning).isFalse();
        bench.assertSafe("");
        bench.assertRested(log.stimuli());
    }

    @ParameterizedTest
    @ValueSource(strings = {"bayes", "lowrank", "uniform"})
    void aSeedRepeatsTheRunAndItsFits(String policy) throws InterruptedException {
        List<List<Stimulus>> groups = new ArrayList<>();
        List<double[]> errors = new ArrayList<>();
        for (int seed : new int[] {1, 1, 2}) {
            Bench another = new Bench(folder.resolve(groups.size() + ".journal"));
            another.protocol
                    .policy(policy)
                    .seed(seed)
                    .refitTrials(6)
                    .trialCount(15)
                    .blankShare(0.2);
            Snapshot end = another.run();
            assertThat(end.fitTrialCounts()).as(end.message()).containsExactly(6, 12);
            assertThat(another.rig.lights()).hasSize(12);
            groups.add(Journal.read(another.journal).stimulusLog().stimuli());
            errors.add(end.fitErrors());
        }

        assertThat(groups.get(0)).hasSize(15).isEqualTo(groups.get(1)).isNotEqualTo(groups.get(2));
        assertThat(errors.get(0)).isEqualTo(errors.get(1));
    }

    @Test
    void aRefitThatNeverEndsDelaysNoTrial() throws InterruptedException {
        Worker stuck = new Worker("stuck", Thread.NORM_PRIORITY, true);
        stuck.submit(() -> {
            new CountDownLatch(1).await();
            return null;
        });
        bench.protocol.policy("bayes").refitTrials(2);

        Snapshot end = Bench.run(bench.builder().fitting(stuck).build());

        assertThat(end.state()).isEqualTo(RunState.FINISHED);
        assertThat(end.connectivity()).isEmpty();
        assertThat(bench.rig.lights().get(5).startNanos()).isEqualTo(Bench.FIRST_DUE_NANOS + 5 * Bench.TRIAL_NANOS);
    }

    @Test
    void aSlowPanelMakesALateTrialAndTheClockStartsAgainFromIt() throws InterruptedException {
        bench.rig.fault = (index, name, effect) -> {
            if (name.equals("showMask") && bench.rig.masks.size() == 2) {
                ((SimulatedClock) bench.clock).sleepUntil(bench.clock.nanos() + 150_000_000);
            }
            effect.run();
        };

        assertThat(bench.run().lateTrials()).isEqualTo(1);
        List<Light> lights = bench.rig.lights();
        assertThat(lights.get(2).startNanos() - lights.get(1).endNanos()).isGreaterThanOrEqualTo(165_000_000);
        assertThat(lights.get(3).startNanos() - lights.get(2).startNanos()).isEqualTo(Bench.TRIAL_NANOS);
    }

    @Test
    void lightNeedsArmingAndADryRunGivesNone() throws InterruptedException {
        Run run = bench.builder().build();
        assertThatThrownBy(run::start).isInstanceOf(SafetyException.class).hasMessageContaining("not armed");
        bench.rig.beforeFrame = frame -> assertThat(bench.rig.power).isZero();
        run.arm();
        run.startDry();

        assertThat(run.awaitEnd().state()).isEqualTo(RunState.FINISHED);
        assertThat(bench.rig.lights()).isEmpty();
        assertThat(bench.rig.masks).hasSize(6);
        assertThat(Journal.read(bench.journal).warnings())
                .singleElement()
                .asString()
                .contains("dry run");
        assertThatThrownBy(run::start).hasMessageContaining("already been started");
    }

    @Test
    void itEndsWhenTheTimeIsUp() throws InterruptedException {
        bench.protocol.trialCount(100).minutes(1 / 60.0);

        assertThat(bench.run().message()).contains("time is up");
        assertThat(bench.rig.lights()).hasSize(6);
    }

    @Test
    void aPauseKeepsTheLightOffAndTheTrialsReturnToTheirGrid() throws InterruptedException {
        Run run = bench.builder().build();
        List<RunState> seen = new ArrayList<>();
        bench.atFrame(50, run::pause);
        bench.atFrame(140, () -> seen.add(run.snapshot().state()));
        bench.atFrame(150, run::resume);

        assertThat(Bench.run(run).lateTrials()).isZero();
        assertThat(seen).containsExactly(RunState.PAUSED);
        assertThat(bench.rig.lights())
                .extracting(light -> light.startNanos() / 1_000_000)
                .containsExactly(320L, 440L, 1520L + 120, 1760L, 1880L, 2000L);
    }

    @Test
    void trialsWaitForRoomUnderTheAverage() throws InterruptedException {
        bench.limits.averageMilliwatts(3).averagingSeconds(1);
        bench.protocol.trialCount(20);

        Snapshot end = bench.run();

        assertThat(end.trialCount()).isEqualTo(20);
        assertThat(end.heldTrials()).isPositive();
        assertThat(bench.rig.lights()).allMatch(light -> (light.startNanos() - 1_000_000_000) % Bench.TRIAL_NANOS == 0);
        bench.assertSafe("");
    }

    @Test
    void aGroupThatNeedsTooMuchPowerLosesTargetsAndTheJournalSaysSo() throws InterruptedException {
        bench.limits.totalMilliwatts(15);

        assertThat(bench.run().warnings()).anyMatch(words -> words.contains("lost targets"));
        assertThat(Journal.read(bench.journal).stimulusLog().stimuli())
                .hasSize(6)
                .allMatch(group -> group.size() < 3 && !group.isBlank());
        bench.assertSafe("");
    }

    @Test
    void onlyListedRoisAreTargeted() throws InterruptedException {
        bench.protocol.targetRois(10, 14, 18, 22).groupSize(2);
        bench.run();

        assertThat(Journal.read(bench.journal).stimulusLog().stimuli())
                .flatMap(group -> List.of(group.cell(0), group.cell(1)))
                .containsOnly(0, 2, 4, 6);
    }

    @Test
    void tracesStayOnTheirCellsWhenTheFieldHasMovedAndMovesAgain() throws InterruptedException {
        bench.rig.shift = new Shift(3, -2);
        bench.atFrame(50, () -> bench.rig.shift = new Shift(1, 1));

        Snapshot end = Bench.run(bench.builder()
                .segmentedImage(Scene.SMALL.picture(Shift.NONE).values)
                .build());

        assertThat(end.motionPixels()).isCloseTo(Math.hypot(2, 3), within(0.2));
        Recording recording = Journal.read(bench.journal).recording();
        float[] still = Scene.SMALL.picture(Shift.NONE).values;
        for (int cell = 0; cell < recording.cellCount(); cell++) {
            var roi = recording.rois().get(cell);
            double expected = IntStream.range(0, 9)
                    .mapToDouble(at -> still[roi.pixelY(at) * Scene.SMALL.side + roi.pixelX(at)])
                    .average()
                    .orElseThrow();
            assertThat((double) recording.fluorescence(cell)[3]).isCloseTo(expected, within(45.0));
            assertThat((double) recording.fluorescence(cell)[recording.frameCount() - 2])
                    .isCloseTo(expected, within(45.0));
        }
    }

    @Test
    void savedFramesAndTheirLogMatchTheJournal() throws InterruptedException {
        List<Boolean> flooded = new ArrayList<>();
        AtomicInteger closings = new AtomicInteger();
        FrameSink sink = new FrameSink() {
            @Override
            public void save(int index, Frame frame) {
                flooded.add(index, frame.pixels()[0] == Scene.FLOODED);
            }

            @Override
            public void close() {
                closings.incrementAndGet();
            }
        };
        bench.protocol.trialCount(8).blankShare(0.25);
        Bench.run(bench.builder().saveFrames(sink, folder.resolve("log.csv")).build());

        Journal journal = Journal.read(bench.journal);
        StimulusLog log = LogFile.open(folder.resolve("log.csv"))
                .resolve(journal.recording(), LogOptions.builder().build());
        assertThat(log.stimuli())
                .contains(Stimulus.BLANK)
                .isEqualTo(journal.stimulusLog().stimuli());
        assertThat(log.onsetFrames()).isEqualTo(journal.stimulusLog().onsetFrames());
        assertThat(flooded).hasSize(journal.recording().frameCount());
        for (int trial = 0; trial < 8; trial++) {
            assertThat(flooded.get(log.onsetFrame(trial) - 1)).isFalse();
            assertThat(flooded.get(log.onsetFrame(trial)))
                    .isEqualTo(!log.stimulus(trial).isBlank());
            assertThat(flooded.get(log.onsetFrame(trial) + log.durationFrames(trial)))
                    .isFalse();
        }
        assertThat(closings).hasValue(1);
    }

    @Test
    void whatCannotWorkIsRefusedBeforeAnyLight() throws IOException {
        assertRefused(Run.builder(bench.rig, bench.clock, null, bench.alarms::add), "not calibrated");
        assertRefused(bench.builder().cells(Rois.numbered(5)), "ROI 0 has no pixels");
        assertRefused(bench.builder().segmentedImage(new float[9]), "another size");
        assertRefused(bench.builder().protocol(bench.protocol.targetRois(11).build()), "ROI 11 is listed");
        assertRefused(
                bench.builder().protocol(bench.protocol.targetRois(10, 12, 14).build()), "cannot be met");
        bench.protocol.targetRois();
        Files.writeString(bench.journal, "last week's");
        assertRefused(bench.builder(), "never replaced");
        bench.rig.camera = new CameraGeometry(48, 48, 0, 0, 1, "2");
        assertRefused(bench.builder(), "zoom 2");
        assertThat(bench.rig.calls).containsOnly("camera", "panelWidth", "panelHeight");
    }

    @Test
    void aRunThatFailsInItsBaselineLeavesNoJournal() throws InterruptedException {
        bench.rig.periodNanos = 50_000_000;

        assertThat(bench.run().message()).contains("every 50 ms", "Image faster");
        assertThat(bench.journal).doesNotExist();
    }

    private static void assertRefused(Run.Builder builder, String words) {
        assertThatThrownBy(builder::build).isInstanceOf(BadInputException.class).hasMessageContaining(words);
    }
}
