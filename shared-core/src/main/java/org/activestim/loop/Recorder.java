package org.activestim.loop;

import org.activestim.recording.Stimulus;
import org.activestim.response.pixels.TraceExtractor;
import org.jspecify.annotations.Nullable;

/** What happens to every frame: it is judged lit or not, registered, measured, journalled and saved. */
final class Recorder {
    /** A jerk only holds the trials; a field that stays away for this long ends the run. */
    private static final long MOTION_PATIENCE_NANOS = 2_000_000_000L;

    final MotionTracker motion;
    final RecentTraces traces;

    private final Session session;
    private final TraceExtractor extractor;
    private final long afterglowNanos;
    private final long freshNanos;
    private final long framePeriodNanos;
    private final float[] fluorescence;
    private final float[] neuropil;
    private final Timeline timeline = new Timeline();
    private @Nullable Pulse unfinished;
    private long pacedEndNanos;
    private boolean seenLit;
    private int loggedTrials;
    private long lastFrameNanos = Long.MIN_VALUE;
    private long lastSteadyNanos;

    Recorder(Session session, MotionTracker motion, TraceExtractor extractor, long framePeriodNanos) {
        this.session = session;
        this.motion = motion;
        this.extractor = extractor;
        Protocol protocol = session.setup.protocol;
        afterglowNanos = framePeriodNanos + Clock.nanosOf(protocol.frameDelayMillis());
        this.framePeriodNanos = framePeriodNanos;
        freshNanos = afterglowNanos + 2 * framePeriodNanos;
        traces = new RecentTraces(
                session.setup.cells,
                framePeriodNanos,
                protocol.trialMillis(),
                protocol.pulseMillis() + Clock.millisOf(afterglowNanos),
                RecentTraces.KEPT_TRIALS);
        fluorescence = new float[extractor.cellCount()];
        neuropil = new float[extractor.cellCount()];
        lastSteadyNanos = session.clock.nanos();
    }

    void fired(Stimulus stimulus, Pulse pulse) {
        timeline.fired(stimulus);
        traces.fired(stimulus);
        unfinished = pulse;
        seenLit = false;
    }

    /** Whether the field has been checked just now, in a dark frame after the latest pulse. No trial is given blind. */
    boolean isCaughtUp() {
        return unfinished == null && lastFrameNanos >= session.clock.nanos() - freshNanos;
    }

    long lastFrameNanos() {
        return lastFrameNanos;
    }

    void record(Frame frame) {
        long began = System.nanoTime();
        boolean lit = isLit(frame);
        extractor.extract(motion.register(frame.pixels(), lit), fluorescence, neuropil);
        FrameKind kind = lit ? FrameKind.LIT : motion.isSteady() ? FrameKind.GOOD : FrameKind.MOVED;
        session.journal.frame(frame.endNanos(), kind, motion.shift(), fluorescence, neuropil);
        traces.add(kind, fluorescence, neuropil);
        timeline.frame(lit);
        lastFrameNanos = frame.endNanos();
        if (session.saver != null) {
            session.saver.save(frame);
        }
        if (!lit) {
            logTrials();
        }
        show(frame);
        session.controls.timing.add(Timing.Step.FRAME_WORK, System.nanoTime() - began);
        session.controls.timing.add(Timing.Step.FRAME_LATENCY, session.clock.nanos() - frame.endNanos());
        if (kind != FrameKind.MOVED) {
            lastSteadyNanos = frame.endNanos();
        } else if (frame.endNanos() - lastSteadyNanos > MOTION_PATIENCE_NANOS && !session.controls.paused) {
            throw new SafetyException(motion.trouble());
        }
    }

    /** Brings the raw frames' stimulation log up to date. */
    void logTrials() {
        for (; session.saver != null && loggedTrials < timeline.trialCount(); loggedTrials++) {
            session.saver.log(timeline.log(loggedTrials, loggedTrials + 1, 0), session.setup.cells, motion.offset());
        }
    }

    /** The first frame to end after a pulse began is always lit, so every trial has an onset. */
    private boolean isLit(Frame frame) {
        // A frame that was held up on its way is stamped late, though the camera kept its pace. Between pulses
        // the reckoning may gain a little, so that an error in the period does not build up.
        long paceNanos = unfinished == null ? framePeriodNanos + framePeriodNanos / 20 : framePeriodNanos;
        pacedEndNanos =
                timeline.frameCount() == 0 ? frame.endNanos() : Math.min(frame.endNanos(), pacedEndNanos + paceNanos);
        if (unfinished == null || (!seenLit && frame.endNanos() <= unfinished.startNanos())) {
            return false;
        }
        if (seenLit && pacedEndNanos >= unfinished.endNanos() + afterglowNanos) {
            unfinished = null;
            return false;
        }
        seenLit = true;
        return true;
    }

    private void show(Frame frame) {
        Snapshot.Draft view = session.view;
        view.frame = frame.pixels();
        view.shiftXPixels = motion.shift().xPixels;
        view.shiftYPixels = motion.shift().yPixels;
        view.motionPixels = motion.motionPixels();
        view.frameCount++;
    }
}
