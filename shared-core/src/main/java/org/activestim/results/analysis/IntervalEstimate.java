package org.activestim.results.analysis;

import org.activestim.task.Internal;

/** A tested quantity with its 95% interval. All is NaN where the pairs cannot tell. */
@Internal
public final class IntervalEstimate {
    static final IntervalEstimate UNKNOWN = new IntervalEstimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    public static final double LEVEL = 0.05;

    public final double value;
    public final double low;
    public final double high;
    public final double pValue;

    IntervalEstimate(double value, double low, double high, double pValue) {
        this.value = value;
        this.low = low;
        this.high = high;
        this.pValue = pValue;
    }

    public boolean isKnown() {
        return !Double.isNaN(pValue);
    }
}
