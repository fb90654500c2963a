package org.activestim.formats.json;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.activestim.formats.FileErrors;
import org.activestim.formats.SharedPaths;
import org.activestim.formats.text.TextFile;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Internal;

/** Reads and writes JSON files. Ours start with {@code "format"} and {@code "version"}. */
public final class Json {
    private static final Gson PRETTY = new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create();
    private static final Pattern PLACE = Pattern.compile("line \\d+ column \\d+");
    private static final int HEAP_BYTES_PER_VALUE = 200;

    private Json() {}

    /** A new document that says what it is, such as "activestim-calibration", version 1. */
    public static JsonObject versioned(String format, int version) {
        JsonObject document = new JsonObject();
        document.addProperty("format", format);
        document.addProperty("version", version);
        return document;
    }

    /** Reads a document begun by {@link #versioned}; refuses another format or a newer version. */
    public static JsonFields readVersioned(Path file, String format, int newestVersion) {
        return read(file).requireFormat(format, newestVersion);
    }

    public static JsonFields read(Path file) {
        return parse(file, TextFile.read(file));
    }

    /** Parses an object; {@code file} is for messages. */
    public static JsonFields parse(Path file, String text) {
        long values = text.chars().filter(c -> c == ',' || c == '[' || c == '{').count();
        Heap.require("Reading " + file, (double) HEAP_BYTES_PER_VALUE * values + 2.0 * text.length());
        JsonElement root;
        try {
            root = JsonParser.parseString(text);
        } catch (JsonParseException e) {
            String message = String.valueOf(e.getMessage());
            Matcher place = PLACE.matcher(message);
            throw FileErrors.damaged(
                    file,
                    (message.contains("Nesting limit") ? "its JSON is nested too deeply" : "its JSON breaks off")
                            + (place.find() ? " at " + place.group() : ""));
        }
        if (!root.isJsonObject()) {
            throw BadInputException.in(file, "is not a JSON object. Check that it is the right file.");
        }
        return new JsonFields(file, "", root.getAsJsonObject());
    }

    /** Writes indented UTF-8. JSON has no NaN or infinity, so those become null. */
    public static void write(Path file, JsonElement document) {
        TextFile.write(file, PRETTY.toJson(shareable(document)) + "\n");
    }

    public static JsonArray array(double... values) {
        JsonArray array = new JsonArray();
        Arrays.stream(values).forEach(array::add);
        return array;
    }

    public static JsonArray array(int... values) {
        JsonArray array = new JsonArray();
        Arrays.stream(values).forEach(array::add);
        return array;
    }

    public static JsonArray array(Iterable<String> values) {
        JsonArray array = new JsonArray();
        values.forEach(array::add);
        return array;
    }

    /** Without what JSON cannot hold, and without absolute paths. */
    private static JsonElement shareable(JsonElement element) {
        if (element.isJsonObject()) {
            JsonObject copy = new JsonObject();
            element.getAsJsonObject().asMap().forEach((key, value) -> copy.add(key, shareable(value)));
            return copy;
        }
        if (element.isJsonArray()) {
            JsonArray copy = new JsonArray();
            element.getAsJsonArray().forEach(value -> copy.add(shareable(value)));
            return copy;
        }
        if (element.isJsonPrimitive() && element.getAsJsonPrimitive().isString()) {
            return new JsonPrimitive(SharedPaths.shortenedIn(element.getAsString()));
        }
        boolean number =
                element.isJsonPrimitive() && element.getAsJsonPrimitive().isNumber();
        return number && !Double.isFinite(element.getAsDouble()) ? JsonNull.INSTANCE : element;
    }

    @Internal
    public static JsonObject object(Map<String, String> texts) {
        JsonObject object = new JsonObject();
        texts.forEach(object::addProperty);
        return object;
    }
}
