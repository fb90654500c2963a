package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.task.Progress;
import org.activestim.workflow.design.Design;
import org.activestim.workflow.design.DesignSettings;
import org.activestim.workflow.design.GroupList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Control spots, electrodes and one patched cell, from the trials file to the next groups. */
class UnrecordedTargetsTest {
    private static final int TRIALS = 300;
    private static final int TARGETS = 12;

    @TempDir
    Path folder;

    /** Target 7 drives the last recorded cell by 3, and a target that is a cell drives itself by 5. */
    private Inputs save(int cells, int... targets) {
        Random random = new Random(cells);
        Matrix stimuli = Matrix.of(TRIALS, TARGETS, (trial, column) -> random.nextInt(4) == 0 ? 1 : 0);
        Matrix responses = Matrix.of(
                TRIALS,
                cells,
                (trial, cell) -> random.nextGaussian() + (cell == cells - 1 ? 3 * stimuli.get(trial, 7) : 0));
        for (int column = 0; column < targets.length; column++) {
            for (int trial = 0; targets[column] >= 0 && trial < TRIALS; trial++) {
                responses.add(trial, targets[column], 5 * stimuli.get(trial, column));
            }
        }
        try (NpzWriter archive = new NpzWriter(folder.resolve("in.npz"))) {
            archive.put("stimuli", NpyData.of(stimuli)).put("responses", NpyData.of(responses));
            if (targets.length > 0) {
                archive.put("targets", NpyData.of(targets));
            }
        }
        return Inputs.builder().trials(List.of(folder.resolve("in.npz"))).build();
    }

    private List<String> fit(Inputs inputs, int cells) throws IOException {
        Path out = folder.resolve("fit");
        FitResult result = Fit.run(FitSettings.builder(inputs).build(), out, false, Progress.SILENT);
        Matrix effects = NpyArray.open(out.resolve("connectivity.npy")).matrix();
        assertThat(new int[] {effects.rows(), effects.columns()}).containsExactly(cells, TARGETS);
        assertThat(effects.get(cells - 1, 7)).isCloseTo(3, within(0.5));
        assertThat(NpyArray.open(out.resolve("uncertainty.npy")).shape()).containsExactly(cells, TARGETS);
        assertThat(NpyArray.open(out.resolve("offset.npy")).shape()).containsExactly(cells);
        assertThat(NpyArray.open(out.resolve("rois.npy")).shape()).containsExactly(cells);
        assertThat(result.warnings()).noneMatch(warning -> warning.matches(".*(missing|never|respond clearly).*"));
        FitResult opened = ResultFolder.open(out);
        assertThat(opened.connections()).hasSameSizeAs(result.connections());
        assertThat(opened.trials().orElseThrow().stimuli())
                .isEqualTo(result.trials().orElseThrow().stimuli());
        return Files.readAllLines(out.resolve("connections.csv"));
    }

    @Test
    void onePatchedCell() throws IOException {
        assertThat(fit(save(1), 1).get(1)).startsWith("7,0,");
    }

    @Test
    void spotsAmongCellsGoByTheirColumns() throws IOException {
        List<String> rows = fit(save(20, 5, 3, 1, 0, 8, 9, -1, -1, -1, 10, 11, 12), 20);
        assertThat(rows.get(0)).endsWith(",stimulated_column,probability");
        assertThat(rows.get(1)).startsWith("-1,19,").matches(".*,7,[^,]*");
        Path out = folder.resolve("design");
        Inputs fitted = Inputs.builder().trials(List.of(folder.resolve("fit"))).build();
        List<Stimulus> groups = Design.run(DesignSettings.builder(fitted).build(), out, false, Progress.SILENT)
                .groups();
        Rois rois = ResultFolder.open(folder.resolve("fit")).rois();
        assertThat(TrialsFile.stimuli(NpyArray.open(out.resolve("groups.npy")), rois))
                .isEqualTo(groups);
        assertThat(GroupList.read(out.resolve("groups.csv"), rois).withBlanks()).isEqualTo(groups);
    }
}
