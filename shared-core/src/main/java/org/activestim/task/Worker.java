package org.activestim.task;

import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Does jobs off the caller's thread: the loop's masks and refits, the control fits, and the work of every window. */
@Internal
public final class Worker implements Executor, AutoCloseable {
    private static final long POLL_MILLIS = 200;

    private final @Nullable ExecutorService executor;
    private volatile boolean stopping;

    /** For {@code try (Scope jobs = worker::stopAndWait)}. */
    public interface Scope extends AutoCloseable {
        @Override
        void close();
    }

    /** One job after another. Out of the background it does each at once, so that a run on a simulated clock repeats. */
    public Worker(String name, int priority, boolean inBackground) {
        executor = inBackground ? Executors.newSingleThreadExecutor(job -> Threads.daemon(name, priority, job)) : null;
    }

    /** Jobs side by side, each on a thread that ends once it has been idle for a while. */
    public Worker(String name) {
        executor = Executors.newCachedThreadPool(job -> Threads.daemon(name, Thread.NORM_PRIORITY, job));
    }

    @Override
    public void execute(Runnable job) {
        if (executor == null) {
            job.run();
        } else {
            executor.execute(job);
        }
    }

    /** A job whose next step is where {@link #stopAndWait} ends it. Its steps and warnings are not shown. */
    public <T> Future<T> start(Function<Progress, T> job) {
        return submit(() -> job.apply(Progress.until(() -> stopping)));
    }

    public <T> Future<T> submit(Callable<T> job) {
        FutureTask<T> task = new FutureTask<>(job);
        execute(task);
        return task;
    }

    /** The result of a job that is done, or its own failure. */
    public static <T> T result(Future<T> done) throws InterruptedException {
        try {
            return done.get();
        } catch (ExecutionException wrapped) {
            if (wrapped.getCause() instanceof RuntimeException) {
                throw (RuntimeException) wrapped.getCause();
            }
            if (wrapped.getCause() instanceof Error) {
                throw (Error) wrapped.getCause();
            }
            throw new IllegalStateException(wrapped.getCause());
        }
    }

    /** As {@link #result}, for a job under way. {@code progress} hears {@code activity} meanwhile, and can cancel. */
    public static <T> T await(Future<T> job, String activity, Progress progress) {
        try {
            while (true) {
                progress.step(activity, 0);
                try {
                    return job.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException stillRunning) {
                    continue;
                } catch (ExecutionException failed) {
                    return result(job);
                }
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    /** Ends the jobs at their next step and waits, so that nothing outlives a failed or cancelled command. */
    public void stopAndWait() {
        stopping = true;
        boolean interrupted = false;
        for (boolean ended = false; !ended; ) {
            try {
                ended = finish(POLL_MILLIS);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets the jobs that are waiting finish, and says whether they did in time. */
    public boolean finish(long millis) throws InterruptedException {
        if (executor == null) {
            return true;
        }
        executor.shutdown();
        return executor.awaitTermination(millis, TimeUnit.MILLISECONDS);
    }

    /** Interrupts the job under way, and does not wait for it. */
    @Override
    public void close() {
        if (executor != null) {
            executor.shutdownNow();
        }
    }
}
