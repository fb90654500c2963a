package org.activestim.holography;

import java.util.Arrays;
import java.util.Locale;
import org.activestim.linalg.Indices;
import org.activestim.linalg.Vectors;
import org.activestim.task.BadInputException;

/**
 * From total milliwatts at the sample to the value of the device property that sets the power, by straight lines
 * between measurements. It never extrapolates.
 */
public final class PowerCurve {
    private final double[] settings;
    private final double[] milliwatts;

    /** From readings in any order. Power must rise all the way, or fall all the way, as the setting rises. */
    public PowerCurve(double[] settings, double[] milliwatts) {
        if (settings.length != milliwatts.length || settings.length < 2) {
            throw new BadInputException("The power curve needs a reading at each of two or more settings.");
        }
        for (int at = 0; at < settings.length; at++) {
            if (!Double.isFinite(settings[at] + milliwatts[at]) || milliwatts[at] < 0) {
                throw refusal(
                        "The power reading at setting %s is %s. Give milliwatts, zero or more.",
                        settings[at], milliwatts[at]);
            }
        }
        int[] order = Indices.ascending(settings.length, at -> settings[at]);
        int last = order.length - 1;
        boolean rising = milliwatts[order[last]] > milliwatts[order[0]];
        this.settings = Vectors.of(order.length, at -> settings[order[rising ? at : last - at]]);
        this.milliwatts = Vectors.of(order.length, at -> milliwatts[order[rising ? at : last - at]]);
        requireOneWay();
    }

    private void requireOneWay() {
        for (int at = 1; at < settings.length; at++) {
            if (settings[at] == settings[at - 1]) {
                throw refusal("The power curve has two readings at setting %s. Keep one.", settings[at]);
            }
            if (milliwatts[at] < milliwatts[at - 1]) {
                throw refusal(
                        "The power turns back between settings %s and %s. Measure these again, or keep only the"
                                + " settings between the darkest and the brightest.",
                        settings[at - 1], settings[at]);
            }
        }
        if (maxMilliwatts() == minMilliwatts()) {
            throw refusal(
                    "The power is %s mW at every setting. Choose the property that sets the stimulation"
                            + " laser's power, and check that the light reaches the meter.",
                    maxMilliwatts());
        }
    }

    public double minMilliwatts() {
        return milliwatts[0];
    }

    public double maxMilliwatts() {
        return milliwatts[milliwatts.length - 1];
    }

    /** The setting that gave the least light. */
    public double darkestSetting() {
        return settings[0];
    }

    /** Whether {@link #settingFor} accepts this power. */
    public boolean covers(double totalMilliwatts) {
        return totalMilliwatts == 0 || (totalMilliwatts >= minMilliwatts() && totalMilliwatts <= maxMilliwatts());
    }

    /** The property's value for this power, and the darkest for 0; refuses any other power outside the measured range. */
    public double settingFor(double totalMilliwatts) {
        if (!covers(totalMilliwatts)) {
            throw refusal(
                    "%.1f mW is needed, but the power was calibrated from %.1f to %.1f mW. Change the power per cell or"
                            + " the group size, or repeat the power step over a wider range.",
                    totalMilliwatts, minMilliwatts(), maxMilliwatts());
        }
        int above = 0;
        while (milliwatts[above] < totalMilliwatts) {
            above++;
        }
        return above == 0 ? settings[0] : between(milliwatts, settings, above, totalMilliwatts);
    }

    /** The power at this value of the property; NaN outside the measured range. */
    public double milliwattsAt(double setting) {
        for (int above = 1; above < settings.length; above++) {
            if ((setting - settings[above - 1]) * (setting - settings[above]) <= 0) {
                return between(settings, milliwatts, above, setting);
            }
        }
        return Double.NaN;
    }

    /** The measured settings, from the darkest to the brightest. */
    public double[] settings() {
        return Arrays.copyOf(settings, settings.length);
    }

    /** The power at each of {@link #settings}. */
    public double[] milliwatts() {
        return Arrays.copyOf(milliwatts, milliwatts.length);
    }

    private static double between(double[] from, double[] to, int above, double value) {
        double part = (value - from[above - 1]) / (from[above] - from[above - 1]);
        return part >= 1 ? to[above] : to[above - 1] + part * (to[above] - to[above - 1]);
    }

    private static BadInputException refusal(String format, Object... values) {
        return new BadInputException(String.format(Locale.ROOT, format, values));
    }
}
