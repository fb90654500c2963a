package org.activestim.results.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.results.Connections;
import org.junit.jupiter.api.Test;

class ListAccuracyTest {
    @Test
    void nearPairsAreNotScoredAndAWrongSignIsFalse() {
        Rois places = new Rois(List.of(Roi.at(0, 0, 0, 0), Roi.at(1, 0, 20, 0), Roi.at(2, 0, 90, 0)));
        Matrix truth = new Matrix(3, 3, new double[] {0, 1, 1, 0, 0, 1, 1, 0, 0});
        Matrix fitted = new Matrix(3, 3, new double[] {0, 1, 1, 1, 0, 2, -1, 1, 0});
        Connectivity fit = new Connectivity(places, fitted, Matrix.of(3, 3, (row, column) -> 0.1), new double[3]);
        ListAccuracy accuracy = new ListAccuracy(
                Connections.find(fit, 0.05, 0), places, places, (row, column) -> truth.get(row, column) != 0, truth);
        assertThat(accuracy.existing()).isEqualTo(3);
        assertThat(accuracy.found()).isEqualTo(2);
        assertThat(accuracy.falseShare()).isEqualTo(0.5);
        assertThat(accuracy.coverage()).isEqualTo(0.5);
    }
}
