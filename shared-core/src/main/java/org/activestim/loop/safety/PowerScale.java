package org.activestim.loop.safety;

import java.util.function.DoubleUnaryOperator;
import org.activestim.holography.PowerCurve;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** Turns milliwatts into values of the power control, and what the control reads back into milliwatts. */
@Internal
public final class PowerScale {
    /** Micro-Manager reports a property to four decimals. */
    private static final double ROUNDING = 1e-4;
    /** Of the calibrated range of settings: a step of an 8-bit converter. */
    private static final double DARK_SHARE = 0.004;

    final double darkSetting;

    private final DoubleUnaryOperator settingOfMilliwatts;
    private final @Nullable PowerCurve curve;

    public PowerScale(PowerCurve curve) {
        this(curve::settingFor, curve);
    }

    /** Without a curve, the power is taken as proportional to the distance from the darkest setting. */
    public PowerScale(DoubleUnaryOperator settingOfMilliwatts) {
        this(settingOfMilliwatts, null);
    }

    private PowerScale(DoubleUnaryOperator settingOfMilliwatts, @Nullable PowerCurve curve) {
        this.settingOfMilliwatts = settingOfMilliwatts;
        this.curve = curve;
        darkSetting = settingOfMilliwatts.applyAsDouble(0);
    }

    double settingFor(double milliwatts) {
        return settingOfMilliwatts.applyAsDouble(milliwatts);
    }

    /** What leaks through at the darkest setting; NaN if that was not measured. */
    double darkMilliwatts() {
        return curve == null ? Double.NaN : curve.minMilliwatts();
    }

    /** A control that cannot be read, and so reads NaN, is taken at its word. */
    public boolean isDark(double reading) {
        double[] settings = curve == null ? new double[] {darkSetting} : curve.settings();
        double range = Math.abs(settings[settings.length - 1] - darkSetting);
        return agrees(reading, darkSetting) || Math.abs(reading - darkSetting) <= DARK_SHARE * range;
    }

    /** The power behind a reading, when {@code askedMilliwatts} was set; NaN outside the calibrated range. */
    double milliwattsAt(double reading, double askedMilliwatts) {
        double setting = settingFor(askedMilliwatts);
        if (agrees(reading, setting)) {
            return askedMilliwatts;
        }
        return curve == null
                ? askedMilliwatts * (reading - darkSetting) / (setting - darkSetting)
                : curve.milliwattsAt(reading);
    }

    /** What a reading outside the calibrated range is counted as; 0 without a curve. */
    double brightestMilliwatts() {
        return curve == null ? 0 : curve.maxMilliwatts();
    }

    private static boolean agrees(double reading, double setting) {
        return Double.isNaN(reading) || Math.abs(reading - setting) <= ROUNDING * Math.max(1, Math.abs(setting));
    }
}
