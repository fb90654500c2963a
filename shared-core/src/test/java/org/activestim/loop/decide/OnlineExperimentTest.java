package org.activestim.loop.decide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Journal;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.RunState;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.Scene;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.journal.FrameKind;
import org.activestim.loop.journal.JournalWriter;
import org.activestim.loop.safety.Dose;
import org.activestim.loop.safety.DoseLedger;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.Worker;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A rig with no camera, mask or gate: a script fires what it is told to, and sends traces back. */
class OnlineExperimentTest {
    private static final long FRAME_NANOS = 50_000_000;
    private static final int SENDER = 2;
    private static final int RESPONDER = 7;

    private final Rois cells = Scene.SMALL.rois();
    private final Protocol protocol = Protocol.builder()
            .limits(DoseLimits.builder()
                    .cellMilliwatts(5)
                    .totalMilliwatts(20)
                    .averageMilliwatts(5)
                    .pulseMillis(200)
                    .restSeconds(1)
                    .build())
            .cellMilliwatts(5)
            .groupSize(3)
            .trialCount(120)
            .refitTrials(25)
            .build();
    private final Random random = new Random(1);
    private final double[] calcium = new double[cells.size()];
    private long nanos;

    @Test
    void itLearnsKeepsToTheDoseAndJournalsWithNoDevice(@TempDir Path folder) throws InterruptedException {
        Path file = folder.resolve("run.journal");
        DesignRules rules = new DesignRules(protocol, cells);
        DoseLedger ledger = new DoseLedger(protocol.limits());
        List<Stimulus> given = new ArrayList<>();
        LiveFit latest = null;
        try (JournalWriter journal = JournalWriter.create(
                        file,
                        JournalWriter.Disk.REAL,
                        protocol,
                        Segmentation.of(cells, FieldOfView.of(48, 48)),
                        false);
                RefitSetup refits = new RefitSetup(new Worker("refit", Thread.MIN_PRIORITY, false), RefitSetup.BAYES)) {
            journal.session(protocol, FRAME_NANOS, Shift.NONE, true, new FloatImage(48, 48));
            OnlineExperiment experiment = new OnlineExperiment(
                    rules, rules.limits(rules.listedCells()), FRAME_NANOS, journal, null, refits, Assertions::fail);
            frames(experiment, 40, FrameKind.GOOD);
            while (experiment.finishedBecause(nanos / 1e9).isEmpty()) {
                latest = experiment.poll().orElse(latest);
                Stimulus group = experiment.propose(cell -> true);
                experiment.commit(group);
                given.add(group);
                fire(experiment, ledger, group);
                assertThat(experiment.judgeLatestTrial()).isEmpty();
            }
            journal.end(RunState.FINISHED, "Finished.");
        }

        Matrix effects = latest.connectivity.effects();
        assertThat(effects.get(RESPONDER, SENDER) / effects.get(SENDER, SENDER)).isCloseTo(0.5, within(0.15));
        assertThat(effects.get(SENDER, RESPONDER) / effects.get(SENDER, SENDER)).isCloseTo(0, within(0.15));
        assertThat(Journal.read(file).stimulusLog().stimuli()).hasSize(120).isEqualTo(given);
    }

    private void fire(OnlineExperiment experiment, DoseLedger ledger, Stimulus group) {
        int[] targets = IntStream.range(0, group.size()).map(group::cell).toArray();
        Dose dose = new Dose(targets, Vectors.filled(targets.length, 5), 5 * targets.length, protocol.train());
        assertThat(ledger.earliestNanos(dose, nanos))
                .as("the design leaves each cell its rest")
                .isEqualTo(nanos);
        Pulse pulse = new Pulse(nanos, nanos + Clock.nanosOf(dose.train.pulseMillis), dose.totalMilliwatts);
        experiment.plan(group, dose.totalMilliwatts);
        experiment.given(group, nanos, pulse, true);
        ledger.record(targets, pulse);
        frames(experiment, 3, FrameKind.LIT);
        Arrays.setAll(
                calcium,
                cell -> calcium[cell] + group.driveOf(cell) + (cell == RESPONDER ? group.driveOf(SENDER) / 2 : 0));
        frames(experiment, 12, FrameKind.GOOD);
    }

    private void frames(OnlineExperiment experiment, int count, FrameKind kind) {
        for (int frame = 0; frame < count; frame++) {
            float[] values = new float[calcium.length];
            for (int cell = 0; cell < values.length; cell++) {
                calcium[cell] *= 0.85;
                values[cell] = (float) (100 + 30 * calcium[cell] + 2 * random.nextGaussian());
            }
            nanos += FRAME_NANOS;
            experiment.frame(nanos, kind, Shift.NONE, values, new float[values.length]);
        }
    }
}
