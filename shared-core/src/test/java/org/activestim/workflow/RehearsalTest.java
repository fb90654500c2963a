package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.activestim.holography.CalibrationFile;
import org.activestim.loop.Journal;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RehearsalTest {
    private static final RehearsalSettings SMALL =
            RehearsalSettings.builder().cellCount(12).trialCount(30).build();

    @TempDir
    Path folder;

    @Test
    void itRepeatsExactlyAndItsJournalGivesTheSameFit() {
        Path first = folder.resolve("first");
        Path second = folder.resolve("second");
        assertThat(Rehearsal.run(SMALL, first, false, Progress.SILENT)).contains("30 trials on 12 simulated neurons");
        Rehearsal.run(SMALL, second, false, Progress.SILENT);
        assertThat(second.resolve("connectivity.npy")).hasSameBinaryContentAs(first.resolve("connectivity.npy"));

        Inputs journal = Inputs.builder().journals(List.of(second)).build();
        Fit.run(FitSettings.builder(journal).build(), second, true, Progress.SILENT);
        assertThat(second.resolve("connectivity.npy")).hasSameBinaryContentAs(first.resolve("connectivity.npy"));
        assertThat(Journal.read(second.resolve("run.journal")).stimulusLog().count())
                .isEqualTo(30);
        assertThat(CalibrationFile.read(first.resolve("virtual-calibration.json"))
                        .residualsPixels())
                .hasSize(12);
        assertThat(first.resolve("report.html"))
                .content()
                .contains("Against the truth", "virtual rig")
                .doesNotContain("staging");
    }

    @Test
    void cancellingDuringTheTrialsLeavesNothing() {
        Progress cancelling = new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                if (activity.equals("Running trials")) {
                    throw new CancellationException();
                }
            }

            @Override
            public void warn(String plainWords) {}
        };
        RehearsalSettings endless =
                RehearsalSettings.builder().cellCount(12).trialCount(50_000).build();
        Path out = folder.resolve("out");
        assertThatThrownBy(() -> Rehearsal.run(endless, out, false, cancelling))
                .isInstanceOf(CancellationException.class);
        assertThat(out).doesNotExist();
    }

    @Test
    void aGroupThatTheRigCannotLightIsRefused() {
        assertThatThrownBy(() ->
                        RehearsalSettings.builder().cellCount(400).groupSize(80).build())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("1 to 50");
    }
}
