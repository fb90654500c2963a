package org.activestim.estimate.bayes;

import java.util.Arrays;
import java.util.Random;
import org.activestim.linalg.Algebra;
import org.activestim.linalg.Matrix;
import org.activestim.linalg.Vectors;
import org.activestim.task.Progress;

/**
 * One fit, in rounds. A round passes once over the trials to refresh the noise and U'Z, then sweeps over the modes on
 * those sums alone, then learns the cells' scales.
 */
final class Fitting {
    private static final int MOST_ROUNDS = 16;
    private static final int SWEEPS = 8;
    private static final int MOST_MODES = 64;
    private static final int FIRST_MODES = 16;
    private static final int SPARE_MODES = 4;
    private static final double LEAST_CENTRING = 0.02;

    /** Settled when a round moves the estimate by less than this share of its standard deviation. */
    private static final double SETTLED = 0.1;

    private static final double NOTICEABLE_LOG_CHANGE = 0.1;

    private final Observations seen;
    private final FitState state;
    private final Progress progress;
    private final Random random = new Random(1); // only starts power iterations
    private SendSide senders;
    private ReceiveSide responders;
    private CellScales nextSendScales;
    private int modesToTry;

    Fitting(Observations seen, FitState start, Progress progress) {
        this.seen = seen;
        this.progress = progress;
        state = new FitState(start);
        nextSendScales = state.sendScales;
        senders = new SendSide(seen.table, state.centring, state.sendScales.variances);
        responders = new ReceiveSide(state.noise, state.receiveScales.variances);
    }

    Posterior fromScratch() {
        if (seen.cells.varying.length > 0) {
            Residuals residuals = new Residuals(seen, state);
            residuals.learnDirect();
            Matrix complete = residuals.complete();
            state.offset = offsets(complete.columnMeans());
            learnNoise(complete.addToRows(-1, complete.columnMeans()));
            state.receiveScales = CellScales.initial(noiseTraits(), 1);
        }
        return converge(FIRST_MODES, 3, seen.table.trialCount());
    }

    Posterior fromEarlier(int trialsAtLastFreshStart) {
        return converge(SPARE_MODES, 1, trialsAtLastFreshStart);
    }

    private Posterior converge(int firstModes, int leastRounds, int trialsAtLastFreshStart) {
        modesToTry = firstModes;
        boolean settled = seen.cells.varying.length == 0;
        for (int round = 1; round <= MOST_ROUNDS && !settled; round++) {
            Modes before = state.modes;
            double fraction = 1 - Math.pow(0.75, round - 1);
            boolean roomForMore =
                    round(progress.within("Fitting the connectivity", fraction), round > 1 || leastRounds == 1);
            ModeVariances variances = new ModeVariances(state.modes, responders, senders);
            double moved = state.modes.squaredDistanceTo(before, state.noise);
            double doubt = variances.total(state.noise.precisions);
            settled = round >= leastRounds && !roomForMore && moved <= SETTLED * SETTLED * doubt;
            state.determined = variances.determinedByResponder();
            if (!settled && round < MOST_ROUNDS) {
                learnScales(variances);
            }
            if (!roomForMore) {
                modesToTry = round < leastRounds ? SPARE_MODES : 0;
            }
        }
        progress.step("Fitting the connectivity", 1);
        return new Posterior(
                seen,
                state,
                new ModeVariances(state.modes, responders, senders),
                state.modes.clearCount(noiseEnergy()),
                settled,
                trialsAtLastFreshStart);
    }

    /** Returns whether nearly every new mode proved real, so that more should be tried. */
    private boolean round(Progress cancellation, boolean offsetIsKnown) {
        cancellation.step("", 0);
        Residuals residuals = new Residuals(seen, state);
        residuals.learnDirect();
        residuals.learnSurround();
        residuals.learnStrong();
        Matrix complete = residuals.complete();
        double[] unexplained = complete.columnMeans();
        refreshSenders(offsetIsKnown ? likeliestCentring(unexplained) : state.centring);
        complete.addToRows(-StimulusTable.rowShare(state.centring), unexplained);
        learnNoise(complete);
        responders = new ReceiveSide(state.noise, state.receiveScales.variances);
        Modes modes = state.modes.on(responders, senders);
        Vectors.addScaled(unexplained, 1, meanResponse(modes));

        Matrix cross = seen.table.centredTransposeTimes(complete, state.centring);
        int clear = modes.clearCount(noiseEnergy());
        int most = Math.min(MOST_MODES, Math.min(seen.cells.varying.length / 3, (senders.exposures.length + 1) / 2));
        int tried = Math.max(Math.min(modesToTry, most - modes.count()), 0);
        if (tried > 0) {
            modes = modes.grown(tried, cross, responders, senders, random);
        }
        Matrix driven = seen.table.centredTransposeTimes(
                seen.table.centredTimes(modes.send.mean, state.centring), state.centring);
        Algebra.addProduct(cross, 1, driven, false, modes.receive.mean, true);
        for (int sweep = 0; sweep < SWEEPS && modes.count() > 0; sweep++) {
            cancellation.step("", 0);
            modes = modes.withNewReceive(cross, responders).withNewSend(cross, responders, senders);
        }
        state.modes = modes.pruned(noiseEnergy());
        Vectors.addScaled(unexplained, -1, meanResponse(state.modes));
        state.offset = offsets(unexplained);
        modesToTry = 2 * tried;
        return tried > 0 && state.modes.clearCount(noiseEnergy()) - clear >= 0.75 * tried;
    }

    private double[] meanResponse(Modes modes) {
        return modes.receive.mean.times(modes.send.mean.transposeTimes(seen.table.meanDrive));
    }

    private double[] offsets(double[] unexplained) {
        return Vectors.of(
                unexplained.length,
                cell -> seen.cells.varies(cell) ? state.centring * unexplained[cell] : seen.cells.means[cell]);
    }

    /** The offset's prior is a learnt multiple of the noise, so a mean that chance explains is not an offset. */
    private double likeliestCentring(double[] unexplained) {
        Matrix mean = new Matrix(unexplained.length, 1, unexplained.clone());
        double overChance = seen.table.trialCount() * mean.dot(state.noise.solve(mean)) / seen.cells.varying.length;
        return Math.max(1 - 1 / overChance, LEAST_CENTRING);
    }

    /** Skips the eigendecomposition when it would change next to nothing. */
    private void refreshSenders(double centring) {
        double[] now = state.sendScales.variances;
        double change = Math.sqrt(Vectors.mean(Vectors.of(
                now.length, cell -> Math.pow(Math.log(nextSendScales.variances[cell] / now[cell]), 2))));
        double keptChange = Math.abs(Math.log((1.001 - centring) / (1.001 - state.centring)));
        if (Math.max(change, keptChange) > NOTICEABLE_LOG_CHANGE) {
            state.sendScales = nextSendScales;
            state.centring = centring;
            senders = new SendSide(seen.table, centring, state.sendScales.variances);
        }
    }

    private void learnNoise(Matrix complete) {
        double[] fitted = Vectors.of(
                state.determined.length,
                cell -> state.determined[cell]
                        + state.strong.count(cell)
                        + state.centring
                        + Math.min(seen.table.trialsOf[cell].length, 1));
        state.noise = new NoiseFit(complete, state.modes.absorbedNoise(), senders, seen.cells, random)
                .improve(state.noise, fitted);
    }

    private void learnScales(ModeVariances variances) {
        nextSendScales = state.sendScales.learn(variances.send.means, variances.send.variances, state.direct.traits());
        state.receiveScales =
                state.receiveScales.learn(variances.receive.means, variances.receive.variances, noiseTraits());
    }

    /** Centred logarithms: where traces differ in scale, so do their effects. */
    private double[] noiseTraits() {
        double[] noise = state.privateVariances(seen);
        double centre = Arrays.stream(seen.cells.varying)
                .mapToDouble(cell -> Math.log(noise[cell]))
                .average()
                .orElse(0);
        return Vectors.of(noise.length, cell -> seen.cells.varies(cell) ? Math.log(noise[cell]) - centre : 0);
    }

    /** The sum of squares of the largest mode in pure noise. */
    private double noiseEnergy() {
        return Math.pow(Math.sqrt(seen.cells.varying.length) + Math.sqrt(senders.exposures.length), 2);
    }
}
