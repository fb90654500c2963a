package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.activestim.figure.Drawing;
import org.activestim.figure.SvgCanvas;
import org.activestim.formats.stimlog.LogOptions;
import org.activestim.recording.Roi;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Verdict;
import org.activestim.response.RawResponses;
import org.activestim.simulate.CalciumRecording;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InspectTest {
    @TempDir
    Path folder;

    private final Lab lab = new Lab(1, 1);

    private Inputs.Builder logged(String header, BiFunction<Integer, Roi, String> row) throws IOException {
        Path log = lab.writeLog(folder.resolve("own.csv"), 0, Lab.TRIALS, header, row);
        return Inputs.builder().recording(lab.recording()).stimlogs(List.of(log));
    }

    private static String svg(Drawing drawing) {
        SvgCanvas canvas = new SvgCanvas(500, 420, 1);
        drawing.paint(canvas, new Rectangle2D.Double(0, 0, 500, 420));
        return canvas.svg();
    }

    private static int legendCount(Inspection found, String words) {
        Matcher entry = Pattern.compile(">(\\d+) " + words)
                .matcher(svg(found.pictures().get(0).targets()));
        return entry.find() ? Integer.parseInt(entry.group(1)) : 0;
    }

    @Test
    void aLogThatCountsRoisFromOneIsDrawnWithSilentTargetsAndItsCureMakesThemRespond() throws IOException {
        Inputs.Builder inputs = logged("frame,roi", (onset, roi) -> onset + "," + (roi.number() + 1));
        Inspection wrong = Inspect.examine(inputs.build(), Progress.SILENT);
        Inspection cured = Inspect.examine(
                inputs.log(LogOptions.builder().firstRoi(1).build()).build(), Progress.SILENT);

        assertThat(cured.verdict().orElseThrow().level()).isEqualTo(Verdict.Level.TRUST);
        assertThat(legendCount(cured, "responding in a quick test"))
                .isGreaterThan(2 * legendCount(cured, "unclear until the fit"))
                .isGreaterThan(3 * legendCount(wrong, "responding in a quick test"));
        assertThat(svg(wrong.pictures().get(0).onsets())).contains("All cells", "ROI ", "second half");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, -4})
    void theArtefactIsAStripeWhereItReallyIs(int lateFrames) throws IOException {
        StimulusLog log = lab.simulated.log();
        StimulusLog late = new StimulusLog(
                IntStream.of(log.onsetFrames()).map(onset -> onset + lateFrames).toArray(),
                IntStream.range(0, log.count()).map(log::durationFrames).toArray(),
                log.stimuli());
        RawResponses responses = new RawResponses(lab.recording(), late);
        double[] lags = responses.lagFrames();
        boolean[] flashes = responses.artefactLags();

        assertThat(IntStream.range(0, lags.length)
                        .filter(lag -> flashes[lag])
                        .map(lag -> Math.floorMod((int) lags[lag] + lateFrames, log.onsetFrame(1) - log.onsetFrame(0)))
                        .distinct())
                .containsExactlyElementsOf(IntStream.range(0, CalciumRecording.LIGHT_FRAMES)
                        .boxed()
                        .toList());
        Inputs inputs = logged("frame,roi", (onset, roi) -> (onset + lateFrames) + "," + roi.number())
                .build();
        assertThat(svg(Inspect.examine(inputs, Progress.SILENT)
                        .pictures()
                        .get(0)
                        .onsets()))
                .contains(">artefact")
                .doesNotContain("NaN");
    }

    @Test
    void aLogThatIsRefusedIsStillDrawnAndWritten() throws IOException {
        Inputs inputs = logged("frame,x,y", (onset, roi) -> onset + "," + (roi.centreXPixels() + 5000) + ",3")
                .build();
        List<Path> pages = new ArrayList<>();
        Inspection found = Inspect.examine(inputs, folder.resolve("out"), false, Progress.SILENT, pages::add);

        assertThatThrownBy(found::lines).hasMessageContaining("all of its targets have no cell");
        assertThat(legendCount(found, "aimed at no cell")).isGreaterThan(10);
        assertThat(pages.get(0)).content().contains("aimed at no cell", "all of its targets have no cell");
    }

    @Test
    void aLogWithNoOnsetInTheRecordingLeavesTheTraces() throws IOException {
        Inspection found = Inspect.examine(
                logged("frame,roi", (onset, roi) -> (onset + 9_000_000) + "," + roi.number())
                        .build(),
                Progress.SILENT);

        assertThat(found.refusal()).isPresent();
        assertThat(svg(found.pictures().get(0).onsets())).contains("All cells").doesNotContain("NaN");
    }
}
