package org.activestim.formats.saved;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.razorvine.pickle.Opcodes;
import net.razorvine.pickle.PickleException;
import net.razorvine.pickle.PickleUtils;
import net.razorvine.pickle.Unpickler;
import org.activestim.formats.HeapWatch;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The library's unpickler, minus every instruction with which a file could construct an object, allocate what it only
 * claims to hold, or have a nested key hashed for ever. An instruction that is not listed here is refused.
 */
final class InertUnpickler extends Unpickler {
    private static final int LONGEST_NAME = 500;
    private static final int MOST_BYTES_KEPT = 2048;
    private static final int HEAP_BYTES_PER_INSTRUCTION = 300;
    /** Growing the stack or the memo copies it. */
    private static final double SHARE_COPIED = 0.05;

    private static final List<Short> HARMLESS = Arrays.asList(
            Opcodes.PROTO,
            Opcodes.FRAME,
            Opcodes.STOP,
            Opcodes.MARK,
            Opcodes.POP,
            Opcodes.POP_MARK,
            Opcodes.DUP,
            Opcodes.NONE,
            Opcodes.NEWTRUE,
            Opcodes.NEWFALSE,
            Opcodes.BININT,
            Opcodes.BININT1,
            Opcodes.BININT2,
            Opcodes.LONG1,
            Opcodes.BINFLOAT,
            Opcodes.SHORT_BINUNICODE,
            Opcodes.SHORT_BINBYTES,
            Opcodes.SHORT_BINSTRING,
            Opcodes.EMPTY_TUPLE,
            Opcodes.TUPLE,
            Opcodes.TUPLE1,
            Opcodes.TUPLE2,
            Opcodes.TUPLE3,
            Opcodes.EMPTY_LIST,
            Opcodes.LIST,
            Opcodes.EMPTY_DICT,
            Opcodes.EMPTY_SET,
            Opcodes.BINGET,
            Opcodes.LONG_BINGET,
            Opcodes.BINPUT,
            Opcodes.LONG_BINPUT,
            Opcodes.MEMOIZE);
    private static final boolean[] IS_HARMLESS = new boolean[256];

    static {
        HARMLESS.forEach(code -> IS_HARMLESS[code] = true);
    }

    private final Path file;
    private final BoundedInputStream counted;
    private final long sizeBytes;
    private final HeapWatch heap;

    InertUnpickler(Path file, BoundedInputStream counted, long sizeBytes) {
        this.file = file;
        this.counted = counted;
        heap = new HeapWatch(file, SHARE_COPIED);
        this.sizeBytes = sizeBytes;
    }

    @Override
    protected @Nullable Object dispatch(short code) throws IOException {
        if (code < 0) {
            throw new EOFException();
        }
        heap.add(HEAP_BYTES_PER_INSTRUCTION);
        if (IS_HARMLESS[code]) {
            return super.dispatch(code);
        }
        if (!readsBytes(code) && !fillsContainer(code) && !recordsCall(code)) {
            throw new PickleException("unknown instruction " + code);
        }
        return NO_RETURN_VALUE;
    }

    private boolean readsBytes(short code) throws IOException {
        switch (code) {
            case Opcodes.BINBYTES:
            case Opcodes.BINSTRING:
                stack.add(bytesOrBlob(length(4)));
                return true;
            case Opcodes.BINBYTES8:
            case Opcodes.BYTEARRAY8:
                stack.add(bytesOrBlob(length(8)));
                return true;
            case Opcodes.BINUNICODE:
            case Opcodes.BINUNICODE8:
                int length = length(code == Opcodes.BINUNICODE ? 4 : 8);
                heap.add(5.0 * length);
                stack.add(new String(IOUtils.readFully(input, length), StandardCharsets.UTF_8));
                return true;
            default:
                return false;
        }
    }

    private boolean fillsContainer(short code) {
        switch (code) {
            case Opcodes.APPEND:
                append(Collections.singletonList(stack.pop()));
                return true;
            case Opcodes.APPENDS:
            case Opcodes.ADDITEMS:
                append(stack.pop_all_since_marker());
                return true;
            case Opcodes.FROZENSET:
                stack.add(stack.pop_all_since_marker());
                return true;
            case Opcodes.SETITEM:
                Object value = stack.pop();
                put(Arrays.asList(stack.pop(), value));
                return true;
            case Opcodes.SETITEMS:
                put(stack.pop_all_since_marker());
                return true;
            default:
                return false;
        }
    }

    private boolean recordsCall(short code) throws IOException {
        switch (code) {
            case Opcodes.GLOBAL:
                stack.add(PyObject.named(line(), line()));
                return true;
            case Opcodes.STACK_GLOBAL:
                String name = name(stack.pop());
                stack.add(PyObject.named(name(stack.pop()), name));
                return true;
            case Opcodes.NEWOBJ_EX:
            case Opcodes.NEWOBJ:
            case Opcodes.REDUCE:
                if (code == Opcodes.NEWOBJ_EX) {
                    stack.pop();
                }
                Object[] arguments = (Object[]) stack.pop();
                stack.add(new PyObject(((PyObject) stack.pop()).global, arguments));
                return true;
            case Opcodes.BUILD:
                Object state = stack.pop();
                ((PyObject) stack.peek()).state = state;
                return true;
            case Opcodes.BINPERSID:
                stack.add(new PyObject("persistent object", new Object[] {stack.pop()}));
                return true;
            default:
                return false;
        }
    }

    /** Sets and foreign containers stay empty. */
    @SuppressWarnings("unchecked")
    private void append(List<Object> items) {
        if (stack.peek() instanceof ArrayList) {
            ((List<Object>) stack.peek()).addAll(items);
        }
    }

    /** Only string keys are kept: Suite2p uses no other. */
    @SuppressWarnings("unchecked")
    private void put(List<Object> keysAndValues) {
        for (int at = 0; at < keysAndValues.size() && stack.peek() instanceof Map; at += 2) {
            if (keysAndValues.get(at) instanceof String) {
                ((Map<Object, Object>) stack.peek()).put(keysAndValues.get(at), keysAndValues.get(at + 1));
            }
        }
    }

    private Object bytesOrBlob(int length) throws IOException {
        if (length <= MOST_BYTES_KEPT) {
            heap.add(length);
            return IOUtils.readFully(input, length);
        }
        Blob blob = new Blob(file, counted.getCount(), length);
        for (long left = length; left > 0; ) {
            long skipped = input.skip(left);
            if (skipped <= 0) {
                throw new EOFException();
            }
            left -= skipped;
        }
        return blob;
    }

    private int length(int width) throws IOException {
        long length = PickleUtils.bytes_to_long(Arrays.copyOf(IOUtils.readFully(input, width), Long.BYTES), 0);
        if (length < 0 || length > Math.min(sizeBytes - counted.getCount(), Integer.MAX_VALUE - 8)) {
            throw new EOFException();
        }
        return (int) length;
    }

    private String line() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int letter = input.read(); letter != '\n' && text.length() <= LONGEST_NAME; letter = input.read()) {
            if (letter < 0) {
                throw new EOFException();
            }
            text.append((char) letter);
        }
        return name(text.toString());
    }

    private String name(Object value) {
        if (!(value instanceof String) || ((String) value).length() > LONGEST_NAME) {
            throw new PickleException("not a name");
        }
        heap.add(2.0 * ((String) value).length());
        return (String) value;
    }
}
