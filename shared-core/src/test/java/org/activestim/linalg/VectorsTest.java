package org.activestim.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VectorsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 4, 5, 8, 11})
    void aCombinationCountsEveryPickOnce(int count) {
        double[][] terms = IntStream.rangeClosed(0, count)
                .mapToObj(k -> new double[] {1, k})
                .toArray(double[][]::new);
        int[] picks = IntStream.rangeClosed(1, count).toArray();
        assertThat(Vectors.combination(terms, picks, Vectors.of(count, k -> k + 1), 2))
                .containsExactly(count * (count + 1) / 2, count * (count + 1) * (2 * count + 1) / 6);
    }
}
