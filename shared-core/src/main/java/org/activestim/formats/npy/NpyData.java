package org.activestim.formats.npy;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.activestim.formats.FileErrors;
import org.activestim.formats.SharedPaths;
import org.activestim.linalg.Matrix;

/** An array to be saved, alone or through {@link NpzWriter}. It is encoded piece by piece and never copied whole. */
public final class NpyData {
    private final String descriptor;
    private final int[] shape;
    private final int pieces;
    private final long pieceBytes;
    private final IntFunction<byte[]> piece;

    private NpyData(String descriptor, int[] shape, int pieces, IntFunction<byte[]> piece) {
        this.descriptor = descriptor;
        this.shape = shape;
        this.pieces = pieces;
        this.piece = piece;
        long count = Arrays.stream(shape).asLongStream().reduce(1, Math::multiplyExact);
        pieceBytes = pieces == 0
                ? 0
                : count
                        / pieces
                        * Integer.parseInt(descriptor.substring(2))
                        * (descriptor.startsWith("<U") ? NpyTexts.BYTES_PER_LETTER : 1);
    }

    /** float64, rows x columns. */
    public static NpyData of(Matrix matrix) {
        return ofRows(matrix.rows(), matrix.columns(), matrix::row);
    }

    /** float64, one dimension. */
    public static NpyData of(double[] vector) {
        return new NpyData("<f8", new int[] {vector.length}, 1, whole -> encode(vector));
    }

    /** float64, no dimension. */
    public static NpyData of(double number) {
        return new NpyData("<f8", new int[0], 1, whole -> encode(new double[] {number}));
    }

    /** int64, one dimension. */
    public static NpyData of(int[] integers) {
        return new NpyData("<i8", new int[] {integers.length}, 1, whole -> {
            ByteBuffer bytes = buffer(integers.length, Long.BYTES);
            Arrays.stream(integers).forEach(bytes::putLong);
            return bytes.array();
        });
    }

    /** float32, from rows of one length. */
    public static NpyData of(float[][] rows) {
        return ofFloatRows(rows.length, rows.length == 0 ? 0 : rows[0].length, row -> rows[row]);
    }

    /** float64, slices x rows x columns, from at least one matrix. */
    public static NpyData of(List<Matrix> slices) {
        int rows = slices.get(0).rows();
        int[] shape = {slices.size(), rows, slices.get(0).columns()};
        return new NpyData(
                "<f8",
                shape,
                slices.size() * rows,
                row -> encode(slices.get(row / rows).row(row % rows)));
    }

    /** float64, with each row made when it is needed. */
    public static NpyData ofRows(int rows, int columns, IntFunction<double[]> row) {
        return new NpyData("<f8", new int[] {rows, columns}, rows, index -> encode(row.apply(index)));
    }

    /** float32, with each row made when it is needed. */
    public static NpyData ofFloatRows(int rows, int columns, IntFunction<float[]> row) {
        return new NpyData("<f4", new int[] {rows, columns}, rows, index -> {
            float[] values = row.apply(index);
            ByteBuffer bytes = buffer(values.length, Float.BYTES);
            bytes.asFloatBuffer().put(values);
            return bytes.array();
        });
    }

    /** uint8, images x height x width. {@link #save} asks for each image once, in order. */
    public static NpyData ofImages(int images, int height, int width, IntFunction<byte[]> image) {
        return new NpyData("|u1", new int[] {images, height, width}, images, image);
    }

    /** NumPy's Unicode strings, one dimension, without absolute paths. */
    static NpyData ofTexts(List<String> given) {
        List<String> texts = given.stream().map(SharedPaths::shortenedIn).collect(Collectors.toList());
        int letters = texts.stream()
                .mapToInt(text -> text.codePointCount(0, text.length()))
                .reduce(1, Math::max);
        return new NpyData("<U" + letters, new int[] {texts.size()}, texts.size(), index -> {
            ByteBuffer bytes = buffer(letters, NpyTexts.BYTES_PER_LETTER);
            texts.get(index).codePoints().forEachOrdered(bytes::putInt);
            return bytes.array();
        });
    }

    public void save(Path file) {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            writeTo(out);
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
    }

    long sizeBytes() {
        return NpyHeader.encode(descriptor, shape).length + pieces * pieceBytes;
    }

    void writeTo(OutputStream out) throws IOException {
        out.write(NpyHeader.encode(descriptor, shape));
        for (int index = 0; index < pieces; index++) {
            byte[] bytes = piece.apply(index);
            if (bytes.length != pieceBytes) {
                throw new IllegalArgumentException(
                        "Part " + index + " does not fit the shape " + Arrays.toString(shape));
            }
            out.write(bytes);
        }
    }

    private static byte[] encode(double[] values) {
        ByteBuffer bytes = buffer(values.length, Double.BYTES);
        bytes.asDoubleBuffer().put(values);
        return bytes.array();
    }

    private static ByteBuffer buffer(int count, int bytesEach) {
        return ByteBuffer.allocate(count * bytesEach).order(ByteOrder.LITTLE_ENDIAN);
    }
}
