package org.activestim.holography;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.activestim.formats.npy.NpyData;
import org.activestim.linalg.Matrix;
import org.activestim.task.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PanelFilesTest {
    private static final int[] LEVELS = {0, 1, 64, 128, 200, 255};

    @TempDir
    Path folder;

    private Path image(String format, int type) throws IOException {
        BufferedImage image = new BufferedImage(3, 2, type);
        for (int band = 0; band < image.getRaster().getNumBands(); band++) {
            image.getRaster().setSamples(0, 0, 3, 2, band, LEVELS);
        }
        Path file = folder.resolve("flat." + format);
        assertThat(ImageIO.write(image, format, file.toFile())).isTrue();
        return file;
    }

    private static int[] flatnessIn(Path file) {
        byte[] mask = PanelFiles.correction(file, null, 3, 2).apply(new byte[6]);
        return IntStream.range(0, 6).map(at -> mask[at] & 0xFF).toArray();
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\r\n"));
    }

    private byte[] lookedUp(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("slm.lut"), text, StandardCharsets.UTF_16);
        return PanelFiles.correction(null, file, 3, 1).apply(new byte[] {0, 100, (byte) 255});
    }

    @ParameterizedTest
    @CsvSource({
        "bmp," + BufferedImage.TYPE_BYTE_GRAY,
        "png," + BufferedImage.TYPE_BYTE_GRAY,
        "bmp," + BufferedImage.TYPE_3BYTE_BGR
    })
    void greyLevelsOfAFlatnessImageAreKeptExactly(String format, int type) throws IOException {
        assertThat(flatnessIn(image(format, type))).isEqualTo(LEVELS);
    }

    @Test
    void aFlatnessArrayHoldsLevelsNotRadians() {
        Path file = folder.resolve("flat.npy");
        NpyData.of(Matrix.of(2, 3, (row, column) -> LEVELS[3 * row + column])).save(file);
        assertThat(flatnessIn(file)).isEqualTo(LEVELS);
        NpyData.of(Matrix.of(2, 3, (row, column) -> 3.14)).save(file);
        assertThatThrownBy(() -> flatnessIn(file)).hasMessageContaining("256 is one wave");
    }

    @Test
    void anUnsuitableFlatnessImageIsRefused() throws IOException {
        Path grey = image("bmp", BufferedImage.TYPE_BYTE_GRAY);
        assertThatThrownBy(() -> PanelFiles.correction(grey, null, 2, 3)).hasMessageContaining("the SLM is 2 x 3");
        byte[] whole = Files.readAllBytes(grey);
        for (int length : new int[] {0, 20, 60, whole.length - 4}) {
            Files.write(grey, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> flatnessIn(grey))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("flat.bmp");
        }
        assertThatThrownBy(() -> flatnessIn(image("png", BufferedImage.TYPE_USHORT_GRAY)))
                .hasMessageContaining("8-bit");
        assertThatThrownBy(() -> flatnessIn(image("png", BufferedImage.TYPE_BYTE_INDEXED)))
                .hasMessageContaining("colour");
    }

    @Test
    void aLookUpTableIsReadInItsUsualForms() throws IOException {
        assertThat(lookedUp(lines(256, phase -> phase / 2 / 100.0 + "e+02"))).containsExactly(0, 50, 127);
        assertThat(lookedUp("gray,phase\n" + lines(256, phase -> (phase + 1) % 256 + "," + phase)))
                .containsExactly(1, 101, 0);
        assertThat(lookedUp(lines(256, phase -> "" + phase / 2))).containsExactly(0, 50, 127);
        assertThat(lookedUp("Phase;Grey\n" + lines(256, at -> (255 - at) + ";" + (255 - at) / 2 + ".0") + "\n\n"))
                .containsExactly(0, 50, 127);
        assertThat(lookedUp(lines(256, phase -> phase + ",0;" + phase / 2 + ",0")))
                .containsExactly(0, 50, 127);
    }

    @Test
    void aLookUpTableOfAnotherKindIsRefused() {
        assertThatThrownBy(() -> lookedUp("phase,grey\n" + lines(256, phase -> phase + ",")))
                .hasMessageContaining("line 2 has too few");
        assertThatThrownBy(() -> lookedUp(lines(256, phase -> phase + "\t" + 8 * phase)))
                .hasMessageContaining("line 33");
        assertThatThrownBy(() -> lookedUp(lines(255, phase -> "" + phase))).hasMessageContaining("255 entries");
        assertThatThrownBy(() -> lookedUp(lines(257, phase -> "" + phase / 2))).hasMessageContaining("line 257");
        assertThatThrownBy(() -> lookedUp(lines(256, phase -> phase + ",0"))).hasMessageContaining("the same grey");
    }
}
