package org.activestim.loop.drive;

import java.util.concurrent.Future;
import java.util.function.Function;
import org.activestim.loop.Clock;
import org.activestim.loop.Exposure;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.Timing;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.journal.CellDoses;
import org.activestim.loop.support.RunningMedian;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Takes each trial from prepared to fired. Trials fall on a grid of times; one that may not be given on
 * time waits for a later point of the grid, and one that was merely not ready starts a new grid. With an external trigger
 * there is no grid: a trial follows each trigger that finds it ready.
 */
final class TrialClock {
    /** This near a trial, the loop takes up nothing else. */
    private static final long APPROACH_NANOS = 15_000_000;

    /** A mask is computed again when the field has drifted this far from where it was aimed. */
    private static final double STALE_PIXELS = 2;

    /** The pace follows about the last twenty trials. */
    private static final double PACE_SHARE = 0.05;

    private final RunContext session;
    private final FrameRecorder recorder;
    private final HologramPreparer preparer;
    private final Worker worker;
    private final long intervalNanos;
    private final @Nullable TrialTrigger trigger;
    private final RunningMedian loadingNanos = new RunningMedian(3);
    private final RunningMedian checkingNanos = new RunningMedian(3);
    private @Nullable Future<PreparedTrial> preparing;
    private @Nullable PreparedTrial ready;
    private long dueNanos;
    private long responseOverNanos = Long.MIN_VALUE;
    private long lastOnsetNanos;
    private double paceNanos;
    private boolean anyGiven;
    private boolean held;
    private boolean pausedSinceTrial;
    private int pacedTrials;

    TrialClock(
            RunContext session, FrameRecorder recorder, HologramPreparer preparer, Worker worker, long firstDueNanos) {
        this.session = session;
        this.recorder = recorder;
        this.preparer = preparer;
        this.worker = worker;
        intervalNanos = Clock.nanosOf(session.setup.protocol.trialMillis());
        dueNanos = firstDueNanos;
        paceNanos = (double) intervalNanos;
        trigger = session.setup.protocol.triggered() ? new TrialTrigger(session) : null;
    }

    /** Does whatever the next trial needs now, and says until when the loop is free for frames. */
    long advance() throws InterruptedException {
        PreparedTrial plan = prepared();
        pausedSinceTrial |= session.controls.isPaused();
        long now = session.clock.nanos();
        if (trigger != null) {
            followTrigger(trigger, plan, now);
            return Long.MAX_VALUE;
        }
        long approachNanos = dueNanos - leadNanos() - APPROACH_NANOS;
        if (now < approachNanos) {
            return approachNanos;
        }
        if (recorder.light.isCaughtUp(now)) {
            recorder.concludeTrial();
        }
        if (session.controls.isPaused()) {
            skip(now);
        } else if (!recorder.motion.isSteady() || (plan != null && mustWait(plan, now))) {
            held = true;
            skip(now);
        } else if (plan != null && isStale(plan)) {
            held = true;
            prepare(aim -> preparer.light(plan.stimulus, aim));
            skip(now);
        } else if (plan != null && recorder.light.isCaughtUp(now)) {
            approach(plan.exposure);
            if (!session.controls.isPaused()) {
                fire(plan);
                return now;
            }
        } else if (!anyGiven || held) {
            skip(now);
        }
        return Long.MAX_VALUE;
    }

    /** Here {@code dueNanos} is the soonest that the next pulse may begin. */
    private void followTrigger(TrialTrigger input, @Nullable PreparedTrial plan, long now) throws InterruptedException {
        boolean isDue = now + leadNanos() >= dueNanos && recorder.light.isCaughtUp(now);
        if (isDue) {
            recorder.concludeTrial();
        }
        boolean mayStart = isDue && !session.controls.isPaused() && recorder.motion.isSteady();
        if (mayStart && plan != null && isStale(plan)) {
            prepare(aim -> preparer.light(plan.stimulus, aim));
            mayStart = false;
        }
        if (input.starts(mayStart && plan != null && !mustWait(plan, now), dueNanos) && plan != null) {
            dueNanos = session.clock.nanos() + leadNanos();
            // The loop publishes nothing more until the light is over.
            session.view.message = "Running.";
            session.controls.published = session.view.copy();
            approach(plan.exposure);
            if (!session.controls.isPaused()) {
                fire(plan);
            }
        }
    }

    /** Whether only the trigger is missing for the next trial. */
    boolean awaitsTrigger() {
        return trigger != null && session.clock.nanos() >= dueNanos;
    }

    /** Until the trials or the minutes are used up. */
    double secondsLeft() {
        Protocol protocol = session.setup.protocol;
        int trialsLeft = protocol.trialCount() - session.view.trialCount;
        double seconds = (Math.max(0, dueNanos - session.clock.nanos()) + trialsLeft * paceNanos) / 1e9;
        return protocol.minutes() > 0
                ? Math.max(0, Math.min(seconds, 60 * protocol.minutes() - session.view.elapsedSeconds))
                : seconds;
    }

    /** Whether the frames reach to the end of the latest trial. */
    boolean responseIsOver() {
        return recorder.light.lastFrameNanos() >= responseOverNanos;
    }

    boolean anyGiven() {
        return anyGiven;
    }

    private @Nullable PreparedTrial prepared() throws InterruptedException {
        if (ready == null && preparing == null) {
            prepare(preparer::next);
        }
        if (preparing != null && preparing.isDone()) {
            PreparedTrial plan = Worker.result(preparing);
            preparing = null;
            if (plan.trimmed) {
                session.view.warn("Some groups lost targets, because their power was over the limit or outside the"
                        + " calibrated range. The beam needs about a third more than its spots get.");
            }
            ready = plan;
        }
        return ready;
    }

    /** How long before a trial its mask must be sent. */
    private long leadNanos() {
        return Math.round(loadingNanos.value() + checkingNanos.value())
                + Clock.nanosOf(session.setup.protocol.settleMillis());
    }

    /** The mask is sent as late as it can be, which leaves nothing else the time to change it. */
    private void approach(@Nullable Exposure exposure) throws InterruptedException {
        if (exposure == null) {
            session.clock.sleepUntil(dueNanos);
            return;
        }
        session.clock.sleepUntil(dueNanos - leadNanos());
        long began = session.clock.nanos();
        session.guard.load(exposure, session.setup.protocol.settleMillis());
        loadingNanos.add((double) (session.clock.nanos() - began));
        session.guard.sleepUnlessTripped(session.guard.settledAtNanos());
    }

    private void prepare(Function<Shift, PreparedTrial> job) {
        Shift aim = recorder.motion.drift();
        ready = null;
        preparing = worker.submit(() -> session.timed(Timing.Step.PREPARATION, () -> job.apply(aim)));
    }

    private boolean mustWait(PreparedTrial plan, long now) {
        long onset = Math.max(now, dueNanos);
        return plan.exposure != null && session.guard.ledger().earliestNanos(plan.exposure.dose(), onset) > onset;
    }

    private boolean isStale(PreparedTrial plan) {
        return plan.exposure != null && recorder.motion.drift().minus(plan.aim).lengthPixels() > STALE_PIXELS;
    }

    private void skip(long now) {
        dueNanos += intervalNanos * (1 + Math.max(0, now - dueNanos) / intervalNanos);
    }

    private void fire(PreparedTrial plan) throws InterruptedException {
        Pulse pulse = plan.exposure == null ? blank() : expose(plan);
        recorder.fired(plan.stimulus, dueNanos, pulse);
        long delayNanos = pulse.startNanos() - dueNanos;
        boolean late = Clock.millisOf(delayNanos) > Timing.LATE_MILLIS;
        session.controls.timing.add(Timing.Step.ONSET_DELAY, delayNanos);
        dueNanos = (late ? pulse.startNanos() : dueNanos) + intervalNanos;
        responseOverNanos = dueNanos;
        if (anyGiven && !pausedSinceTrial) {
            paceNanos += Math.max(PACE_SHARE, 1.0 / ++pacedTrials) * (pulse.startNanos() - lastOnsetNanos - paceNanos);
        }
        lastOnsetNanos = pulse.startNanos();
        pausedSinceTrial = false;
        RunStatus view = session.view;
        view.trialCount = recorder.experiment.trialCount();
        view.lateTrials += late && anyGiven ? 1 : 0; // the first trial measures how long the devices take
        view.heldTrials += held ? 1 : 0;
        view.targets = plan.stimulus;
        ready = null;
        anyGiven = true;
        held = false;
    }

    /** A blank has the same dark frames as any trial, so that its response is measured in the same way. */
    private Pulse blank() {
        long now = session.clock.nanos();
        return new Pulse(now, now + Clock.nanosOf(session.setup.protocol.train().spanMillis()), 0);
    }

    private Pulse expose(PreparedTrial plan) throws InterruptedException {
        try {
            Pulse pulse = session.guard.fire(dueNanos, false, () -> {
                session.setup.requireCalibratedRig();
                session.journal.opening(session.clock.nanos());
            });
            checkingNanos.add((double) session.guard.checksNanos());
            count(plan, pulse);
            return pulse;
        } catch (InterruptedException | RuntimeException | Error failure) {
            Pulse cutShort = session.guard.lastPulse();
            if (cutShort != null) {
                count(plan, cutShort);
                session.journal.fired(dueNanos, cutShort, false);
            }
            throw failure;
        }
    }

    private void count(PreparedTrial plan, Pulse pulse) {
        session.controls.timing.add(Timing.Step.PULSE, pulse.endNanos() - pulse.startNanos());
        session.view.pulseMilliwatts = pulse.milliwatts();
        session.view.pulseMillis = pulse.litMillis();
        session.view.cellMillijoules = CellDoses.plus(
                session.view.cellMillijoules,
                plan.stimulus,
                session.setup.protocol.cellMilliwatts(),
                plan.totalMilliwatts(),
                pulse);
        session.view.totalMillijoules += pulse.millijoules();
    }
}
