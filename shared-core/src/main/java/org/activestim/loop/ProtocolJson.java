package org.activestim.loop;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.activestim.loop.support.Checks;
import org.activestim.task.BadInputException;

/** A protocol as JSON. Journals store these keys, so never change one. A misspelt key is refused, never skipped. */
final class ProtocolJson {
    /** Version 2 added "shams" and "pausesWithoutResponse"; version 3, trains and the trigger. */
    private static final int VERSION = 3;

    private static final Gson GSON = new GsonBuilder().setPrettyPrinting().create();

    private static final List<Key<DoseLimits, DoseLimits.Builder, ?>> LIMITS = Arrays.asList(
            new Key<>("cellMilliwatts", Double.class, DoseLimits::cellMilliwatts, DoseLimits.Builder::cellMilliwatts),
            new Key<>(
                    "totalMilliwatts", Double.class, DoseLimits::totalMilliwatts, DoseLimits.Builder::totalMilliwatts),
            new Key<>(
                    "averageMilliwatts",
                    Double.class,
                    DoseLimits::averageMilliwatts,
                    DoseLimits.Builder::averageMilliwatts),
            new Key<>(
                    "averagingSeconds",
                    Double.class,
                    DoseLimits::averagingSeconds,
                    DoseLimits.Builder::averagingSeconds),
            new Key<>("pulseMillis", Double.class, DoseLimits::pulseMillis, DoseLimits.Builder::pulseMillis),
            new Key<>("restSeconds", Double.class, DoseLimits::restSeconds, DoseLimits.Builder::restSeconds));

    private static final List<Key<Protocol, Protocol.Builder, ?>> SETTINGS = Arrays.asList(
            new Key<>("cellMilliwatts", Double.class, Protocol::cellMilliwatts, Protocol.Builder::cellMilliwatts),
            new Key<>("pulseMillis", Double.class, Protocol::pulseMillis, Protocol.Builder::pulseMillis),
            new Key<>("pulseCount", Integer.class, Protocol::pulseCount, Protocol.Builder::pulseCount),
            new Key<>("pulseHertz", Double.class, Protocol::pulseHertz, Protocol.Builder::pulseHertz),
            new Key<>("triggered", Boolean.class, Protocol::triggered, Protocol.Builder::triggered),
            new Key<>(
                    "triggerTimeoutSeconds",
                    Double.class,
                    Protocol::triggerTimeoutSeconds,
                    Protocol.Builder::triggerTimeoutSeconds),
            new Key<>("trialMillis", Double.class, Protocol::trialMillis, Protocol.Builder::trialMillis),
            new Key<>("settleMillis", Double.class, Protocol::settleMillis, Protocol.Builder::settleMillis),
            new Key<>("trialCount", Integer.class, Protocol::trialCount, Protocol.Builder::trialCount),
            new Key<>("minutes", Double.class, Protocol::minutes, Protocol.Builder::minutes),
            new Key<>("targetError", Double.class, Protocol::targetError, Protocol.Builder::targetError),
            new Key<>("policy", String.class, Protocol::policy, Protocol.Builder::policy),
            new Key<>("groupSize", Integer.class, Protocol::groupSize, Protocol.Builder::groupSize),
            new Key<>("blankShare", Double.class, Protocol::blankShare, Protocol.Builder::blankShare),
            new Key<>("shams", Boolean.class, Protocol::shams, Protocol.Builder::shams),
            new Key<>(
                    "pausesWithoutResponse",
                    Boolean.class,
                    Protocol::pausesWithoutResponse,
                    Protocol.Builder::pausesWithoutResponse),
            new Key<>("cellShare", Double.class, Protocol::cellShare, Protocol.Builder::cellShare),
            new Key<>("spacingPixels", Double.class, Protocol::spacingPixels, Protocol.Builder::spacingPixels),
            new Key<>("targetRois", int[].class, Protocol::targetRois, Protocol.Builder::targetRois),
            new Key<>("senderRois", int[].class, Protocol::senderRois, Protocol.Builder::senderRois),
            new Key<>("responderRois", int[].class, Protocol::responderRois, Protocol.Builder::responderRois),
            new Key<>("seed", Long.class, Protocol::seed, Protocol.Builder::seed),
            new Key<>("baselineSeconds", Double.class, Protocol::baselineSeconds, Protocol.Builder::baselineSeconds),
            new Key<>("tracksMotion", Boolean.class, Protocol::tracksMotion, Protocol.Builder::tracksMotion),
            new Key<>(
                    "motionLimitPixels",
                    Double.class,
                    Protocol::motionLimitPixels,
                    Protocol.Builder::motionLimitPixels),
            new Key<>(
                    "frameTimeoutMillis",
                    Double.class,
                    Protocol::frameTimeoutMillis,
                    Protocol.Builder::frameTimeoutMillis),
            new Key<>("frameDelayMillis", Double.class, Protocol::frameDelayMillis, Protocol.Builder::frameDelayMillis),
            new Key<>("refitTrials", Integer.class, Protocol::refitTrials, Protocol.Builder::refitTrials));

    private ProtocolJson() {}

    static Protocol.Builder copy(Protocol protocol) {
        Protocol.Builder builder = Protocol.builder().limits(protocol.limits());
        SETTINGS.forEach(key -> key.copy(protocol, builder));
        return builder;
    }

    static String write(Protocol protocol) {
        JsonObject limits = new JsonObject();
        LIMITS.forEach(key -> key.write(protocol.limits(), limits));
        JsonObject json = new JsonObject();
        json.addProperty("version", VERSION);
        json.add("limits", limits);
        SETTINGS.forEach(key -> key.write(protocol, json));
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
            Protocol.Builder builder = fill(Protocol.builder(), SETTINGS, json);
            if (limits != null && limits.isJsonObject()) {
                builder.limits(fill(DoseLimits.builder(), LIMITS, limits.getAsJsonObject())
                        .build());
            }
            return builder.build();
        } catch (BadInputException refusal) {
            throw new BadInputException(source + ": " + refusal.getMessage(), refusal);
        } catch (JsonParseException
                | IllegalStateException
                | UnsupportedOperationException
                | IllegalArgumentException damage) {
            throw new BadInputException(
                    source + ": This is not a protocol, or a value in it is of the wrong kind. Save it again.", damage);
        }
    }

    private static <S, B> B fill(B builder, List<Key<S, B, ?>> keys, JsonObject json) {
        List<String> names = keys.stream().map(key -> key.name).collect(Collectors.toList());
        for (Map.Entry<String, JsonElement> entry : json.entrySet()) {
            Checks.require(
                    names.contains(entry.getKey()),
                    "\"" + entry.getKey() + "\" is not a setting. The settings are " + names + ".");
            keys.get(names.indexOf(entry.getKey())).read(entry.getValue(), builder);
        }
        return builder;
    }

    /** One setting of an {@code S}, which a {@code B} builds. */
    private static final class Key<S, B, V> {
        private final String name;
        private final Class<V> type;
        private final Function<S, V> getter;
        private final BiConsumer<B, V> setter;

        Key(String name, Class<V> type, Function<S, V> getter, BiConsumer<B, V> setter) {
            this.name = name;
            this.type = type;
            this.getter = getter;
            this.setter = setter;
        }

        void copy(S from, B to) {
            setter.accept(to, getter.apply(from));
        }

        void write(S from, JsonObject to) {
            to.add(name, GSON.toJsonTree(getter.apply(from)));
        }

        void read(JsonElement value, B to) {
            Checks.require(!value.isJsonNull(), "\"" + name + "\" has no value.");
            // Gson would read any other word as false.
            boolean isBoolean =
                    value.isJsonPrimitive() && value.getAsJsonPrimitive().isBoolean();
            Checks.require(isBoolean == (type == Boolean.class), "\"" + name + "\" has a value of the wrong kind.");
            // Through text, since only Gson's text reader refuses 2.5 for a whole number.
            setter.accept(to, GSON.fromJson(value.toString(), type));
        }
    }
}
