package org.activestim.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import org.activestim.figure.Ticks;
import org.activestim.task.Internal;

/** Numbers as people read them, whatever the locale. */
public final class Numbers {
    private static final String UNKNOWN = "\u2013";

    private Numbers() {}

    /** Three significant digits. */
    public static String brief(double value) {
        return Ticks.brief(value);
    }

    /** With commas between thousands. */
    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** A share between 0 and 1 as a percentage, with a decimal only below 10%. */
    public static String percent(double share) {
        if (!Double.isFinite(share)) {
            return UNKNOWN;
        }
        double percent = Math.abs(share) < 0.1 ? Math.round(1000 * share) / 10.0 : Math.round(100 * share);
        return brief(percent) + "%";
    }

    /** To the decimal place of the second digit of {@code precision}, so that an estimate and its interval read alike. */
    @Internal
    public static String within(double value, double precision) {
        if (!(precision > 1e-7 && Double.isFinite(precision + value))) {
            return brief(value);
        }
        int places = Math.max(0, 1 - (int) Math.floor(Math.log10(precision)));
        return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP).toPlainString();
    }
}
