package org.activestim.estimate.bayes.modes;

import java.util.Random;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.linalg.Krylov;
import org.activestim.linalg.LinearMap;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * The patterns of senders that best explain what a fit has left: where the next modes are likeliest to be. They are
 * the top singular vectors of the whitened pulls, by block Lanczos. Cost: cells^2 x patterns.
 */
@Internal
public final class ResidualSingularVectors {
    private static final int KRYLOV_DEPTH = 6;

    private ResidualSingularVectors() {}

    /** At most {@code count} columns, in the coordinates of {@link SenderCovariance#directions}, from U' * residuals. */
    public static Matrix find(
            int count,
            Matrix residualPulls,
            ResponderCovariance responders,
            SenderCovariance senders,
            boolean roughly,
            long seed) {
        Random random = new Random(seed);
        LinearMap residualCross = SinglePrecision.hold(residualPulls);
        double[] whitening = senders.whitening();
        double[] heed = heed(responders);
        Matrix strongest = Krylov.largest(
                        block -> {
                            Matrix columns = senders.basis.times(block.copy().scaleRows(whitening));
                            Matrix responses = responders.noise.solve(residualCross.transposeTimes(columns));
                            Matrix back = residualCross.times(responders.noise.solve(responses.scaleRows(heed)));
                            return senders.basis.transposeTimes(back).scaleRows(whitening);
                        },
                        Matrix.of(whitening.length, count, (row, column) -> random.nextGaussian()),
                        roughly ? KRYLOV_DEPTH / 2 : KRYLOV_DEPTH)
                .vectors();
        return strongest.copy().scaleRows(whitening);
    }

    /** Responders that take part strongly in the known modes count for more, up to a limit. */
    private static double[] heed(ResponderCovariance responders) {
        double[] scales = responders.scales();
        double[] noise = responders.noise.variances;
        double typical = 2 * Vectors.median(Vectors.of(scales.length, cell -> scales[cell] / noise[cell]));
        return Vectors.of(scales.length, cell -> scales[cell] / (1 + scales[cell] / (noise[cell] * typical)));
    }
}
