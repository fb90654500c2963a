package org.activestim.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.activestim.loop.BenchRig.Light;
import org.activestim.loop.imaging.Scene;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.journal.JournalFile;
import org.activestim.loop.journal.JournalRecords;
import org.activestim.loop.journal.JournalWriter;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
    @TempDir
    Path folder;

    private Bench bench;

    @BeforeEach
    void setUp() {
        bench = new Bench(folder.resolve("run.journal"));
    }

    private Path copy(byte[] bytes) throws IOException {
        return Files.write(Files.createTempFile(folder, "copy", ".journal"), bytes);
    }

    @Test
    void eachStimulusIsInTheFileBeforeItsLight() throws IOException, InterruptedException {
        List<Stimulus> onDisk = new ArrayList<>();
        bench.rig.fault = (index, name, effect) -> {
            if (name.equals("open")) {
                Stimulus[] last = new Stimulus[1];
                try {
                    JournalFile.read(bench.journal, Files.size(bench.journal), (kind, content) -> {
                        last[0] = kind == JournalRecords.PLANNED ? JournalRecords.stimulus(content, 16) : last[0];
                    });
                } catch (IOException e) {
                    throw new AssertionError(e);
                }
                onDisk.add(last[0]);
            }
            effect.run();
        };
        bench.run();

        Journal journal = Journal.read(bench.journal);
        assertThat(onDisk).hasSize(6).isEqualTo(journal.stimulusLog().stimuli());
        assertThat(journal.pulses().stream().map(Pulse::startNanos))
                .isEqualTo(bench.rig.lights().stream().map(Light::startNanos).toList());
        assertThat(journal.protocol().toJson()).isEqualTo(bench.protocol.build().toJson());
    }

    @Test
    void aKillAtAnyMomentLosesAtMostTheTrialUnderWay() throws IOException, InterruptedException {
        List<long[]> sizesAndPulses = new ArrayList<>();
        bench.rig.fault = (index, name, effect) -> {
            effect.run();
            if (name.equals("nextFrame") && index % 3 != 0) {
                return;
            }
            sizesAndPulses.add(new long[] {
                bench.journal.toFile().length(), bench.rig.lights().size() + (bench.rig.isLit() ? 1 : 0)
            });
        };
        bench.protocol.trialCount(3);
        bench.run();
        byte[] whole = Files.readAllBytes(bench.journal);
        Journal all = Journal.read(bench.journal);

        for (long[] moment : sizesAndPulses) {
            if (moment[1] > 0) {
                // What was written by then, and part of a record more.
                Journal left = Journal.read(copy(Arrays.copyOf(whole, (int) (moment[0] + moment[0] % 13))));
                int trials = left.stimulusLog().count();
                assertThat((long) trials).isBetween(moment[1] - 1, moment[1]);
                assertThat(left.stimulusLog().stimuli())
                        .isEqualTo(all.stimulusLog().stimuli().subList(0, trials));
                assertThat(all.recording().fluorescence(5))
                        .startsWith(left.recording().fluorescence(5));
                assertThat(left.warnings()).singleElement().asString().contains("breaks off");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4096})
    void aKilledRunResumesOnAFieldThatHasMoved(int zerosAfterAPowerCut) throws IOException, InterruptedException {
        bench.protocol.trialCount(14).policy("bayes").refitTrials(4);
        bench.run();
        byte[] whole = Files.readAllBytes(bench.journal);
        byte[] killed = Arrays.copyOf(whole, whole.length * 2 / 3);
        Bench later = new Bench(copy(Arrays.copyOf(killed, killed.length + zerosAfterAPowerCut)));
        Journal before = Journal.read(later.journal);
        int kept = before.stimulusLog().count();
        later.rig.shift = new Shift(-3, 2);

        Snapshot end = Bench.run(later.resuming());

        assertThat(end.state()).as(end.message()).isEqualTo(RunState.FINISHED);
        assertThat(kept).isBetween(5, 9);
        assertThat(later.rig.lights()).hasSize(14 - kept);
        assertThat(later.rig.lights().get(0).startNanos())
                .as("earlier light wears off")
                .isGreaterThanOrEqualTo(320_000_000);
        assertThat(end.fitTrialCounts()).startsWith(4).contains(kept + 4);
        Journal after = Journal.read(later.journal);
        assertThat(after.stimulusLog().stimuli())
                .hasSize(14)
                .startsWith(before.stimulusLog().stimuli().toArray(Stimulus[]::new));
        assertThat(after.recording().missingFrames().nextSetBit(0))
                .isEqualTo(before.recording().frameCount());
        for (int cell = 0; cell < 16; cell++) {
            float[] trace = after.recording().fluorescence(cell);
            assertThat(trace[trace.length - 2]).isCloseTo(trace[2], within(70f));
        }
        assertThatThrownBy(later::resuming).hasMessageContaining("all its trials");
    }

    @Test
    void aRunDoesNotResumeAsAnotherKindOrAtAnotherRate() throws InterruptedException {
        Run first = bench.builder().build();
        bench.atFrame(50, first::stop);
        Bench.run(first);
        long size = bench.journal.toFile().length();

        assertThatThrownBy(bench.resuming()::startDry).hasMessageContaining("this is a real one");
        bench.rig.periodNanos = 12_000_000;
        assertThat(Bench.run(bench.resuming()).message()).contains("Restore the frame rate");
        assertThat(bench.rig.lights()).hasSize(2);
        assertThat(bench.journal.toFile().length()).isGreaterThanOrEqualTo(size);
    }

    @Test
    void aDryRunStaysDry() throws InterruptedException {
        Run first = bench.builder().build();
        bench.atFrame(50, first::stop);
        first.startDry();
        first.awaitEnd();

        assertThatThrownBy(() -> Bench.run(bench.resuming())).hasMessageContaining("this is a dry run");
        assertThat(bench.rig.lights()).isEmpty();
    }

    @Test
    void aKilledJournalOfTheFirstVersionCountsItsLastStimulusAndResumes() throws IOException, InterruptedException {
        Path sample = copy(sample("version1.journal"));
        ByteArrayOutputStream killed = new ByteArrayOutputStream();
        killed.write(Files.readAllBytes(sample), 0, JournalFile.opening().length);
        int[] planned = {0};
        JournalFile.read(sample, Files.size(sample), (kind, content) -> {
            if (planned[0] < 3) {
                killed.writeBytes(JournalFile.record(kind, content.array()));
            }
            planned[0] += kind == JournalRecords.PLANNED ? 1 : 0;
        });
        Bench later = new Bench(copy(killed.toByteArray()));

        assertThat(Journal.read(later.journal).pulses())
                .extracting(Pulse::millis)
                .containsExactly(20.0, 20.0, 50.0);
        assertThat(Bench.run(later.resuming()).state()).isEqualTo(RunState.FINISHED);
        assertThat(Journal.read(later.journal).stimulusLog().count()).isEqualTo(6);
        assertThat(Files.readAllBytes(later.journal)).startsWith(JournalFile.opening());
    }

    @Test
    void theSecondVersionOpens() throws IOException {
        Journal journal = Journal.read(copy(sample("version2.journal")));

        assertThat(journal.protocol().shams()).isTrue();
        assertThat(journal.stimulusLog().count()).isEqualTo(4);
        assertThat(journal.stimulusLog().durationFrames(0)).isEqualTo(5);
        assertThat(journal.pulses()).hasSize(3).allMatch(pulse -> pulse.milliwatts() > 15);
        assertThat(journal.warnings()).singleElement().asString().contains("30 ms late");
    }

    @Test
    void theThirdVersionOpensWithItsTrains() throws IOException {
        Journal journal = Journal.read(copy(sample("version3.journal")));

        assertThat(journal.protocol().pulseCount()).isEqualTo(3);
        assertThat(journal.pulses()).hasSize(2).allMatch(train -> train.millis() == 45 && train.litMillis() == 15);
    }

    private static byte[] sample(String name) throws IOException {
        try (InputStream in = JournalTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    @Test
    void twoRunsNeverWriteOneJournal() throws InterruptedException {
        Bench other = new Bench(bench.journal);
        List<Throwable> refusals = new ArrayList<>();
        bench.atFrame(50, () -> refusals.add(catchThrowable(() -> Bench.run(other.resuming()))));

        assertThat(bench.run().state()).isEqualTo(RunState.FINISHED);
        assertThat(refusals.get(0)).hasMessageContaining("another run is writing");
        assertThat(Journal.read(bench.journal).stimulusLog().count()).isEqualTo(6);
    }

    @Test
    void aDiskThatFillsAtAnyRecordStopsTheRunWithNoPulseUnrecorded() throws IOException, InterruptedException {
        bench.protocol.trialCount(2);
        bench.run();
        List<Byte> kinds = new ArrayList<>();
        JournalFile.read(bench.journal, Files.size(bench.journal), (kind, content) -> kinds.add(kind));

        for (int record = 1; record < kinds.size(); record++) {
            if (kinds.get(record) == JournalRecords.FRAME && record % 6 != 0) {
                continue;
            }
            Bench filling = new Bench(folder.resolve(record + ".journal"));
            filling.protocol.trialCount(2);
            Snapshot end =
                    Bench.run(filling.builder().disk(fullAtWrite(record + 1)).build());

            assertThat(end.state()).isEqualTo(RunState.FAILED);
            assertThat(end.message()).contains("No space left", "disk has room");
            filling.assertSafe("record " + record);
            List<Byte> written = kinds.subList(0, record);
            assertThat(filling.rig.lights().size())
                    .isLessThanOrEqualTo(Collections.frequency(written, JournalRecords.PLANNED));
            if (written.contains(JournalRecords.PROTOCOL)) {
                assertThat(Journal.read(filling.journal).recording().frameCount())
                        .isEqualTo(Collections.frequency(written, JournalRecords.FRAME));
            }
        }
    }

    private static JournalWriter.Disk fullAtWrite(int failing) {
        return path -> new RandomAccessFile(path.toFile(), "rw") {
            private int writes;

            @Override
            public void write(byte[] bytes) throws IOException {
                if (writes++ == failing) {
                    write(bytes, 0, bytes.length / 2);
                    throw new IOException("No space left on device");
                }
                super.write(bytes);
            }
        };
    }

    @Test
    void damageAnywhereIsRefusedOrReportedAndNeverMisread() throws IOException, InterruptedException {
        bench.run();
        byte[] whole = Files.readAllBytes(bench.journal);
        float[] trace = Journal.read(bench.journal).recording().fluorescence(3);
        Random random = new Random(1);

        for (int attempt = 0; attempt < 60; attempt++) {
            byte[] damaged = whole.clone();
            damaged[attempt < 10 ? 4 * attempt : random.nextInt(whole.length - 100)] ^= (byte) (1 << random.nextInt(8));
            Bench reopened = new Bench(copy(damaged));
            assertThatThrownBy(reopened::resuming)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageNotContaining("all its trials");
            try {
                Journal read = Journal.read(reopened.journal);
                float[] start = read.recording().fluorescence(3);
                assertThat(read.warnings()).singleElement().asString().contains("damaged at byte");
                assertThat(start).isEqualTo(Arrays.copyOf(trace, start.length));
            } catch (BadInputException refused) {
                assertThat(refused).hasMessageContaining(reopened.journal.toString());
            }
        }
    }

    @Test
    void aRecordThatClaimsMoreThanItHoldsIsRefused() throws IOException {
        byte[] opening = JournalFile.opening();
        byte[] record = JournalFile.record(
                JournalRecords.EXPERIMENT,
                ByteBuffer.allocate(4).putInt(Integer.MAX_VALUE).array());
        Path file = copy(ByteBuffer.allocate(opening.length + record.length)
                .put(opening)
                .put(record)
                .array());

        assertThatThrownBy(() -> Journal.read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("damaged");
    }

    @Test
    void theFirstVersionStillOpensAndANewerOneIsRefused() throws IOException {
        byte[] sample = sample("version1.journal");
        Journal journal = Journal.read(copy(sample));

        assertThat(journal.stimulusLog().count()).isEqualTo(6);
        assertThat(journal.stimulusLog().onsetFrame(1) - journal.stimulusLog().onsetFrame(0))
                .isEqualTo(12);
        assertThat(journal.recording().fluorescence(0)[journal.stimulusLog().onsetFrame(0)])
                .isEqualTo(Scene.FLOODED);
        assertThat(journal.recording().rois().numbers()).hasSize(16).startsWith(10, 12);
        assertThat(journal.recording().frameRateHertz()).hasValue(100);
        assertThat(journal.protocol().limits().totalMilliwatts()).isEqualTo(40);
        sample[JournalFile.opening().length - 1] = 4;
        assertThatThrownBy(() -> Journal.read(copy(sample))).hasMessageContaining("newer ActiveStim");
    }
}
