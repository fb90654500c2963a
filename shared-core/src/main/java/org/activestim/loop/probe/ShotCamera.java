package org.activestim.loop.probe;

import java.util.ArrayList;
import java.util.List;
import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.Rig;
import org.activestim.loop.SafetyException;
import org.activestim.loop.drive.FrameFeed;
import org.activestim.loop.imaging.BaselineImaging;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.LitFrames;
import org.activestim.loop.imaging.MotionTracker;
import org.activestim.loop.imaging.RoiAlignment;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.probe.Sweep.Sample;
import org.activestim.loop.safety.DoseGuard;
import org.activestim.recording.CameraGeometry;
import org.activestim.recording.Roi;
import org.activestim.recording.Segmentation;
import org.activestim.response.pixels.MaskRule;
import org.activestim.response.pixels.TraceExtractor;
import org.activestim.task.Progress;

/** Takes, registers and measures the frames of test shots, as a run does, and watches the gate meanwhile. */
final class ShotCamera {
    private static final long POLL_NANOS = 10_000_000;
    private static final long GATE_CHECK_NANOS = 250_000_000;
    private static final long MOTION_PATIENCE_NANOS = 2_000_000_000L;
    private static final int BASELINE_SECONDS = 2;

    final MotionTracker motion;
    /** Today's image, in register with the ROIs. */
    final FloatImage field;

    private final Clock clock;
    private final DoseGuard guard;
    private final FrameFeed feed;
    private final LitFrames light;
    private final TraceExtractor extractor;
    private long gateCheckedNanos = Long.MIN_VALUE / 2;
    private long steadyNanos;

    /** Starts the frames, images a baseline and finds the cells in it. */
    ShotCamera(Rig rig, Clock clock, DoseGuard guard, Protocol protocol, Segmentation cells, Progress progress)
            throws InterruptedException {
        this.clock = clock;
        this.guard = guard;
        CameraGeometry camera = rig.camera();
        feed = new FrameFeed(rig, clock, camera, protocol);
        feed.start();
        BaselineImaging baseline = new BaselineImaging(
                camera, protocol.toBuilder().baselineSeconds(BASELINE_SECONDS).build());
        while (!baseline.isComplete()) {
            baseline.add(nextFrame());
        }
        FloatImage reference = baseline.reference();
        Shift offset = protocol.tracksMotion() ? RoiAlignment.find(cells, reference, progress::warn) : Shift.NONE;
        motion = new MotionTracker(reference, offset, baseline.usualCorrelation(), protocol);
        light = new LitFrames(protocol, baseline.framePeriodNanos());
        List<Roi> segmented = new ArrayList<>(cells.cells().asList());
        segmented.addAll(cells.others().asList());
        extractor = new TraceExtractor(cells.cells(), segmented, reference.width, reference.height, MaskRule.DEFAULT);
        field = new FloatImage(reference.width, reference.height);
        reference.moveBack(offset, field);
        steadyNanos = clock.nanos();
    }

    /** Returns once the light may come: not before {@code earliestNanos}, with fresh frames of a steady field. */
    Sweep before(long keptNanos, long earliestNanos) throws InterruptedException {
        Sweep sweep = new Sweep();
        long until = Math.max(earliestNanos, clock.nanos() + keptNanos);
        while (light.lastFrameNanos() < until || !light.isCaughtUp(clock.nanos()) || !motion.isSteady()) {
            sweep.before.add(next());
            sweep.before.removeIf(sample -> sample.frame.endNanos() < light.lastFrameNanos() - keptNanos);
        }
        return sweep;
    }

    /** Completes the sweep with the pulse's frames, and with dark ones for {@code keptNanos} more. */
    void after(Sweep sweep, Pulse pulse, boolean withLight, long keptNanos) throws InterruptedException {
        sweep.onsetNanos = pulse.startNanos();
        light.fired(pulse, withLight);
        long darkNanos = Clock.nanosOf(light.delayMillis());
        while (light.lastFrameNanos() < pulse.endNanos() + darkNanos + keptNanos
                || !light.isCaughtUp(light.lastFrameNanos())) {
            Sample sample = next();
            (sample.frame.endNanos() <= pulse.startNanos() ? sweep.before : sweep.after).add(sample);
        }
        // A frame that came late and flooded would pass for a response.
        light.review()
                .ifPresent(framesSince -> sweep.after
                        .subList(0, Math.max(0, sweep.after.size() - framesSince))
                        .forEach(sample -> sample.isGood = false));
    }

    private Sample next() throws InterruptedException {
        Frame frame = nextFrame();
        boolean lit = light.isLit(frame);
        float[] registered = motion.register(frame.pixels(), lit);
        Sample sample = new Sample(frame, motion.shift(), extractor.cellCount());
        extractor.extract(registered, sample.fluorescence, sample.neuropil);
        sample.isGood = !lit && motion.isSteady();
        if (lit || motion.isSteady()) {
            steadyNanos = frame.endNanos();
        } else if (frame.endNanos() - steadyNanos > MOTION_PATIENCE_NANOS) {
            throw new SafetyException("The field moved, or is no longer recognised. Steady it, then test again.");
        }
        return sample;
    }

    private Frame nextFrame() throws InterruptedException {
        while (true) {
            guard.requireNotTripped();
            if (clock.nanos() - gateCheckedNanos >= GATE_CHECK_NANOS) {
                guard.requireDark();
                gateCheckedNanos = clock.nanos();
            }
            Frame frame = feed.next(clock.nanos() + POLL_NANOS);
            if (frame != null) {
                return frame;
            }
        }
    }
}
