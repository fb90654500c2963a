package org.activestim.formats.saved;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.razorvine.pickle.Opcodes;
import org.activestim.formats.FileErrors;
import org.activestim.formats.npy.NpyHeader;

/**
 * Writes what {@code numpy.save} writes for a dictionary or a list. Values may be maps with string keys, lists, strings,
 * booleans, integers, floating-point numbers, and int[], float[], float[][] and boolean[], which become NumPy arrays.
 */
public final class PickleWriter {
    private static final int PROTOCOL = 3;

    private interface Content {
        void write() throws IOException;
    }

    private final DataOutputStream out;

    private PickleWriter(DataOutputStream out) {
        this.out = out;
    }

    public static void write(Path file, Map<String, ?> dictionary) {
        write(file, new int[0], Collections.singletonList(dictionary));
    }

    public static void write(Path file, List<?> entries) {
        write(file, new int[] {entries.size()}, entries);
    }

    private static void write(Path file, int[] shape, List<?> entries) {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.write(NpyHeader.encode("|O", shape));
            PickleWriter writer = new PickleWriter(out);
            writer.codes(Opcodes.PROTO, PROTOCOL);
            writer.array("O8", shape, () -> writer.value(entries));
            writer.codes(Opcodes.STOP);
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
    }

    private void value(Object value) throws IOException {
        if (value instanceof Map) {
            codes(Opcodes.EMPTY_DICT, Opcodes.MARK);
            for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
                value(entry.getKey());
                value(entry.getValue());
            }
            codes(Opcodes.SETITEMS);
        } else if (value instanceof List) {
            codes(Opcodes.EMPTY_LIST, Opcodes.MARK);
            for (Object entry : (List<?>) value) {
                value(entry);
            }
            codes(Opcodes.APPENDS);
        } else if (value instanceof String) {
            counted(Opcodes.BINUNICODE, ((String) value).getBytes(StandardCharsets.UTF_8));
        } else if (value instanceof Boolean) {
            codes((Boolean) value ? Opcodes.NEWTRUE : Opcodes.NEWFALSE);
        } else if (value instanceof Integer) {
            codes(Opcodes.BININT);
            out.writeInt(Integer.reverseBytes((Integer) value));
        } else if (value instanceof Number) {
            codes(Opcodes.BINFLOAT);
            out.writeDouble(((Number) value).doubleValue());
        } else {
            numbers(value);
        }
    }

    private void numbers(Object value) throws IOException {
        if (value instanceof int[]) {
            int[] values = (int[]) value;
            ByteBuffer bytes = buffer(values.length * Integer.BYTES);
            bytes.asIntBuffer().put(values);
            numbers("i4", bytes, values.length);
        } else if (value instanceof boolean[]) {
            ByteBuffer bytes = buffer(((boolean[]) value).length);
            for (boolean flag : (boolean[]) value) {
                bytes.put((byte) (flag ? 1 : 0));
            }
            numbers("b1", bytes, bytes.capacity());
        } else {
            float[][] rows = value instanceof float[] ? new float[][] {(float[]) value} : (float[][]) value;
            ByteBuffer bytes = buffer(rows.length * rows[0].length * Float.BYTES);
            for (float[] row : rows) {
                for (float number : row) {
                    bytes.putFloat(number);
                }
            }
            numbers(
                    "f4",
                    bytes,
                    value instanceof float[] ? new int[] {rows[0].length} : new int[] {rows.length, rows[0].length});
        }
    }

    private void numbers(String type, ByteBuffer bytes, int... shape) throws IOException {
        array(type, shape, () -> counted(Opcodes.BINBYTES, bytes.array()));
    }

    /** An empty array, then its state: version, shape, type, column order, content. */
    private void array(String type, int[] shape, Content content) throws IOException {
        global("numpy.core.multiarray", "_reconstruct");
        global("numpy", "ndarray");
        codes(Opcodes.BININT1, 0, Opcodes.TUPLE1, Opcodes.SHORT_BINBYTES, 1, 'b', Opcodes.TUPLE3, Opcodes.REDUCE);
        codes(Opcodes.MARK, Opcodes.BININT1, 1, Opcodes.MARK);
        for (int size : shape) {
            value(size);
        }
        codes(Opcodes.TUPLE);
        dtype(type);
        codes(Opcodes.NEWFALSE);
        content.write();
        codes(Opcodes.TUPLE, Opcodes.BUILD);
    }

    /** The state is: version, byte order, three things that only records have, size, alignment, flags. */
    private void dtype(String type) throws IOException {
        boolean objects = type.equals("O8");
        global("numpy", "dtype");
        value(type);
        codes(Opcodes.NEWFALSE, Opcodes.NEWTRUE, Opcodes.TUPLE3, Opcodes.REDUCE, Opcodes.MARK, Opcodes.BININT1, 3);
        value(objects || type.equals("b1") ? "|" : "<");
        codes(Opcodes.NONE, Opcodes.NONE, Opcodes.NONE);
        value(-1);
        value(-1);
        codes(Opcodes.BININT1, objects ? 63 : 0, Opcodes.TUPLE, Opcodes.BUILD);
    }

    private void global(String module, String name) throws IOException {
        codes(Opcodes.GLOBAL);
        out.writeBytes(module + "\n" + name + "\n");
    }

    private void counted(int code, byte[] bytes) throws IOException {
        codes(code);
        out.writeInt(Integer.reverseBytes(bytes.length));
        out.write(bytes);
    }

    private void codes(int... codes) throws IOException {
        for (int code : codes) {
            out.write(code);
        }
    }

    private static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
