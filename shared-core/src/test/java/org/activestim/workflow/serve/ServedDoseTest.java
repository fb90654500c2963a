package org.activestim.workflow.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.activestim.loop.decide.RefitSetup;
import org.activestim.loop.journal.ServedJournal;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Frames come at 20 Hz, and a cell gets 10 mW for 100 ms: 1 mJ a trial. */
class ServedDoseTest {
    @TempDir
    Path folder;

    private static ServedLight light(Double averageMilliwatts, Double restSeconds) {
        return ServedLight.of(10.0, 100.0, averageMilliwatts, restSeconds).orElseThrow();
    }

    private ServedJournal journal() {
        return ServedJournal.open(
                folder.resolve("served.journal"), Segmentation.of(Rois.numbered(4), FieldOfView.UNKNOWN), 20);
    }

    @Test
    void aLateReportShowsTheRestThatWasBrokenAndSkippedGroupsCountForNothing() {
        try (ServedJournal journal = journal()) {
            DoseAccount account = new DoseAccount(light(null, 1.0), journal);
            int late = journal.handOut(Stimulus.of(0, 1));
            journal.skipped(journal.handOut(Stimulus.of(2)));
            journal.given(journal.handOut(Stimulus.fromDrives(new double[] {1, 0, 0, 0.25})), 100, 2);

            assertThat(account.warnings()).isEmpty();
            assertThat(account.earliestFrame(Stimulus.of(0))).isEqualTo(122);
            assertThat(account.earliestFrame(Stimulus.of(1))).isEqualTo(102);
            journal.given(late, 79, 2);
            assertThat(account.cellMillijoules()).containsExactly(new double[] {2, 1, 0, 0.5}, within(1e-9));
            assertThat(account.warnings())
                    .singleElement()
                    .asString()
                    .contains("In 1 of the trials")
                    .contains("only advises");
        }
    }

    @Test
    void aScriptThatKeepsToTheAdviceBreaksNoLimitAndOneThatDoesNotIsTold() {
        try (ServedJournal journal = journal()) {
            DoseAccount account = new DoseAccount(light(0.7, 0.5), journal);
            int frame = 0;
            for (int trial = 0; trial < 20; trial++) {
                Stimulus group = Stimulus.of(trial % 3, 3);
                frame = (int) account.earliestFrame(group);
                journal.given(journal.handOut(group), frame, 3);
            }

            assertThat(account.warnings()).isEmpty();
            assertThat(frame).as("three trials of 2 mJ in each 10 s").isBetween(1200, 1300);
            journal.given(journal.handOut(Stimulus.of(0, 2)), frame + 20, 3);
            journal.given(journal.handOut(Stimulus.of(1, 3)), frame + 40, 3);
            assertThat(account.warnings()).singleElement().asString().contains("averaged up to 0.8 mW over 10 s");
        }
    }

    @Test
    void theDoseReachesTheScriptAndThePageAndOutlastsARestart() throws Exception {
        JsonObject before;
        try (Served server = new Served(folder, settings -> settings.light(light(0.5, null)), RefitSetup.BAYES)) {
            new Served.Rig().run(server, 6);
            before = server.get("status");

            assertThat(before.get("warnings").toString()).contains("above maxaverage");
            assertThat(server.get("next")
                            .getAsJsonArray("groups")
                            .get(0)
                            .getAsJsonObject()
                            .get("earliestFrame")
                            .getAsInt())
                    .isGreaterThanOrEqualTo(79);
            assertThat(server.send("GET", "", "").text()).contains("Dose by cell");
        }
        try (Served server = new Served(folder, settings -> settings.light(light(0.5, null)), RefitSetup.BAYES)) {
            assertThat(server.get("status").getAsJsonObject("dose")).isNotNull().isEqualTo(before.get("dose"));
        }
    }

    @Test
    void aLimitWithoutThePowerIsRefused() {
        assertThat(ServedLight.of(null, null, null, null)).isEmpty();
        assertThatThrownBy(() -> ServedLight.of(null, 100.0, 5.0, null)).hasMessageContaining("both cellpower");
        assertThatThrownBy(() -> ServedLight.of(0.0, 100.0, null, null))
                .hasMessageContaining("cellpower must be above 0");
    }
}
