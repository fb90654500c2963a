package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.effects.DistanceSurround;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.effects.EffectTerm;
import org.activestim.estimate.bayes.effects.FaintEffects;
import org.activestim.estimate.bayes.modes.LowRankModes;
import org.activestim.estimate.bayes.sparse.SparseConnections;
import org.activestim.linalg.Matrix;

/** The terms whose sum is the effects off the diagonal. Immutable. */
final class EffectTerms {
    /** An outlier lies this many standard errors beyond the largest that chance gives among so many pairs. */
    private static final double OUTLIER_MARGIN = 0.7;

    private static final double HUGE_Z = 8;
    private static final int FEW_RESPONDERS = 20;

    /** Modes that leave more than this share of the outliers' sum of squares are not what made them. */
    private static final double UNEXPLAINED_SHARE = 0.4;

    final DistanceSurround surround;
    final LowRankModes modes;
    final FaintEffects faint;
    final SparseConnections sparse;

    private EffectTerms(DistanceSurround surround, LowRankModes modes, FaintEffects faint, SparseConnections sparse) {
        this.surround = surround;
        this.modes = modes;
        this.faint = faint;
        this.sparse = sparse;
    }

    static EffectTerms none(Observations seen) {
        return new EffectTerms(
                DistanceSurround.none(seen.rings),
                LowRankModes.none(seen.cellCount()),
                FaintEffects.NONE,
                SparseConnections.none(seen.cellCount()));
    }

    List<EffectTerm> all() {
        return Arrays.asList(surround, modes, faint, sparse);
    }

    /** Senders x responders, with a zero diagonal. */
    Matrix sum() {
        int cells = modes.factors.send.mean.rows();
        Matrix sum = new Matrix(cells, cells);
        all().forEach(term -> term.addMeanTo(sum, 1));
        IntStream.range(0, cells).forEach(cell -> sum.set(cell, cell, 0));
        return sum;
    }

    /** Draws are counted only among few responders, whose own connections could otherwise teach the prior to overfit. */
    double degreesOfFreedom(int responder, int responderCount) {
        double drawn = responderCount < FEW_RESPONDERS ? sparse.degreesOfFreedom(responder) : 0;
        return modes.degreesOfFreedom(responder) + faint.degreesOfFreedom(responder) + drawn;
    }

    /**
     * The surround and the modes learn, with the faint effects put back; {@link #learnFaint} must follow.
     *
     * @param grows whether to look for further modes
     * @param onProbation whether to refuse modes that do not explain the largest effects. Whichever term comes first
     *     keeps some of what is the other's, so this lets sparse connections go first where they are the main thing.
     */
    EffectTerms learnModes(EffectResiduals residuals, boolean grows, boolean onProbation) {
        DistanceSurround newSurround = learnSurround(residuals);
        residuals.putBack(faint);
        Matrix before = onProbation ? residuals.pulls.copy() : residuals.pulls;
        LowRankModes newModes =
                residuals.replace(modes, modes.prepared(grows, faint.share).learn(residuals));
        if (onProbation && !explainOutliers(before, residuals)) {
            residuals.putBack(newModes);
            newModes = modes.prepared(false, 0).learn(residuals);
        }
        return new EffectTerms(newSurround, newModes, faint, sparse);
    }

    /** In place of {@link #learnModes} and {@link #learnFaint}. Modes that chance could give are dropped. */
    EffectTerms learnSurroundAlone(EffectResiduals residuals) {
        DistanceSurround learnt = learnSurround(residuals);
        residuals.putBack(modes);
        return new EffectTerms(learnt, LowRankModes.none(residuals.cellCount()), faint, sparse);
    }

    private DistanceSurround learnSurround(EffectResiduals residuals) {
        DistanceSurround learnt = surround.learn(residuals);
        if (learnt.differsFrom(surround)) {
            residuals.replaceDense(surround, learnt);
        }
        return learnt;
    }

    /** The modes learn again from the same pulls. */
    EffectTerms refineModes(EffectResiduals residuals, boolean grows) {
        return new EffectTerms(
                surround,
                residuals.replace(modes, modes.prepared(grows, faint.share).learn(residuals)),
                faint,
                sparse);
    }

    EffectTerms learnFaint(EffectResiduals residuals) {
        FaintEffects learnt = residuals.takeOut(FaintEffects.NONE.learn(residuals, modes.absorbedShare(residuals)));
        return new EffectTerms(surround, modes, learnt, sparse.beside(learnt));
    }

    private static boolean explainOutliers(Matrix before, EffectResiduals after) {
        double[] variances = after.noise.marginalVariances();
        double limit = Math.pow(
                Math.sqrt(2 * Math.log(1.0 + variances.length * (double) after.cells.varying.length)) + OUTLIER_MARGIN,
                2);
        Set<Integer> responders = new HashSet<>();
        double was = 0;
        double left = 0;
        for (int sender = 0; sender < variances.length; sender++) {
            double exposure = after.senders.gram.exposure(sender);
            for (int responder = 0; responder < variances.length && exposure > 0; responder++) {
                double pull = before.get(sender, responder);
                double variance = exposure * variances[responder];
                if (pull * pull > limit * variance && sender != responder) {
                    responders.add(responder);
                    was += pull * pull / variance;
                    left += Math.pow(after.pulls.get(sender, responder), 2) / variance;
                }
            }
        }
        // A mode of one responder is only its connections under another name.
        return left <= UNEXPLAINED_SHARE * was && !(responders.size() == 1 && was > HUGE_Z * HUGE_Z);
    }

    /** With a new draw of the connections. This leaves {@code residuals} out of date. */
    EffectTerms drawSparse(EffectResiduals residuals) {
        return with(sparse.learn(residuals), residuals);
    }

    /** With the posterior of the connections. */
    EffectTerms summarised(EffectResiduals residuals) {
        return with(sparse.summarised(residuals), residuals);
    }

    /** With no connections at all. */
    EffectTerms withoutSparse(EffectResiduals residuals) {
        return with(sparse.withheld(residuals), residuals);
    }

    /** The connections were found with the faint effects integrated out, so those must follow. */
    private EffectTerms with(SparseConnections learnt, EffectResiduals residuals) {
        if (!faint.isPresent()) {
            return new EffectTerms(surround, modes, faint, learnt);
        }
        residuals.replacePairwise(sparse, learnt);
        return new EffectTerms(surround, modes, faint.withMeansFor(residuals), learnt);
    }

    /** With the latest draw in place of the posterior, to go on from. */
    EffectTerms resumed() {
        return new EffectTerms(surround, modes, faint, sparse.beside(faint));
    }
}
