package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.activestim.estimate.bayes.data.DistanceRings;
import org.activestim.estimate.bayes.firing.DirectResponses;
import org.activestim.estimate.bayes.firing.InferredFiring;
import org.activestim.estimate.bayes.firing.OpsinFatigue;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Internal;

/** What a fit found out about the cells, the rig and the noise, on its way to the effects. */
@Internal
public final class FitFindings {
    /** Each cell's chance of firing when aimed at with full drive; NaN where its own response was never seen. */
    public final double[] successRates;

    /** The cells whose own response shows clearly that they fire. */
    public final BitSet answersLight = new BitSet();
    /** The usual time from one trial to the next; NaN where trials have no times. */
    public final double intervalSeconds;
    /** The distance at which a neighbour responds a tenth as much as a target; 0 if none does, NaN without positions. */
    public final double reachPixels;

    /** The middle of each ring around a target, and the share of a target's response that a cell there shows. */
    public final double[] ringPixels;

    public final double[] ringReach;

    /** The share of its response that a cell has lost just after one pulse; 0 where none shows. */
    public final double fatigueLoss;

    /** The time constant of its recovery, in intervals between trials; NaN without fatigue. */
    public final double recoveryTrials;

    /** The same in seconds; NaN also where trials have no times. */
    public final double recoverySeconds;

    /** The variance of a repeated group's misfit over that of one trial's noise. */
    public final double misfitRatio;

    public final int saturatingCells;
    public final boolean heavyTails;
    public final boolean converged;

    /** The share of the summed squared effects in modes, in connections, in faint effects and in the surround. */
    public final double[] effectShares;

    FitFindings(TrialTerms terms, EffectTerms effects, boolean heavyTails, boolean converged) {
        this.converged = converged;
        InferredFiring firing = terms.firing;
        DistanceRings rings = terms.seen.rings;
        DirectResponses direct = firing.direct;
        double[] amplitudes = IntStream.range(0, firing.rates.length)
                .filter(direct::isVisible)
                .mapToDouble(cell -> direct.means[cell] / firing.rates[cell])
                .toArray();
        double usual = Vectors.median(amplitudes);
        // Without a visible response, the mean over the usual response of a cell that fires is the best guess.
        successRates = Vectors.of(
                firing.rates.length,
                cell -> direct.precisions[cell] == 0
                        ? Double.NaN
                        : direct.isVisible(cell)
                                ? firing.rates[cell]
                                : amplitudes.length == 0 ? 0 : Math.max(Math.min(direct.means[cell] / usual, 1), 0));
        reachPixels =
                rings.knowsDistances() && amplitudes.length > 0 ? firing.rig.stray.pixelsAt(0.1, rings) : Double.NaN;
        int[] occupied = IntStream.range(0, DistanceRings.NEAR)
                .filter(ring -> IntStream.range(0, rings.neighbours.length)
                        .anyMatch(cell -> Arrays.stream(rings.neighbours[cell])
                                .anyMatch(other -> rings.ringOf[cell][other] == ring)))
                .toArray();
        ringPixels = Vectors.of(occupied.length, at -> rings.middlePixels(occupied[at]));
        ringReach = Vectors.of(occupied.length, at -> firing.rig.stray.reach[occupied[at]]);
        OpsinFatigue fatigue = firing.rig.fatigue;
        fatigueLoss = fatigue.depth / (1 + fatigue.depth);
        recoveryTrials = fatigue.depth > 0 ? fatigue.recoveryIntervals : Double.NaN;
        intervalSeconds = terms.seen.history.intervalSeconds;
        recoverySeconds = recoveryTrials * intervalSeconds;
        IntStream.range(0, successRates.length).filter(direct::isVisible).forEach(answersLight::set);
        misfitRatio = terms.misfit.ratio;
        saturatingCells = (int) IntStream.range(0, successRates.length)
                .filter(cell -> terms.saturation.of(cell) != null)
                .count();
        this.heavyTails = heavyTails;
        effectShares = Stream.of(effects.modes, effects.sparse, effects.faint, effects.surround)
                .mapToDouble(term -> {
                    Matrix part = new Matrix(successRates.length, successRates.length);
                    term.addMeanTo(part, 1);
                    return part.dot(part);
                })
                .toArray();
        Vectors.scale(effectShares, 1 / (Vectors.sum(effectShares) + Double.MIN_NORMAL));
    }
}
