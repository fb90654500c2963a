package org.activestim.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.activestim.formats.npy.NpyArray;
import org.activestim.linalg.Matrix;
import org.activestim.results.ResultFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RehearseIT {
    @TempDir
    Path folder;

    private double errorIn(String name) {
        Matrix truth = NpyArray.open(folder.resolve(name).resolve("truth.npy")).matrix();
        assertThat(truth.rows()).isEqualTo(100);
        return ResultFolder.open(folder.resolve(name)).connectivity().errorAgainst(truth);
    }

    @Test
    void theDefaultsFindTheCircuitAndActiveBeatsRandomThroughThePixels() {
        Packaged.shell(folder, "rehearse", "--out", "active").succeeded();
        Packaged.shell(folder, "rehearse", "--policy", "random", "--out", "random")
                .succeeded();

        assertThat(errorIn("active")).isLessThanOrEqualTo(0.6).isLessThan(0.95 * errorIn("random"));
    }
}
