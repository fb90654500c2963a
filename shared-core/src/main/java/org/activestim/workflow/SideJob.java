package org.activestim.workflow;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.activestim.task.Progress;

/** Work on another core. Closing stops it at its next step and waits, so nothing outlives a failed or cancelled run. */
final class SideJob<T> implements AutoCloseable {
    private static final long POLL_MILLIS = 200;

    private final CompletableFuture<T> outcome;
    private volatile boolean closed;

    /** The work's own steps and warnings are not shown. */
    SideJob(Function<Progress, T> work) {
        Progress untilClosed = new Progress() {
            @Override
            public void step(String activity, double fractionDone) {
                if (closed) {
                    throw new CancellationException();
                }
            }

            @Override
            public void warn(String plainWords) {}
        };
        outcome = CompletableFuture.supplyAsync(
                () -> work.apply(untilClosed), task -> new Thread(task, "ActiveStim side job").start());
    }

    /** The result, or the work's own exception. {@code progress} hears {@code activity} meanwhile, and can cancel. */
    T await(String activity, Progress progress) {
        while (true) {
            progress.step(activity, 0);
            try {
                return outcome.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillRunning) {
                continue;
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            } catch (ExecutionException failed) {
                Throwable cause = failed.getCause();
                if (cause instanceof Error) {
                    throw (Error) cause;
                }
                throw cause instanceof RuntimeException ? (RuntimeException) cause : new IllegalStateException(failed);
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        outcome.handle((result, failure) -> true).join();
    }
}
