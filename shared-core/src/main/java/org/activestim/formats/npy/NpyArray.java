package org.activestim.formats.npy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.Limits;
import org.activestim.linalg.Matrix;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;

/** A numeric array on disk, of any type, byte order and memory order. It holds no data and no open file. */
public final class NpyArray {
    /** Arrays in column order are turned into rows in blocks of this many numbers. */
    private static final int BLOCK_NUMBERS = 1 << 22;

    /** Receives rows in order. */
    public interface RowConsumer {
        /** {@code values} is reused for the next row. */
        void accept(int row, double[] values);
    }

    /** Opens the bytes of the array afresh. */
    interface Source {
        InputStream open() throws IOException;
    }

    private interface Reading {
        void from(NumberStream numbers) throws IOException;
    }

    final Path file;
    private final String subject;
    private final Source source;
    private final NpyHeader header;
    private final NumberType type;

    /** {@code subject} starts each message: empty for a file, or the array's name within an archive. */
    NpyArray(Path file, String subject, Source source, long sizeBytes) throws IOException {
        this.file = file;
        this.subject = subject;
        this.source = source;
        try (InputStream in = source.open()) {
            header = NpyHeader.read(in, file);
        }
        String held =
                header.holdsObjects() ? "Python objects" : "values of type " + FileErrors.quote(header.descriptor);
        type = NumberType.parse(header.descriptor)
                .orElseThrow(() -> refusal("holds " + held + ", not numbers. Save it as a plain array of floats."));
        double claimed = header.lengthBytes + count() * type.bytes();
        if (claimed != (double) sizeBytes) {
            throw FileErrors.damaged(
                    file,
                    String.format(
                            Locale.ROOT,
                            "%sclaims %s numbers, which take %,.0f bytes, but there are %,d",
                            subject.isEmpty() ? "it " : subject,
                            shapeText(),
                            claimed,
                            sizeBytes));
        }
    }

    /** Reads and checks the header only. */
    public static NpyArray open(Path file) {
        return FileErrors.read(file, () -> new NpyArray(file, "", () -> Files.newInputStream(file), Files.size(file)));
    }

    public int[] shape() {
        return header.shape.clone();
    }

    /** The shape as in "2000 x 663". */
    public String shapeText() {
        return header.shape.length == 0
                ? "1"
                : Arrays.stream(header.shape).mapToObj(Integer::toString).collect(Collectors.joining(" x "));
    }

    /** Refuses an array that is not two-dimensional. */
    public int rows() {
        return requireDimensions(2)[0];
    }

    /** Refuses an array that is not two-dimensional. */
    public int columns() {
        return requireDimensions(2)[1];
    }

    public Matrix matrix() {
        double[] values = allocate(rows() * (double) columns());
        int columns = columns();
        if (header.fortranOrder) {
            forEachRow((row, entries) -> System.arraycopy(entries, 0, values, row * columns, columns));
        } else {
            read(numbers -> numbers.read(values, 0, values.length));
        }
        return new Matrix(rows(), columns, values);
    }

    /** A single number, a one-dimensional array, or one row or column. */
    public double[] vector() {
        if (Arrays.stream(header.shape).filter(size -> size > 1).count() > 1) {
            throw refusal("has the shape " + shapeText() + ", but a single list of numbers is needed.");
        }
        double[] values = allocate(count());
        read(numbers -> numbers.read(values, 0, values.length));
        return values;
    }

    /** A {@link #vector()} of whole numbers, whatever type they were saved as. */
    public int[] integers() {
        double[] values = vector();
        for (double value : values) {
            if (value != (int) value) {
                throw refusal("holds " + value + ", but whole numbers are needed.");
            }
        }
        return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    }

    /** A three-dimensional array, as one matrix for each first index. */
    public List<Matrix> matrices() {
        int[] shape = requireDimensions(3);
        Limits.FRAMES.check(file, shape[0]);
        Heap.require("Reading " + file, Double.BYTES * count() * (header.fortranOrder ? 2 : 1) + 64.0 * shape[0]);
        List<Matrix> slices = new ArrayList<>();
        read(numbers -> {
            double[] all = allocate(header.fortranOrder ? count() : 0);
            numbers.read(all, 0, all.length);
            for (int slice = 0; slice < shape[0]; slice++) {
                double[] values = allocate(shape[1] * (double) shape[2]);
                if (header.fortranOrder) {
                    for (int at = 0; at < values.length; at++) {
                        values[at] = all[slice + shape[0] * (at / shape[2] + shape[1] * (at % shape[2]))];
                    }
                } else {
                    numbers.read(values, 0, values.length);
                }
                slices.add(new Matrix(shape[1], shape[2], values));
            }
        });
        return slices;
    }

    public float[][] floatRows() {
        return floatRows(IntStream.range(0, Limits.FRAMES.check(file, rows())).toArray());
    }

    /** The chosen rows, which must ascend, in single precision. The others take no memory. */
    public float[][] floatRows(int[] chosen) {
        int columns = columns();
        Heap.require("Reading " + file, (Float.BYTES * (columns + 6.0)) * chosen.length + 8.0 * columns);
        float[][] result = new float[chosen.length][];
        visit(chosen, (index, values) -> {
            float[] row = new float[columns];
            for (int column = 0; column < columns; column++) {
                row[column] = (float) values[column];
            }
            result[index] = row;
        });
        return result;
    }

    /** Streams a two-dimensional array without ever holding it. */
    public void forEachRow(RowConsumer consumer) {
        visit(IntStream.range(0, Limits.FRAMES.check(file, rows())).toArray(), consumer);
    }

    /** A refusal that names this array; {@code problemAndCure} reads like "holds a negative drive. ...". */
    public BadInputException refusal(String problemAndCure) {
        return BadInputException.in(file, subject + problemAndCure);
    }

    /** The consumer hears each row's index within {@code chosen}. */
    private void visit(int[] chosen, RowConsumer consumer) {
        if (chosen.length == 0) {
            return;
        }
        double[] values = allocate(columns());
        if (header.fortranOrder && values.length > 0) {
            visitColumnOrder(chosen, values, consumer);
            return;
        }
        read(numbers -> {
            for (int index = 0; index < chosen.length; index++) {
                numbers.skip((chosen[index] - (index == 0 ? 0L : chosen[index - 1] + 1L)) * values.length);
                numbers.read(values, 0, values.length);
                consumer.accept(index, values);
            }
        });
    }

    private void visitColumnOrder(int[] chosen, double[] values, RowConsumer consumer) {
        int columns = values.length;
        // At most 16 passes over the file, so that time stays linear in its size.
        int blockRows = Math.min(chosen.length, Math.max(BLOCK_NUMBERS / columns, chosen.length / 16 + 1));
        double[] block = allocate(blockRows * (double) columns);
        double[] column = allocate(rows());
        for (int start = 0; start < chosen.length; start += blockRows) {
            int first = start;
            int count = Math.min(blockRows, chosen.length - first);
            read(numbers -> {
                for (int at = 0; at < columns; at++) {
                    numbers.read(column, 0, column.length);
                    for (int index = 0; index < count; index++) {
                        block[index * columns + at] = column[chosen[first + index]];
                    }
                }
            });
            for (int index = 0; index < count; index++) {
                System.arraycopy(block, index * columns, values, 0, columns);
                consumer.accept(first + index, values);
            }
        }
    }

    private void read(Reading reading) {
        try (NumberStream numbers = new NumberStream(source.open(), type)) {
            numbers.skipBytes(header.lengthBytes);
            reading.from(numbers);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        } catch (NumberType.NotReal e) {
            throw refusal("holds " + e.getMessage() + ". Save it as a plain array of float64.");
        }
    }

    private double[] allocate(double count) {
        int length = Limits.NUMBERS_IN_MATRIX.check(file, (long) count);
        Heap.require("Reading " + file, Double.BYTES * count);
        return new double[length];
    }

    private double count() {
        return Arrays.stream(header.shape).asDoubleStream().reduce(1, (product, size) -> product * size);
    }

    private int[] requireDimensions(int dimensions) {
        if (header.shape.length != dimensions) {
            throw refusal(
                    "has the shape " + shapeText() + ", but an array of " + dimensions + " dimensions is needed.");
        }
        return header.shape;
    }
}
