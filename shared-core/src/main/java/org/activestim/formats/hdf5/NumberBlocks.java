package org.activestim.formats.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.activestim.formats.FileErrors;
import org.activestim.formats.hdf5.Hdf5Node.Runs;
import org.activestim.linalg.Indices;
import org.activestim.task.Heap;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a dataset, a chunk or a band at a time. The library's own slices are never used: of a chunked dataset
 * they are silently zero in jhdf 0.9.4, the last version for Java 8.
 */
final class NumberBlocks {
    private static final int BAND_ELEMENTS = 1 << 16;
    /** Deflate packs at most 1,032 bytes into one. */
    private static final double GREATEST_EXPANSION = 1100;

    /** What the index alone takes for each chunk. */
    private static final double LEAST_BYTES_A_CHUNK = 8;
    /** Packed, unpacking, unpacked and unshuffled. */
    private static final int COPIES_OF_A_CHUNK = 6;

    private final Hdf5Node node;
    private final Dataset dataset;
    private final HdfBackingStorage storage;
    private final DataType type;
    private final int strideBytes;
    private final int offsetBytes;

    NumberBlocks(Hdf5Node node, Dataset dataset, String member, HdfBackingStorage storage) {
        this.node = node;
        this.dataset = dataset;
        this.storage = storage;
        DataType whole = dataset.getDataType();
        CompoundDataMember part = whole instanceof CompoundDataType
                ? ((CompoundDataType) whole)
                        .getMembers().stream()
                                .filter(each -> each.getName().equals(member))
                                .findFirst()
                                .orElse(null)
                : null;
        DataType own = part == null ? whole : part.getDataType();
        if (!canRead(own) || member.isEmpty() != (part == null)) {
            throw node.refusal("should hold numbers" + (member.isEmpty() ? "" : " named " + member));
        }
        type = own instanceof EnumDataType ? ((EnumDataType) own).getBaseType() : own;
        strideBytes = whole.getSize();
        offsetBytes = part == null ? 0 : part.getOffset();
        double expansion = dataset instanceof ChunkedDataset ? GREATEST_EXPANSION : 1;
        if ((double) node.size() * strideBytes > expansion * storage.size()) {
            throw FileErrors.damaged(node.file(), FileErrors.quote(node.path()) + " claims more than the file holds");
        }
    }

    static boolean canRead(DataType type) {
        return type instanceof EnumDataType
                ? canRead(((EnumDataType) type).getBaseType())
                : (type instanceof FixedPoint || type instanceof Reference || type instanceof FloatingPoint)
                        && Integer.bitCount(type.getSize()) == 1
                        && type.getSize() <= Long.BYTES
                        && (type.getSize() >= Float.BYTES || !(type instanceof FloatingPoint));
    }

    void forEachRun(Runs runs, DoubleConsumer fractionDone) {
        long size = node.size();
        if (size == 0) {
            return;
        }
        if (dataset instanceof ChunkedDataset) {
            forEachChunk((ChunkedDataset) dataset, runs, fractionDone);
            return;
        }
        if (dataset.isEmpty()) {
            throw FileErrors.damaged(node.file(), FileErrors.quote(node.path()) + " was never written");
        }
        double[] values = new double[(int) Math.min(size, BAND_ELEMENTS)];
        for (long start = 0; start < size; start += values.length) {
            fractionDone.accept((double) start / size);
            int count = (int) Math.min(values.length, size - start);
            if (dataset instanceof ContiguousDataset) {
                long address = ((ContiguousDataset) dataset).getDataAddress() + start * strideBytes;
                decode(storage.readBufferFromAddress(address, count * strideBytes), 0, values, count);
            } else {
                decode(((DatasetBase) dataset).getDataBuffer().slice(), (int) start, values, count);
            }
            runs.accept(start, values, count);
        }
    }

    private void forEachChunk(ChunkedDataset chunked, Runs runs, DoubleConsumer fractionDone) {
        int[] shape = dataset.getDimensions();
        int[] sides = Arrays.copyOf(chunked.getChunkDimensions(), shape.length);
        double elements = Arrays.stream(sides).asDoubleStream().reduce(1, (left, right) -> left * right);
        if (Arrays.stream(sides).anyMatch(side -> side < 1)
                || node.size() / elements > storage.size() / LEAST_BYTES_A_CHUNK) {
            throw node.refusal("claims more chunks than the file holds");
        }
        requireChunksInOrder(shape, sides);
        int lastLong = shape.length - 1;
        while (lastLong > 0 && shape[lastLong] == 1 && sides[lastLong] == 1) {
            lastLong--; // or a column would come in runs of one number
        }
        int last = lastLong;
        Heap.require("Reading " + node.file(), COPIES_OF_A_CHUNK * elements * strideBytes + 8.0 * sides[last]);
        double[] values = new double[sides[last]];
        int[] ones = new int[shape.length];
        Arrays.fill(ones, 1);
        int[] corner = new int[shape.length];
        do {
            fractionDone.accept((double) corner[0] / shape[0]);
            ByteBuffer chunk = chunkAt(chunked, corner, elements);
            int[] extent = Indices.of(shape.length, axis -> Math.min(sides[axis], shape[axis] - corner[axis]));
            if (chunk == null) {
                Object fill = dataset.getFillValue();
                Arrays.fill(values, fill instanceof Number ? ((Number) fill).doubleValue() : 0);
            }
            int[] within = new int[shape.length];
            do {
                long start = 0;
                int inChunk = 0;
                for (int axis = 0; axis <= last; axis++) {
                    start = start * shape[axis] + corner[axis] + within[axis];
                    inChunk = inChunk * sides[axis] + within[axis];
                }
                if (chunk != null) {
                    decode(chunk, inChunk, values, extent[last]);
                }
                runs.accept(start, values, extent[last]);
            } while (advance(within, ones, extent, last));
        } while (advance(corner, sides, shape, shape.length));
    }

    /**
     * The arrays that index chunks since HDF5 1.10 are laid out for the dataset's greatest size. The library takes them
     * to be for its present size, and silently puts chunks in the wrong places if it may grow along a later axis.
     */
    private void requireChunksInOrder(int[] shape, int[] sides) {
        long[] greatest = dataset.getMaxSize();
        if (dataset instanceof ChunkedDatasetV4
                && Arrays.stream(greatest).filter(size -> size < 0).count() < 2
                && IntStream.range(1, greatest.length)
                        .anyMatch(axis -> greatest[axis] < 0
                                || (greatest[axis] - 1) / sides[axis] != (shape[axis] - 1) / sides[axis])) {
            throw new UnsupportedHdfException("A chunk index with room along a later axis");
        }
    }

    /** Null for a chunk that was never written, which stands for the fill value. */
    private @Nullable ByteBuffer chunkAt(ChunkedDataset chunked, int[] corner, double elements) {
        byte[] bytes;
        try {
            bytes = chunked.getDecompressedChunk(corner.clone());
        } catch (HdfException e) {
            if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
                return null;
            }
            throw e;
        }
        if (bytes.length != elements * strideBytes) {
            throw FileErrors.damaged(
                    node.file(), "a chunk of " + FileErrors.quote(node.path()) + " has the wrong size");
        }
        return ByteBuffer.wrap(bytes);
    }

    /** Counts through the first {@code axes} indices like an odometer; false after the last. */
    private static boolean advance(int[] index, int[] steps, int[] limits, int axes) {
        for (int axis = axes - 1; axis >= 0; axis--) {
            if (index[axis] < limits[axis] - steps[axis]) {
                index[axis] += steps[axis];
                return true;
            }
            index[axis] = 0;
        }
        return false;
    }

    private void decode(ByteBuffer bytes, int first, double[] values, int count) {
        bytes.order(
                type instanceof OrderedDataType ? ((OrderedDataType) type).getByteOrder() : ByteOrder.LITTLE_ENDIAN);
        int width = type.getSize();
        boolean floating = type instanceof FloatingPoint;
        boolean unsigned = type instanceof FixedPoint && !((FixedPoint) type).isSigned();
        long mask = unsigned && width < Long.BYTES ? (1L << (Byte.SIZE * width)) - 1 : -1;
        int at = first * strideBytes + offsetBytes;
        for (int index = 0; index < count; index++, at += strideBytes) {
            if (floating) {
                values[index] = width == Float.BYTES ? bytes.getFloat(at) : bytes.getDouble(at);
            } else if (width >= Integer.BYTES) {
                values[index] = (double) (mask & (width == Long.BYTES ? bytes.getLong(at) : bytes.getInt(at)));
            } else {
                values[index] = (double) (mask & (width == Short.BYTES ? bytes.getShort(at) : bytes.get(at)));
            }
        }
    }
}
