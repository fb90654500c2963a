package org.activestim.loop;

import java.math.BigDecimal;
import java.math.MathContext;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;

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

    /** Whether a failure's message was written for the user. */
    static boolean isPlain(Throwable failure) {
        return failure instanceof RigException
                || failure instanceof SafetyException
                || failure instanceof BadInputException;
    }

    /** What to tell the user about any failure. */
    static String describe(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return "Java ran out of memory. " + Heap.CURE;
        }
        return isPlain(failure)
                ? String.valueOf(failure.getMessage())
                : "Something unexpected went wrong (" + failure + ").";
    }
}
