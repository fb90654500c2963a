package org.activestim.workflow;

import static org.activestim.task.Progress.SILENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.activestim.dynamics.ArModel;
import org.activestim.dynamics.Circuits;
import org.activestim.dynamics.Holdout;
import org.activestim.dynamics.ModelSettings;
import org.activestim.dynamics.Pulse;
import org.activestim.dynamics.PulseResponse;
import org.activestim.dynamics.ReplaySettings;
import org.activestim.dynamics.Study;
import org.activestim.formats.json.Json;
import org.activestim.formats.npy.NpyArray;
import org.activestim.formats.npy.NpyData;
import org.activestim.formats.npy.NpzWriter;
import org.activestim.formats.stimlog.LogWriter;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.simulate.CalciumRecording;
import org.activestim.simulate.CircuitFamily;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.activestim.workflow.predict.Predict;
import org.activestim.workflow.predict.PredictSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicsTest {
    private static final int CELLS = 10;

    @TempDir
    Path folder;

    private final Random random = new Random(1);
    private final ArModel circuit = Circuits.lowRank(CELLS, 2, Pulse.IMPULSE, random);
    private final List<Stimulus> stimuli = Circuits.schedule(CELLS, 3000, 60, 3, 1, random);
    private final float[][] activity = Circuits.run(circuit, stimuli, 0.03, random);
    private final ModelSettings.Builder quick =
            ModelSettings.builder().order(2).comparedRanks(0).gruUnits(4).gruSteps(2);

    @Test
    void writesAFitThatReopensAndAModelThatPredicts() throws IOException {
        Study study = Dynamics.run(traces(activity, stimuli), quick.build(), out(), false, SILENT);
        FitResult result = ResultFolder.open(out());
        assertThat(result.connectivity()
                        .errorAgainst(PulseResponse.total(circuit, SILENT).effects()))
                .isLessThan(0.1);
        assertThat(result.warnings()).isEmpty();
        assertThat(Json.read(out().resolve("summary.json")).number("mse"))
                .isEqualTo(study.chosen().score().meanSquaredError());
        assertThat(Files.readAllLines(out().resolve("cell-errors.csv"))).hasSize(1 + CELLS);
        assertThat(Files.readString(out().resolve("report.html")))
                .contains("Low rank is enough", "GRU", "Example cells");

        Files.writeString(folder.resolve("groups.csv"), "group;roi;drive\n=first;1;0,5\n=first;4;1\nsecond;2;1\n");
        Predict.run(
                PredictSettings.builder(out())
                        .groups(folder.resolve("groups.csv"))
                        .frames(200)
                        .build(),
                out(),
                false,
                SILENT);
        Matrix first = NpyArray.open(out().resolve("responses.npy")).matrices().get(0);
        Stimulus group = Stimulus.fromDrives(Vectors.of(CELLS, cell -> cell == 1 ? 0.5 : cell == 4 ? 1 : 0));
        assertThat(first.transposeTimes(Vectors.filled(200, 1)))
                .containsExactly(result.connectivity().predict(group), within(1e-8));
        assertThat(Files.readAllLines(out().resolve("responses.csv")))
                .hasSize(401)
                .noneMatch(line -> line.startsWith("="));
        assertThat(out().resolve("model.npz")).exists();
    }

    @Test
    void aRecordingsConnectivityIsInTheUnitsOfItsFit() {
        CalciumRecording simulated = new CalciumRecording(
                CircuitFamily.HUBS.generate(20, 2, random), CalciumRecording.randomGroups(500, 20, 3, random), 1);
        StimulusLog log = simulated.log();
        LogWriter.write(folder.resolve("log.csv"), log, simulated.recording().rois());
        Inputs inputs = Inputs.builder()
                .recording(simulated.recording())
                .stimlogs(List.of(folder.resolve("log.csv")))
                .build();
        Dynamics.run(
                new TraceInputs(inputs, null),
                ModelSettings.builder()
                        .rank(2)
                        .shrinkage(2)
                        .holdout(Holdout.NONE)
                        .build(),
                out(),
                false,
                SILENT);
        FitResult result = ResultFolder.open(out());
        Matrix truth = simulated.truth();
        assertThat(result.connectivity().effects().copy().addScaled(-1, truth).frobeniusNorm())
                .isLessThan(0.35 * truth.frobeniusNorm());
        assertThat(result.rois().hasPositions()).isTrue();
    }

    @Test
    void anUnstableFitIsWarnedOfAndItsConnectivityIsFinite() {
        for (int frame = 0; frame < activity.length; frame++) {
            activity[frame][0] += (float) Math.pow(1.003, frame);
        }
        Dynamics.run(
                traces(activity, stimuli),
                quick.fullRank().holdout(Holdout.TAIL).build(),
                out(),
                false,
                SILENT);
        FitResult result = ResultFolder.open(out());
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("is unstable"));
        assertThat(result.connectivity().effects().frobeniusNorm()).isFinite();
    }

    @Test
    void cellsThatWereNeverStimulatedAreNamedByPredict() {
        List<Stimulus> fewer = Circuits.schedule(CELLS - 1, 3000, 4, 3, 1, random);
        Dynamics.run(
                traces(Circuits.run(circuit, fewer, 0.1, random), fewer),
                quick.rank(6).holdout(Holdout.NONE).build(),
                out(),
                false,
                SILENT);
        assertThat(ResultFolder.open(out()).warnings().toString()).contains("4 distinct groups", "never stimulated");
        List<String> warnings = new ArrayList<>();
        Predict.run(
                PredictSettings.builder(out()).rois("9").build(), out(), false, listener(step -> {}, warnings::add));
        assertThat(warnings).singleElement().asString().contains("never saw", "[9]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Choosing the rank",
                "Summing activity",
                "Fitting the rank",
                "Solving for the full",
                "Training the GRU",
                "Writing"
            })
    void cancellingAtAnyStageLeavesNothing(String stage) {
        Progress cancelling = listener(
                step -> {
                    if (step.startsWith(stage)) {
                        throw new CancellationException();
                    }
                },
                warning -> {});
        ModelSettings settings = (stage.startsWith("Choosing") ? quick.shrinkage(1) : quick.rank(1)).build();
        assertThatThrownBy(() -> Dynamics.run(traces(activity, stimuli), settings, out(), false, cancelling))
                .isInstanceOf(CancellationException.class);
        assertThat(out()).doesNotExist();
    }

    @Test
    void refusesBadTracesAndSettingsByName() {
        assertRefused(traces(activity, stimuli.subList(0, 2999)), "\"stimuli\" is 2999 x 10");
        assertRefused(traces(new float[6][CELLS], stimuli.subList(0, 6)), "transpose");
        assertRefused(traces(activity, Collections.nCopies(3000, Stimulus.BLANK)), "No cell is stimulated");
        assertRefused(traces(new float[3000][CELLS], stimuli), "ever changes");
        assertRefused(traces(activity, Circuits.schedule(CELLS, 3000, 2, 3, 1, random)), "Set holdout to tail");
        quick.rank(11);
        assertRefused(traces(activity, stimuli), "only 10 cells");
        activity[7][3] = Float.POSITIVE_INFINITY;
        assertRefused(traces(activity, stimuli), "row 7, column 3");
    }

    @Test
    void replayRepeatsExactlyForASeed() throws IOException {
        List<String> tables = new ArrayList<>();
        for (long seed : new long[] {1, 1, 2}) {
            Replay.run(
                    traces(activity, stimuli),
                    ReplaySettings.builder().splits(2).seed(seed).build(),
                    out(),
                    true,
                    SILENT);
            tables.add(Files.readString(out().resolve("replay.csv")));
        }
        assertThat(tables.get(0))
                .isEqualTo(tables.get(1))
                .isNotEqualTo(tables.get(2))
                .hasLineCount(1 + 2 * 12);
        assertThat(Json.read(out().resolve("replay.json")).object("best").number("errorRatio"))
                .isLessThan(
                        Json.read(out().resolve("replay.json")).object("worst").number("errorRatio"));
    }

    private void assertRefused(TraceInputs inputs, String words) {
        assertThatThrownBy(() -> Dynamics.run(inputs, quick.build(), out(), false, SILENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
        assertThat(out()).doesNotExist();
    }

    private Path out() {
        return folder.resolve("out");
    }

    private TraceInputs traces(float[][] values, List<Stimulus> lit) {
        try (NpzWriter archive = new NpzWriter(folder.resolve("traces.npz"))) {
            archive.put("activity", NpyData.of(values));
            archive.put(
                    "stimuli",
                    NpyData.ofRows(lit.size(), CELLS, frame -> lit.get(frame).toDrives(CELLS)));
        }
        return new TraceInputs(Inputs.builder().build(), folder.resolve("traces.npz"));
    }

    private static Progress listener(Consumer<String> steps, Consumer<String> warnings) {
        return new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                steps.accept(activity);
            }

            @Override
            public void warn(String plainWords) {
                warnings.accept(plainWords);
            }
        };
    }
}
