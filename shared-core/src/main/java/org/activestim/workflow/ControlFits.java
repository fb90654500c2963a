package org.activestim.workflow;

import java.util.OptionalInt;
import org.activestim.estimate.Estimator;
import org.activestim.estimate.GroupFolds;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.SplitHalfFit;
import org.activestim.recording.Trials;
import org.activestim.results.Connections;
import org.activestim.results.Coverage;
import org.activestim.results.HeldOutTest;
import org.activestim.results.checks.ShuffledLabels;
import org.activestim.results.checks.SplitHalfCheck;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** The checks of a fit that are fits themselves: of half the trials, and of all with their groups shuffled. */
final class ControlFits {
    final @Nullable HeldOutTest heldOut;
    final @Nullable SplitHalfCheck splitHalf;

    private ControlFits(@Nullable HeldOutTest heldOut, @Nullable SplitHalfCheck splitHalf) {
        this.heldOut = heldOut;
        this.splitHalf = splitHalf;
    }

    static ControlFits onHalves(Estimator estimator, Trials trials, FitSettings settings, Progress progress) {
        GroupFolds halves = GroupFolds.halves(trials, settings.seed).orElse(null);
        if (halves == null) {
            return new ControlFits(null, null);
        }
        if (!(estimator instanceof BayesEstimator)) {
            Trials training = trials.select(halves.training(0));
            return new ControlFits(
                    HeldOutTest.score(
                                    estimator.estimate(training, progress), training, trials.select(halves.heldOut(0)))
                            .orElse(null),
                    null);
        }
        SplitHalfFit fit = new SplitHalfFit(
                trials, trial -> !halves.isHeldOut(trial, 0), trial -> halves.isHeldOut(trial, 0), progress);
        return new ControlFits(
                HeldOutTest.score(fit.predictions(), fit.heldOut()).orElse(null),
                SplitHalfCheck.of(fit, settings.falseDiscoveryRate).orElse(null));
    }

    /** Empty where each target has one trial: shuffling then only renames the effects. */
    static OptionalInt connectionsWhenShuffled(
            Trials trials, Coverage coverage, FitSettings settings, Progress progress) {
        return coverage.usualTrialsOfATarget() < 2 || coverage.groupCount() < 2
                ? OptionalInt.empty()
                : OptionalInt.of(Connections.find(
                                new BayesEstimator()
                                        .estimateControl(ShuffledLabels.of(trials, settings.seed), progress),
                                settings.falseDiscoveryRate,
                                0)
                        .size());
    }
}
