package org.activestim.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.junit.jupiter.api.Test;

class DistanceProfileTest {
    @Test
    void eachStimulatedCellCountsOnceInARing() {
        Rois row = new Rois(List.of(Roi.at(0, 0, 0, 0), Roi.at(1, 0, 5, 0), Roi.at(2, 0, 10, 0)));
        Matrix effects = new Matrix(3, 3, new double[] {99, 2, 77, 1, 99, 77, 7, 8, 99});
        DistanceProfile profile =
                new DistanceProfile(new Connectivity(row, effects, null, new double[3]), new int[] {0, 1});

        assertThat(profile.distancesPixels()[5]).isEqualTo(5.5);
        assertThat(profile.pairCounts()[5]).isEqualTo(3);
        assertThat(profile.meanEffects()[5])
                .as("the mean of 1 and of (2 + 8) / 2")
                .isEqualTo(3);
        assertThat(profile.standardErrors()[5]).isCloseTo(2, within(1e-12));
        assertThat(profile.meanEffects()[10]).isEqualTo(7);
        assertThat(profile.standardErrors()[10]).isNaN();
        assertThat(profile.meanEffects()[0]).as("direct responses are left out").isNaN();
    }
}
