package org.activestim.estimate.bayes.effects;

import java.util.Arrays;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Effects that nearly every pair has a little of: H[i, j] ~ N(0, ratio * noise[i] * scale[j]), which is ridge regression.
 * In the eigenvectors of G, a pull has the variance noise * (l + ratio * l^2); the ratio is its posterior mean under that
 * likelihood and a flat prior on the share of the signal. Where signal and noise cannot be told apart, as with one trial of
 * each cell, the share is therefore a half. Cost: a few products with G.
 */
@Internal
public final class FaintEffects implements EffectTerm {
    public static final FaintEffects NONE = new FaintEffects(0, 0, null, new double[0], new double[0], new double[0]);

    /** Below this share, the posterior mean would recover under a twentieth of these effects, and is left at zero. */
    private static final double LEAST_SHARE = 0.05;

    /** The grid of log(signal / noise). */
    private static final double LEAST_LOG = -10;

    private static final double LOG_STEP = 0.25;
    private static final int STEPS = 120;

    final double ratio;

    /** The signal's share of the variance of a typical pair's own estimate. */
    public final double share;

    private final @Nullable Matrix means;
    private final double[] senderVariances;
    private final double[] responderVariances;
    private final double[] freedom;

    private FaintEffects(
            double ratio,
            double share,
            @Nullable Matrix means,
            double[] senderVariances,
            double[] responderVariances,
            double[] freedom) {
        this.ratio = ratio;
        this.share = share;
        this.means = means;
        this.senderVariances = senderVariances;
        this.responderVariances = responderVariances;
        this.freedom = freedom;
    }

    /** Whether they are large enough to be estimated. */
    public boolean isPresent() {
        return means != null;
    }

    /** The share of a change in one of this sender's other effects that these would not make up for. */
    public double uncompensatedShare(int sender, SenderCovariance senders) {
        return means == null ? 1 : Math.min(senderVariances[sender] / (ratio * senders.scales()[sender]), 1);
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        if (means != null) {
            sum.addScaled(factor, means);
        }
    }

    @Override
    public void addPullsTo(Matrix pulls, double factor, Matrix gram) {
        if (means != null) {
            SinglePrecision.addProduct(pulls, factor, gram, false, means);
        }
    }

    @Override
    public void addVarianceTo(Matrix sum) {
        for (int sender = 0; sender < senderVariances.length; sender++) {
            for (int responder = 0; responder < responderVariances.length; responder++) {
                sum.add(sender, responder, senderVariances[sender] * responderVariances[responder]);
            }
        }
    }

    @Override
    public double degreesOfFreedom(int responder) {
        return means == null ? 0 : freedom[responder];
    }

    @Override
    public FaintEffects learn(EffectResiduals residuals) {
        return learn(residuals, 0);
    }

    /** {@code absorbedShare} of the pulls' variance has gone into other terms. */
    public FaintEffects learn(EffectResiduals residuals, double absorbedShare) {
        SenderCovariance senders = residuals.senders;
        double[] exposures = senders.exposures;
        if (exposures.length == 0) {
            return NONE;
        }
        Matrix pulls = privatePulls(residuals);
        int[] sample = residuals.sampleOfResponders();
        Matrix along = SinglePrecision.product(senders.directions, true, pulls.selectColumns(sample));
        double[] noise = residuals.privateVariances();
        double[] honesty = residuals.exposures.honesty;
        double[] weights =
                Vectors.of(sample.length, at -> 1 / (noise[sample[at]] * honesty[sample[at]] * (1 - absorbedShare)));
        double typical = Vectors.dot(exposures, Vectors.filled(exposures.length, 1.0 / exposures.length));
        Matrix squares = along.squareEntries();
        // A few responders with huge effects must not set the prior of all: each counts at most as a typical one may.
        double[] energies = squares.transposeTimes(Vectors.of(exposures.length, direction -> 1 / exposures[direction]));
        double most = (1 + 3 * Math.sqrt(2.0 / exposures.length))
                * Vectors.median(Vectors.of(sample.length, at -> energies[at] * weights[at]));
        double[] capped = Vectors.of(
                weights.length, cell -> Math.min(weights[cell], most / (energies[cell] + Double.MIN_NORMAL)));
        double learnt = signalShare(squares.times(capped), exposures, typical, sample.length, residuals);
        double prior = learnt / (1 - learnt) / typical;
        double[] variances =
                senders.variances(new double[] {prior}).scale(prior).column(0);
        double[] units = Vectors.of(
                noise.length,
                cell -> residuals.cells.varies(cell) ? noise[cell] / honesty[cell] : residuals.cells.typicalVariance());
        if (learnt < LEAST_SHARE || residuals.isScant()) {
            return new FaintEffects(prior, learnt, null, variances, units, new double[0]);
        }
        // A responder with gaps may have seen fewer directions than were tested.
        double determined = prior * senders.spread(prior);
        double[] freedom = Vectors.of(
                noise.length,
                cell -> determined
                        * Math.min(
                                residuals.cells.count(cell) / Math.min(exposures.length, residuals.cells.trialCount()),
                                1));
        return new FaintEffects(prior, learnt, shrunk(pulls, prior, senders), variances, units, freedom);
    }

    /** Under the same prior, for other residuals. */
    public FaintEffects withMeansFor(EffectResiduals residuals) {
        return new FaintEffects(
                ratio,
                share,
                shrunk(privatePulls(residuals), ratio, residuals.senders),
                senderVariances,
                responderVariances,
                freedom);
    }

    /** With this term put back. */
    private Matrix privatePulls(EffectResiduals residuals) {
        Matrix pulls = residuals.privatePulls();
        if (means != null) {
            SinglePrecision.addProduct(
                    pulls, 1, residuals.senders.gram.matrix, false, residuals.noise.givenOtherCells(means));
        }
        return pulls;
    }

    private static Matrix shrunk(Matrix pulls, double prior, SenderCovariance senders) {
        double[] exposures = senders.exposures;
        Matrix along = SinglePrecision.product(senders.directions, true, pulls)
                .scaleRows(Vectors.of(exposures.length, direction -> prior / (1 + prior * exposures[direction])));
        return SinglePrecision.product(senders.directions, false, along);
    }

    /** The noise's common scale is profiled out, with the spare observations standing at the present one. */
    private static double signalShare(
            double[] squares, double[] exposures, double typical, double responders, EffectResiduals residuals) {
        double spare = residuals.spareFreedom * responders;
        double[] odds = Vectors.of(STEPS, step -> Math.exp(LEAST_LOG + step * LOG_STEP));
        double[] logs = Vectors.of(STEPS, step -> {
            double sum = spare + Double.MIN_NORMAL;
            double logDeterminant = 0;
            for (int direction = 0; direction < exposures.length; direction++) {
                double widening = 1 + odds[step] * exposures[direction] / typical;
                sum += squares[direction] / (exposures[direction] * widening);
                logDeterminant += Math.log(widening);
            }
            return -(responders * logDeterminant + (spare + responders * exposures.length) * Math.log(sum)) / 2;
        });
        double top = Arrays.stream(logs).max().orElse(0);
        double[] shares = Vectors.of(STEPS, step -> odds[step] / (1 + odds[step]));
        double[] weights = Vectors.of(STEPS, step -> Math.exp(logs[step] - top) * shares[step] * (1 - shares[step]));
        // With no observation to spare, nothing can show that the noise is the smaller part.
        return Math.min(Vectors.dot(weights, shares) / Vectors.sum(weights), residuals.hasNothingToSpare() ? 0.5 : 1);
    }

    /** What is left of G for other effects, once these are integrated out: G - G (G + prior^-1)^-1 G. */
    public Matrix remainingGram(SenderCovariance senders) {
        if (means == null) {
            return senders.gram.matrix;
        }
        double[] exposures = senders.exposures;
        double[] scales = senders.scales();
        Matrix root = senders.directions
                .copy()
                .scaleRows(Vectors.of(scales.length, cell -> 1 / scales[cell]))
                .scaleColumns(Vectors.of(
                        exposures.length,
                        direction -> Math.sqrt(exposures[direction] / (1 + ratio * exposures[direction]))));
        return Algebra.gram(root.transposed());
    }
}
