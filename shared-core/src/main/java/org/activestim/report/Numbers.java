package org.activestim.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as people read them, whatever the locale. */
public final class Numbers {
    private static final String UNKNOWN = "\u2013";

    private Numbers() {}

    /** Three significant digits. */
    public static String brief(double value) {
        if (!Double.isFinite(value)) {
            return UNKNOWN;
        }
        if (value != 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7)) {
            return String.format(Locale.ROOT, "%.2e", value);
        }
        return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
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
}
