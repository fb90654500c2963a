package org.activestim.estimate.bayes.data;

import org.activestim.linalg.Matrix;
import org.activestim.task.Internal;

/**
 * One additive part of the model, which is fitted by backfitting: each term in turn learns from what all of them leave.
 * A term is immutable and sees the others only through its residuals {@code R}. Terms on {@link TrialResiduals} predict
 * trials x responders, and {@code EffectTerm}s predict senders x responders.
 */
@Internal
public interface ModelTerm<R> {
    /** Adds {@code factor} times this term's prediction. */
    void addMeanTo(Matrix sum, double factor);

    /** The term that fits better, given residuals from which this one's prediction has been taken. */
    ModelTerm<R> learn(R residuals);

    /** Its doubt, as the noise feels it: how many of one responder's observations the term has used up. */
    double degreesOfFreedom(int responder);
}
