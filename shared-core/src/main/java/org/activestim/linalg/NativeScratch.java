package org.activestim.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Native memory that is kept between calls to OpenBLAS. Given Java arrays, JNI copies them into fresh memory on every
 * call, and for matrices of a few megabytes the page faults can cost more than the arithmetic.
 */
final class NativeScratch implements AutoCloseable {
    /** Below this, the allocator reuses its memory anyway. */
    private static final int FEWEST_VALUES = 1 << 14;
    /** Above this, too much would be kept for good. */
    private static final int MOST_VALUES = 1 << 22;

    private static final Deque<NativeScratch> IDLE = new ConcurrentLinkedDeque<>();

    private DoubleBuffer memory = DoubleBuffer.allocate(0);
    /** The same memory. */
    private FloatBuffer floats = FloatBuffer.allocate(0);

    private int used;

    private NativeScratch() {}

    static boolean suits(Matrix... operands) {
        long values = 0;
        for (Matrix operand : operands) {
            values += operand.values.length;
        }
        return values >= FEWEST_VALUES && values <= MOST_VALUES;
    }

    /** How many rows of both tall operands fit beside the whole of another. */
    static int rowsThatFit(Matrix whole, Matrix tall, Matrix alsoTall) {
        return (MOST_VALUES - whole.values.length) / (tall.columns() + alsoTall.columns());
    }

    /** With room for this many values, from operands that {@link #suits suit} it or {@link #rowsThatFit fit}. */
    static NativeScratch holding(int values) {
        NativeScratch idle = IDLE.pollFirst();
        NativeScratch scratch = idle == null ? new NativeScratch() : idle;
        if (scratch.memory.capacity() < values) {
            ByteBuffer bytes = ByteBuffer.allocateDirect(Double.BYTES * 2 * Integer.highestOneBit(values - 1))
                    .order(ByteOrder.nativeOrder());
            scratch.memory = bytes.asDoubleBuffer();
            scratch.floats = bytes.asFloatBuffer();
        }
        scratch.used = 0;
        return scratch;
    }

    DoubleBuffer copyOf(Matrix matrix, int fromRow, int rowCount) {
        memory.position(used);
        DoubleBuffer copy = memory.slice();
        memory.put(matrix.values, fromRow * matrix.columns(), rowCount * matrix.columns());
        used += rowCount * matrix.columns();
        return copy;
    }

    /** Two take the room of one value. */
    FloatBuffer copyOf(float[] values) {
        floats.position(2 * used);
        FloatBuffer copy = floats.slice();
        floats.put(values);
        used += (values.length + 1) / 2;
        return copy;
    }

    @Override
    public void close() {
        IDLE.addFirst(this);
    }
}
