package org.activestim.estimate.bayes.modes;

import java.util.Arrays;
import org.activestim.estimate.bayes.data.NoiseCovariance;
import org.activestim.estimate.bayes.data.SenderCovariance;
import org.activestim.estimate.bayes.effects.EffectResiduals;
import org.activestim.estimate.bayes.effects.EffectTerm;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.LinearMap;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.SinglePrecision;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The low-rank part of the paper (Wagenmaker, Mi et al. 2024): H = A B', with Gaussian factors whose priors are learnt for
 * each mode and each cell. It is fitted by variational Bayes, alternating between the two sides. Modes are added from what
 * is left unexplained, and dropped when they fade. Cost: cells^2 x modes for each sweep.
 */
@Internal
public final class LowRankModes implements EffectTerm {
    private static final int SWEEPS = 8;
    private static final int HURRIED_SWEEPS = 4;
    private static final int MOST_MODES = 64;
    private static final int FIRST_MODES = 16;
    private static final int SPARE_MODES = 4;

    /** A smaller change of the senders' scales is not worth a new eigendecomposition. */
    private static final double NOTICEABLE_LOG_CHANGE = 0.15;

    public final ModeFactors factors;
    public final CellScales senderScales;
    public final CellScales responderScales;

    /** Null before the first round. */
    public final @Nullable ModeVariances variances;

    /** The number of modes that chance would hardly give. */
    public final int rank;

    /** Whether nearly every new mode proved real, so that more should be tried. */
    public final boolean roomForMore;

    /** How far the last round moved the estimate, as a share of its standard deviation. */
    public final double movement;

    private final double[] determined;
    private final int toTry;
    private final double noiseFactor;

    private LowRankModes(
            ModeFactors factors,
            CellScales[] scales,
            @Nullable ModeVariances variances,
            int rank,
            boolean roomForMore,
            double movement,
            int toTry,
            double noiseFactor) {
        this.factors = factors;
        senderScales = scales[0];
        responderScales = scales[1];
        this.variances = variances;
        this.rank = rank;
        this.roomForMore = roomForMore;
        this.movement = movement;
        determined = variances == null ? new double[factors.send.mean.rows()] : variances.determinedByResponder();
        this.toTry = toTry;
        this.noiseFactor = noiseFactor;
    }

    public static LowRankModes none(int cells) {
        CellScales[] scales = {CellScales.initial(new double[cells], 0), CellScales.initial(new double[cells], 1)};
        return new LowRankModes(ModeFactors.none(cells), scales, null, 0, false, 0, FIRST_MODES, 1);
    }

    /**
     * The same estimate, prepared for the next round.
     *
     * @param grows whether to look for further modes
     * @param faintShare the share of a pull's variance that faint effects add, which is noise to the modes
     */
    public LowRankModes prepared(boolean grows, double faintShare) {
        int wanted = roomForMore ? toTry : factors.count() == 0 ? FIRST_MODES : SPARE_MODES;
        return new LowRankModes(
                factors,
                new CellScales[] {senderScales, responderScales},
                variances,
                rank,
                roomForMore,
                movement,
                grows || roomForMore ? wanted : 0,
                1 / (1 - faintShare));
    }

    @Override
    public void addMeanTo(Matrix sum, double factor) {
        Algebra.addProduct(sum, factor, factors.send.mean, false, factors.receive.mean, true);
    }

    @Override
    public void addPullsTo(Matrix pulls, double factor, Matrix gram) {
        Algebra.addProduct(pulls, factor, gram.times(factors.send.mean), false, factors.receive.mean, true);
    }

    @Override
    public void addVarianceTo(Matrix sum) {
        if (variances != null) {
            variances.addTo(sum);
        }
    }

    @Override
    public double degreesOfFreedom(int responder) {
        return determined[responder];
    }

    /** The share of the pulls' noise that fitting the modes has taken with it. */
    public double absorbedShare(EffectResiduals residuals) {
        if (variances == null || factors.count() == 0) {
            return 0;
        }
        SenderCovariance senders = variances.senders;
        double fitted = Arrays.stream(residuals.cells.varying)
                        .mapToDouble(cell -> determined[cell])
                        .sum()
                + Arrays.stream(variances.send.strengths)
                        .map(strength -> strength * senders.spread(strength))
                        .sum();
        return Math.min(fitted / ((double) senders.exposures.length * residuals.cells.varying.length), 0.5);
    }

    @Override
    public LowRankModes learn(EffectResiduals residuals) {
        SenderCovariance senders = residuals.senders;
        NoiseCovariance noise = residuals.noise.times(noiseFactor);
        double[] traits = noiseTraits(residuals);
        CellScales receiving = factors.count() == 0 ? CellScales.initial(traits, 1) : responderScales;
        ResponderCovariance responders = new ResponderCovariance(noise, receiving.variances);
        int varying = residuals.cells.varying.length;
        double noiseEnergy = Math.pow(Math.sqrt(varying) + Math.sqrt(senders.exposures.length), 2);
        ModeFactors modes = factors.on(responders, senders);
        int clear = modes.clearCount(noiseEnergy);
        int most = Math.min(MOST_MODES, Math.min(varying / 3, (senders.exposures.length + 1) / 2));
        int tried = Math.max(Math.min(Math.min(toTry, Math.max(most / 4, 1) + modes.count()), most - modes.count()), 0);
        if (tried > 0) {
            modes = modes.grown(
                    ResidualSingularVectors.find(
                            tried, residuals.pulls, responders, senders, residuals.isHurried, modes.count()),
                    responders,
                    senders);
        }
        Matrix own = residuals.pulls.copy();
        addPullsTo(own, 1, senders.gram.matrix);
        LinearMap cross = SinglePrecision.hold(own);
        for (int sweep = 0; sweep < (residuals.isHurried ? HURRIED_SWEEPS : SWEEPS) && modes.count() > 0; sweep++) {
            modes = modes.withNewReceive(cross, responders).withNewSend(cross, responders, senders);
        }
        modes = modes.pruned(noiseEnergy);
        ModeVariances doubt = new ModeVariances(modes, responders, senders);
        CellScales sending =
                senderScales.learn(doubt.send.means, doubt.send.variances, residuals.firing.direct.traits());
        double change = Math.sqrt(Vectors.mean(Vectors.of(
                traits.length, cell -> Math.pow(Math.log(sending.variances[cell] / senderScales.variances[cell]), 2))));
        CellScales[] scales = {
            change > NOTICEABLE_LOG_CHANGE ? sending : senderScales,
            receiving.learn(doubt.receive.means, doubt.receive.variances, traits)
        };
        double moved = Math.sqrt(Math.max(modes.squaredDistanceTo(factors, noise), 0) / doubt.total(noise.precisions));
        double[] honesty = residuals.exposures.honesty;
        if (Arrays.stream(honesty).anyMatch(share -> share < 0.99)) {
            // A rarely seen cell has less information than its scaled residuals suggest, and its steps fall as far
            // short.
            NoiseCovariance honest =
                    noise.withPrivateTimes(Vectors.of(honesty.length, cell -> Math.pow(honesty[cell], -2)));
            doubt = new ModeVariances(
                    modes,
                    new ResponderCovariance(
                            honest,
                            Vectors.of(
                                    honesty.length,
                                    cell -> Math.max(
                                            receiving.variances[cell],
                                            honesty[cell] < 0.5 ? receiving.expected[cell] : 0))),
                    senders);
        }
        int found = modes.clearCount(noiseEnergy);
        return new LowRankModes(
                modes,
                scales,
                doubt,
                found,
                tried > 0 && found - clear >= 0.75 * tried,
                modes.count() == 0 ? 0 : moved,
                2 * tried,
                noiseFactor);
    }

    /** Centred logarithms: where traces differ in scale, so do their effects. */
    private static double[] noiseTraits(EffectResiduals residuals) {
        double[] logs = Vectors.of(
                residuals.cellCount(),
                cell -> Math.log(residuals.noise.variances[cell] / residuals.exposures.gains[cell]));
        double centre = Arrays.stream(residuals.cells.varying)
                .mapToDouble(cell -> logs[cell])
                .average()
                .orElse(0);
        return Vectors.of(logs.length, cell -> residuals.cells.varies(cell) ? logs[cell] - centre : 0);
    }
}
