package org.activestim.formats.npy;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.activestim.formats.FileErrors;
import org.activestim.task.BadInputException;

/** The start of an .npy file, format versions 1 to 3: the type, order and shape of what follows. */
public final class NpyHeader {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final int LONGEST_BYTES = 1 << 17;
    private static final int MOST_DIMENSIONS = 32;
    private static final int ALIGNMENT_BYTES = 64;
    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*+:\\s*+(?:['\"]([^'\"]*+)['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*+:\\s*+(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*+:\\s*+\\(([\\d\\s,L]*+)\\)");

    final String descriptor;
    final boolean fortranOrder;
    final int[] shape;
    final int lengthBytes;

    private NpyHeader(String descriptor, boolean fortranOrder, int[] shape, int lengthBytes) {
        this.descriptor = descriptor;
        this.fortranOrder = fortranOrder;
        this.shape = shape;
        this.lengthBytes = lengthBytes;
    }

    /** Leaves {@code stream} at the first byte of the data; {@code file} is for messages. */
    public static NpyHeader read(InputStream stream, Path file) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        byte[] magic = new byte[MAGIC.length];
        in.readFully(magic);
        if (!Arrays.equals(magic, MAGIC)) {
            throw BadInputException.in(file, "is not a NumPy .npy array. Choose a file written by numpy.save.");
        }
        int version = in.readUnsignedShort() >> Byte.SIZE;
        if (version < 1 || version > 3) {
            throw BadInputException.in(
                    file, "has .npy format version " + version + ", and only 1 to 3 are known. Save it again.");
        }
        int length = version == 1 ? Short.reverseBytes(in.readShort()) & 0xffff : Integer.reverseBytes(in.readInt());
        if (length < 0 || length > LONGEST_BYTES) {
            throw FileErrors.damaged(file, "its header claims to be " + Integer.toUnsignedString(length) + " bytes");
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        Matcher type = TYPE.matcher(text);
        Matcher order = ORDER.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        if (!type.find() || !order.find() || !shape.find()) {
            throw FileErrors.damaged(file, "its header does not give a type, an order and a shape");
        }
        return new NpyHeader(
                type.group(1) == null ? "records" : type.group(1),
                order.group(1).equals("True"),
                parseShape(shape.group(1), file),
                MAGIC.length + (version == 1 ? 4 : 6) + length);
    }

    /** Whether a pickle follows, rather than numbers. */
    public boolean holdsObjects() {
        return descriptor.matches("[|<>=]?O\\d?");
    }

    /** The version 1 header of an array in row order. */
    public static byte[] encode(String descriptor, int... shape) {
        String sizes = Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(", "));
        StringBuilder text = new StringBuilder("{'descr': '" + descriptor + "', 'fortran_order': False, 'shape': (")
                .append(sizes)
                .append(shape.length == 1 ? ",), }" : "), }");
        int prefix = MAGIC.length + 4;
        while ((prefix + text.length() + 1) % ALIGNMENT_BYTES != 0) {
            text.append(' ');
        }
        text.append('\n');
        return ByteBuffer.allocate(prefix + text.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC)
                .put(new byte[] {1, 0})
                .putShort((short) text.length())
                .put(text.toString().getBytes(StandardCharsets.US_ASCII))
                .array();
    }

    private static int[] parseShape(String text, Path file) {
        String[] sizes = Arrays.stream(text.split("[\\s,L]+"))
                .filter(size -> !size.isEmpty())
                .toArray(String[]::new);
        if (sizes.length > MOST_DIMENSIONS
                || Arrays.stream(sizes).anyMatch(size -> Double.parseDouble(size) > Integer.MAX_VALUE)) {
            throw FileErrors.damaged(file, "its header claims the shape " + FileErrors.quote(text));
        }
        return Arrays.stream(sizes).mapToInt(Integer::parseInt).toArray();
    }
}
