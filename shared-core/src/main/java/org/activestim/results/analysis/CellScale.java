package org.activestim.results.analysis;

import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.PairEvidence;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** The factor by which all that a cell sends, or receives, may have grown without any connection changing. */
@Internal
public final class CellScale {
    public static final CellScale UNKNOWN = new CellScale(1, 0);

    private static final double CLEAR_Z = 4;
    private static final int LEAST_PAIRS = 5;

    public final double factor;

    /** Of the factor's logarithm. */
    final double relativeVariance;

    private CellScale(double factor, double relativeVariance) {
        this.factor = factor;
        this.relativeVariance = relativeVariance;
    }

    /** From the cell's own response to the light. Where neither fit shows one, from the median of its clear effects. */
    public static CellScale of(PairEvidence before, PairEvidence after, int[] later, int cell, boolean sends) {
        int same = later[cell];
        if (same == CellMatch.NONE) {
            return UNKNOWN;
        }
        if (before.wasSeenLit(cell)
                && after.wasSeenLit(same)
                && (before.showsOwnResponse(cell) || after.showsOwnResponse(same))) {
            double was = Math.max(before.effect(cell, cell), before.error(cell, cell));
            double is = Math.max(after.effect(same, same), after.error(same, same));
            return new CellScale(
                    is / was, Math.pow(before.error(cell, cell) / was, 2) + Math.pow(after.error(same, same) / is, 2));
        }
        IntBinaryOperator responder = (own, other) -> sends ? other : own;
        double[] logs = IntStream.range(0, later.length)
                .filter(other -> other != cell && later[other] != CellMatch.NONE)
                .mapToDouble(other -> logRatio(
                        before, after, later, responder.applyAsInt(cell, other), responder.applyAsInt(other, cell)))
                .filter(Double::isFinite)
                .toArray();
        if (logs.length < LEAST_PAIRS) {
            return UNKNOWN;
        }
        double middle = Vectors.median(logs);
        double spread = 1.4826 * Vectors.median(Vectors.of(logs.length, at -> Math.abs(logs[at] - middle)));
        return new CellScale(Math.exp(middle), Math.PI / 2 * spread * spread / logs.length);
    }

    /** NaN unless the effect is clear in the two fits together, with one sign. */
    private static double logRatio(PairEvidence before, PairEvidence after, int[] later, int responder, int sender) {
        double was = before.effect(responder, sender);
        double is = after.effect(later[responder], later[sender]);
        double error = Math.hypot(before.error(responder, sender), after.error(later[responder], later[sender]));
        return Math.abs(was + is) > CLEAR_Z * error ? Math.log(is / was) : Double.NaN;
    }
}
