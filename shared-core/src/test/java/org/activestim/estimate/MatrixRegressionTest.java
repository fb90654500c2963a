package org.activestim.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;

class MatrixRegressionTest {
    private final Random random = new Random(4);

    @Test
    void recoversALowRankMatrixFromFewerMeasurementsThanEntries() {
        Matrix truth = gaussian(8, 1).times(gaussian(1, 14));
        List<Matrix> inputs = Stream.generate(() -> gaussian(8, 14)).limit(75).toList();
        double[] measurements = inputs.stream().mapToDouble(truth::dot).toArray();
        double radius = Vectors.sum(Algebra.svd(truth).values());
        Matrix estimate = MatrixRegression.withinNuclearNorm(inputs, measurements, radius, Progress.SILENT);
        assertThat(estimate.addScaled(-1, truth).frobeniusNorm()).isLessThan(1e-3 * truth.frobeniusNorm());
    }

    @Test
    void measuringEveryEntryShrinksTheSingularValuesEqually() {
        List<Matrix> entries = IntStream.range(0, 6)
                .mapToObj(entry -> new Matrix(3, 2, Vectors.of(6, index -> index == entry ? 1 : 0)))
                .toList();
        Matrix estimate =
                MatrixRegression.withinNuclearNorm(entries, new double[] {0, 5, 0, 0, -3, 0}, 4, Progress.SILENT);
        assertThat(estimate.data()).containsExactly(new double[] {0, 3, 0, 0, -1, 0}, within(1e-6));
    }

    @Test
    void inputsMustShareAShape() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MatrixRegression.withinNuclearNorm(
                        List.of(gaussian(2, 3), gaussian(3, 2)), new double[2], 1, Progress.SILENT));
    }

    private Matrix gaussian(int rows, int columns) {
        return Matrix.of(rows, columns, (row, column) -> random.nextGaussian());
    }
}
