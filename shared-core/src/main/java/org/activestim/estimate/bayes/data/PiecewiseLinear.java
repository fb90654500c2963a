package org.activestim.estimate.bayes.data;

import org.activestim.task.Internal;

/** Curves through a few knots, straight between them. */
@Internal
public final class PiecewiseLinear {
    private PiecewiseLinear() {}

    /** Along the line through these points, which goes on straight beyond its ends. */
    public static double interpolate(double[] xs, double[] ys, double x) {
        int right = 1;
        while (right < xs.length - 1 && x > xs[right]) {
            right++;
        }
        return ys[right - 1] + (x - xs[right - 1]) * (ys[right] - ys[right - 1]) / (xs[right] - xs[right - 1]);
    }

    /** Beyond the inputs that were seen, more input never gives less response. */
    public static double bendAt(double[] inputs, double[] values, double input) {
        double bend = interpolate(inputs, values, input);
        int last = inputs.length - 1;
        return input > inputs[last]
                ? Math.max(bend, values[last] - (input - inputs[last]))
                : input < inputs[0] ? Math.min(bend, values[0] + inputs[0] - input) : bend;
    }
}
