package org.activestim.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.activestim.SharedData;
import org.activestim.formats.json.Json;
import org.activestim.formats.npy.TrialsFile;
import org.activestim.formats.stimlog.LogWriter;
import org.activestim.formats.suite2p.Suite2p;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.Trials;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.simulate.CalciumRecording;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    @TempDir
    Path folder;

    private final Lab lab = new Lab(1, 1);

    private FitResult fit(Inputs.Builder inputs, String out) {
        return Fit.run(FitSettings.builder(inputs.build()).build(), folder.resolve(out), false, Progress.SILENT);
    }

    private double error(FitResult result) {
        int[] kept = result.rois().numbers();
        return result.connectivity()
                .errorAgainst(lab.simulated.truth().selectRows(kept).selectColumns(kept));
    }

    @Test
    void aRecordingGivesTheCircuitInAFolderThatReopensAfterAMove() throws IOException {
        FitResult result = fit(lab.save(folder), "out");
        assertThat(error(result)).isLessThan(0.45);
        assertThat(result.warnings()).isEmpty();
        Path moved = Files.move(folder.resolve("out"), folder.resolve("moved"));
        assertThat(Files.readAllLines(moved.resolve("connections.csv")))
                .hasSize(result.connections().size() + 1);
        assertThat(Json.read(moved.resolve("summary.json")).number("heldOutErrorRatio"))
                .isBetween(0.5, 0.98);
        assertThat(moved.resolve("report.html")).content().contains("strongest senders", "held-out", "15 frames");
        FitResult reopened = ResultFolder.open(moved);
        assertThat(reopened.connectivity().errorAgainst(result.connectivity().effects()))
                .isZero();
        assertThat(reopened.connections()).hasSameSizeAs(result.connections());
        assertThat(reopened.settings()).isEqualTo(result.settings());
        assertThat(reopened.rois().get(7))
                .usingRecursiveComparison()
                .isEqualTo(result.rois().get(7));
        assertThat(reopened.field().meanImage(0).orElseThrow())
                .isEqualTo(result.field().meanImage(0).orElseThrow());
        assertThat(reopened.activity().orElseThrow().trace(7))
                .isEqualTo(result.activity().orElseThrow().trace(7));
        FitResult again = fit(Inputs.builder().trials(List.of(moved.resolve("trials.npz"))), "again");
        assertThat(again.connectivity().errorAgainst(result.connectivity().effects()))
                .isLessThan(1e-9);
        assertThat(again.rois().hasPositions()).isTrue();
    }

    @Test
    void theReportedFaultsOfSuite2pLeaveTheRestUnharmed() {
        Arrays.fill(lab.fluorescence[3], 0);
        for (int frame = 0; frame < lab.neuropil[5].length; frame++) {
            lab.neuropil[5][frame] += 1500;
        }
        Random random = new Random(1);
        Arrays.setAll(lab.fluorescence, cell -> cell == 8 ? noise(random) : lab.fluorescence[cell]);
        for (int onset : lab.simulated.log().onsetFrames()) {
            for (int lag = 0; lag < 5; lag++) {
                lab.fluorescence[8][onset + lag] += 2000 + 2000 * random.nextFloat();
            }
        }
        random.ints(60, 0, lab.fluorescence[0].length).forEach(lab.badFrames::set);
        FitResult result = fit(lab.save(folder), "out");
        assertThat(result.rois().numbers()).hasSize(Lab.CELLS - 2).doesNotContain(3, 8);
        assertThat(String.join("\n", result.warnings()))
                .contains("flat or empty trace: ROI 3.", "rather than a cell: ROI 8.", "(ROI 5)");
        int low = result.rois().cellOf(5);
        assertThat(result.connectivity().effects().get(low, low)).isBetween(0.5, 50.0);
        int[] sound =
                IntStream.range(0, Lab.CELLS - 2).filter(cell -> cell != low).toArray();
        int[] numbers = result.rois().select(sound).numbers();
        Matrix truth = lab.simulated.truth().selectRows(numbers).selectColumns(numbers);
        Matrix miss = result.connectivity()
                .effects()
                .selectRows(sound)
                .selectColumns(sound)
                .addScaled(-1, truth);
        assertThat(miss.frobeniusNorm() / truth.frobeniusNorm()).isLessThan(0.2);
    }

    private float[] noise(Random random) {
        float[] trace = new float[lab.fluorescence[0].length];
        IntStream.range(0, trace.length).forEach(frame -> trace[frame] = (float) (300 + 5 * random.nextGaussian()));
        return trace;
    }

    @ParameterizedTest
    @EnumSource(names = {"NUCLEAR", "LEAST_SQUARES"})
    void theOtherEstimatorsReplaceAnEarlierFitAndClaimNoConnections(FitSettings.Method method) {
        Inputs.Builder inputs = lab.save(folder);
        fit(inputs, "out");
        FitSettings settings =
                FitSettings.builder(inputs.build()).estimator(method).build();
        Path out = folder.resolve("out");
        assertThatThrownBy(() -> Fit.run(settings, out, false, Progress.SILENT)).hasMessageContaining("overwrite");
        assertThat(error(Fit.run(settings, out, true, Progress.SILENT))).isLessThan(0.8);
        assertThat(out.resolve("uncertainty.npy")).doesNotExist();
        assertThat(ResultFolder.open(out).warnings()).anyMatch(warning -> warning.contains("no pair was tested"));
    }

    @Test
    void resultsRepeatExactlyInAnyLocale() {
        Inputs.Builder inputs = lab.save(folder);
        fit(inputs, "first");
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            fit(inputs, "second");
        } finally {
            Locale.setDefault(usual);
        }
        for (String name : List.of("connectivity.npy", "connections.csv", "summary.json", "report.html")) {
            assertThat(folder.resolve("second/" + name)).hasSameBinaryContentAs(folder.resolve("first/" + name));
        }
    }

    @Test
    void aCancelledFitLeavesNothing() {
        Progress cancelling = new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                if (activity.startsWith("Writing")) {
                    throw new CancellationException();
                }
            }

            @Override
            public void warn(String plainWords) {}
        };
        FitSettings settings = FitSettings.builder(lab.save(folder).build()).build();
        assertThatThrownBy(() -> Fit.run(settings, folder.resolve("out"), false, cancelling))
                .isInstanceOf(CancellationException.class);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 1e-9, 1e9})
    void aHandfulOfTrialsStillGivesAReport(double scale) {
        List<Stimulus> groups = List.of(Stimulus.of(0), Stimulus.of(0, 1), Stimulus.BLANK);
        Matrix responses = Matrix.of(3, 3, (trial, cell) -> cell == 2 ? Double.NaN : scale * (trial + cell));
        TrialsFile.write(folder.resolve("t.npz"), new Trials(Rois.numbered(3), groups, responses));
        FitResult result = fit(Inputs.builder().trials(List.of(folder.resolve("t.npz"))), "out");
        assertThat(result.connectivity().effects().frobeniusNorm()).isFinite();
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("too few groups"));
    }

    @Test
    void aRadiusIsRefusedWhereItWouldBeIgnored() {
        assertThatThrownBy(() -> FitSettings.builder(Inputs.builder().build())
                        .radius(3.0)
                        .build())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("estimator=nuclear");
    }

    @ParameterizedTest
    @ValueSource(strings = {"suite2p-pynapple", "suite2p-fissa"})
    void realTracesWithAMadeUpLogGiveNoConnectionsAndNoFalseCure(String name) {
        Path suite2p = SharedData.resolve(name);
        Recording recording = Suite2p.open(suite2p).recording(Progress.SILENT);
        int[] onsets = IntStream.iterate(20, onset -> onset < recording.frameCount() - 20, onset -> onset + 15)
                .toArray();
        for (int seed = 0; seed < 2; seed++) {
            List<Stimulus> groups =
                    CalciumRecording.randomGroups(onsets.length, recording.cellCount(), 2, new Random(seed));
            int[] durations = Arrays.stream(onsets).map(onset -> 3).toArray();
            LogWriter.write(folder.resolve("log.csv"), new StimulusLog(onsets, durations, groups), recording.rois());
            FitResult result = fit(
                    Inputs.builder().suite2p(List.of(suite2p)).stimlogs(List.of(folder.resolve("log.csv"))),
                    "out" + seed);
            assertThat(result.connections().size()).isLessThan(5);
            assertThat(result.warnings()).anyMatch(warning -> warning.startsWith("Targeted cells do not respond"));
        }
    }

    @Test
    void theDemoLeavesARecordingThatCanBeFittedAgain() {
        DemoSettings settings =
                DemoSettings.builder().cellCount(20).trialCount(100).repeats(1).build();
        Path out = folder.resolve("demo");
        assertThat(Demo.run(settings, out, false, Progress.SILENT).get(0)).contains("20 cells and 100 trials");
        assertThat(out.resolve("report.html")).content().contains("Against the truth", "Learning curves");
        FitResult demo = ResultFolder.open(out);
        FitResult again = fit(
                Inputs.builder()
                        .suite2p(List.of(out.resolve(demo.settings().get("suite2p"))))
                        .stimlogs(List.of(out.resolve(demo.settings().get("stimlog")))),
                "again");
        assertThat(again.connectivity().effects().row(3))
                .isEqualTo(demo.connectivity().effects().row(3));
    }
}
