package org.activestim.estimate.bayes.data;

import org.activestim.linalg.Matrix;
import org.activestim.task.Internal;

/** What the terms leave of each response, with what a term needs to know of the rest of the model to read that. */
@Internal
public final class TrialResiduals {
    public final Observations seen;

    /** Trials x cells; 0 where missing. */
    public final Matrix values;

    /** Trials x cells: the sum of the effects that each cell received. */
    public final Matrix input;

    public final ResponseWeights weights;

    /** Of one response that counts in full. */
    public final NoiseCovariance noise;

    /** The variance of a group's misfit over that of the noise. */
    public final double misfitRatio;

    public TrialResiduals(
            Observations seen, Matrix input, ResponseWeights weights, NoiseCovariance noise, double misfitRatio) {
        this(
                seen,
                seen.clearGaps(seen.trials.responses().copy().addScaled(-1, input)),
                input,
                weights,
                noise,
                misfitRatio);
    }

    private TrialResiduals(
            Observations seen,
            Matrix values,
            Matrix input,
            ResponseWeights weights,
            NoiseCovariance noise,
            double misfitRatio) {
        this.seen = seen;
        this.values = values;
        this.input = input;
        this.weights = weights;
        this.noise = noise;
        this.misfitRatio = misfitRatio;
    }

    /** The same values, which are not copied, under other weights and noise. */
    public TrialResiduals under(ResponseWeights newWeights, NoiseCovariance newNoise) {
        return new TrialResiduals(seen, values, input, newWeights, newNoise, misfitRatio);
    }

    public <T extends ModelTerm<TrialResiduals>> T takeOut(T term) {
        term.addMeanTo(values, -1);
        seen.clearGaps(values);
        return term;
    }

    /** Puts one term's prediction back, and takes its successor's out. */
    public <T extends ModelTerm<TrialResiduals>> T replace(T old, T learnt) {
        old.addMeanTo(values, 1);
        return takeOut(learnt);
    }
}
