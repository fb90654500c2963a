package org.activestim.mm.window;

import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import javax.swing.SwingUtilities;
import org.activestim.loop.RigException;
import org.activestim.loop.SafetyException;
import org.activestim.mm.session.Microscope;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.activestim.task.Threads;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;
import org.micromanager.Studio;

/** Runs one job at a time off the Swing thread, and shows how it went. Call it on the Swing thread. */
final class JobRunner {
    private final Studio studio;
    private final Fields fields;
    private final StatusBar status;
    private final Consumer<Boolean> onBusy;
    private @Nullable Task current;

    interface Job<T> {
        T run(FieldValues answers, Task task) throws IOException, InterruptedException;
    }

    JobRunner(Studio studio, Fields fields, StatusBar status, Consumer<Boolean> onBusy) {
        this.studio = studio;
        this.fields = fields;
        this.status = status;
        this.onBusy = onBusy;
    }

    Studio studio() {
        return studio;
    }

    Fields fields() {
        return fields;
    }

    StatusBar status() {
        return status;
    }

    boolean isBusy() {
        return current != null;
    }

    /** The job sees the fields as they are now; {@code done} runs on the Swing thread if it succeeds. */
    <T> void start(String activity, Job<T> job, Consumer<T> done) {
        if (current != null) {
            status.problem("Wait for the step under way, or press Stop.");
            return;
        }
        FieldValues answers = fields.answers();
        Task task = new Task();
        current = task;
        status.begin(activity + "...");
        onBusy.accept(true);
        task.start(() -> {
            Runnable outcome = attempt(job, answers, task, done);
            SwingUtilities.invokeLater(() -> {
                current = null;
                onBusy.accept(false);
                outcome.run();
            });
        });
    }

    /** Ends the job, and a script's run too. Returns at once. */
    void stop() {
        Task task = current;
        // A job that holds the microscope is stopped in its own way. Any other leaves it free for a script.
        boolean script = (task == null || !task.holdsMicroscope())
                && Microscope.halt("STOP was pressed in the ActiveStim window.");
        if (task == null) {
            status.begin(script ? "The script's run is being stopped." : "Nothing is running.");
        } else {
            Threads.start("stop", task::stop);
        }
    }

    /** As {@link #stop}, but lets the results of a run that has ended be written. */
    void leave() {
        if (current != null && !current.finishing) {
            stop();
        }
    }

    private <T> Runnable attempt(Job<T> job, FieldValues answers, Task task, Consumer<T> done) {
        try {
            T result = job.run(answers, task);
            return () -> done.accept(result);
        } catch (InterruptedException | CancellationException stopped) {
            return () -> status.say("Stopped.");
        } catch (BadInputException | RigException | SafetyException refusal) {
            return () -> status.problem(String.valueOf(refusal.getMessage()));
        } catch (OutOfMemoryError full) {
            return () -> status.problem("Java ran out of memory. Raise it under ImageJ's Edit > Options > Memory &"
                    + " Threads, and restart Micro-Manager.");
        } catch (IOException | RuntimeException | Error fault) {
            studio.logs().logError(new Exception(fault), "ActiveStim");
            return () -> status.problem("ActiveStim failed: " + fault + ". The details are in the CoreLog.");
        }
    }

    /** One job's line to the user. */
    final class Task implements Progress {
        private volatile boolean stopped;
        private volatile boolean finishing;
        private volatile Runnable stopAction = () -> {};
        private volatile String lastActivity = "";
        private volatile String prefix = "";
        private volatile @Nullable Thread worker;

        /** By default Stop interrupts the job. */
        void stopBy(Runnable action) {
            stopAction = action;
            requireNotStopped();
        }

        /** For work that follows a Stop, and that a second Stop cancels. Its steps are shown after these words. */
        void carryOn(String words) {
            prefix = words + " ";
            finishing = true;
            stopped = false;
        }

        @Override
        public void step(String activity, double fractionDone) {
            requireNotStopped();
            if (!activity.equals(lastActivity)) {
                lastActivity = activity;
                SwingUtilities.invokeLater(() -> status.say(prefix + activity + "..."));
            }
        }

        @Override
        public void warn(String plainWords) {
            studio.logs().logMessage("ActiveStim: " + plainWords);
            SwingUtilities.invokeLater(() -> status.warn(plainWords));
        }

        private void start(Runnable work) {
            Worker jobs = new Worker("window");
            stopAction = jobs::close;
            jobs.execute(() -> {
                worker = Thread.currentThread();
                work.run();
            });
        }

        private boolean holdsMicroscope() {
            return worker != null && Microscope.isHeldBy(worker);
        }

        private void stop() {
            stopped = true;
            stopAction.run();
        }

        private void requireNotStopped() {
            if (stopped) {
                throw new CancellationException();
            }
        }
    }
}
