package org.activestim.workflow.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.activestim.design.Limits;
import org.activestim.dynamics.ArModel;
import org.activestim.dynamics.Pulse;
import org.activestim.dynamics.SavedModel;
import org.activestim.estimate.Connectivity;
import org.activestim.formats.output.OutputFolder;
import org.activestim.formats.text.TableRow;
import org.activestim.formats.text.TextTable;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Stimulus;
import org.activestim.results.FitResult;
import org.activestim.results.ResultFolder;
import org.activestim.simulate.Circuit;
import org.activestim.simulate.CircuitFamily;
import org.activestim.simulate.LearningCurve;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareTest {
    private static final int CELLS = 20;
    private static final Circuit CIRCUIT = CircuitFamily.HUBS.generate(CELLS, 2, new Random(1));

    @TempDir
    Path folder;

    @Test
    void writesEachCurveAndTheTrialsSaved() {
        CompareSettings settings = CompareSettings.builder()
                .circuit(CircuitFamily.MIXED, CELLS, 2)
                .noiseSd(0.3)
                .policies("Uniform + nuclear; random", "leastsquares")
                .limits(Limits.groupsOf(4).build())
                .count(200)
                .repeats(2)
                .build();
        List<LearningCurve> curves = Compare.run(settings, folder, false, Progress.SILENT);

        List<TableRow> points =
                TextTable.read(folder.resolve("curves.csv"), "policy").rows();
        assertThat(points).hasSize(18);
        assertThat(points.get(17).integer("trials")).isEqualTo(200);
        assertThat(points.get(17).number("error")).isCloseTo(curves.get(1).meanErrors()[8], within(1e-6));
        TableRow saving =
                TextTable.read(folder.resolve("savings.csv"), "policy").rows().get(0);
        assertThat(saving.text("policy")).isEqualTo("uniform+nuclear");
        assertThat(saving.number("times_fewer")).isGreaterThan(1.2);
        assertThat(folder.resolve(Compare.REPORT)).content().contains("Trials saved by uniform+nuclear");
        assertThat(Compare.describe(curves).get(1)).startsWith("random: error").endsWith("trials of uniform+nuclear.");
    }

    @Test
    void aSweepRunsLowRankAtEachRankAndNuclearAtEachRadius() {
        CompareSettings.Builder settings = CompareSettings.builder()
                .circuit(CircuitFamily.HUBS, CELLS, 2)
                .policies("lowrank+nuclearall, random+leastsquares", "bayes")
                .limits(Limits.groupsOf(4).build())
                .count(100)
                .repeats(1);
        List<LearningCurve> curves =
                Compare.run(settings.sweep("1, 6", "0 12.5").build(), folder, false, Progress.SILENT);

        assertThat(curves)
                .extracting(LearningCurve::name)
                .containsExactly(
                        "lowrank+nuclearall rank 1 radius 0",
                        "lowrank+nuclearall rank 1 radius 12.5",
                        "lowrank+nuclearall rank 6 radius 0",
                        "lowrank+nuclearall rank 6 radius 12.5",
                        "random+leastsquares");
        assertThat(curves.get(0).meanErrors()).containsOnly(1);
        assertThat(curves.get(1).meanErrors()).isNotEqualTo(curves.get(3).meanErrors());
        assertThatThrownBy(() -> settings.sweep("", "-1").build()).hasMessageContaining("radius: '-1'");
        assertThatThrownBy(() ->
                        settings.sweep("3", "").policies("random", "bayes").build())
                .hasMessageContaining("belongs to lowrank");
    }

    @Test
    void onCortexItScoresTheListsOfTheEstimatorsThatGiveOne() {
        CompareSettings settings = CompareSettings.builder()
                .circuit(CircuitFamily.CORTEX, 40, 1)
                .noiseSd(0.1)
                .policies("random, random+leastsquares", "bayes")
                .limits(Limits.groupsOf(4).build())
                .count(800)
                .repeats(1)
                .build();
        List<LearningCurve> curves = Compare.run(settings, folder, false, Progress.SILENT);
        assertThat(curves.get(0).connectionsFound()).isPositive();
        assertThat(curves.get(1).connectionsFound()).isNaN();
        assertThat(Compare.describe(curves).get(0)).contains("connections found");
        assertThat(folder.resolve(Compare.REPORT)).content().contains("False share");
        assertThat(folder.resolve("comparison.json")).content().containsOnlyOnce("falseShare");
    }

    @Test
    void aSavedFitIsSimulatedWithTheNoiseOfItsTrials() {
        List<Stimulus> groups = IntStream.range(0, 600)
                .mapToObj(trial -> Stimulus.of(trial % CELLS, trial / 30))
                .toList();
        FitResult fit = FitResult.of(new Connectivity(CIRCUIT.rois(), CIRCUIT.effects(), null, new double[CELLS]))
                .trials(CIRCUIT.withNoiseSd(2).run(groups, new Random(1)))
                .build();
        try (OutputFolder out = ResultFolder.prepare(folder, false)) {
            ResultFolder.write(fit, new JsonObject(), out);
            out.commit(Progress.SILENT);
        }
        Circuit simulator = SavedSimulator.open(folder, null, Progress.SILENT);
        assertThat(fit.connectivity().errorAgainst(simulator.effects())).isZero();
        assertThat(noiseSd(simulator)).isCloseTo(2, within(0.1));
        assertThat(simulator.rois().hasPositions()).isTrue();
    }

    @Test
    void aSavedModelIsRolledOutOverOneTrial() {
        ArModel model = ArModel.of(
                CIRCUIT.rois(),
                new Matrix[] {Matrix.identity(CELLS).scale(0.5)},
                new Matrix[] {CIRCUIT.effects()},
                new double[CELLS],
                Pulse.IMPULSE);
        new SavedModel(model, null, OptionalDouble.empty()).write(folder.resolve(SavedModel.FILE));

        Circuit simulator = SavedSimulator.open(folder, 0.5, Progress.SILENT);
        assertThat(simulator.effects().get(3, 5))
                .isCloseTo((2 - Math.pow(0.5, 14)) * CIRCUIT.effects().get(3, 5), within(1e-9));
        assertThat(noiseSd(simulator)).isCloseTo(0.5, within(0.02));
        assertThatThrownBy(() -> SavedSimulator.open(folder, null, Progress.SILENT))
                .hasMessageContaining("as noise");
    }

    @Test
    void unknownNamesListTheChoices() {
        assertThatThrownBy(() -> Contenders.parse("bayes, greedy", "bayes", "", ""))
                .hasMessageContainingAll("greedy", "uniform");
        assertThatThrownBy(() -> Contenders.parse("random+lasso", "bayes", "", ""))
                .hasMessageContainingAll("lasso", "nuclear");
        assertThatThrownBy(() -> Contenders.parse(" ", "bayes", "", "")).hasMessageContaining("empty");
    }

    private static double noiseSd(Circuit circuit) {
        return circuit.run(Collections.nCopies(500, Stimulus.BLANK), new Random(2))
                        .responses()
                        .frobeniusNorm()
                / Math.sqrt(500 * CELLS);
    }
}
