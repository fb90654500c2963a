package org.activestim.estimate.bayes.effects;

import java.util.stream.IntStream;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.NullTail;
import org.activestim.estimate.bayes.data.Observations;
import org.activestim.estimate.bayes.data.ObservedCells;
import org.activestim.estimate.bayes.data.PairExposures;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What the residuals say about the effects: the pulls X'P r, which have the covariance G (x) noise. They stand for all the
 * trials, so an {@link EffectTerm} costs the same however many there were.
 */
@Internal
public final class EffectResiduals {
    private static final int SAMPLED_RESPONDERS = 400;

    /** Senders x responders. */
    public final Matrix pulls;

    /** As the trials gave them, where some responder saw other trials than the rest; else null. */
    private final @Nullable Matrix measured;

    /** Of one G throughout, under the modes' latest scales. */
    public SenderCovariance senders;

    public final NoiseCovariance noise;
    public final PairExposures exposures;
    public final DistanceRings rings;
    public final ObservedCells cells;
    public final InferredFiring firing;
    public final NullTail tail;

    /** The number of independent observations behind the noise's variance, beyond those that the effects can absorb. */
    final double spareFreedom;
    /** Whether the terms should take few sweeps, since another refit will soon go on from them. */
    public final boolean isHurried;

    public EffectResiduals(
            Matrix pulls,
            SenderCovariance senders,
            NoiseCovariance noise,
            PairExposures exposures,
            Observations seen,
            InferredFiring firing,
            NullTail tail,
            double spareFreedom,
            boolean isHurried) {
        this.isHurried = isHurried;
        this.pulls = pulls;
        measured = exposures.areUneven(seen.cells) ? pulls.copy() : null;
        this.senders = senders;
        this.noise = noise;
        this.exposures = exposures;
        rings = seen.rings;
        cells = seen.cells;
        this.firing = firing;
        this.tail = tail;
        this.spareFreedom = spareFreedom;
    }

    /** Whether there are so few groups, each given about once, that faint effects cannot be told from noise. */
    boolean isScant() {
        return exposures.fewUses && hasNothingToSpare() && givesGroups();
    }

    /** Whether the effects could absorb every observation, so that the noise is not measured apart from them. */
    boolean hasNothingToSpare() {
        return spareFreedom < 2;
    }

    /** As against one cell at a time. */
    public boolean givesGroups() {
        return Vectors.sum(senders.gram.meanDrive) > 1.5;
    }

    /** Takes up the modes' latest scales; G itself must be the same. */
    public void rescale(SenderCovariance underNewScales) {
        senders = underNewScales;
    }

    public int cellCount() {
        return pulls.rows();
    }

    /** Enough varying responders, evenly spread, to learn a constant that all of them share. */
    int[] sampleOfResponders() {
        int[] all = cells.varying;
        int count = Math.min(all.length, SAMPLED_RESPONDERS);
        return IntStream.range(0, count)
                .map(at -> all[(int) ((long) at * all.length / count)])
                .toArray();
    }

    public void putBack(EffectTerm term) {
        term.addPullsTo(pulls, 1, senders.gram.matrix);
    }

    public <T extends EffectTerm> T takeOut(T term) {
        term.addPullsTo(pulls, -1, senders.gram.matrix);
        return term;
    }

    public <T extends EffectTerm> T replace(T old, T learnt) {
        putBack(old);
        return takeOut(learnt);
    }

    /** The same by one product in place of two, for terms that have no structure to save work by. */
    public void replaceDense(EffectTerm old, EffectTerm learnt) {
        SinglePrecision.addProduct(pulls, 1, senders.gram.matrix, false, difference(old, learnt));
    }

    /**
     * The same for a term that was learnt pair by pair, under each responder's own exposures. A barely measured pair may
     * take a large step, and a term that made up for it as if it were fully measured would push it further the next time.
     */
    public void replacePairwise(EffectTerm old, EffectTerm learnt) {
        pulls.addScaled(1, exposures.pullsOf(senders.gram, difference(old, learnt)));
    }

    private Matrix difference(EffectTerm old, EffectTerm learnt) {
        Matrix change = new Matrix(cellCount(), cellCount());
        old.addMeanTo(change, 1);
        learnt.addMeanTo(change, -1);
        return change;
    }

    /** The pulls without the noise that responders share. Their noise is then {@link #privateVariances}. */
    public Matrix privatePulls() {
        return noise.givenOtherCells(pulls);
    }

    /**
     * The same as responders x senders, for work on single pairs. The terms have changed the pulls as if every responder had
     * seen every trial, so each change is scaled to the pair's own exposure.
     */
    public Matrix pairPulls() {
        Matrix now = privatePulls().transposed();
        if (measured != null) {
            double[] before = noise.givenOtherCells(measured).transposed().data();
            double[] after = now.data();
            for (int responder = 0, at = 0; responder < now.rows(); responder++) {
                for (float root : exposures.roots[responder]) {
                    after[at] = before[at] + root * root * (after[at] - before[at]);
                    at++;
                }
            }
        }
        return now;
    }

    public double[] privateVariances() {
        return Vectors.of(cellCount(), cell -> 1 / noise.precisions[cell]);
    }
}
