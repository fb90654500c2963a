package org.activestim.mm.window;

import static org.activestim.mm.window.FieldValues.textOf;

import java.nio.file.Paths;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.simulate.rig.VirtualRig;

/** What the fields start with on the virtual rig, so that practice works at the first click. */
final class PracticeValues {
    private static final DoseLimits LIMITS =
            VirtualRig.builder(Clock.SYSTEM).build().doseLimits();

    private PracticeValues() {}

    static String of(Setting setting, String otherwise) {
        switch (setting) {
            case DARK_SETTING:
                return "0";
            case METER_SECONDS:
                return "0.5";
            case POWER_READINGS:
                return "0=;0.25=;0.5=;0.75=;1=;1.5=;2=;3=;4=;5=";
            case SLIDE_LIMIT_PULSE:
                return "1000";
            case SPOT_MILLIWATTS:
            case CELL_MILLIWATTS:
                return textOf(VirtualRig.CELL_MILLIWATTS);
            case LIMIT_CELL:
                return textOf(LIMITS.cellMilliwatts());
            case LIMIT_TOTAL:
                return textOf(LIMITS.totalMilliwatts());
            case LIMIT_AVERAGE:
                return textOf(LIMITS.averageMilliwatts());
            case LIMIT_PULSE:
                return textOf(LIMITS.pulseMillis());
            case LIMIT_REST:
                return textOf(LIMITS.restSeconds());
            case TRIAL_COUNT:
                return "300";
            case FOLDER:
                return Paths.get(System.getProperty("user.home"), "ActiveStim practice")
                        .toString();
            case SAVE_FRAMES:
                return "false";
            default:
                return otherwise;
        }
    }
}
