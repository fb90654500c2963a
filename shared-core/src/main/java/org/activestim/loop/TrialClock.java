package org.activestim.loop;

import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes each trial from prepared, to loaded, to fired. Trials fall on a grid of times; one that may not be given on
 * time waits for a later point of the grid, and one that was merely not ready starts a new grid.
 */
final class TrialClock {
    /** This near a trial, the loop takes up nothing else. */
    private static final long APPROACH_NANOS = 15_000_000;

    /** A mask is computed again when the field has drifted this far from where it was aimed. */
    private static final double STALE_PIXELS = 2;

    private final Session session;
    private final Recorder recorder;
    private final Preparer preparer;
    private final Worker worker;
    private final long intervalNanos;
    private @Nullable Future<Plan> preparing;
    private @Nullable Plan loaded;
    private long dueNanos;
    private long responseOverNanos = Long.MIN_VALUE;
    private boolean anyGiven;
    private boolean held;

    TrialClock(Session session, Recorder recorder, Preparer preparer, Worker worker, long firstDueNanos) {
        this.session = session;
        this.recorder = recorder;
        this.preparer = preparer;
        this.worker = worker;
        intervalNanos = Clock.nanosOf(session.setup.protocol.trialMillis());
        dueNanos = firstDueNanos;
    }

    /** Does whatever the next trial needs now, and says until when the loop is free for frames. */
    long advance(@Nullable Fit latest) throws InterruptedException {
        Plan plan = prepareAndLoad(latest);
        long now = session.clock.nanos();
        if (now < dueNanos - APPROACH_NANOS) {
            return dueNanos - APPROACH_NANOS;
        }
        if (session.controls.paused) {
            skip(now);
        } else if (!recorder.motion.isSteady() || (plan != null && mustWait(plan, now))) {
            held = true;
            skip(now);
        } else if (plan != null && isStale(plan)) {
            held = true;
            prepare(aim -> preparer.light(plan.stimulus, aim));
            skip(now);
        } else if (plan != null && recorder.isCaughtUp()) {
            session.clock.sleepUntil(Math.max(dueNanos, plan.exposure == null ? now : session.guard.earliestNanos()));
            if (!session.controls.paused) {
                fire(plan);
                return now;
            }
        } else if (!anyGiven || held) {
            skip(now);
        }
        return Long.MAX_VALUE;
    }

    /** Whether the frames reach to the end of the latest trial. */
    boolean responseIsOver() {
        return recorder.lastFrameNanos() >= responseOverNanos;
    }

    boolean anyGiven() {
        return anyGiven;
    }

    private @Nullable Plan prepareAndLoad(@Nullable Fit latest) throws InterruptedException {
        if (loaded == null && preparing == null) {
            prepare(aim -> preparer.next(latest, aim));
        }
        if (preparing != null && preparing.isDone()) {
            Plan plan = Worker.result(preparing);
            preparing = null;
            if (plan.exposure != null) {
                session.setup.requireCalibratedRig();
                session.guard.load(plan.exposure, session.setup.protocol.settleMillis());
            }
            if (plan.trimmed) {
                session.view.warn("Some groups lost targets, because their power was over the limit or outside the"
                        + " calibrated range. The beam needs about a third more than its spots get.");
            }
            loaded = plan;
        }
        return loaded;
    }

    private void prepare(Function<Shift, Plan> job) {
        Shift aim = recorder.motion.drift();
        loaded = null;
        preparing = worker.submit(() -> session.timed(Timing.Step.PREPARATION, () -> job.apply(aim)));
    }

    private boolean mustWait(Plan plan, long now) {
        long onset = Math.max(now, dueNanos);
        return plan.exposure != null && session.guard.ledger().earliestNanos(plan.exposure, onset) > onset;
    }

    private boolean isStale(Plan plan) {
        return plan.exposure != null && recorder.motion.drift().minus(plan.aim).lengthPixels() > STALE_PIXELS;
    }

    private void skip(long now) {
        dueNanos += intervalNanos * (1 + Math.max(0, now - dueNanos) / intervalNanos);
    }

    private void fire(Plan plan) throws InterruptedException {
        Pulse pulse = plan.exposure == null ? blank() : expose();
        session.journal.fired(dueNanos, pulse, true);
        recorder.fired(plan.stimulus, pulse);
        long delayNanos = pulse.startNanos() - dueNanos;
        boolean late = Clock.millisOf(delayNanos) > Timing.LATE_MILLIS;
        session.controls.timing.add(Timing.Step.ONSET_DELAY, delayNanos);
        dueNanos = (late ? pulse.startNanos() : dueNanos) + intervalNanos;
        responseOverNanos = dueNanos;
        Snapshot.Draft view = session.view;
        view.trialCount++;
        view.lateTrials += late ? 1 : 0;
        view.heldTrials += held ? 1 : 0;
        view.targets = plan.stimulus;
        if (plan.exposure != null) {
            session.controls.timing.add(Timing.Step.PULSE, pulse.endNanos() - pulse.startNanos());
            view.pulseMilliwatts = plan.totalMilliwatts();
            view.pulseMillis = pulse.millis();
            view.totalMillijoules += plan.totalMilliwatts() * pulse.millis() / 1000;
        }
        loaded = null;
        anyGiven = true;
        held = false;
    }

    /** A blank has the same dark frames as any trial, so that its response is measured in the same way. */
    private Pulse blank() {
        long now = session.clock.nanos();
        return new Pulse(now, now + Clock.nanosOf(session.setup.protocol.pulseMillis()));
    }

    private Pulse expose() throws InterruptedException {
        try {
            return session.guard.fire();
        } catch (InterruptedException | RuntimeException | Error failure) {
            Pulse cutShort = session.guard.lastPulse();
            if (cutShort != null) {
                session.journal.fired(dueNanos, cutShort, false);
            }
            throw failure;
        }
    }
}
