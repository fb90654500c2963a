package org.activestim.loop.decide;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.activestim.design.BayesPlanner;
import org.activestim.design.Forecast;
import org.activestim.design.Limits;
import org.activestim.design.Planner;
import org.activestim.design.Policy;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Stimulus;
import org.activestim.recording.Trials;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** From trials to a posterior and a planner, each fit starting from the last. One thread uses it. */
final class Learner {
    static final Progress UNTIL_INTERRUPTED =
            Progress.until(() -> Thread.currentThread().isInterrupted());

    private final DesignAim aim;
    private final Limits limits;
    private final RefitSetup.Fitter fitter;
    private @Nullable Posterior posterior;
    private @Nullable Planner planner;
    private int plannerTrials;
    private int plannerGroups;

    Learner(DesignAim aim, Limits limits, RefitSetup.Fitter fitter) {
        this.aim = aim;
        this.limits = limits;
        this.fitter = fitter;
    }

    /**
     * @param awaited groups that were handed out and are not among the trials yet
     * @param groupCount how many groups of the chooser's history the trials and those account for
     */
    LiveFit learn(Trials trials, boolean hasNewTrials, List<Stimulus> awaited, int groupCount, long beganNanos) {
        Posterior earlier = posterior;
        posterior = null; // after a failure the next fit starts afresh, in case the start was to blame
        Posterior fitted = fitter.fit(trials, earlier, UNTIL_INTERRUPTED);
        if (!Arrays.stream(fitted.connectivity().effects().diagonal()).allMatch(Double::isFinite)) {
            throw new ArithmeticException("the fit is not finite");
        }
        posterior = fitted;
        if (planner == null || trials.count() >= aim.policy.nextRefit(plannerTrials)) {
            Planner fresh = aim.policy == Policy.BAYES
                    ? new BayesPlanner(fitted, aim.focus)
                    : aim.policy.planner(trials, limits, aim.focus, aim.rank, UNTIL_INTERRUPTED);
            awaited.forEach(fresh::record);
            planner = fresh;
            plannerTrials = trials.count();
            plannerGroups = groupCount;
        }
        return new LiveFit(
                trials.count(), hasNewTrials, fitted, planner, plannerGroups, System.nanoTime() - beganNanos);
    }

    /** For when the next trials are not the last ones with more after them. */
    void startAfresh() {
        posterior = null;
    }

    /** The expected error after each number of further trials like these. */
    double[] forecast(List<Stimulus> groups, int[] moreTrials) {
        return Forecast.expectedErrors(Objects.requireNonNull(posterior), groups, moreTrials);
    }
}
