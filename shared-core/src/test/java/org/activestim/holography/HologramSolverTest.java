package org.activestim.holography;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HologramSolverTest {
    private static final int WIDTH = 300;
    private static final int HEIGHT = 200;

    private static List<Spot> scattered(int count, Random random, double defocus, double leastPower) {
        List<Spot> spots = new ArrayList<>();
        while (spots.size() < count) {
            Spot spot = new Spot(
                    random.nextDouble(-0.25, 0.25),
                    random.nextDouble(-0.25, 0.25),
                    defocus * random.nextDouble(-1, 1),
                    leastPower + (1 - leastPower) * random.nextDouble());
            if (spots.stream().allMatch(other -> Math.hypot(other.fx() - spot.fx(), other.fy() - spot.fy()) > 0.01)) {
                spots.add(spot);
            }
        }
        return spots;
    }

    private static Hologram checked(List<Spot> spots, int width, int height, long seed) {
        Hologram hologram = new HologramSolver(width, height).solve(spots, seed);
        double[] shares = DirectSum.shares(hologram.phase(), width, height, spots);
        assertThat(DirectSum.uniformity(shares, spots)).isGreaterThan(0.98);
        for (int spot = 0; spot < shares.length; spot++) {
            assertThat(hologram.share(spot) / shares[spot]).isCloseTo(1, within(0.01));
        }
        return hologram;
    }

    @Test
    void oneSpotIsItsOwnRampAndLens() {
        byte[] mask = new HologramSolver(WIDTH, HEIGHT)
                .solve(List.of(new Spot(0.113, -0.071, 2.5, 1)), 1)
                .phase();
        double first = Double.NaN;
        double worst = 0;
        for (int pixel = 0; pixel < mask.length; pixel++) {
            int row = pixel / WIDTH;
            int column = pixel % WIDTH;
            double lens = 2.5 * (Math.pow(column - 149.5, 2) + Math.pow(row - 99.5, 2)) / (150 * 150);
            double miss = mask[pixel] - 256 * (0.113 * column - 0.071 * row + lens);
            first = pixel == 0 ? miss : first;
            worst = Math.max(worst, Math.abs(Math.IEEEremainder(miss - first, 256)));
        }
        assertThat(worst).isLessThan(1.25);
    }

    @Property(tries = 25, seed = "4")
    void gradedSpotsAtAnyDepthGetTheirShares(@ForAll @IntRange(min = 1, max = 45) int count, @ForAll long seed) {
        Hologram hologram = checked(scattered(count, new Random(seed), 3, 0.2), WIDTH, HEIGHT, seed);
        assertThat(hologram.efficiency()).isBetween(0.75, 1.0001);
    }

    @ParameterizedTest
    @CsvSource({"2,1,0.05", "3,1,0.04", "2,2,0.1", "3,3,0.05", "6,5,0.025", "8,8,0.03125", "10,1,0.02"})
    void regularGridsBalanceToo(int across, int down, double pitch) {
        List<Spot> spots = new ArrayList<>();
        for (int at = 0; at < across * down; at++) {
            spots.add(Spot.at(pitch * (1 + at % across), pitch * (1 + at / across)));
        }
        assertThat(checked(spots, WIDTH, HEIGHT, 1).efficiency()).isGreaterThan(0.78);
    }

    @Test
    void aPanelSharedAmongThreadsRepeatsExactly() {
        List<Spot> spots = scattered(12, new Random(2), 0, 1);
        byte[] mask = checked(spots, 792, 600, 5).phase();
        assertThat(Arrays.equals(new HologramSolver(792, 600).solve(spots, 5).phase(), mask))
                .isTrue();
    }

    @Test
    void spotsThatCannotBeToldApartReportTheirImbalance() {
        List<Spot> spots = List.of(new Spot(0.1, 0.1, 0, 1), new Spot(0.1, 0.1, 0, 2));
        // One focus serves both, so the excitations relative to the wishes are 1 and 1/4.
        assertThat(new HologramSolver(64, 64).solve(spots, 1).uniformity()).isCloseTo(0.4, within(1e-3));
    }

    @Test
    void noSpotsGiveAFlatMask() {
        Hologram blank = new HologramSolver(8, 4).solve(List.of(), 1);
        assertThat(blank.phase()).hasSize(32).containsOnly(0);
        assertThat(blank.efficiency()).isZero();
    }
}
