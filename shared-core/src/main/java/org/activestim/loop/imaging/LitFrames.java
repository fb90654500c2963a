package org.activestim.loop.imaging;

import static org.activestim.loop.support.Checks.plain;

import java.util.OptionalInt;
import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.SafetyException;
import org.activestim.loop.support.Checks;
import org.activestim.loop.support.RunningMedian;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** Says which frames may overlap a pulse: by their times at first, and then by what their pixels showed. */
@Internal
public final class LitFrames {
    /** A trial with fewer has no response to measure. */
    private static final int FEWEST_DARK_FRAMES = 4;

    /** Added to a measured delay, for its scatter. */
    private static final long MARGIN_NANOS = 10_000_000;
    /** A pulse that has not shown after this long is no longer looked for. */
    private static final long LONGEST_DELAY_NANOS = 2_000_000_000L;
    /** This many frames a whole period apart show that none is still on its way. */
    private static final int STEADY_FRAMES = 3;

    private static final double RATE_TOLERANCE = 0.05;

    private final Protocol protocol;
    private final long periodNanos;
    private final FrameDelayMeter artefact;
    private final RunningMedian measuredDelays = new RunningMedian(5);
    private final FramePeriod recentPeriod = new FramePeriod();
    private long delayNanos;
    private @Nullable Pulse unfinished;
    private boolean seenLit;
    private int framesSinceLit;
    private long pulseEndNanos;
    private long lastEndNanos = Long.MIN_VALUE;
    private long pacedEndNanos;
    private int steadyFrames;
    private boolean rateWasOff;

    public LitFrames(Protocol protocol, long periodNanos) {
        this.protocol = protocol;
        this.periodNanos = periodNanos;
        artefact = new FrameDelayMeter(periodNanos);
        delayNanos = Clock.nanosOf(protocol.frameDelayMillis());
    }

    public void fired(Pulse pulse, boolean withLight) {
        unfinished = pulse;
        seenLit = false;
        pulseEndNanos = pulse.endNanos();
        artefact.lookFor(withLight ? pulse : null);
    }

    /** The first frame to end after a pulse began is always lit, so every trial has an onset. */
    public boolean isLit(Frame frame) {
        keepPace(frame.endNanos());
        artefact.add(frame.pixels(), pacedEndNanos);
        framesSinceLit++;
        if (unfinished == null || (!seenLit && frame.endNanos() <= unfinished.startNanos())) {
            return false;
        }
        if (seenLit && pacedEndNanos >= unfinished.endNanos() + periodNanos + delayNanos) {
            unfinished = null;
            return false;
        }
        seenLit = true;
        framesSinceLit = 0;
        return true;
    }

    /** Whether a dark frame has come since the latest pulse, and one just now. No trial is given blind. */
    public boolean isCaughtUp(long nowNanos) {
        // The panel has yet to settle, and the frame ages meanwhile.
        long ageing = Math.min(Clock.nanosOf(protocol.settleMillis()), 3 * periodNanos / 2);
        return unfinished == null && lastEndNanos >= nowNanos + ageing - 3 * periodNanos - delayNanos;
    }

    public boolean pulseIsLongPast() {
        return lastEndNanos > pulseEndNanos + LONGEST_DELAY_NANOS;
    }

    public long lastFrameNanos() {
        return lastEndNanos;
    }

    public double delayMillis() {
        return Clock.millisOf(delayNanos);
    }

    /**
     * Looks for the latest pulse in the pixels. If it reached frames that were taken for dark, this says how many frames
     * have come since the last of them, and a longer delay is allowed from now on unless that trial was an exception.
     */
    public OptionalInt review() {
        FrameDelayMeter.Sighting seen = artefact.find();
        artefact.lookFor(null);
        if (seen == null) {
            return OptionalInt.empty();
        }
        measuredDelays.add((double) seen.delayNanos);
        if (seen.framesSince >= framesSinceLit) {
            return OptionalInt.empty();
        }
        delayNanos = Math.max(delayNanos, Math.round(measuredDelays.value()) + MARGIN_NANOS);
        return OptionalInt.of(seen.framesSince);
    }

    public double measuredDelayMillis() {
        return measuredDelays.value() / 1e6;
    }

    public void requireDarkFrames() {
        double darkMillis = protocol.trialMillis() - protocol.train().spanMillis() - delayMillis();
        Checks.require(
                periodNanos > 0 && darkMillis >= FEWEST_DARK_FRAMES * Clock.millisOf(periodNanos),
                "Frames come every " + plain(Clock.millisOf(periodNanos)) + " ms and up to " + Math.round(delayMillis())
                        + " ms late, which leaves too few between one pulse and the next. Image faster, or use longer"
                        + " trials.");
    }

    /**
     * A frame that was held up on its way is stamped late, though the camera kept its pace. Between pulses the
     * reckoning may gain a little, so that an error in the period does not build up.
     */
    private void keepPace(long endNanos) {
        boolean isFirst = lastEndNanos == Long.MIN_VALUE;
        steadyFrames =
                !isFirst && Math.abs(endNanos - lastEndNanos - periodNanos) < periodNanos / 4 ? steadyFrames + 1 : 0;
        long paceNanos = unfinished == null ? periodNanos + periodNanos / 20 : periodNanos;
        // A camera that stalled, and then went on at its pace, is not going to make up the time.
        boolean stalled = steadyFrames >= STEADY_FRAMES && endNanos - pacedEndNanos > 2 * periodNanos;
        pacedEndNanos = isFirst || stalled ? endNanos : Math.min(endNanos, pacedEndNanos + paceNanos);
        lastEndNanos = endNanos;
        requireSameRate(endNanos);
    }

    /** Two stretches in a row must be off, since a burst of stalls can spoil one. */
    private void requireSameRate(long endNanos) {
        recentPeriod.add(endNanos);
        if (recentPeriod.isFull()) {
            long nowNanos = recentPeriod.nanos();
            recentPeriod.clear();
            boolean off = Math.abs(nowNanos - periodNanos) > RATE_TOLERANCE * periodNanos;
            if (off && rateWasOff) {
                throw new SafetyException("Frames now come every " + plain(Clock.millisOf(nowNanos))
                        + " ms, but came every "
                        + plain(Clock.millisOf(periodNanos)) + " ms at the start. Restore the frame rate, then resume"
                        + " from the journal.");
            }
            rateWasOff = off;
        }
    }
}
