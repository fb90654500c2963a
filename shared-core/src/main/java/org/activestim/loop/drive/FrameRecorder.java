package org.activestim.loop.drive;

import static org.activestim.loop.support.Checks.plain;

import java.util.OptionalInt;
import org.activestim.loop.Frame;
import org.activestim.loop.Pulse;
import org.activestim.loop.SafetyException;
import org.activestim.loop.Timing;
import org.activestim.loop.decide.OnlineExperiment;
import org.activestim.loop.imaging.LitFrames;
import org.activestim.loop.imaging.MotionTracker;
import org.activestim.loop.journal.FrameKind;
import org.activestim.recording.Stimulus;
import org.activestim.response.pixels.TraceExtractor;

/** What happens to every frame: it is judged lit or not, registered, measured, journalled and saved. */
final class FrameRecorder {
    /** A jerk only holds the trials; a field that stays away for this long ends the run. */
    private static final long MOTION_PATIENCE_NANOS = 2_000_000_000L;

    final MotionTracker motion;
    final OnlineExperiment experiment;
    final LitFrames light;

    private final RunContext session;
    private final TraceExtractor extractor;

    private final float[] fluorescence;
    private final float[] neuropil;

    private int concludedTrials;
    private boolean toldOfDelay;
    private long lastSteadyNanos;

    FrameRecorder(
            RunContext session,
            OnlineExperiment experiment,
            MotionTracker motion,
            TraceExtractor extractor,
            long framePeriodNanos) {
        this.session = session;
        this.motion = motion;
        this.extractor = extractor;
        this.experiment = experiment;
        light = new LitFrames(session.setup.protocol, framePeriodNanos);
        fluorescence = new float[extractor.cellCount()];
        neuropil = new float[extractor.cellCount()];
        lastSteadyNanos = session.clock.nanos();
    }

    void fired(Stimulus stimulus, long dueNanos, Pulse pulse) {
        boolean withLight = !session.dry && !stimulus.isBlank();
        experiment.given(stimulus, dueNanos, pulse, withLight);
        light.fired(pulse, withLight);
    }

    void record(Frame frame) {
        long began = System.nanoTime();
        boolean lit = light.isLit(frame);
        extractor.extract(motion.register(frame.pixels(), lit), fluorescence, neuropil);
        FrameKind kind = lit ? FrameKind.LIT : motion.isSteady() ? FrameKind.GOOD : FrameKind.MOVED;
        experiment.frame(frame.endNanos(), kind, motion.shift(), fluorescence, neuropil);
        if (session.saver != null) {
            session.saver.save(frame);
        }
        if (light.pulseIsLongPast()) {
            concludeTrial();
        }
        show(frame, lit);
        session.controls.timing.add(Timing.Step.FRAME_WORK, System.nanoTime() - began);
        session.controls.timing.add(Timing.Step.FRAME_LATENCY, session.clock.nanos() - frame.endNanos());
        if (kind != FrameKind.MOVED) {
            lastSteadyNanos = frame.endNanos();
        } else if (frame.endNanos() - lastSteadyNanos > MOTION_PATIENCE_NANOS && !session.controls.isPaused()) {
            throw new SafetyException(motion.trouble());
        }
    }

    /** Once the latest trial's frames are in: settles which were lit, logs it, and judges whether the light works. */
    void concludeTrial() {
        if (concludedTrials == experiment.shownTrials()) {
            return;
        }
        int trial = concludedTrials++;
        OptionalInt framesSinceLight = light.review();
        framesSinceLight.ifPresent(experiment::extendLight);
        if (session.saver != null) {
            session.saver.log(experiment.shownTrial(trial), session.setup.cells, motion.offset());
        }
        if (framesSinceLight.isPresent()) {
            tellOfLateFrames();
            light.requireDarkFrames();
        }
        experiment.judgeLatestTrial().ifPresent(reason -> {
            session.controls.pauseBecause(reason);
            session.view.automaticPauses++;
        });
    }

    private void tellOfLateFrames() {
        double statedMillis = session.setup.protocol.frameDelayMillis();
        if (!toldOfDelay && light.measuredDelayMillis() > statedMillis) {
            toldOfDelay = true;
            experiment.note("The light's artefact shows that frames come about "
                    + Math.round(light.measuredDelayMillis())
                    + " ms late, where the frame delay was given as " + plain(statedMillis) + " ms. The frames that it"
                    + " reached are left out. Set the frame delay to " + Math.round(light.delayMillis()) + " ms.");
        }
    }

    private void show(Frame frame, boolean lit) {
        RunStatus view = session.view;
        // A flooded frame would only make the display flash.
        view.frame = lit ? view.frame : frame.pixels();
        view.shiftXPixels = motion.shift().xPixels;
        view.shiftYPixels = motion.shift().yPixels;
        view.motionPixels = motion.motionPixels();
        view.frameCount++;
    }
}
