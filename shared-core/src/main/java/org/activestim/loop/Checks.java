package org.activestim.loop;

import java.math.BigDecimal;
import java.math.MathContext;
import org.activestim.task.BadInputException;

/** Refusals of settings, and the numbers in them. */
final class Checks {
    private Checks() {}

    static void require(boolean holds, String problemAndCure) {
        if (!holds) {
            throw new BadInputException(problemAndCure);
        }
    }

    static double positive(String name, double value) {
        require(!Double.isNaN(value), name + " has no default: state it.");
        require(value > 0 && Double.isFinite(value), name + " must be above 0, not " + plain(value) + ".");
        return value;
    }

    static double notNegative(String name, double value) {
        require(!Double.isNaN(value), name + " has no default: state it.");
        require(value >= 0 && Double.isFinite(value), name + " must be 0 or more, not " + plain(value) + ".");
        return value;
    }

    /** Four significant digits, in any locale. */
    static String plain(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }

    /** What to tell the user about any failure. */
    static String describe(Throwable failure) {
        boolean plainWords = failure instanceof RigException
                || failure instanceof SafetyException
                || failure instanceof BadInputException;
        return plainWords ? String.valueOf(failure.getMessage()) : failure.toString();
    }
}
