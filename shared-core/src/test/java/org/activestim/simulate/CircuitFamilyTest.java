package org.activestim.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.recording.Stimulus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CircuitFamilyTest {
    private static final int CELLS = 80;

    @ParameterizedTest
    @EnumSource
    void theTruthIsTheMeanResponse(CircuitFamily family) {
        Circuit circuit = circuit(family);
        Stimulus stimulus = Stimulus.fromDrives(Vectors.of(CELLS, cell -> cell < 6 ? 0.5 + cell / 10.0 : 0));
        double[] mean = responses(circuit, stimulus, 2000).transposeTimes(Vectors.filled(2000, 1 / 2000.0));
        assertThat(mean).containsExactly(circuit.effects().times(stimulus.toDrives(CELLS)), within(0.09));
    }

    @Test
    void onlySomeFamiliesAreLowRank() {
        assertThat(energyInThreeModes(CircuitFamily.HUBS)).isGreaterThan(0.97);
        assertThat(energyInThreeModes(CircuitFamily.FLAT)).isGreaterThan(0.97);
        assertThat(energyInThreeModes(CircuitFamily.MIXED)).isBetween(0.85, 0.93);
        assertThat(energyInThreeModes(CircuitFamily.SPATIAL)).isLessThan(0.5);
        assertThat(energyInThreeModes(CircuitFamily.SPARSE)).isLessThan(0.5);
    }

    @Test
    void spatialCellsExciteNeighboursAndInhibitTheSurround() {
        Circuit circuit = circuit(CircuitFamily.SPATIAL);
        for (int cell = 1; cell < CELLS; cell++) {
            double distance =
                    circuit.rois().get(0).distancePixels(circuit.rois().get(cell));
            assertThat(distance).isGreaterThanOrEqualTo(12);
            if (distance < 25 || distance > 110) {
                assertThat(circuit.effects().get(cell, 0) > 0).isEqualTo(distance < 25);
            }
        }
    }

    @Test
    void halfOfTheFailingTargetsAreDead() {
        assertThat(Arrays.stream(circuit(CircuitFamily.FAILING).effects().diagonal())
                        .filter(direct -> direct == 0))
                .hasSize(CELLS / 2);
    }

    @Test
    void sharedNoiseCorrelatesCellsWithoutAStimulus() {
        assertThat(strongestNoise(CircuitFamily.HUBS)).isBetween(0.4, 0.8);
        assertThat(strongestNoise(CircuitFamily.SHAREDNOISE)).isGreaterThan(3);
    }

    private static Circuit circuit(CircuitFamily family) {
        return family.generate(CELLS, 3, new Random(2));
    }

    private static Matrix responses(Circuit circuit, Stimulus stimulus, int count) {
        return circuit.run(Collections.nCopies(count, stimulus), new Random(3)).responses();
    }

    private static double strongestNoise(CircuitFamily family) {
        return Algebra.eigen(Algebra.gram(responses(circuit(family), Stimulus.BLANK, 1000)))
                        .values()[0]
                / 1000;
    }

    private static double energyInThreeModes(CircuitFamily family) {
        Matrix effects = circuit(family).effects();
        double[] values = Algebra.svd(
                        Matrix.of(CELLS, CELLS, (row, column) -> row == column ? 0 : effects.get(row, column)))
                .values();
        return Vectors.dot(values, 0, values, 0, 3) / Vectors.dot(values, values);
    }
}
