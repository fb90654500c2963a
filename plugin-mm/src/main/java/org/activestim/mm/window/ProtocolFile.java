package org.activestim.mm.window;

import static org.activestim.mm.window.FieldValues.textOf;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import org.activestim.formats.json.Json;
import org.activestim.formats.json.JsonFields;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Protocol;
import org.activestim.task.BadInputException;

/** The Protocol page as a named file. The lists of ROIs belong to one field of view, and are not saved. */
final class ProtocolFile {
    private static final String FORMAT = "activestim-protocol";
    private static final int VERSION = 1;

    private ProtocolFile() {}

    static void write(FieldValues answers, Path file) {
        Protocol protocol = Choices.protocol(answers).toBuilder()
                .targetRois()
                .senderRois()
                .responderRois()
                .build();
        JsonObject document = Json.versioned(FORMAT, VERSION);
        document.addProperty("practice", answers.isPractice());
        document.add("protocol", JsonParser.parseString(protocol.toJson()));
        Json.write(file, document);
    }

    /** Also opens what a script saved with {@link Protocol#toJson}. */
    static Protocol read(Path file, boolean practice) {
        JsonFields fields = Json.read(file);
        if (fields.has("format")) {
            fields.requireFormat(FORMAT, VERSION);
            if (fields.flag("practice") && !practice) {
                throw BadInputException.in(
                        file,
                        "was saved on the virtual rig, whose powers and limits suit no real laser. Open one that was saved for a microscope.");
            }
            fields = fields.object("protocol");
        }
        return Protocol.fromJson(fields.raw().toString(), file.toString());
    }

    /** The reverse of {@link Choices#protocol}. A list of ROIs that the protocol lacks is left as it is. */
    static Map<Setting, String> texts(Protocol protocol) {
        Map<Setting, String> texts = new EnumMap<>(Setting.class);
        DoseLimits limits = protocol.limits();
        texts.put(Setting.LIMIT_CELL, textOf(limits.cellMilliwatts()));
        texts.put(Setting.LIMIT_TOTAL, textOf(limits.totalMilliwatts()));
        texts.put(Setting.LIMIT_AVERAGE, textOf(limits.averageMilliwatts()));
        texts.put(Setting.LIMIT_AVERAGING, textOf(limits.averagingSeconds()));
        texts.put(Setting.LIMIT_PULSE, textOf(limits.pulseMillis()));
        texts.put(Setting.LIMIT_REST, textOf(limits.restSeconds()));
        texts.put(Setting.CELL_MILLIWATTS, textOf(protocol.cellMilliwatts()));
        texts.put(Setting.PULSE_MILLIS, textOf(protocol.pulseMillis()));
        texts.put(Setting.PULSE_COUNT, textOf(protocol.pulseCount()));
        texts.put(Setting.PULSE_HERTZ, textOf(protocol.pulseHertz()));
        texts.put(Setting.TRIAL_MILLIS, textOf(protocol.trialMillis()));
        texts.put(Setting.TRIGGER_TIMEOUT, textOf(protocol.triggerTimeoutSeconds()));
        texts.put(Setting.GROUP_SIZE, textOf(protocol.groupSize()));
        texts.put(Setting.TRIAL_COUNT, textOf(protocol.trialCount()));
        texts.put(Setting.BLANK_SHARE, textOf(protocol.blankShare()));
        texts.put(Setting.CELL_SHARE, textOf(protocol.cellShare()));
        texts.put(Setting.SPACING, textOf(protocol.spacingPixels()));
        texts.put(Setting.SETTLE_MILLIS, textOf(protocol.settleMillis()));
        texts.put(Setting.BASELINE_SECONDS, textOf(protocol.baselineSeconds()));
        texts.put(Setting.MOTION_LIMIT, textOf(protocol.motionLimitPixels()));
        texts.put(Setting.FRAME_TIMEOUT, textOf(protocol.frameTimeoutMillis()));
        texts.put(Setting.FRAME_DELAY, textOf(protocol.frameDelayMillis()));
        texts.put(Setting.REFIT_TRIALS, textOf(protocol.refitTrials()));
        texts.put(Setting.SEED, String.valueOf(protocol.seed()));
        texts.put(Setting.TRIGGERED, String.valueOf(protocol.triggered()));
        texts.put(Setting.SHAMS, String.valueOf(protocol.shams()));
        texts.put(Setting.PAUSE_UNRESPONSIVE, String.valueOf(protocol.pausesWithoutResponse()));
        texts.put(Setting.TRACK_MOTION, String.valueOf(protocol.tracksMotion()));
        texts.put(Setting.POLICY, protocol.policy());
        texts.put(Setting.MINUTES, protocol.minutes() > 0 ? textOf(protocol.minutes()) : "");
        texts.put(Setting.TARGET_ERROR, protocol.targetError() > 0 ? textOf(protocol.targetError()) : "");
        putRois(texts, Setting.TARGET_ROIS, protocol.targetRois());
        putRois(texts, Setting.SENDER_ROIS, protocol.senderRois());
        putRois(texts, Setting.RESPONDER_ROIS, protocol.responderRois());
        return texts;
    }

    private static void putRois(Map<Setting, String> texts, Setting list, int[] numbers) {
        if (numbers.length > 0) {
            texts.put(list, FieldValues.listOf(numbers));
        }
    }
}
