package org.activestim.estimate.bayes;

import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;

/** A part of the effects H, held as senders x responders. */
interface EffectTerm extends ModelTerm<EffectResiduals> {
    /** Adds the posterior variance of each effect. */
    void addVarianceTo(Matrix sum);

    /** Adds {@code factor} times the Gram matrix times this term's effects. */
    default void addPullsTo(Matrix pulls, double factor, Matrix gram) {
        Matrix effects = new Matrix(pulls.rows(), pulls.columns());
        addMeanTo(effects, factor);
        SinglePrecision.addProduct(pulls, 1, gram, false, effects);
    }
}
