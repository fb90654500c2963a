package org.activestim.estimate.bayes.planning;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * One part of the doubt in each sender's effects, carried forward as a single Gaussian: after a further exposure x, the summed
 * variance V has fallen to V / (1 + ease * x). Immutable.
 */
@Internal
public final class SenderDoubt {
    public final double[] variances;
    /** The share of that variance which one trial at full drive resolves. */
    public final double[] eases;
    /** The variance of one of the sender's effects over that of the noise: what it blurs of the senders given with it. */
    public final double[] blurs;

    public SenderDoubt(double[] variances, double[] eases, double[] blurs) {
        this.variances = variances;
        this.eases = eases;
        this.blurs = blurs;
    }

    /** What one more trial takes from the variance, for each unit of the exposure {@code step} that it adds. */
    double fall(int sender, double exposure, double step) {
        double ease = eases[sender];
        return variances[sender] * ease / ((1 + ease * exposure) * (1 + ease * (exposure + step)));
    }

    double blur(int sender, double exposure) {
        return blurs[sender] / (1 + eases[sender] * exposure);
    }

    /** The median fall at the next trial, among the senders that have any. */
    double usualFall() {
        double[] falls = IntStream.range(0, variances.length)
                .mapToDouble(sender -> fall(sender, 0, 1))
                .filter(fall -> fall > 0)
                .toArray();
        return falls.length == 0 ? 0 : Vectors.median(falls);
    }

    /** With each sender's variance counted so many times. */
    SenderDoubt times(IntToDoubleFunction worth) {
        return new SenderDoubt(
                Vectors.of(variances.length, sender -> worth.applyAsDouble(sender) * variances[sender]), eases, blurs);
    }
}
