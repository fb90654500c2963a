package org.activestim.loop.drive;

import static org.activestim.loop.support.Checks.plain;

import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.activestim.loop.Protocol;
import org.activestim.loop.Rig;
import org.activestim.loop.SafetyException;
import org.activestim.recording.CameraGeometry;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** Takes frames from the rig, and ends the run when one is lost, late or not what was calibrated. */
@Internal
public final class FrameFeed {
    /** Scanners take a while to give their first frame, and Java a while to reach its speed. */
    private static final long SPIN_UP_NANOS = 4_000_000_000L;

    private final Rig rig;
    private final Clock clock;
    private final int pixelCount;
    private final long timeoutNanos;
    private final long oldestNanos;
    private long slackNanos = SPIN_UP_NANOS;
    private long nextNumber;
    private long heardNanos;
    private long droppedFrames;

    public FrameFeed(Rig rig, Clock clock, CameraGeometry camera, Protocol protocol) {
        this.rig = rig;
        this.clock = clock;
        pixelCount = camera.widthPixels() * camera.heightPixels();
        timeoutNanos = Clock.nanosOf(protocol.frameTimeoutMillis());
        // Frames wait while the panel settles and a pulse is timed.
        oldestNanos = timeoutNanos
                + Clock.nanosOf(protocol.settleMillis() + protocol.train().spanMillis());
    }

    public void start() {
        rig.startFrames();
        heardNanos = clock.nanos() + SPIN_UP_NANOS;
    }

    /** Ends the slack that the start is given, once there has been light. */
    void beStrict() {
        slackNanos = 0;
    }

    @Nullable
    public Frame next(long deadlineNanos) throws InterruptedException {
        Frame frame = rig.nextFrame(deadlineNanos);
        long now = clock.nanos();
        if (frame == null) {
            if (now - heardNanos > timeoutNanos) {
                throw new SafetyException("No frame came for " + plain(Clock.millisOf(timeoutNanos))
                        + " ms. Check that the microscope is scanning and that Live is off.");
            }
            return null;
        }
        heardNanos = now;
        if (frame.number() != nextNumber) {
            droppedFrames += Math.max(0, frame.number() - nextNumber);
            throw new SafetyException("Frames were lost: frame " + frame.number() + " came when " + nextNumber
                    + " was due. Close other programs, or lower the frame rate.");
        }
        nextNumber++;
        if (frame.pixels().length != pixelCount) {
            throw new SafetyException("The size of the frames changed. Restore the camera's ROI and binning.");
        }
        if (now - frame.endNanos() > oldestNanos + slackNanos) {
            throw new SafetyException("Frames are being handled " + plain(Clock.millisOf(now - frame.endNanos()))
                    + " ms late. Close other programs, or lower the frame rate.");
        }
        return frame;
    }

    long droppedFrames() {
        return droppedFrames;
    }
}
