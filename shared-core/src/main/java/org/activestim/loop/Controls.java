package org.activestim.loop;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What passes between the loop's thread and all others. Nothing here takes a lock that the loop could hold. */
final class Controls {
    final Timing timing = new Timing();
    volatile boolean paused;
    volatile Snapshot published;
    volatile @Nullable Guard guard;
    private volatile @Nullable String alarm;
    private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();

    Controls(Snapshot first) {
        published = first;
    }

    /** Ends the light. The first cause given is the one that is reported. */
    void end(RunState state, String reason) {
        Guard current = guard;
        String tripped = current == null ? null : current.tripReason().orElse(null);
        ending.compareAndSet(null, tripped == null ? new Ending(state, reason) : new Ending(RunState.FAILED, tripped));
        // Read again: a guard set since then is either seen here, or its loop sees the ending before any pulse.
        current = guard;
        if (current != null) {
            current.trip(reason);
        }
    }

    /** For a failure while closing down: it replaces a happy ending, but not an earlier failure. */
    void spoil(String reason) {
        Ending first = ending.get();
        if (first == null || first.state != RunState.FAILED) {
            ending.set(new Ending(RunState.FAILED, reason));
        }
    }

    void alarmed(String plainWords) {
        alarm = plainWords;
    }

    boolean isEnding() {
        return ending.get() != null;
    }

    /** Null while the run goes on. An alarm comes before all else. */
    @Nullable
    Ending ending() {
        Ending cause = ending.get();
        String raised = alarm;
        return raised == null ? cause : new Ending(RunState.FAILED, raised + (cause == null ? "" : " " + cause.reason));
    }

    /** How a run ended. */
    static final class Ending {
        final RunState state;
        final String reason;

        Ending(RunState state, String reason) {
            this.state = state;
            this.reason = reason;
        }
    }
}
