package org.activestim.loop.drive;

import static org.activestim.loop.support.Checks.plain;

import org.activestim.loop.Clock;

/** Watches the rig's external trigger. A trigger starts a trial at once or not at all: none is ever kept for later. */
final class TrialTrigger {
    /** After a longer gap between two looks, the trigger may be long past. */
    private static final long STALE_NANOS = 100_000_000;

    private final RunContext session;
    private final long timeoutNanos;
    private long count;
    private long lookedNanos;
    private long heardNanos;

    TrialTrigger(RunContext session) {
        this.session = session;
        timeoutNanos = Clock.nanosOf(1000 * session.setup.protocol.triggerTimeoutSeconds());
        lookedNanos = session.clock.nanos();
        heardNanos = lookedNanos;
        count = session.setup.rig.trialTriggerCount();
    }

    /** Whether a trial should start now. Pauses the run when the triggers stay away. */
    boolean starts(boolean trialIsReady, long dueNanos) {
        long earlierNanos = lookedNanos;
        lookedNanos = session.clock.nanos();
        long fresh = session.setup.rig.trialTriggerCount() - count;
        count += fresh;
        long now = session.clock.nanos();
        boolean starts = fresh > 0 && trialIsReady && now - earlierNanos <= STALE_NANOS;
        if (session.view.trialCount > 0) {
            session.view.ignoredTriggers += (int) (starts ? fresh - 1 : fresh);
        }
        if (fresh > 0 || session.controls.isPaused()) {
            heardNanos = now;
        } else if (now - Math.max(heardNanos, dueNanos) > timeoutNanos) {
            session.controls.pauseBecause("No trigger came for " + plain(timeoutNanos / 1e9)
                    + " s. Check its source and its input, then resume.");
            session.view.automaticPauses++;
        }
        return starts;
    }
}
