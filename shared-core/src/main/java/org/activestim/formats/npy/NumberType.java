package org.activestim.formats.npy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of NumPy's numeric types, such as {@code <f4}, and how its bytes become doubles. */
public final class NumberType {
    private static final Pattern DESCRIPTOR = Pattern.compile("([<>|=]?)(b1|[iu][1248]|f(?:2|4|8|12|16)|c(?:8|16|32))");

    /** A value that no double stands for; the message says what it is. */
    static final class NotReal extends ArithmeticException {
        private static final long serialVersionUID = 1L;

        NotReal(String what) {
            super(what);
        }
    }

    private final char kind;
    private final int bytes;
    private final ByteOrder order;

    private NumberType(char kind, int bytes, ByteOrder order) {
        this.kind = kind;
        this.bytes = bytes;
        this.order = order;
    }

    /** Empty for text, records, dates and objects. */
    public static Optional<NumberType> parse(String descriptor) {
        Matcher match = DESCRIPTOR.matcher(descriptor);
        if (!match.matches()) {
            return Optional.empty();
        }
        ByteOrder order = match.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        String code = match.group(2);
        return Optional.of(new NumberType(code.charAt(0), Integer.parseInt(code.substring(1)), order));
    }

    public int bytes() {
        return bytes;
    }

    /**
     * Decodes {@code count} numbers from the start of {@code source}.
     *
     * @throws ArithmeticException for a value that is not a real number; the message says what it is
     */
    public void decode(byte[] source, double[] target, int targetStart, int count) {
        ByteBuffer buffer = ByteBuffer.wrap(source).order(order);
        if (kind == 'f' && bytes == Double.BYTES) {
            buffer.asDoubleBuffer().get(target, targetStart, count);
        } else if (kind == 'f' && bytes == Float.BYTES) {
            for (int index = 0; index < count; index++) {
                target[targetStart + index] = buffer.getFloat(index * Float.BYTES);
            }
        } else {
            for (int index = 0; index < count; index++) {
                target[targetStart + index] = valueAt(buffer, index * bytes);
            }
        }
    }

    private double valueAt(ByteBuffer buffer, int at) {
        switch (kind) {
            case 'b':
                return buffer.get(at) == 0 ? 0 : 1;
            case 'i':
                return (double) signedAt(buffer, at);
            case 'u':
                long signed = signedAt(buffer, at);
                return signed >= 0 ? (double) signed : signed + Math.scalb(1.0, Byte.SIZE * bytes);
            case 'c':
                if (Math.abs(floatAt(buffer, at + bytes / 2, bytes / 2)) > 0) {
                    throw new NotReal("complex numbers");
                }
                return floatAt(buffer, at, bytes / 2);
            default:
                return floatAt(buffer, at, bytes);
        }
    }

    private long signedAt(ByteBuffer buffer, int at) {
        switch (bytes) {
            case 1:
                return buffer.get(at);
            case 2:
                return buffer.getShort(at);
            case 4:
                return buffer.getInt(at);
            default:
                return buffer.getLong(at);
        }
    }

    private double floatAt(ByteBuffer buffer, int at, int width) {
        switch (width) {
            case 2:
                return half(buffer.getShort(at));
            case 4:
                return buffer.getFloat(at);
            case 8:
                return buffer.getDouble(at);
            default:
                boolean little = order == ByteOrder.LITTLE_ENDIAN;
                return extended(
                        buffer.getShort(little ? at + 8 : at + width - 10),
                        buffer.getLong(little ? at : at + width - 8));
        }
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size;
        if (exponent == 0x1f) {
            size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        } else {
            size = exponent == 0 ? Math.scalb((double) fraction, -24) : Math.scalb(1024.0 + fraction, exponent - 25);
        }
        return bits < 0 ? -size : size;
    }

    /** The 80-bit long double of x86, whose leading bit is stored; other processors use the same name for others. */
    private static double extended(short signAndExponent, long fraction) {
        int exponent = signAndExponent & 0x7fff;
        if ((exponent != 0) != (fraction < 0)) {
            throw new NotReal("long doubles of a processor other than x86");
        }
        double size;
        if (exponent == 0x7fff) {
            size = fraction << 1 == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        } else {
            size = Math.scalb((double) (fraction >>> 1), exponent - 16383 - 62);
        }
        return signAndExponent < 0 ? -size : size;
    }
}
