package org.activestim.mm.window;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.activestim.holography.Calibration;
import org.activestim.holography.CalibrationFile;
import org.activestim.holography.PowerCurve;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Protocol;
import org.activestim.mm.devices.Devices;
import org.activestim.mm.session.Calibrator;
import org.activestim.mm.session.Cells;
import org.activestim.mm.session.Microscope;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;
import org.micromanager.Studio;

/** From the fields' text to the checked values that a run takes. Some read files, so none runs on the Swing thread. */
final class Choices {
    static final String SUITE2P = "Suite2p";
    static final String ROI_MANAGER = "ROI Manager";

    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("yyyy-MM-dd_HH-mm-ss", Locale.ROOT);

    private Choices() {}

    static Microscope microscope(Studio studio, FieldValues answers) {
        return answers.isPractice() ? Microscope.virtual(studio) : Microscope.of(studio, devices(answers));
    }

    static Devices devices(FieldValues answers) {
        Devices.Builder devices = Devices.builder()
                .slm(answers.text(Setting.SLM))
                .gate(answers.text(Setting.GATE))
                .power(answers.text(Setting.POWER_DEVICE), answers.text(Setting.POWER_PROPERTY))
                .channel(answers.integer(Setting.CHANNEL));
        if (answers.has(Setting.ZOOM_DEVICE)) {
            devices.zoom(answers.text(Setting.ZOOM_DEVICE), answers.required(Setting.ZOOM_PROPERTY));
        }
        if (answers.has(Setting.GALVO)) {
            devices.galvo(
                    answers.text(Setting.GALVO), answers.number(Setting.GALVO_X), answers.number(Setting.GALVO_Y));
        }
        if (answers.has(Setting.TRIGGER_DEVICE)) {
            devices.trigger(
                    answers.text(Setting.TRIGGER_DEVICE),
                    answers.required(Setting.TRIGGER_PROPERTY),
                    answers.required(Setting.TRIGGER_ACTIVE),
                    answers.text(Setting.TRIGGER_IDLE).trim());
        }
        if (answers.has(Setting.GENERATOR)) {
            String generator = answers.text(Setting.GENERATOR);
            devices.pulseLength(
                    generator, answers.required(Setting.GENERATOR_LENGTH), answers.number(Setting.GENERATOR_UNITS));
            devices.pulseStart(
                    generator,
                    answers.required(Setting.GENERATOR_START),
                    answers.required(Setting.GENERATOR_ACTIVE),
                    answers.text(Setting.GENERATOR_IDLE).trim());
        }
        if (answers.has(Setting.TRIAL_TRIGGER_DEVICE)) {
            devices.trialTrigger(
                    answers.text(Setting.TRIAL_TRIGGER_DEVICE),
                    answers.required(Setting.TRIAL_TRIGGER_PROPERTY),
                    answers.text(Setting.TRIAL_TRIGGER_ACTIVE).trim());
        }
        return devices.build();
    }

    static Calibration calibration(Microscope microscope, FieldValues answers) {
        if (answers.has(Setting.CALIBRATION)) {
            return CalibrationFile.read(answers.path(Setting.CALIBRATION));
        }
        if (answers.isPractice()) {
            return microscope.virtualCalibration();
        }
        throw new BadInputException("There is no calibration. On the Calibration page, choose a file or make one.");
    }

    /** The calibration's, if it was measured with the chosen power control. */
    static PowerCurve powerCurve(FieldValues answers) {
        Calibration calibration = CalibrationFile.read(answers.path(Setting.CALIBRATION));
        calibration.requirePowerControl(
                Devices.powerControl(answers.text(Setting.POWER_DEVICE), answers.text(Setting.POWER_PROPERTY)));
        return calibration.power();
    }

    static Segmentation cells(Microscope microscope, FieldValues answers, Progress progress) {
        if (answers.isPractice()) {
            return microscope.virtualCells();
        }
        return answers.text(Setting.CELL_SOURCE).equals(ROI_MANAGER)
                ? Cells.fromRoiManager(progress)
                : Cells.fromSuite2p(answers.path(Setting.SUITE2P));
    }

    /** A name in the folder for saving that is not yet taken. */
    static Path datedPath(FieldValues answers, String kind, String extension) {
        String name = (answers.isPractice() ? "practice_" : "")
                + kind
                + DATE.format(LocalDateTime.now(ZoneId.systemDefault()));
        Path path = answers.path(Setting.FOLDER).resolve(name + extension);
        for (int copy = 2; Files.exists(path); copy++) {
            path = path.resolveSibling(name + "_" + copy + extension);
        }
        return path;
    }

    static DoseLimits limits(FieldValues answers) {
        return DoseLimits.builder()
                .cellMilliwatts(answers.number(Setting.LIMIT_CELL))
                .totalMilliwatts(answers.number(Setting.LIMIT_TOTAL))
                .averageMilliwatts(answers.number(Setting.LIMIT_AVERAGE))
                .averagingSeconds(answers.number(Setting.LIMIT_AVERAGING))
                .pulseMillis(answers.number(Setting.LIMIT_PULSE))
                .restSeconds(answers.number(Setting.LIMIT_REST))
                .build();
    }

    /** A slide may need more light than an animal may get, and the animal's limits must not be raised for it. */
    static DoseLimits slideLimits(FieldValues answers) {
        return Calibrator.slideLimits(
                either(answers, Setting.SLIDE_LIMIT_SPOT, Setting.LIMIT_CELL),
                either(answers, Setting.SLIDE_LIMIT_TOTAL, Setting.LIMIT_TOTAL),
                either(answers, Setting.SLIDE_LIMIT_PULSE, Setting.LIMIT_PULSE));
    }

    private static double either(FieldValues answers, Setting first, Setting fallback) {
        return answers.number(answers.has(first) || !answers.has(fallback) ? first : fallback);
    }

    /** Before the cells are read, its lists of ROIs can be checked only for their form. */
    static Protocol protocol(FieldValues answers) {
        return protocol(answers, null);
    }

    static Protocol protocol(FieldValues answers, @Nullable Rois cells) {
        return Protocol.builder()
                .limits(limits(answers))
                .cellMilliwatts(answers.number(Setting.CELL_MILLIWATTS))
                .pulseMillis(answers.number(Setting.PULSE_MILLIS))
                .pulseCount(answers.integer(Setting.PULSE_COUNT))
                .pulseHertz(answers.number(Setting.PULSE_HERTZ))
                .triggered(answers.flag(Setting.TRIGGERED))
                .triggerTimeoutSeconds(answers.number(Setting.TRIGGER_TIMEOUT))
                .refitTrials(answers.integer(Setting.REFIT_TRIALS))
                .trialMillis(answers.number(Setting.TRIAL_MILLIS))
                .groupSize(answers.integer(Setting.GROUP_SIZE))
                .policy(answers.text(Setting.POLICY))
                .trialCount(answers.integer(Setting.TRIAL_COUNT))
                .minutes(answers.number(Setting.MINUTES, 0))
                .targetError(answers.number(Setting.TARGET_ERROR, 0))
                .blankShare(answers.number(Setting.BLANK_SHARE))
                .shams(answers.flag(Setting.SHAMS))
                .pausesWithoutResponse(answers.flag(Setting.PAUSE_UNRESPONSIVE))
                .cellShare(answers.number(Setting.CELL_SHARE))
                .spacingPixels(answers.number(Setting.SPACING))
                .settleMillis(answers.number(Setting.SETTLE_MILLIS))
                .baselineSeconds(answers.number(Setting.BASELINE_SECONDS))
                .motionLimitPixels(answers.number(Setting.MOTION_LIMIT))
                .tracksMotion(answers.flag(Setting.TRACK_MOTION))
                .frameTimeoutMillis(answers.number(Setting.FRAME_TIMEOUT))
                .frameDelayMillis(answers.number(Setting.FRAME_DELAY))
                .seed(answers.integer(Setting.SEED))
                .targetRois(answers.rois(Setting.TARGET_ROIS, cells))
                .senderRois(answers.rois(Setting.SENDER_ROIS, cells))
                .responderRois(answers.rois(Setting.RESPONDER_ROIS, cells))
                .build();
    }
}
