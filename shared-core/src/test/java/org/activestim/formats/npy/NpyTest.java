package org.activestim.formats.npy;

import static org.activestim.formats.Samples.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.activestim.formats.Samples;
import org.activestim.linalg.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NpyTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "f16", "c8", "c16", "c32"})
    void everyNumericTypeReadsInEitherByteOrderAndMemoryOrder(String code) {
        double[] expected = switch (code.charAt(0)) {
            case 'i' -> new double[] {0, 1, -2, 3, 100, -128};
            case 'u' -> new double[] {0, 1, 2, 3, 100, 255};
            default -> new double[] {0, 1.5, -2, 0x1p-20, Double.POSITIVE_INFINITY, Double.NaN};
        };
        try (Npz archive = Npz.open(Samples.file("types.npz"))) {
            for (String layout : List.of("-little-C", "-little-F", "-big-C", "-big-F")) {
                NpyArray array = archive.array(code + layout);
                assertThat(array.matrix().data()).as(layout).isEqualTo(expected);
                assertThat(array.floatRows(new int[] {1})[0][0]).isEqualTo((float) expected[3]);
            }
        }
    }

    @Test
    void everyFormatVersionAndShapeReads() {
        try (Npz archive = Npz.open(Samples.file("types.npz"))) {
            for (int version = 1; version <= 3; version++) {
                assertThat(archive.array("version" + version).matrix().row(1)).containsExactly(3, 4, 5);
            }
            assertThat(archive.array("FLAGS").integers()).containsExactly(1, 0, 1);
            assertThat(archive.array("largest").vector()).containsExactly(0x1p64);
            assertThat(archive.array("cube-F").matrices().get(1).row(2)).containsExactly(20, 21, 22, 23);
        }
    }

    @Test
    void whatIsNotRealNumbersIsRefusedByName() {
        try (Npz archive = Npz.open(Samples.file("types.npz"))) {
            assertRefused(() -> archive.array("complex").vector(), "\"complex\"", "complex numbers");
            assertRefused(() -> archive.array("words"), "\"words\"", "not numbers");
            assertRefused(() -> archive.array("records"), "not numbers");
            assertRefused(() -> archive.array("objects"), "Python objects");
            assertRefused(() -> archive.array("absent"), "\"absent\"", "i1-little-C");
            assertRefused(() -> archive.array("flags").matrix(), "2 dimensions");
            assertRefused(() -> archive.array("version1").vector(), "2 x 3");
        }
    }

    @Property(tries = 15, seed = "1")
    void whatIsWrittenReadsBack(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Matrix matrix = Matrix.of(random.nextInt(5), random.nextInt(9000), (row, column) -> random.nextGaussian());
        Path file = Files.createTempFile("arrays", ".npz");
        try (NpzWriter writer = new NpzWriter(file)) {
            writer.put("stored", NpyData.of(matrix)).putCompressed("packed", NpyData.of(List.of(matrix, matrix)));
        }
        try (Npz archive = Npz.open(file)) {
            assertThat(archive.array("stored").shape()).containsExactly(matrix.rows(), matrix.columns());
            assertThat(archive.array("stored").matrix().data()).isEqualTo(matrix.data());
            assertThat(archive.array("packed").matrices().get(1).data()).isEqualTo(matrix.data());
        }
        Files.delete(file);
    }

    @Test
    void writesTheVeryBytesThatNumpyDoes() {
        Path numpy = Samples.file("protocol4/F.npy");
        NpyData.of(NpyArray.open(numpy).floatRows()).save(folder.resolve("F.npy"));
        assertThat(folder.resolve("F.npy")).hasSameBinaryContentAs(numpy);
    }

    @Test
    void aFlippedBitInAnArchiveIsNoticed() throws IOException {
        Path file = folder.resolve("a.npz");
        try (NpzWriter writer = new NpzWriter(file)) {
            writer.put("a", NpyData.of(new double[100]));
        }
        byte[] bytes = Files.readAllBytes(file);
        bytes[500] ^= 1;
        Files.write(file, bytes);
        try (Npz archive = Npz.open(file)) {
            assertRefused(() -> archive.array("a").vector(), "a.npz", "checksum");
        }
    }

    @Test
    void aFolderOrAMissingFileIsNamed() {
        assertRefused(() -> NpyArray.open(folder), "is a folder");
        assertRefused(() -> Npz.open(folder.resolve("gone.npz")), "gone.npz", "no such file");
    }
}
