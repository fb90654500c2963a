package org.activestim.workflow.findings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.junit.jupiter.api.Test;

class PatternSearchTest {
    private static final BiPredicate<Integer, Integer> APART = (one, other) -> Math.abs(one - other) > 1;

    @Test
    void itKeepsItsLimitsAndNearlyAlwaysFindsWhatEnumerationDoes() {
        int optimal = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            Matrix effects = Matrix.of(12, 8, (row, column) -> random.nextGaussian());
            double[] variances = Vectors.of(12, row -> random.nextDouble());
            double[] wanted = Vectors.of(8, cell -> 2 * random.nextGaussian());
            List<Integer> group = new PatternSearch(effects, variances, wanted, 4, APART).best();
            int chosen = group.stream().mapToInt(target -> 1 << target).sum();
            int[] allowed = IntStream.range(1, 1 << 12)
                    .filter(bits -> Integer.bitCount(bits) <= 4 && (bits & bits >> 1) == 0)
                    .toArray();
            assertThat(allowed).contains(chosen);
            double least = IntStream.of(allowed)
                    .mapToDouble(bits -> error(bits, effects, variances, wanted))
                    .min()
                    .orElseThrow();
            optimal += error(chosen, effects, variances, wanted) <= least + 1e-9 ? 1 : 0;
        }
        assertThat(optimal).isGreaterThanOrEqualTo(36);
    }

    private static double error(int bits, Matrix effects, double[] variances, double[] wanted) {
        double[] drives = Vectors.of(variances.length, target -> bits >> target & 1);
        double[] misses = effects.transposeTimes(drives);
        Vectors.addScaled(misses, -1, wanted);
        return Vectors.dot(misses, misses) + Vectors.dot(drives, variances);
    }
}
