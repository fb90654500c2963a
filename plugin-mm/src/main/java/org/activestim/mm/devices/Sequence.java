package org.activestim.mm.devices;

import java.util.function.BooleanSupplier;
import mmcorej.TaggedImage;
import mmcorej.org.json.JSONObject;
import org.activestim.loop.Clock;
import org.activestim.loop.Frame;
import org.activestim.loop.RigException;
import org.activestim.recording.CameraGeometry;
import org.jspecify.annotations.Nullable;

/** One sequence of our own, popped straight from the core's buffer: Live drops frames, and acquisition events come late. */
final class Sequence {
    static final String LIVE_IS_ON = "Live was switched on, which takes the camera away. Switch Live off.";

    private static final long POLL_NANOS = 1_000_000;
    private static final long RUNNING_CHECK_NANOS = 100_000_000;

    private final CoreCalls calls;
    private final Clock clock;
    private final BooleanSupplier liveIsOn;
    private final int channel;
    private final int pixelCount;
    private final String camera;
    private final long channelCount;
    private final FrameTimestamps times;
    private long lastNumber = -1;
    private long checkedNanos;

    /** Starts it. */
    Sequence(CoreCalls calls, Clock clock, BooleanSupplier liveIsOn, int channel, CameraGeometry geometry) {
        this.calls = calls;
        this.clock = clock;
        this.liveIsOn = liveIsOn;
        this.channel = channel;
        pixelCount = geometry.widthPixels() * geometry.heightPixels();
        camera = calls.get("Reading the camera", Core::getCameraDevice);
        channelCount = calls.get("Reading the camera", Core::getNumberOfCameraChannels);
        if (liveIsOn.getAsBoolean()) {
            throw new RigException(LIVE_IS_ON);
        }
        // A continuous sequence would empty the whole buffer on overflow, without a word.
        calls.run("Starting the camera", core -> core.startSequenceAcquisition(Integer.MAX_VALUE, 0, true));
        checkedNanos = clock.nanos();
        times = new FrameTimestamps(checkedNanos);
    }

    @Nullable
    Frame next(long deadlineNanos) throws InterruptedException {
        boolean waited = false;
        while (true) {
            if (liveIsOn.getAsBoolean()) {
                throw new RigException(LIVE_IS_ON);
            }
            if (waiting()) {
                TaggedImage image = calls.get("Taking a frame from the camera", Core::popNextTaggedImage);
                if (channelOf(image.tags) == channel) {
                    return frameOf(image, waited);
                }
            } else {
                requireRunning();
                if (clock.nanos() >= deadlineNanos) {
                    return null;
                }
                clock.sleepUntil(Math.min(deadlineNanos, clock.nanos() + POLL_NANOS));
                waited = true;
            }
        }
    }

    void stop() {
        // Once Live is on, the sequence that runs is its own.
        if (!liveIsOn.getAsBoolean()) {
            calls.run("Stopping the camera", core -> {
                if (core.isSequenceRunning()) {
                    core.stopSequenceAcquisition();
                }
            });
        }
    }

    private boolean waiting() {
        return calls.get("Reading the camera's buffer", Core::getRemainingImageCount) > 0;
    }

    /** Asked only now and then, because it takes the lock that the camera may share with the gate. */
    private void requireRunning() {
        if (clock.nanos() - checkedNanos < RUNNING_CHECK_NANOS) {
            return;
        }
        checkedNanos = clock.nanos();
        if (calls.get("Reading the camera's buffer", Core::isBufferOverflowed)) {
            throw new RigException("Micro-Manager's sequence buffer overflowed, and frames were lost. Enlarge it under"
                    + " Tools > Options, or lower the frame rate.");
        }
        if (!calls.get("Reading the camera", Core::isSequenceRunning) && !waiting()) {
            throw new RigException("The camera '" + camera + "' stopped. Leave Snap, Live and the camera's settings"
                    + " alone during a run.");
        }
    }

    private int channelOf(JSONObject tags) {
        if (channelCount == 1) {
            return 0;
        }
        // A Multi Camera puts its label before the tag, and the core then adds a plain one that is always 0.
        String labelled = camera + "-CameraChannelIndex";
        return (int) number(tags, tags.has(labelled) ? labelled : "CameraChannelIndex");
    }

    private Frame frameOf(TaggedImage image, boolean justArrived) {
        long number = (long) number(image.tags, "ImageNumber");
        // The core counts for each physical camera, so the channels of one camera share a count.
        if (image.tags.optString("Camera", camera).equals(camera)) {
            number /= channelCount;
        }
        if (number <= lastNumber) {
            throw new RigException("The camera '" + camera + "' was restarted. Leave Snap, Live and the camera's"
                    + " settings alone during a run.");
        }
        lastNumber = number;
        long endNanos = times.endNanos(number(image.tags, "ElapsedTime-ms"), clock.nanos(), justArrived);
        return new Frame(number, endNanos, pixelsOf(image.pix), image);
    }

    private short[] pixelsOf(Object raw) {
        short[] pixels;
        if (raw instanceof short[]) {
            pixels = (short[]) raw;
        } else if (raw instanceof byte[]) {
            byte[] bytes = (byte[]) raw;
            pixels = new short[bytes.length];
            for (int pixel = 0; pixel < bytes.length; pixel++) {
                pixels[pixel] = (short) (bytes[pixel] & 0xff);
            }
        } else {
            pixels = new short[0];
        }
        if (pixels.length != pixelCount) {
            throw new RigException("The camera '" + camera + "' must give grey frames of 8 or 16 bits, all of one"
                    + " size. Change its PixelType.");
        }
        return pixels;
    }

    /** The core gives these numbers as strings. */
    private double number(JSONObject tags, String tag) {
        try {
            return Double.parseDouble(tags.optString(tag, ""));
        } catch (NumberFormatException unreadable) {
            throw new RigException(
                    "A frame from '" + camera + "' has no readable " + tag + ", so it cannot be matched to the light.",
                    unreadable);
        }
    }
}
