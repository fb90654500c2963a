package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.recording.Recording;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Trials;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentTest {
    @TempDir
    Path folder;

    private final Lab lab = new Lab(1, 1);

    private static Experiment load(Inputs.Builder inputs) {
        return Experiment.load(inputs.build(), Progress.SILENT);
    }

    private static void assertRefused(Inputs.Builder inputs, String words) {
        assertThatThrownBy(() -> load(inputs).requireTrials())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    private Inputs.Builder logged(String header, BiFunction<Integer, Roi, String> row) throws IOException {
        Path log = lab.writeLog(folder.resolve("own.csv"), 0, Lab.TRIALS, header, row);
        return Inputs.builder().recording(lab.recording()).stimlogs(List.of(log));
    }

    /** The key is named but not applied, and giving it yields the clean log's trials. */
    private void assertCured(Inputs.Builder inputs, String key, LogOptions.Builder cure) {
        assertThat(load(inputs).warnings()).anyMatch(warning -> warning.contains("Set " + key));
        Experiment cured = load(inputs.log(cure.build()));
        assertThat(cured.warnings()).isEmpty();
        assertThat(cured.trials().stimuli()).isEqualTo(lab.simulated.log().stimuli());
    }

    @Test
    void aFitsFolderStandsForItsTrialsAndKeepsItsPixelSize() {
        FitSettings settings = FitSettings.builder(lab.save(folder).build())
                .micronsPerPixel(1.5)
                .build();
        Path fit = folder.resolve("fit");
        assertThat(Fit.run(settings, fit, false, Progress.SILENT).connections().strayLightPixels())
                .isEqualTo(20);

        Experiment again = load(Inputs.builder()
                .trials(List.of(fit))
                .log(LogOptions.builder().shiftFrames(2).build()));
        assertThat(again.trials().count()).isEqualTo(Lab.TRIALS);
        assertThat(again.segmentation().field().micronsPerPixel()).hasValue(1.5);
        assertThat(again.warnings()).singleElement().asString().startsWith("shiftframes has no effect");
        assertThatThrownBy(() -> Inputs.builder().trials(List.of(folder))).hasMessageContaining("holds no trials.npz");
    }

    @Test
    void aLogThatCountsFramesFromOneIsNoticed() throws IOException {
        assertCured(
                logged("frame,roi", (onset, roi) -> (onset + 1) + "," + roi.number()),
                "firstframe=1",
                LogOptions.builder().firstFrame(1));
    }

    @Test
    void aLogThatCountsRoisFromOneIsNoticed() throws IOException {
        // The last ROI's number would not exist, which the reader refuses by itself.
        Inputs.Builder inputs =
                logged("frame,roi", (onset, roi) -> onset + "," + Math.min(roi.number() + 1, Lab.CELLS - 1));
        assertThat(load(inputs).warnings()).anyMatch(warning -> warning.contains("Set firstroi=1"));
        assertThat(load(inputs.log(LogOptions.builder().firstRoi(1).build())).warnings())
                .isEmpty();
    }

    @Test
    void swappedCoordinatesAreNoticed() throws IOException {
        assertCured(
                logged("frame,x,y", (onset, roi) -> onset + "," + roi.centreYPixels() + "," + roi.centreXPixels()),
                "swapxy",
                LogOptions.builder().swapXy(true));
    }

    @Test
    void aFurtherShiftIsAddedToTheOneGiven() throws IOException {
        Inputs.Builder inputs = logged("frame,roi", (onset, roi) -> (onset + 9) + "," + roi.number());
        assertCured(
                inputs.log(LogOptions.builder().shiftFrames(-2).build()),
                "shiftframes=-9",
                LogOptions.builder().shiftFrames(-9));
    }

    @Test
    void oneLogForEachMovieOfAJoinedRecordingNeedsRestart() throws IOException {
        int cut = lab.simulated.log().onsetFrame(100) - 4;
        lab.framesPerFolder = new int[] {cut, lab.fluorescence[0].length - cut};
        Inputs.Builder inputs = Inputs.builder()
                .recording(lab.recording())
                .stimlogs(List.of(
                        lab.writeLog(
                                folder.resolve("a.csv"),
                                0,
                                100,
                                "frame,roi",
                                (onset, roi) -> onset + "," + roi.number()),
                        lab.writeLog(
                                folder.resolve("b.csv"),
                                100,
                                Lab.TRIALS,
                                "frame,roi",
                                (onset, roi) -> (onset - cut) + "," + roi.number())));
        assertRefused(inputs, "restart=folders");
        Experiment joined = load(inputs.log(
                LogOptions.builder().restart(LogOptions.Restart.FOLDERS).build()));
        assertThat(joined.warnings()).isEmpty();
        assertThat(joined.trials().count()).isEqualTo(Lab.TRIALS);
    }

    @Test
    void recordingsOfOneFieldAreJoinedAndOfAnotherRefused() {
        lab.save(folder.resolve("a"));
        Lab later = new Lab(1, 2);
        later.save(folder.resolve("b"));
        new Lab(2, 2).save(folder.resolve("other"));
        Inputs.Builder inputs = Inputs.builder()
                .suite2p(List.of(folder.resolve("a"), folder.resolve("b")))
                .stimlogs(List.of(folder.resolve("a/log.csv"), folder.resolve("b/log.csv")));
        assertThat(load(inputs).trials().stimuli().subList(Lab.TRIALS, 2 * Lab.TRIALS))
                .isEqualTo(later.simulated.log().stimuli());
        assertRefused(inputs.suite2p(List.of(folder.resolve("a"), folder.resolve("other"))), "same cells");
        assertRefused(inputs.suite2p(List.of(folder.resolve("a"), folder.resolve("a"))), "twice");
    }

    @Test
    void aSegmentationAloneGivesCellsAndLendsPositionsToTrials() {
        Inputs.Builder inputs = lab.save(folder);
        Trials trials = load(inputs).trials();
        TrialsFile.write(folder.resolve("t.npz"), trials);
        assertRefused(inputs.trials(List.of(folder.resolve("t.npz"))), "More than one");
        assertThat(load(inputs.stimlogs(List.of())).trials().rois().hasPositions())
                .isTrue();
        assertThat(load(inputs.trials(List.of())).segmentation().cells().size()).isEqualTo(Lab.CELLS);
        assertRefused(inputs, "no trials");
        assertRefused(Inputs.builder(), "No input");
        assertRefused(Inputs.builder().stimlogs(List.of(folder.resolve("log.csv"))), "Give suite2p too");
    }

    @Test
    void inspectSaysWhatWasReadAndWhatLooksWrong() {
        assertThat(String.join("\n", Inspect.run(lab.save(folder).build(), Progress.SILENT)))
                .contains("30 cells", "240 trials", "Targeted cells respond", "Nothing looks wrong.");
        Arrays.fill(lab.fluorescence[4], 7);
        assertThat(Inspect.run(
                        lab.save(folder.resolve("flat")).stimlogs(List.of()).build(), Progress.SILENT))
                .endsWith("- Left out for a flat or empty trace: ROI 4.");
    }

    @Test
    void aLogThatNumbersOnlyTheCellsIsNoticed() throws IOException {
        List<Roi> cells = new ArrayList<>();
        List<Roi> others = new ArrayList<>();
        for (Roi roi : lab.recording().rois().asList()) {
            others.add(Roi.at(2 * cells.size(), 0, 1, 1));
            cells.add(Roi.at(2 * cells.size() + 1, 0, roi.centreXPixels(), roi.centreYPixels()));
        }
        Recording amongOthers = Recording.builder(
                        new Segmentation(
                                new Rois(cells),
                                new Rois(others),
                                Map.of(),
                                lab.recording().field()),
                        lab.fluorescence)
                .neuropil(lab.neuropil)
                .frameRateHertz(lab.recording().frameRateHertz().orElseThrow())
                .build();
        assertCured(
                logged(
                                "frame,roi",
                                (onset, roi) ->
                                        onset + "," + (lab.recording().rois().cellOf(roi.number()) + 1))
                        .recording(amongOthers),
                "cellsonly and firstroi=1",
                LogOptions.builder().cellsOnly(true).firstRoi(1));
    }
}
