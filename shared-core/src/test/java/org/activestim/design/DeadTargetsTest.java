package org.activestim.design;

import static org.assertj.core.api.Assertions.assertThat;

import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Matrix;
import org.activestim.recording.Rois;
import org.junit.jupiter.api.Test;

class DeadTargetsTest {
    @Test
    void onlyCellsThatAreSurelyUnresponsiveAreDead() {
        Matrix effects = Matrix.identity(6).scaleRows(new double[] {0, 0, -0.1, 0.5, 1, 1.2});
        Matrix sd = Matrix.identity(6).scaleRows(new double[] {0.05, 0.5, 0.1, 0.01, 0.1, 0.1});
        assertThat(DeadTargets.in(new Connectivity(Rois.numbered(6), effects, sd, new double[6])))
                .containsExactly(0, 2);
        assertThat(DeadTargets.in(new Connectivity(Rois.numbered(6), effects, null, new double[6])))
                .isEmpty();
    }
}
