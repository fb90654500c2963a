package org.activestim.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against full precision, at a size where single precision is used, and in units far outside a float's range. */
class SinglePrecisionTest {
    private static final int SIDE = 400;

    private static Matrix random(int rows, int columns, double unit) {
        Random random = new Random(rows + columns);
        return Matrix.of(rows, columns, (row, column) -> unit * random.nextGaussian());
    }

    private static void assertAgree(Matrix rough, Matrix exact) {
        assertThat(rough.addScaled(-1, exact).frobeniusNorm()).isLessThan(1e-5 * exact.frobeniusNorm());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-60, 1e60})
    void products(double unit) {
        Matrix left = random(SIDE + 7, SIDE, unit);
        Matrix right = random(SIDE, SIDE + 3, 1);
        Matrix tall = random(SIDE + 7, SIDE + 1, 1);
        Matrix few = random(SIDE, 3, 1).scaleColumns(new double[] {1, 1e-50, 0});

        assertAgree(SinglePrecision.product(left, false, right), left.times(right));
        assertAgree(SinglePrecision.product(left, true, tall), left.transposeTimes(tall));
        assertAgree(SinglePrecision.hold(left).transposeTimes(tall), left.transposeTimes(tall));
        for (int[] columns : new int[][] {{0, 2}, {1}}) {
            assertAgree(
                    SinglePrecision.hold(left).times(few).selectColumns(columns),
                    left.times(few).selectColumns(columns));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e40})
    void theEigenvaluesOfASingularMatrixStayWithinTheStatedError(double unit) {
        Matrix symmetric = Algebra.gram(random(SIDE - 50, SIDE, unit));
        double[] exact = Algebra.eigen(symmetric).values();

        Eigen rough = SinglePrecision.eigen(symmetric);

        assertThat(rough.values()).containsExactly(exact, within(SinglePrecision.EIGENVALUE_ERROR * exact[0]));
        assertAgree(rough.vectors().copy().scaleColumns(rough.values()).timesTranspose(rough.vectors()), symmetric);
    }
}
