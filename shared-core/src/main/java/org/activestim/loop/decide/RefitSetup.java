package org.activestim.loop.decide;

import org.activestim.estimate.bayes.BayesEstimator;
import org.activestim.estimate.bayes.Posterior;
import org.activestim.recording.Trials;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/** Where and how the refits run. Closing it interrupts the one under way. */
@Internal
public final class RefitSetup implements AutoCloseable {
    /** The default estimator, each fit starting from the last. */
    public static final Fitter BAYES = (trials, earlier, progress) -> earlier == null
            ? new BayesEstimator().fit(trials, progress)
            : new BayesEstimator().refit(trials, earlier, progress);

    final Worker worker;
    final Fitter fitter;

    /** Fits trials, starting from an earlier posterior if there is one. */
    public interface Fitter {
        Posterior fit(Trials trials, @Nullable Posterior earlier, Progress progress);
    }

    public RefitSetup(Worker worker, Fitter fitter) {
        this.worker = worker;
        this.fitter = fitter;
    }

    @Override
    public void close() {
        worker.close();
    }
}
