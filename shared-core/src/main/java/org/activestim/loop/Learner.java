package org.activestim.loop;

import java.util.concurrent.CancellationException;
import org.activestim.design.BayesPlanner;
import org.activestim.design.Limits;
import org.activestim.design.Planner;
import org.activestim.design.Policy;
import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Trials;
import org.activestim.response.ResponseSettings;
import org.activestim.response.Responses;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** From traces to a posterior and a planner, each fit starting from the last. One thread uses it. */
final class Learner {
    private static final Progress UNTIL_INTERRUPTED = new Progress() {
        @Override
        public void step(String activity, double fractionDone) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
        }

        @Override
        public void warn(String plainWords) {}
    };

    private final Setup setup;
    private final Limits limits;
    private final BayesEstimator estimator = new BayesEstimator();
    private Trials earlierSessions;
    private Trials thisSession;
    private @Nullable Posterior posterior;
    private @Nullable Planner planner;
    private int plannerTrials;

    Learner(Setup setup, Limits limits) {
        this.setup = setup;
        this.limits = limits;
        earlierSessions = Trials.none(setup.cells);
        thisSession = earlierSessions;
    }

    /** The fit before this session's first trial. */
    Fit begin(@Nullable Journal resumed, ResponseSettings settings) {
        if (resumed != null && resumed.stimulusLog().count() > 0) {
            earlierSessions = Responses.trials(resumed.recording(), resumed.stimulusLog(), settings);
        }
        return fit(earlierSessions);
    }

    Fit refit(RecentTraces.Window window) {
        thisSession = window.measure(thisSession);
        return fit(earlierSessions.count() == 0 ? thisSession : earlierSessions.followedBy(thisSession));
    }

    private Fit fit(Trials trials) {
        Posterior fitted = posterior == null
                ? estimator.fit(trials, UNTIL_INTERRUPTED)
                : estimator.refit(trials, posterior, UNTIL_INTERRUPTED);
        posterior = fitted;
        if (planner == null || trials.count() >= setup.policy.nextRefit(plannerTrials)) {
            planner = setup.policy == Policy.BAYES
                    ? new BayesPlanner(fitted, setup.focus)
                    : setup.policy.planner(trials, limits, setup.focus, Policy.RANK_FROM_DATA, UNTIL_INTERRUPTED);
            plannerTrials = trials.count();
        }
        return new Fit(trials.count(), fitted.connectivity(), fitted.expectedError(), planner, plannerTrials);
    }
}
