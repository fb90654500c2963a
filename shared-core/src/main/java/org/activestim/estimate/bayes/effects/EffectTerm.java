package org.activestim.estimate.bayes.effects;

import org.activestim.estimate.bayes.data.ModelTerm;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.task.Internal;

/** A part of the effects H, held as senders x responders. */
@Internal
public interface EffectTerm extends ModelTerm<EffectResiduals> {
    /** Adds the posterior variance of each effect. */
    void addVarianceTo(Matrix sum);

    /** Adds {@code factor} times the Gram matrix times this term's effects. */
    default void addPullsTo(Matrix pulls, double factor, Matrix gram) {
        Matrix effects = new Matrix(pulls.rows(), pulls.columns());
        addMeanTo(effects, factor);
        SinglePrecision.addProduct(pulls, 1, gram, false, effects);
    }
}
