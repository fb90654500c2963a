package org.activestim.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.bytedeco.openblas.global.openblas;
import org.junit.jupiter.api.Test;

class SharedCoresTest {
    @Test
    void theThreadsComeBackOnlyWhenTheLastJobHasEnded() {
        assumeTrue(Algebra.backEnd().equals("OpenBLAS"));
        SharedCores.open().close();
        int all = openblas.blas_get_num_threads();
        assertThat(all).isPositive();
        SharedCores first = SharedCores.open();
        try (SharedCores second = SharedCores.open()) {
            first.close();
            first.close();
            assertThat(openblas.blas_get_num_threads()).isEqualTo(Math.max(all / 2, 1));
        }
        assertThat(openblas.blas_get_num_threads()).isEqualTo(all);
    }
}
