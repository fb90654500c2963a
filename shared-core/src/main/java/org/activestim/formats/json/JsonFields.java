package org.activestim.formats.json;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.activestim.formats.FileErrors;
import org.activestim.task.BadInputException;

/** A JSON object whose getters refuse a missing or mistyped field by file and name. */
public final class JsonFields {
    private final Path file;
    private final String prefix;
    private final JsonObject object;

    JsonFields(Path file, String prefix, JsonObject object) {
        this.file = file;
        this.prefix = prefix;
        this.object = object;
    }

    /** Refuses a document of another format, or of a version above {@code newestVersion}. */
    public JsonFields requireFormat(String format, int newestVersion) {
        if (!has("format") || !text("format").equals(format)) {
            String found = has("format") ? ", but " + FileErrors.quote(text("format")) : "";
            throw BadInputException.in(
                    file, "is not of the kind \"" + format + "\"" + found + ". Check that it is the right file.");
        }
        int version = integer("version");
        if (version > newestVersion) {
            throw BadInputException.in(
                    file,
                    "was written by a newer ActiveStim (format version " + version + "; this one reads up to "
                            + newestVersion + "). Update ActiveStim to open it.");
        }
        return this;
    }

    /** Whether the field is there and not null. */
    public boolean has(String key) {
        return object.has(key) && !object.get(key).isJsonNull();
    }

    /** A finite number. */
    public double number(String key) {
        return asNumber(key, get(key));
    }

    public double number(String key, double otherwise) {
        return has(key) ? number(key) : otherwise;
    }

    public int integer(String key) {
        return asInteger(key, get(key));
    }

    public boolean flag(String key) {
        JsonElement value = get(key);
        if (!value.isJsonPrimitive() || !value.getAsJsonPrimitive().isBoolean()) {
            throw refusal(key, "must be true or false");
        }
        return value.getAsBoolean();
    }

    public String text(String key) {
        return asText(key, get(key));
    }

    /** Null entries, which is how NaN is written, come back as NaN. */
    public double[] numbers(String key) {
        return list(key).stream()
                .mapToDouble(value -> value.isJsonNull() ? Double.NaN : asNumber(key, value))
                .toArray();
    }

    public int[] integers(String key) {
        return list(key).stream().mapToInt(value -> asInteger(key, value)).toArray();
    }

    public List<String> texts(String key) {
        return list(key).stream().map(value -> asText(key, value)).collect(Collectors.toList());
    }

    public JsonFields object(String key) {
        return asObject(key, get(key));
    }

    public List<JsonFields> objects(String key) {
        List<JsonFields> objects = new ArrayList<>();
        for (JsonElement value : list(key)) {
            objects.add(asObject(key + "[" + objects.size() + "]", value));
        }
        return objects;
    }

    /** The object itself, for what the getters do not cover. */
    public JsonObject raw() {
        return object;
    }

    /** {@code problem} reads like "must be positive". */
    public BadInputException refusal(String key, String problem) {
        return BadInputException.in(
                file, "the field \"" + prefix + key + "\" " + problem + ". Correct it, or save the file again.");
    }

    private JsonElement get(String key) {
        if (!has(key)) {
            throw refusal(key, "is missing");
        }
        return object.get(key);
    }

    /** MATLAB writes a list of one as the item itself. */
    private List<JsonElement> list(String key) {
        JsonElement value = get(key);
        return value.isJsonArray() ? value.getAsJsonArray().asList() : Collections.singletonList(value);
    }

    private double asNumber(String key, JsonElement value) {
        if (!value.isJsonPrimitive()
                || !value.getAsJsonPrimitive().isNumber()
                || !Double.isFinite(value.getAsDouble())) {
            throw refusal(key, "must be a number");
        }
        return value.getAsDouble();
    }

    private int asInteger(String key, JsonElement value) {
        double number = asNumber(key, value);
        if (number != (int) number) {
            throw refusal(key, "must be a whole number");
        }
        return (int) number;
    }

    private String asText(String key, JsonElement value) {
        if (!value.isJsonPrimitive()) {
            throw refusal(key, "must be text");
        }
        return value.getAsString();
    }

    private JsonFields asObject(String key, JsonElement value) {
        if (!value.isJsonObject()) {
            throw refusal(key, "must be an object");
        }
        return new JsonFields(file, prefix + key + ".", value.getAsJsonObject());
    }
}
