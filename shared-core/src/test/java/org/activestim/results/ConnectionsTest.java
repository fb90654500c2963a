package org.activestim.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class ConnectionsTest {
    private static Connectivity withUnitDeviations(Rois rois, Matrix effects) {
        int cells = rois.size();
        return new Connectivity(rois, effects, Matrix.of(cells, cells, (row, column) -> 1), new double[cells]);
    }

    @Property(tries = 30, seed = "1")
    void theListIsBenjaminiAndHochbergs(@ForAll long seed, @ForAll @DoubleRange(min = 0.01, max = 0.5) double rate) {
        Random random = new Random(seed);
        Matrix effects = Matrix.of(12, 12, (row, column) -> random.nextGaussian() * (random.nextInt(4) == 0 ? 4 : 1));
        NormalDistribution normal = new NormalDistribution();
        double[] sorted = IntStream.range(0, 144)
                .filter(pair -> pair / 12 != pair % 12)
                .mapToDouble(pair -> 2 * normal.cumulativeProbability(-Math.abs(effects.get(pair / 12, pair % 12))))
                .sorted()
                .toArray();
        int expected = IntStream.rangeClosed(1, 132)
                .filter(rank -> sorted[rank - 1] <= rate * rank / 132)
                .max()
                .orElse(0);
        Connections found = Connections.find(withUnitDeviations(Rois.numbered(12), effects), rate, 0);
        assertThat(found).hasSize(expected).allMatch(pair -> found.lists(pair.responder(), pair.stimulated()));
        assertThat(IntStream.range(0, 144).filter(pair -> found.lists(pair / 12, pair % 12)))
                .hasSize(expected);
        assertThat(found.atRate(0.9).atRate(rate)).hasSize(expected);
    }

    @Test
    void aPairHasItsDirectionIntervalDistanceAndFlag() {
        Rois rois = new Rois(List.of(Roi.at(3, 0, 0, 0), Roi.at(5, 0, 3, 4), Roi.at(9, 0, 0, 50)));
        Matrix effects = new Matrix(3, 3, new double[] {99, 0, 0, 10, 99, 0, -5, 0, 99});
        Connections found = Connections.find(withUnitDeviations(rois, effects), 0.05, 20);
        assertThat(found).extracting(Connection::stimulated).containsExactly(0, 0);
        assertThat(found).extracting(Connection::responder).containsExactly(1, 2);
        assertThat(found).extracting(Connection::distancePixels).containsExactly(5.0, 50.0);
        assertThat(found).extracting(Connection::mayBeStrayLight).containsExactly(true, false);
        assertThat(found.get(1).low()).isCloseTo(-6.96, within(1e-3));
        assertThat(found.get(1).qValue()).isCloseTo(5.733e-7 * 6 / 2, within(1e-9));
    }

    @Test
    void withoutUncertaintyNothingIsListed() {
        Connectivity plain =
                new Connectivity(Rois.numbered(2), Matrix.of(2, 2, (row, column) -> 9), null, new double[2]);
        assertThat(Connections.find(plain, 0.05, 0)).isEmpty();
    }
}
