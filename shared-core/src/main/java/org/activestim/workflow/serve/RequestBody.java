package org.activestim.workflow.serve;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.activestim.formats.FileErrors;

/** The JSON object of a request. It is read as a stream, since a tree of its numbers would take forty times its size. */
final class RequestBody {
    /** Leaves room to add a batch or a duration to any frame number. */
    static final int LARGEST_NUMBER = 2_000_000_000;

    private final Map<String, Object> fields = new HashMap<>();
    private final int cellCount;

    /** Refuses any field but these, so that a misspelt one is not lost. */
    RequestBody(byte[] bytes, int cellCount, String... names) {
        this.cellCount = cellCount;
        JsonReader in = new JsonReader(new InputStreamReader(new ByteArrayInputStream(bytes), StandardCharsets.UTF_8));
        in.setStrictness(Strictness.STRICT);
        try {
            in.beginObject();
            while (in.hasNext()) {
                String name = in.nextName();
                if (!Arrays.asList(names).contains(name)) {
                    throw HttpRefusal.bad("This request has no field " + FileErrors.quote(name) + ". It takes "
                            + (names.length == 0 ? "none" : String.join(", ", names)) + ".");
                }
                if (fields.put(name, value(name, in)) != null) {
                    throw HttpRefusal.bad(name + " is there twice. Give it once.");
                }
            }
            in.endObject();
            if (in.peek() != JsonToken.END_DOCUMENT) {
                throw new IOException("More follows the JSON value");
            }
        } catch (IOException | IllegalStateException | NumberFormatException malformed) {
            throw HttpRefusal.bad("The body is not a JSON object as this request takes it, at "
                    + FileErrors.quote(in.getPath()) + ". Write a missing value as null, not NaN.");
        }
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    int wholeNumber(String name) {
        Object value = fields.get(name);
        double number = value instanceof Double ? (Double) value : Double.NaN;
        if (!(number >= 0 && number <= LARGEST_NUMBER && number == Math.rint(number))) {
            throw HttpRefusal.bad(name + " must be given, as a whole number from 0 to " + LARGEST_NUMBER + ".");
        }
        return (int) number;
    }

    /** False when it is left out. */
    boolean flag(String name) {
        Object value = fields.getOrDefault(name, false);
        if (!(value instanceof Boolean)) {
            throw HttpRefusal.bad(name + " must be true or false.");
        }
        return (Boolean) value;
    }

    /** At least one frame, with a value for each cell; NaN where it is missing. */
    float[][] frames(String name) {
        Object value = fields.get(name);
        if (!(value instanceof float[][]) || ((float[][]) value).length == 0) {
            throw HttpRefusal.bad(name + " must be given, as a list of one or more frames.");
        }
        return (float[][]) value;
    }

    byte[] base64(String name) {
        Object value = fields.get(name);
        try {
            return Base64.getDecoder().decode(value instanceof String ? (String) value : "?");
        } catch (IllegalArgumentException malformed) {
            throw HttpRefusal.bad(name + " must be text in Base64, with no line breaks.");
        }
    }

    private Object value(String name, JsonReader in) throws IOException {
        switch (in.peek()) {
            case NUMBER:
                return in.nextDouble();
            case BOOLEAN:
                return in.nextBoolean();
            case STRING:
                return in.nextString();
            case BEGIN_ARRAY:
                return rows(name, in);
            default:
                throw HttpRefusal.bad(name + " cannot be null or an object. Give its value, or leave it out.");
        }
    }

    private float[][] rows(String name, JsonReader in) throws IOException {
        List<float[]> rows = new ArrayList<>();
        in.beginArray();
        if (in.hasNext() && in.peek() != JsonToken.BEGIN_ARRAY) {
            rows.add(row(name, in)); // MATLAB writes a matrix of one row as a plain list
        }
        while (in.hasNext()) {
            in.beginArray();
            rows.add(row(name, in));
            in.endArray();
        }
        in.endArray();
        return rows.toArray(new float[0][]);
    }

    private float[] row(String name, JsonReader in) throws IOException {
        float[] row = new float[cellCount];
        int count = 0;
        for (; in.hasNext(); count++) {
            float value = Float.NaN;
            if (in.peek() == JsonToken.NULL) {
                in.nextNull();
            } else if (in.peek() != JsonToken.NUMBER || Float.isInfinite(value = (float) in.nextDouble())) {
                throw HttpRefusal.bad(name + " holds something other than a fluorescence, near " + in.getPath()
                        + ". Give a number, or null for a missing one.");
            }
            row[Math.min(count, cellCount - 1)] = value;
        }
        if (count != cellCount) {
            throw HttpRefusal.bad("A frame of " + name + " has " + count + " values, but there are " + cellCount
                    + " cells. Send frames x cells, in the order of /cells, with null for what is missing.");
        }
        return row;
    }
}
