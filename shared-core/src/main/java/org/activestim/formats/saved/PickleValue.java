package org.activestim.formats.saved;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.activestim.formats.FileErrors;
import org.activestim.formats.npy.NumberType;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.jspecify.annotations.Nullable;

/** Reads NumPy's arrays and scalars, and paths, out of the calls that {@link InertUnpickler} recorded. */
final class PickleValue implements SavedValue {
    private static final String ARRAY = "numpy.core.multiarray._reconstruct";
    private static final String SCALAR = "numpy.core.multiarray.scalar";
    private static final String DTYPE = "numpy.dtype";
    private static final String ENCODE = "_codecs.encode";
    private static final String PATH = "pathlib\\.(_local\\.)?(Pure)?(Windows|Posix)?Path";
    private static final int MOST_DIMENSIONS = 32;
    private static final int MOST_PATH_PARTS = 100;
    private static final int LONGEST_PATH_PART = 4096;

    private final Path file;
    private final String place;
    private final @Nullable Object value;

    /** {@code place} names the value in messages, such as "xpix of entry 3"; it is empty for the whole file. */
    PickleValue(Path file, String place, @Nullable Object value) {
        this.file = file;
        this.place = place;
        // numpy.save wraps a dictionary in an array without dimensions.
        boolean wrapper =
                is(value, ARRAY) && shapeOf(value).length == 0 && entries(value).size() == 1;
        this.value = wrapper ? entries(value).get(0) : value;
    }

    @Override
    public Optional<SavedValue> field(String name) {
        if (isForeign(value)) {
            throw refusal("a dictionary");
        }
        Object child = value instanceof Map ? ((Map<?, ?>) value).get(name) : null;
        return child == null
                ? Optional.empty()
                : Optional.of(new PickleValue(file, place.isEmpty() ? name : name + " of " + place, child));
    }

    @Override
    public List<SavedValue> items() {
        if (!isSequence(value)) {
            if (is(value, ARRAY) && numbers().length == 0) {
                return Collections.emptyList();
            }
            throw refusal("a list");
        }
        List<?> entries = entries(value);
        Heap.require("Reading " + file, 120.0 * entries.size());
        List<SavedValue> items = new ArrayList<>();
        for (Object entry : entries) {
            items.add(new PickleValue(file, "entry " + items.size() + (place.isEmpty() ? "" : " of " + place), entry));
        }
        return items;
    }

    @Override
    public boolean isNumeric() {
        return isSequence(value)
                ? entries(value).stream().allMatch(PickleValue::isNumberOrArray)
                : isNumberOrArray(value);
    }

    @Override
    public double[] numbers() {
        if (!isSequence(value)) {
            return decode(value);
        }
        return entries(value).stream()
                .mapToDouble(entry -> {
                    double[] one = decode(entry);
                    if (one.length != 1) {
                        throw refusal("a list of numbers");
                    }
                    return one[0];
                })
                .toArray();
    }

    @Override
    public int[] shape() {
        return shapeOf(value);
    }

    @Override
    public Optional<String> text() {
        if (value instanceof PyObject && ((PyObject) value).global.matches(PATH)) {
            return Optional.of(Arrays.stream(((PyObject) value).arguments)
                    .limit(MOST_PATH_PARTS)
                    .filter(part -> part instanceof String && ((String) part).length() <= LONGEST_PATH_PART)
                    .map(String::valueOf)
                    .collect(Collectors.joining("/")));
        }
        return value instanceof String ? Optional.of((String) value) : Optional.empty();
    }

    private double[] decode(@Nullable Object item) {
        if (item instanceof Number) {
            return new double[] {((Number) item).doubleValue()};
        }
        if (item instanceof Boolean) {
            return new double[] {(Boolean) item ? 1 : 0};
        }
        Optional<NumberType> type = typeOf(item);
        if (item == null || !type.isPresent()) {
            throw new PickleValue(file, place, item).refusal("numbers");
        }
        PyObject call = (PyObject) item;
        byte[] bytes = bytesOf(is(call, ARRAY) ? call.stateAt(4) : call.argument(1));
        int[] shape = shapeOf(call);
        double count = Arrays.stream(shape).asDoubleStream().reduce(1, (product, size) -> product * size);
        if (count * type.get().bytes() != bytes.length) {
            throw FileErrors.damaged(file, "the array " + place + " does not hold what its shape claims");
        }
        boolean columnOrder = Boolean.TRUE.equals(call.stateAt(3)) && shape.length == 2;
        Heap.require("Reading " + file, Double.BYTES * count * (columnOrder ? 2 : 1));
        double[] values = new double[(int) count];
        try {
            type.get().decode(bytes, values, 0, values.length);
        } catch (ArithmeticException notReal) {
            throw refusal("real numbers");
        }
        if (!columnOrder) {
            return values;
        }
        double[] rows = new double[values.length];
        Arrays.setAll(rows, at -> values[at / shape[1] + shape[0] * (at % shape[1])]);
        return rows;
    }

    private byte[] bytesOf(@Nullable Object data) {
        Object content = data != null && is(data, ENCODE) ? ((PyObject) data).argument(0) : data;
        if (content instanceof Blob) {
            return ((Blob) content).read();
        }
        if (content instanceof String) {
            return ((String) content).getBytes(StandardCharsets.ISO_8859_1);
        }
        return content instanceof byte[] ? (byte[]) content : new byte[0];
    }

    private BadInputException refusal(String wanted) {
        String subject = place.isEmpty() ? "" : place + " ";
        if (value != null && isForeign(value)) {
            return BadInputException.in(
                    file,
                    subject + "names the Python code " + FileErrors.quote(((PyObject) value).global)
                            + ", which ActiveStim never runs. Use the file as Suite2p wrote it.");
        }
        return BadInputException.in(file, subject + "should be " + wanted + ". Use the file as Suite2p wrote it.");
    }

    private static Optional<NumberType> typeOf(@Nullable Object item) {
        if (!(item instanceof PyObject)) {
            return Optional.empty();
        }
        PyObject call = (PyObject) item;
        Object dtype = is(call, ARRAY) ? call.stateAt(2) : call.argument(0);
        if (dtype == null || !is(dtype, DTYPE) || !(is(call, ARRAY) || is(call, SCALAR))) {
            return Optional.empty();
        }
        Object code = ((PyObject) dtype).argument(0);
        return code instanceof String
                ? NumberType.parse((">".equals(((PyObject) dtype).stateAt(1)) ? ">" : "<") + code)
                : Optional.empty();
    }

    private static int[] shapeOf(@Nullable Object item) {
        Object shape = item != null && is(item, ARRAY) ? ((PyObject) item).stateAt(1) : null;
        return shape instanceof Object[]
                ? Arrays.stream((Object[]) shape)
                        .limit(MOST_DIMENSIONS)
                        .mapToInt(size -> size instanceof Number ? Math.max(((Number) size).intValue(), 0) : 0)
                        .toArray()
                : new int[0];
    }

    private static List<?> entries(@Nullable Object item) {
        Object content = item != null && is(item, ARRAY) ? ((PyObject) item).stateAt(4) : item;
        if (content instanceof Object[]) {
            return Arrays.asList((Object[]) content);
        }
        return content instanceof List ? (List<?>) content : Collections.emptyList();
    }

    private static boolean isSequence(@Nullable Object item) {
        return item instanceof List
                || item instanceof Object[]
                || (item != null && is(item, ARRAY) && ((PyObject) item).stateAt(4) instanceof List);
    }

    private static boolean isNumberOrArray(@Nullable Object item) {
        return item instanceof Number || item instanceof Boolean || typeOf(item).isPresent();
    }

    private static boolean isForeign(@Nullable Object item) {
        return item instanceof PyObject && !is(item, ARRAY) && !is(item, SCALAR);
    }

    private static boolean is(@Nullable Object item, String global) {
        return item instanceof PyObject && ((PyObject) item).global.equals(global);
    }
}
