package org.activestim.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RecordingTest {
    @Test
    void selectingCellsKeepsTracesAndTargetsInStep() {
        float[][] traces = {{1, 2}, {3, Float.NaN}, {5, Float.NaN}};
        Recording all =
                Recording.builder(Rois.withNumbers(new int[] {4, 7, 9}), traces).build();
        StimulusLog log = new StimulusLog(
                new int[] {0, 1}, new int[2], List.of(Stimulus.fromDrives(new double[] {1, 0, 0.5}), Stimulus.of(0)));
        int[] kept = {1, 2};
        Recording selected = all.select(kept);
        assertThat(selected.rois().numbers()).containsExactly(7, 9);
        assertThat(selected.segmentation().others().numbers()).containsExactly(4);
        assertThat(selected.fluorescence(1)).startsWith(5);
        assertThat(all.missingFrames().isEmpty()).isTrue();
        assertThat(selected.missingFrames().stream()).containsExactly(1);
        assertThat(log.selectCells(kept).stimuli())
                .containsExactly(Stimulus.fromDrives(new double[] {0, 0.5}), Stimulus.BLANK);
    }
}
