package org.activestim.formats.saved;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.activestim.formats.FileErrors;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * Walks the tags of one MAT variable without keeping its data. The library allocates whatever a tag claims and recurses
 * as deep as a file nests, so it is given only variables that have passed this.
 */
final class MatSurvey {
    private static final int MATRIX = 14;
    private static final int TAG_BYTES = 8;
    private static final int DEEPEST = 32;
    private static final int LONGEST_LABEL_BYTES = 256;
    private static final int CELL = 1;
    private static final int STRUCT = 2;
    private static final int CHAR = 4;
    private static final int FIRST_NUMERIC = 6;
    private static final int LAST_NUMERIC = 15;
    private static final int HEAP_BYTES_PER_TAG = 120;

    private final Path file;
    private final InputStream in;
    private final ByteOrder order;

    String name = "";
    int[] shape = new int[0];
    private long tags;
    private final long sizeBytes;

    /** Reads the variable as far as its name; {@code stream} is at its tag. */
    MatSurvey(Path file, InputStream stream, ByteOrder order) throws IOException {
        this.file = file;
        this.in = new BufferedInputStream(stream);
        this.order = order;
        in.mark(8 * LONGEST_LABEL_BYTES);
        ByteBuffer tag = bytes(TAG_BYTES);
        sizeBytes = Integer.toUnsignedLong(tag.getInt(4));
        if (tag.getInt(0) != MATRIX) {
            throw damaged();
        }
        long[] left = {sizeBytes};
        int kind = sizeBytes == 0 ? 0 : label(left).getInt() & 0xff;
        if (kind >= CELL && kind <= LAST_NUMERIC) {
            shape = dimensions(label(left));
            name = StandardCharsets.ISO_8859_1.decode(label(left)).toString();
        }
        in.reset();
    }

    /** Checks the whole variable, and that the heap can take it. */
    void verify() throws IOException {
        Heap.require("Reading " + name + " from " + file, (double) sizeBytes);
        bytes(TAG_BYTES);
        matrix(sizeBytes, 0);
        Heap.require("Reading " + name + " from " + file, (double) sizeBytes + (double) HEAP_BYTES_PER_TAG * tags);
    }

    /** Another stream of this variable, made to end where the variable does. */
    InputStream bound(InputStream variable) throws IOException {
        return BoundedInputStream.builder()
                .setInputStream(variable)
                .setMaxCount(TAG_BYTES + sizeBytes)
                .get();
    }

    private void matrix(long size, int depth) throws IOException {
        if (depth > DEEPEST) {
            throw FileErrors.damaged(file, "the variable " + FileErrors.quote(name) + " is nested too deeply");
        }
        if (size == 0) {
            return;
        }
        long[] left = {size};
        int kind = label(left).getInt() & 0xff;
        boolean container = kind == CELL || kind == STRUCT;
        if (!container && kind != CHAR && (kind < FIRST_NUMERIC || kind > LAST_NUMERIC)) {
            throw BadInputException.in(
                    file,
                    "the variable " + FileErrors.quote(name) + " holds a MATLAB object or function, which ActiveStim"
                            + " never loads. Use the file as Suite2p wrote it.");
        }
        double count = Arrays.stream(dimensions(label(left))).asDoubleStream().reduce(1, (all, side) -> all * side);
        label(left);
        double children = kind == CELL ? count : 0;
        if (kind == STRUCT) {
            int nameBytes = label(left).getInt();
            double fields = Math.floor((double) skipElement(left) / Math.max(nameBytes, 1));
            children = count * fields;
            tags += (long) fields;
        }
        if (count > (double) size || children * TAG_BYTES > (double) left[0]) {
            throw damaged();
        }
        for (int child = 0; child < children; child++) {
            ByteBuffer tag = bytes(TAG_BYTES);
            long childSize = Integer.toUnsignedLong(tag.getInt(4));
            take(left, TAG_BYTES + childSize);
            if (tag.getInt(0) != MATRIX) {
                throw damaged();
            }
            matrix(childSize, depth + 1);
        }
        while (left[0] > 0) {
            skipElement(left);
        }
    }

    /** A short element: flags, dimensions or a name. */
    private ByteBuffer label(long[] left) throws IOException {
        ByteBuffer tag = tag(left);
        int packedBytes = tag.getInt(0) >>> 16;
        int length = packedBytes > 0 ? packedBytes : tag.getInt(4);
        if (length < 0 || length > (packedBytes > 0 ? 4 : LONGEST_LABEL_BYTES)) {
            throw damaged();
        }
        if (packedBytes > 0) {
            return ByteBuffer.wrap(tag.array(), 4, length).order(order);
        }
        take(left, padded(length));
        return ByteBuffer.wrap(bytes((int) padded(length)).array(), 0, length).order(order);
    }

    /** Returns the length of its data. */
    private long skipElement(long[] left) throws IOException {
        ByteBuffer tag = tag(left);
        int packedBytes = tag.getInt(0) >>> 16;
        if (packedBytes > 0) {
            return packedBytes;
        }
        long length = Integer.toUnsignedLong(tag.getInt(4));
        take(left, padded(length));
        IOUtils.skipFully(in, padded(length));
        return length;
    }

    private ByteBuffer tag(long[] left) throws IOException {
        take(left, TAG_BYTES);
        return bytes(TAG_BYTES);
    }

    private int[] dimensions(ByteBuffer element) {
        int[] sides = new int[element.remaining() / Integer.BYTES];
        element.asIntBuffer().get(sides);
        if (sides.length < 2 || Arrays.stream(sides).anyMatch(side -> side < 0)) {
            throw damaged();
        }
        return sides;
    }

    private void take(long[] left, long count) {
        tags++;
        left[0] -= count;
        if (left[0] < 0) {
            throw damaged();
        }
    }

    private ByteBuffer bytes(int count) throws IOException {
        return ByteBuffer.wrap(IOUtils.readFully(in, count)).order(order);
    }

    private static long padded(long length) {
        return (length + TAG_BYTES - 1) / TAG_BYTES * TAG_BYTES;
    }

    private BadInputException damaged() {
        return FileErrors.damaged(file, "a variable claims more than it holds");
    }
}
