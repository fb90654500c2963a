package org.activestim.loop.decide;

import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.activestim.loop.journal.JournalReader;
import org.activestim.loop.support.Checks;
import org.activestim.task.Threads;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/** Keeps one refit at a time going in the background. Nothing here ever waits for it. */
final class Refits {
    /** A refit needs at least this share more trials, since a few more change little late in a run. */
    static final double GROWTH = 0.04;

    private final OnlineEstimator estimator;
    private final RecentTraces traces;
    private final Worker worker;
    private final int fewestNewTrials;
    private @Nullable Future<LiveFit> underWay;
    private volatile @Nullable LiveFit latest;
    private int startedAtTrials;

    Refits(
            OnlineEstimator estimator,
            RecentTraces traces,
            Worker worker,
            int fewestNewTrials,
            @Nullable JournalReader resumed) {
        this.estimator = estimator;
        this.traces = traces;
        this.worker = worker;
        this.fewestNewTrials = fewestNewTrials;
        underWay = worker.submit(() -> estimator.begin(resumed, traces.settings));
    }

    /** Returns a refit that has just finished, and starts another if there are enough new trials. */
    Optional<LiveFit> poll(Consumer<String> failures) throws InterruptedException {
        Optional<LiveFit> fresh = Optional.empty();
        if (underWay != null && underWay.isDone()) {
            fresh = outcome(underWay, failures);
            underWay = null;
            fresh.ifPresent(fit -> latest = fit);
        }
        LiveFit last = latest;
        double needed = Math.max(fewestNewTrials, last == null ? 0 : GROWTH * last.trialCount);
        if (underWay == null && traces.completeTrials() - startedAtTrials >= needed) {
            startedAtTrials = traces.completeTrials();
            RecentTraces.Window window = traces.window();
            underWay = worker.submit(() -> estimator.refit(window));
        }
        return fresh;
    }

    /** Any thread may ask. */
    @Nullable
    LiveFit latest() {
        return latest;
    }

    /** The light does not depend on a fit for its safety, and the journal can be fitted later: the trials go on. */
    private static Optional<LiveFit> outcome(Future<LiveFit> done, Consumer<String> failures)
            throws InterruptedException {
        try {
            return Optional.of(Worker.result(done));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError | AssertionError | LinkageError failure) {
            Threads.LOG.log(Level.WARNING, "A refit failed", failure);
            failures.accept("A refit failed, so the run went on with the last good one. " + Checks.describe(failure));
            return Optional.empty();
        }
    }
}
