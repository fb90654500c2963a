package org.activestim.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KrylovTest {
    private final Random random = new Random(1);

    private Matrix gaussian(int rows, int columns) {
        return Matrix.of(rows, columns, (row, column) -> random.nextGaussian());
    }

    @Test
    void findsTheLargestPairsOfTheFullDecomposition() {
        Matrix symmetric = Algebra.gram(gaussian(200, 80)).addScaled(30, Algebra.gram(gaussian(3, 80)));
        Eigen full = Algebra.eigen(symmetric);
        Eigen found = Krylov.largest(symmetric::times, gaussian(80, 3), 8);
        assertThat(found.values()).containsExactly(Arrays.copyOf(full.values(), 3), within(1e-4));
        assertThat(Math.abs(
                        Vectors.dot(found.vectors().column(0), full.vectors().column(0))))
                .isCloseTo(1, within(1e-8));
    }

    @Test
    void stopsWhenTheSpaceIsUsedUp() {
        Matrix symmetric = Matrix.ofDiagonal(new double[] {1, 5, 3});
        assertThat(Krylov.largest(symmetric::times, gaussian(3, 7), 5).values())
                .containsExactly(new double[] {5, 3, 1}, within(1e-10));
        assertThat(Krylov.largest(symmetric::times, new Matrix(3, 0), 5).values())
                .isEmpty();
    }
}
