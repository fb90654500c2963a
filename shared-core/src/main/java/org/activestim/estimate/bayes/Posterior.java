package org.activestim.estimate.bayes;

import org.activestim.estimate.Connectivity;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;

/** What the trials so far say about the connectivity. Immutable, so one thread can read it while another refits. */
public final class Posterior {
    final Observations seen;
    final FitState state;
    final ModeVariances modes;
    final int trialsAtLastFreshStart;

    final LonePrior lonePrior;

    /** Sums over the pairs off the diagonal. */
    final double squaredEffects;

    final double summedVariance;

    private final Connectivity connectivity;
    private final double[] noiseVariances;
    private final int rank;
    private final boolean converged;

    Posterior(
            Observations seen,
            FitState state,
            ModeVariances modes,
            int rank,
            boolean converged,
            int trialsAtLastFreshStart) {
        this.seen = seen;
        this.state = state;
        this.modes = modes;
        this.rank = rank;
        this.converged = converged;
        this.trialsAtLastFreshStart = trialsAtLastFreshStart;
        Residuals residuals = new Residuals(seen, state);
        residuals.learnDirect();
        LonePairs lone = new LonePairs(seen, state, modes, residuals.own);
        lonePrior = lone.prior;
        Matrix effects = lone.means;
        Matrix uncertainty = lone.variances.addScaled(1, modes.ofEachPair());
        int cells = effects.rows();
        for (int cell = 0; cell < cells; cell++) {
            effects.set(cell, cell, state.direct.means[cell]);
            uncertainty.set(cell, cell, state.direct.variances[cell]);
        }
        Algebra.addProduct(effects, 1, state.modes.receive.mean, false, state.modes.send.mean, true);
        double squares = 0;
        double variance = 0;
        for (int responder = 0; responder < cells; responder++) {
            for (int sender = 0; sender < cells; sender++) {
                if (responder != sender) {
                    squares += effects.get(responder, sender) * effects.get(responder, sender);
                    variance += uncertainty.get(responder, sender);
                }
                uncertainty.set(responder, sender, Math.sqrt(uncertainty.get(responder, sender)));
            }
        }
        squaredEffects = squares;
        summedVariance = variance;
        connectivity = new Connectivity(seen.rois, effects, uncertainty, offset(seen, effects, state.centring));
        double[] noise = state.privateVariances(seen);
        noiseVariances = Vectors.of(cells, cell -> seen.cells.varies(cell) ? noise[cell] : 0);
    }

    /** What the final effects leave of each cell's mean response, shrunk by the offset's prior. */
    private static double[] offset(Observations seen, Matrix effects, double centring) {
        StimulusTable table = seen.table;
        double[] evoked = effects.times(table.meanDrive);
        Vectors.scale(evoked, table.trialCount());
        for (int trial = 0; trial < table.trialCount(); trial++) {
            for (int cell : seen.gaps[trial]) {
                for (int target = 0; target < table.stimuli.get(trial).size(); target++) {
                    evoked[cell] -= table.stimuli.get(trial).drive(target)
                            * effects.get(cell, table.stimuli.get(trial).cell(target));
                }
            }
        }
        return Vectors.of(
                evoked.length,
                cell -> seen.cells.varies(cell)
                        ? centring * (seen.cells.means[cell] - evoked[cell] / seen.cells.count(cell))
                        : seen.cells.means[cell]);
    }

    /** The posterior mean and standard deviation of every effect. */
    public Connectivity connectivity() {
        return connectivity;
    }

    /** The number of modes that stand clear of the noise. */
    public int rank() {
        return rank;
    }

    /** The number of patterns of spontaneous activity that were told apart from connectivity. */
    public int sharedNoiseFactors() {
        return state.noise.factorCount();
    }

    /** Each cell's private noise variance in one trial; 0 for a cell whose response never varied. */
    public double[] noiseVariances() {
        return noiseVariances.clone();
    }

    /** The number of trials that held any response. */
    public int trialCount() {
        return modes.senders.table.trialCount();
    }

    /** Whether the last round moved the estimate by only a small share of its uncertainty. */
    public boolean converged() {
        return converged;
    }

    /** The model's own guess at its relative Frobenius error off the diagonal: 1 when nothing is known. */
    public double expectedError() {
        return summedVariance > 0 ? Math.sqrt(summedVariance / (summedVariance + squaredEffects)) : 1;
    }
}
