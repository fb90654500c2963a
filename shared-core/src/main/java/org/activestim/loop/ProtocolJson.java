package org.activestim.loop;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.Map;
import org.activestim.task.BadInputException;

/** A protocol as JSON. The keys are the builder's field names; a misspelt one is refused, never skipped. */
final class ProtocolJson {
    private static final int VERSION = 1;
    private static final Gson GSON = new GsonBuilder()
            .setPrettyPrinting()
            .serializeSpecialFloatingPointValues()
            .create();

    private ProtocolJson() {}

    static Protocol.Builder copy(Protocol.Builder values) {
        return GSON.fromJson(GSON.toJson(values), Protocol.Builder.class);
    }

    static String write(Protocol.Builder values) {
        JsonObject json = new JsonObject();
        json.addProperty("version", VERSION);
        GSON.toJsonTree(values).getAsJsonObject().entrySet().forEach(key -> json.add(key.getKey(), key.getValue()));
        return GSON.toJson(json);
    }

    static Protocol read(String text, String source) {
        try {
            JsonObject json = JsonParser.parseString(text).getAsJsonObject();
            JsonElement version = json.remove("version");
            Checks.require(version != null, "It has no \"version\", so it is not a protocol.");
            Checks.require(
                    version != null && version.getAsDouble() <= VERSION,
                    "It was saved by a newer ActiveStim. Update ActiveStim to read it.");
            JsonElement limits = json.remove("limits");
            Protocol.Builder builder = overlay(json, Protocol.builder(), Protocol.Builder.class);
            if (limits != null && limits.isJsonObject()) {
                builder.limits(overlay(limits.getAsJsonObject(), DoseLimits.builder(), DoseLimits.Builder.class)
                        .build());
            }
            return builder.build();
        } catch (BadInputException refusal) {
            throw new BadInputException(source + ": " + refusal.getMessage(), refusal);
        } catch (JsonParseException
                | IllegalStateException
                | UnsupportedOperationException
                | NumberFormatException damage) {
            throw new BadInputException(
                    source + ": This is not a protocol, or a value in it is of the wrong kind. Save it again.", damage);
        }
    }

    private static boolean isBoolean(JsonElement value) {
        return value.isJsonPrimitive() && value.getAsJsonPrimitive().isBoolean();
    }

    private static <T> T overlay(JsonObject json, T defaults, Class<T> type) {
        JsonObject known = GSON.toJsonTree(defaults).getAsJsonObject();
        for (Map.Entry<String, JsonElement> entry : json.entrySet()) {
            Checks.require(
                    known.has(entry.getKey()),
                    "\"" + entry.getKey() + "\" is not a setting. The settings are " + known.keySet() + ".");
            Checks.require(!entry.getValue().isJsonNull(), "\"" + entry.getKey() + "\" has no value.");
            // Gson would read any other word as false.
            Checks.require(
                    isBoolean(known.get(entry.getKey())) == isBoolean(entry.getValue()),
                    "\"" + entry.getKey() + "\" has a value of the wrong kind.");
        }
        // Through text, since only Gson's text reader refuses 2.5 for a whole number.
        return GSON.fromJson(json.toString(), type);
    }
}
