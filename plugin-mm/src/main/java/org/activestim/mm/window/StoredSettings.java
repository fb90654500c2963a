package org.activestim.mm.window;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;
import org.activestim.task.BadInputException;
import org.micromanager.propertymap.MutablePropertyMapView;

/**
 * The window's fields in the user's Micro-Manager profile. Practice has a set of its own, so that the virtual rig's
 * powers and limits never turn up as a real laser's.
 */
final class StoredSettings {
    private static final String FORMAT = "activestim-window";
    /** Version 2 added the power check, the limits on the slide, shams and the pause without responses; version 3,
     * trains, the trigger and test shots.
     */
    private static final int VERSION = 3;

    private static final String MODE = "mode";
    private static final Path SOURCE = Paths.get("The remembered settings");

    private final MutablePropertyMapView profile;

    StoredSettings(MutablePropertyMapView profile) {
        this.profile = profile;
    }

    boolean wasPractising() {
        return profile.getString(MODE, "").equals(keyOf(true));
    }

    /** Settings that cannot be read give the initial values and a warning. */
    FieldValues load(boolean practice, Consumer<String> warn) {
        Map<Setting, String> texts = new EnumMap<>(Setting.class);
        String stored = profile.getString(keyOf(practice), "");
        try {
            if (!stored.isEmpty()) {
                JsonFields fields = Json.parse(SOURCE, stored)
                        .requireFormat(FORMAT, VERSION)
                        .object("fields");
                for (Setting setting : Setting.values()) {
                    if (fields.has(setting.key())) {
                        texts.put(setting, fields.text(setting.key()));
                    }
                }
            }
        } catch (BadInputException unreadable) {
            texts.clear();
            warn.accept(unreadable.getMessage() + " The fields start afresh.");
        }
        return new FieldValues(practice, texts);
    }

    /** Never replaces what a newer ActiveStim stored. */
    void save(FieldValues answers) {
        String key = keyOf(answers.isPractice());
        profile.putString(MODE, key);
        if (isNewer(profile.getString(key, ""))) {
            return;
        }
        JsonObject fields = new JsonObject();
        for (Setting setting : Setting.values()) {
            fields.addProperty(setting.key(), answers.text(setting));
        }
        JsonObject document = Json.versioned(FORMAT, VERSION);
        document.add("fields", fields);
        profile.putString(key, document.toString());
    }

    private static boolean isNewer(String stored) {
        try {
            return Json.parse(SOURCE, stored).number("version") > VERSION;
        } catch (BadInputException absentOrDamaged) {
            return false;
        }
    }

    private static String keyOf(boolean practice) {
        return practice ? "practice" : "microscope";
    }
}
