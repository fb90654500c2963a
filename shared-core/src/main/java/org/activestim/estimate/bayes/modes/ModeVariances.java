package org.activestim.estimate.bayes.modes;

import org.activestim.estimate.bayes.data.FactorCovariance;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Cholesky;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/**
 * The uncertainty of the low-rank part, pair by pair: var(a'b) = sum over modes of E[b^2] var(a) + E[a]^2 var(b), each in the
 * axes where that factor's columns are independent. Cost: cells^2 x modes.
 */
@Internal
public final class ModeVariances {
    public final ResponderCovariance responders;
    public final SenderCovariance senders;
    public final View receive;
    public final View send;

    /** The squared overlap of each receive axis with each send axis. */
    private final Matrix coupling;

    public ModeVariances(ModeFactors modes, ResponderCovariance responders, SenderCovariance senders) {
        this.responders = responders;
        this.senders = senders;
        receive = new View(modes.receive, modes.send, responders);
        send = new View(modes.send, modes.receive, senders);
        coupling = receive.change.transposeTimes(send.change).squareEntries();
    }

    /** Adds each pair's variance to a senders x responders matrix. */
    void addTo(Matrix sum) {
        Algebra.addProduct(sum, 1, secondMomentsOfSenders(), false, receive.variances, true);
        Algebra.addProduct(sum, 1, send.variances, false, send.otherMeans.copy().squareEntries(), true);
    }

    /** Senders x receive axes. */
    public Matrix secondMomentsOfSenders() {
        return receive.otherMeans.copy().squareEntries().addScaled(1, send.variances.timesTranspose(coupling));
    }

    /** Responders x send axes. */
    public Matrix secondMomentsOfResponders() {
        return send.otherMeans.copy().squareEntries().addScaled(1, receive.variances.times(coupling));
    }

    /** The summed variance of all pairs, with a weight for each responder. */
    double total(double[] weights) {
        double[] ones = Vectors.filled(weights.length, 1);
        return Vectors.dot(
                        receive.variances.transposeTimes(weights),
                        secondMomentsOfSenders().transposeTimes(ones))
                + Vectors.dot(
                        send.otherMeans.copy().squareEntries().transposeTimes(weights),
                        send.variances.transposeTimes(ones));
    }

    double[] determinedByResponder() {
        double[] scales = responders.scales();
        int modes = receive.strengths.length;
        return Vectors.of(
                scales.length, cell -> Math.max(modes - Vectors.sum(receive.variances.row(cell)) / scales[cell], 0));
    }

    /** One factor in the axes where its prior is the cells' scales and its columns are independent. */
    public static final class View {
        public final double[] strengths;
        final Matrix change;
        public final Matrix means;
        public final Matrix variances;

        /** The other factor's mean, such that means * otherMeans' is the low-rank part or its transpose. */
        public final Matrix otherMeans;

        private View(FactorPosterior own, FactorPosterior other, FactorCovariance side) {
            FactorPosterior.Axes axes = own.axes(other.moment);
            strengths = axes.strengths;
            change = axes.change;
            means = own.mean.times(Cholesky.of(own.prior).solve(change));
            variances = side.variances(strengths);
            otherMeans = other.mean.times(change);
        }
    }
}
