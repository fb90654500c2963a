package org.activestim.loop.calibrate;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.activestim.holography.Illumination;
import org.activestim.holography.Panel;
import org.activestim.holography.PowerCurve;
import org.activestim.holography.Spot;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Alarm;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Exposure;
import org.activestim.loop.Frame;
import org.activestim.loop.Guard;
import org.activestim.loop.Pulse;
import org.activestim.loop.Rig;
import org.activestim.loop.RigException;
import org.activestim.recording.CameraGeometry;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Puts the pattern on a slide with one pulse, within the dose limits, and images what that changed. */
public final class SpotStep {
    /** How the spots become visible. */
    public enum Mode {
        /** They glow in a fluorescent slide while the light is on. */
        SHOW,
        /** They leave dark marks, for a detector that the light blinds. */
        BURN
    }

    private static final int DARK_FRAMES = 8;
    private static final double SETTLE_MILLIS = 50;
    private static final double FRAME_TIMEOUT_MILLIS = 5000;

    /** Frames stamped this soon after the pulse may still have seen it. */
    private static final double AFTERGLOW_MILLIS = 100;

    private final Rig rig;
    private final Clock clock;
    private final Panel panel;
    private final PowerCurve power;
    private final DoseLimits limits;
    private final Alarm alarm;
    private volatile @Nullable Guard active;
    private volatile @Nullable String abortReason;

    public SpotStep(Rig rig, Clock clock, Panel panel, PowerCurve power, DoseLimits limits, Alarm alarm) {
        this.rig = rig;
        this.clock = clock;
        this.panel = panel;
        this.power = power;
        this.limits = limits;
        this.alarm = alarm;
    }

    /**
     * Gives the pulse, so call it only on the user's explicit word. It ends, however it ends, with the gate read back
     * as closed or the alarm raised. The spots are bright in the result in either mode.
     */
    public SpotImage expose(
            SpotPattern pattern, Mode mode, double spotMilliwatts, double pulseMillis, Progress progress)
            throws InterruptedException {
        Exposure exposure = exposure(pattern, spotMilliwatts, pulseMillis);
        try (Guard guard = new Guard(rig, clock, limits, power::settingFor, alarm)) {
            active = guard;
            String reason = abortReason;
            if (reason != null) {
                guard.trip(reason);
            }
            guard.requireClosed();
            try {
                rig.startFrames();
                return image(guard, exposure, mode, progress);
            } finally {
                rig.stopFrames();
            }
        } finally {
            active = null;
        }
    }

    /** From any thread: ends the light, and refuses every later exposure of this step. */
    public void abort(String reason) {
        abortReason = reason;
        Guard guard = active;
        if (guard != null) {
            guard.trip(reason);
        }
    }

    private Exposure exposure(SpotPattern pattern, double spotMilliwatts, double pulseMillis) {
        if (!(spotMilliwatts > 0 && pulseMillis > 0 && Double.isFinite(spotMilliwatts + pulseMillis))) {
            throw new BadInputException("Give the pattern a power per spot and a pulse length, both above 0.");
        }
        if (pattern.spots().stream().anyMatch(spot -> panel.efficiency().at(spot.fx(), spot.fy()) == 0)) {
            throw new BadInputException("The pattern reaches where the efficiency map is 0. Use a smaller pattern.");
        }
        List<Spot> spots = pattern.spots().stream()
                .map(spot -> spot.withPower(spotMilliwatts))
                .collect(Collectors.toList());
        Illumination light = panel.illuminate(spots, 0);
        power.settingFor(light.totalMilliwatts()); // refuses before any device is touched
        return new Exposure(
                light.mask(),
                IntStream.range(0, spots.size()).toArray(),
                Vectors.of(spots.size(), light::milliwattsAt),
                light.totalMilliwatts(),
                pulseMillis);
    }

    private SpotImage image(Guard guard, Exposure exposure, Mode mode, Progress progress) throws InterruptedException {
        CameraGeometry camera = rig.camera();
        int pixelCount = camera.widthPixels() * camera.heightPixels();
        progress.step("Imaging the slide", 0);
        float[] before = meanOfDarkFrames(guard, pixelCount);
        progress.step("Lighting the pattern", 0.4);
        guard.arm();
        Pulse pulse = guard.expose(exposure, SETTLE_MILLIS);
        float[] change = new float[pixelCount];
        Frame frame;
        do {
            frame = nextFrame(guard, pixelCount);
            if (mode == Mode.SHOW && frame.endNanos() > pulse.startNanos()) {
                for (int at = 0; at < pixelCount; at++) {
                    change[at] += (frame.pixels()[at] & 0xFFFF) - before[at];
                }
            }
        } while (frame.endNanos() < pulse.endNanos() + Clock.nanosOf(AFTERGLOW_MILLIS));
        if (mode == Mode.BURN) {
            progress.step("Imaging the marks", 0.6);
            float[] after = meanOfDarkFrames(guard, pixelCount);
            for (int at = 0; at < pixelCount; at++) {
                change[at] = before[at] - after[at];
            }
        }
        return new SpotImage(camera.widthPixels(), camera.heightPixels(), change);
    }

    private float[] meanOfDarkFrames(Guard guard, int pixelCount) throws InterruptedException {
        float[] mean = new float[pixelCount];
        for (int count = 0; count < DARK_FRAMES; count++) {
            short[] pixels = nextFrame(guard, pixelCount).pixels();
            for (int at = 0; at < pixelCount; at++) {
                mean[at] += (pixels[at] & 0xFFFF) / (float) DARK_FRAMES;
            }
        }
        return mean;
    }

    private Frame nextFrame(Guard guard, int pixelCount) throws InterruptedException {
        guard.requireClosed();
        Frame frame = rig.nextFrame(clock.nanos() + Clock.nanosOf(FRAME_TIMEOUT_MILLIS));
        if (frame == null) {
            throw new RigException("No frame came from the camera for 5 s. Switch Live off, and check the camera.");
        }
        if (frame.pixels().length != pixelCount) {
            throw new RigException("The size of the frames changed during the calibration. Try again.");
        }
        return frame;
    }
}
