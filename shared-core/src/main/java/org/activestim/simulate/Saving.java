package org.activestim.simulate;

/** The trials that a contender and a baseline need for one and the same error. */
public final class Saving {
    private final double error;
    private final double trials;
    private final double baselineTrials;
    private final double factorStandardError;

    Saving(double error, double trials, double baselineTrials, double factorStandardError) {
        this.error = error;
        this.trials = trials;
        this.baselineTrials = baselineTrials;
        this.factorStandardError = factorStandardError;
    }

    public double error() {
        return error;
    }

    public double trials() {
        return trials;
    }

    public double baselineTrials() {
        return baselineTrials;
    }

    /** How many times as many trials the baseline needs; below 1 the baseline is the better. */
    public double factor() {
        return baselineTrials / trials;
    }

    /** By leaving out each repeat in turn; NaN with a single repeat. */
    public double factorStandardError() {
        return factorStandardError;
    }
}
