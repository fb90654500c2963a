package org.activestim.task;

import java.util.logging.Logger;

/** ActiveStim's threads: named, so that a dump can be read, and never a reason for the host not to exit. */
@Internal
public final class Threads {
    public static final Logger LOG = Logger.getLogger("org.activestim.loop");

    private Threads() {}

    public static Thread daemon(String job, int priority, Runnable body) {
        Thread thread = new Thread(body, "ActiveStim " + job);
        thread.setDaemon(true);
        thread.setPriority(priority);
        return thread;
    }

    /** For one short action that must not hold up its caller. Work with a result belongs on a {@link Worker}. */
    public static Thread start(String job, Runnable body) {
        Thread thread = daemon(job, Thread.NORM_PRIORITY, body);
        thread.start();
        return thread;
    }

    /** Waits for a thread whether or not this one is interrupted, and says whether it ended. */
    public static boolean join(Thread thread, long millis) {
        long deadline = System.nanoTime() + millis * 1_000_000;
        boolean interrupted = false;
        while (thread.isAlive() && deadline - System.nanoTime() > 0) {
            try {
                thread.join(Math.max(1, (deadline - System.nanoTime()) / 1_000_000));
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }
}
