package org.activestim.workflow.hologram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.offset;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.activestim.formats.npy.NpyArray;
import org.activestim.holography.CalibrationFile;
import org.activestim.holography.DirectSum;
import org.activestim.holography.Panel;
import org.activestim.holography.Rigs;
import org.activestim.holography.Spot;
import org.activestim.linalg.Matrix;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HologramsTest implements Progress {
    private static final int WIDTH = 96;
    private static final int HEIGHT = 64;

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @Override
    public void step(String activity, double fractionDone) {}

    @Override
    public void warn(String plainWords) {
        warnings.add(plainWords);
    }

    private HologramSettings.Builder spots(String lines) throws IOException {
        return HologramSettings.builder(Files.writeString(folder.resolve("spots.csv"), lines.replace('/', '\n')))
                .panel(WIDTH, HEIGHT);
    }

    private List<Matrix> masks(HologramSettings.Builder settings) {
        Holograms.run(settings.build(), folder.resolve("out"), true, this);
        return NpyArray.open(folder.resolve("out/phase.npy")).matrices();
    }

    private static double share(Matrix mask, double fx, double fy, double defocus) {
        byte[] bytes = new byte[WIDTH * HEIGHT];
        for (int at = 0; at < bytes.length; at++) {
            bytes[at] = (byte) (int) mask.get(at / WIDTH, at % WIDTH);
        }
        return DirectSum.share(bytes, WIDTH, HEIGHT, new Spot(fx, fy, defocus, 1));
    }

    private Path calibration() {
        Path file = folder.resolve("rig.json");
        CalibrationFile.write(
                Rigs.with(new Panel(WIDTH, HEIGHT)).planeDefocusWaves(0, 2).build(), file);
        return file;
    }

    @Test
    void masksComeInOrderOfGroupWithWeightsAsTwoPhotonDrives() throws IOException {
        List<Matrix> masks =
                masks(spots("group,fx,fy,defocus,weight/10,0.1,0.2,,/2,0.31,-0.07,1.5,0.25/3,,,,/2,-0.11,0.13,0,1"));
        assertThat(masks).hasSize(3);
        assertThat(share(masks.get(0), 0.31, -0.07, 1.5) / share(masks.get(0), -0.11, 0.13, 0))
                .isCloseTo(0.5, offset(0.006));
        assertThat(masks.get(1).frobeniusNorm()).isZero();
        assertThat(share(masks.get(2), 0.1, 0.2, 0)).isGreaterThan(0.999);
        assertThat(Files.readAllLines(folder.resolve("out/masks.csv")).get(3)).startsWith("2,10,1,");
        assertThat(warnings).singleElement().asString().contains("gaps");
    }

    @Test
    void moreGroupsThanAreSolvedAtOnceKeepTheirPlaces() throws IOException {
        StringBuilder table = new StringBuilder("group,fx,fy");
        for (int group = 18; group >= 0; group--) {
            table.append("/" + group + "," + group * 0.02 + ",0.1");
        }
        List<Matrix> masks = masks(spots(table.toString()));
        for (int group = 0; group <= 18; group++) {
            assertThat(share(masks.get(group), group * 0.02, 0.1, 0)).isGreaterThan(0.999);
        }
    }

    @Test
    void compensationBoostsTheFarSpot() throws IOException {
        Matrix mask =
                masks(spots("group,fx,fy/0,0.4,0/0,0,0.01").compensate(true)).get(0);
        double loss = Math.pow(Math.sin(0.4 * Math.PI) / (0.4 * Math.PI), 2);
        assertThat(share(mask, 0.4, 0, 0) * loss / share(mask, 0, 0.01, 0)).isCloseTo(1, offset(0.011));
    }

    @Test
    void aCalibrationTurnsADesignedBlockIntoMasks() throws IOException {
        List<Matrix> masks = masks(spots("group,roi,plane,x,y,drive/0,4,1,150,40,1/1,,,,,")
                .panel(null, null)
                .calibration(calibration()));
        assertThat(masks).hasSize(2);
        assertThat(share(masks.get(0), Rigs.MAP.fx(150, 40), Rigs.MAP.fy(150, 40), 2))
                .isGreaterThan(0.999);
    }

    @Test
    void aCalibrationIsNotMixedWithOtherDescriptions() throws IOException {
        HologramSettings.Builder settings = spots("group,x,y/0,300,40").calibration(calibration());
        assertThatThrownBy(() -> masks(settings)).hasMessageContaining("outside the calibrated image");
        assertThatThrownBy(() -> masks(settings.panel(64, 96))).hasMessageContaining("is for an SLM of 96 x 64");
        assertThatThrownBy(() -> masks(settings.maxBoost(3.0))).hasMessageContaining("has its own");
    }

    @Test
    void spotsThatCannotBeBalancedAreWarnedOf() throws IOException {
        masks(spots("group,fx,fy,weight/0,0.1,0.1,1/0,0.100001,0.1,0.25"));
        assertThat(warnings).singleElement().asString().contains("first in group 0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "group,fx,fy/0,0.1,0.1/0,120,80 | line 3 | cycles per SLM pixel",
                "group,fx,fy/0,0.01,0.01 | line 2 | zero-order block",
                "group,fx,fy/0,0.4,0.4 | line 2 | too far",
                "group,fx,fy,defocus/0,0.1,0.1,50 | line 2 | too far",
                "group,fx,fy/0,0.1,0.1/0,0.1,0.1 | line 3 | already has",
                "group,fx,fy,weight/0,0.1,0.1,-1 | line 2 | negative",
                "group,fx,fy/0,0.1, | line 2 | fy",
                "group,x,y/0,10,10 | line 2 | need a calibration",
                "group,fx/0,0.1 | fy | column",
                "group,fx,fy | no spot | Give"
            })
    void aBadTableIsRefusedAndNothingIsWritten(String table, String place, String words) {
        assertThatThrownBy(() -> masks(spots(table).compensate(true).blockRadiusCycles(0.02)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("spots.csv", place, words);
        assertThat(folder.resolve("out")).doesNotExist();
    }
}
