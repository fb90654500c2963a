package org.activestim.estimate.bayes;

import org.activestim.estimate.bayes.data.DesignGram;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.NullTail;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.PairExposures;
import org.activestim.estimate.bayes.data.ResponseWeights;
import org.activestim.estimate.bayes.nuisance.FactorAnalysis;
import org.activestim.estimate.bayes.nuisance.NuisanceBaseline;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/**
 * From private residuals r to the pulls on the effects, X'P (psi(r) + shared noise + misfit). Under heavy tails psi is
 * Huber's clipped score, so bursts count for little. But a real effect may itself come as rare spikes, which clipping
 * would hide. So the clipped-off part is put back as far as it follows the clear effects, or when there are none to
 * judge by. The score is that of statsmodels' HuberT, with limits learnt for each side. Cost: trials x cells x group.
 */
final class RobustPulls {
    /** With this many, a burst that was taken for an effect still stands out in the residuals, and is given back. */
    private static final double AMPLE_USES = 6;

    private static final double CLEAR_Z = 4;

    /** As the clipped-off part's share of the effects goes from the first to the second, all of it is put back. */
    private static final double HARMLESS_SHARE = 0.12;

    private static final double DECISIVE_SHARE = 0.3;

    /** Senders x responders. */
    final Matrix pulls;

    final NoiseCovariance noise;
    final NullTail tail;

    /** The share of the clipped-off part that counts; NaN where no trials have needed clipping. */
    final double kept;

    /** Whether the noise was measured on the groups' lack of fit. */
    final boolean fromGroups;

    /** Trials x cells: psi(r), whitened. */
    final Matrix scores;

    /**
     * @param first until large effects have had the chance to be fitted they look like bursts, so the first round is lenient
     * @param settledKept the share to keep, where these trials are too small a part of the whole to decide that; else NaN
     */
    RobustPulls(
            TrialTerms.Pass pass,
            PairExposures exposures,
            DesignGram gram,
            Matrix effects,
            boolean first,
            double settledKept) {
        TrialTerms terms = pass.terms;
        Observations seen = terms.seen;
        ResponseWeights weights = pass.residuals.weights;
        NuisanceBaseline.Projection projection = terms.baseline.projection;
        scores = weights.whiten(pass.residuals.values);
        Matrix whole = weights.whiten(scores.copy()).scaleColumns(exposures.gains);
        pass.shared.addMeanTo(whole, 1);
        terms.misfit.addMeanTo(whole, 1);
        pulls = projection.pulls(terms.design, whole, terms.baseline.coefficients);
        fromGroups = terms.misfit.ratio > 0;
        NoiseCovariance measured = fromGroups ? noiseOfGroups(terms) : terms.noise;
        if (pass.shape.isHeavy() && !fromGroups && !exposures.fewUses) {
            Matrix excess = pass.shape.excess(scores);
            Matrix excessPulls = projection.pulls(
                    terms.design,
                    weights.whiten(excess.copy()).scaleColumns(exposures.gains),
                    new Matrix(terms.baseline.coefficients.rows(), seen.cellCount()));
            double[] before = scores.columnSquares();
            double[] clipped = scores.copy().addScaled(-1, excess).columnSquares();
            kept = first
                    ? 1
                    : settledKept >= 0
                            ? settledKept
                            : keptShare(
                                    excessPulls,
                                    effects,
                                    gram,
                                    Vectors.of(
                                            before.length,
                                            cell -> terms.noise.variances[cell]
                                                    * exposures.gains[cell]
                                                    * (before[cell] > 0 ? clipped[cell] / before[cell] : 1)));
            pulls.addScaled(kept - 1, excessPulls);
            double[] after = scores.addScaled(kept - 1, excess).columnSquares();
            measured = measured.withPrivateTimes(Vectors.of(
                    before.length, cell -> before[cell] > 0 ? Math.max(after[cell] / before[cell], 0.01) : 1));
            tail = NullTail.of(pass.shape, kept).forFewerThan(first ? AMPLE_USES : Double.POSITIVE_INFINITY);
        } else {
            kept = settledKept;
            tail = fromGroups ? NullTail.student(terms.misfit.freedom) : NullTail.GAUSSIAN;
        }
        noise = measured.withPrivateTimes(exposures.gains);
    }

    /** A cell's misfit may be larger than the common ratio says; it is never taken to be less than nothing. */
    private static NoiseCovariance noiseOfGroups(TrialTerms terms) {
        FactorAnalysis analysis = new FactorAnalysis(terms.seen, terms.misfit.freedom);
        Matrix rows = terms.misfit.lackOfFit;
        double[] squares = rows.columnSquares();
        NoiseCovariance first = NoiseCovariance.privateOnly(
                Vectors.of(squares.length, cell -> Math.max(squares[cell] / rows.rows(), terms.noise.variances[cell])));
        NoiseCovariance learnt = analysis.improve(analysis.improve(first, rows), rows);
        return new NoiseCovariance(
                Vectors.of(squares.length, cell -> Math.max(learnt.variances[cell], terms.noise.variances[cell])),
                learnt.loadings);
    }

    /** Regresses the clipped-off estimates on the clipped ones, whose noise is independent of theirs. */
    private double keptShare(Matrix excessPulls, Matrix effects, DesignGram gram, double[] variances) {
        double cross = 0;
        double squares = 0;
        double scatter = 0;
        double[] inverses = Vectors.of(variances.length, cell -> 1 / Math.sqrt(variances[cell]));
        for (int sender = 0; sender < variances.length; sender++) {
            double root = Math.sqrt(gram.exposure(sender));
            for (int responder = 0; responder < variances.length && root > 0; responder++) {
                double excess = excessPulls.get(sender, responder) / root * inverses[responder];
                double z = (effects.get(sender, responder) * root + pulls.get(sender, responder) / root)
                                * inverses[responder]
                        - excess;
                if (z * z > CLEAR_Z * CLEAR_Z && sender != responder) {
                    // The pairs near the limit of detection matter, and the strongest may act otherwise.
                    double weight = z / (1 + Math.pow(z / (2 * CLEAR_Z), 4));
                    cross += weight * excess;
                    squares += weight * z;
                    scatter += weight * weight * Math.max(excess * excess, 0.25);
                }
            }
        }
        double share = squares > 0 ? (cross + 2 * Math.sqrt(scatter)) / squares : 1;
        return Math.max(Math.min((share - HARMLESS_SHARE) / (DECISIVE_SHARE - HARMLESS_SHARE), 1), 0);
    }
}
