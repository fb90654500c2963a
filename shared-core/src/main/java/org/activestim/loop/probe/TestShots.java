package org.activestim.loop.probe;

import static org.activestim.loop.support.Checks.plain;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.activestim.holography.Calibration;
import org.activestim.holography.Illumination;
import org.activestim.holography.Targeting;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Alarm;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Exposure;
import org.activestim.loop.Preflight;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.Rig;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.safety.DoseGuard;
import org.activestim.loop.safety.PowerScale;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.Internal;
import org.activestim.task.Progress;
import org.jspecify.annotations.Nullable;

/** Gives a {@link ShotPlan}'s shots through the guard, weakest first, and measures the responses. It is used once. */
@Internal
public final class TestShots {
    /** Sweeps without light, which show how much each cell varies by itself. */
    private static final int DARK_SWEEPS = 12;
    /** A mask is computed again when the field has drifted this far from where it was aimed. */
    private static final double STALE_PIXELS = 2;
    /** A lone cell's trace runs on until its calcium has fallen. */
    private static final long TRACE_NANOS = 2_000_000_000L;

    private final Rig rig;
    private final Clock clock;
    private final Calibration calibration;
    private final Segmentation segmentation;
    private final Rois rois;
    private final ShotPlan plan;
    private final Protocol protocol;
    private final Alarm alarm;
    private final int[] targets;
    private final List<Shot> shots = new ArrayList<>();
    private final List<double[]> inTheDark = new ArrayList<>();
    private final FloatImage change;
    private float[] field = {};
    private int imagedShots;
    private long dueNanos;
    private volatile @Nullable DoseGuard active;
    private volatile @Nullable String abortReason;

    /** Refuses whatever can be known to be wrong before the start. It asks the rig only for its sizes. */
    public TestShots(Rig rig, Clock clock, Calibration calibration, Segmentation cells, ShotPlan plan, Alarm alarm) {
        this.rig = rig;
        this.clock = clock;
        this.calibration = calibration;
        this.plan = plan;
        this.alarm = alarm;
        protocol = plan.protocol;
        segmentation = Preflight.onCamera(cells, null, calibration.camera());
        rois = segmentation.cells();
        targets = plan.cells(rois, calibration);
        change = new FloatImage(
                calibration.camera().widthPixels(), calibration.camera().heightPixels());
        calibration.requireMatches(rig.camera(), rig.panelWidthPixels(), rig.panelHeightPixels());
    }

    /**
     * Gives light, so call it only on the user's explicit word. It ends, however it ends, with the gate read back as
     * closed or the alarm raised. {@code watcher} sees the results after each shot, and last of all what was given.
     */
    public void give(Progress progress, Consumer<ShotResults> watcher) throws InterruptedException {
        try (DoseGuard guard =
                new DoseGuard(rig, clock, protocol.limits(), new PowerScale(calibration.power()), alarm)) {
            active = guard;
            String reason = abortReason;
            if (reason != null) {
                guard.trip(reason);
            }
            guard.requireClosed();
            guard.arm();
            guard.timeGate();
            guard.ledger().requireRoomToClose(protocol.train());
            // The guard knows nothing of earlier light, so any such light is first left to wear off.
            DoseLimits limits = protocol.limits();
            dueNanos = clock.nanos() + Clock.nanosOf(1000 * Math.max(limits.restSeconds(), limits.averagingSeconds()));
            progress.step("Imaging a baseline, with the light off", 0);
            try {
                giveAll(guard, new ShotCamera(rig, clock, guard, protocol, segmentation, progress), progress, watcher);
            } finally {
                guard.trip("The test has ended.");
                rig.stopFrames();
            }
        } finally {
            active = null;
            watcher.accept(results());
        }
    }

    /** From any thread: ends the light, and refuses every later shot. */
    public void abort(String reason) {
        abortReason = reason;
        DoseGuard guard = active;
        if (guard != null) {
            guard.trip(reason);
        }
    }

    private void giveAll(DoseGuard guard, ShotCamera camera, Progress progress, Consumer<ShotResults> watcher)
            throws InterruptedException {
        field = camera.field.values;
        watcher.accept(results());
        while (inTheDark.size() < DARK_SWEEPS) {
            Sweep sweep = camera.before(Sweep.RESPONSE_NANOS, clock.nanos());
            long now = clock.nanos();
            camera.after(
                    sweep,
                    new Pulse(now, now + Clock.nanosOf(protocol.train().spanMillis()), 0),
                    false,
                    Sweep.RESPONSE_NANOS);
            inTheDark.add(sweep.responses(rois.size()));
        }
        Random random = new Random(protocol.seed());
        int rounds = plan.milliwatts.length * plan.repeats;
        for (int round = 0; round < rounds; round++) {
            double milliwatts = plan.milliwatts[round / plan.repeats];
            Deque<int[]> groups = new ArrayDeque<>(plan.round(targets, rois, random));
            while (!groups.isEmpty()) {
                progress.step(
                        "Test shots at " + plain(milliwatts) + " mW a cell: round " + (round + 1) + " of " + rounds,
                        (double) round / rounds);
                attempt(groups, milliwatts, guard, camera);
                watcher.accept(results());
            }
        }
    }

    /** Gives the first group, or else leaves it, or its halves, to be tried again. */
    private void attempt(Deque<int[]> groups, double milliwatts, DoseGuard guard, ShotCamera camera)
            throws InterruptedException {
        int[] group = groups.removeFirst();
        Shift aim = camera.motion.drift();
        Illumination light =
                new Targeting(calibration, rois, milliwatts).illuminate(Stimulus.of(group), aim.xPixels, aim.yPixels);
        double most = Math.min(
                guard.ledger().mostMilliwatts(protocol.train()),
                calibration.power().maxMilliwatts());
        // Spots that are very near share their light, and then seem more than wholly efficient.
        if (group.length > 1 && !(light.totalMilliwatts() <= most && light.efficiency() <= 1.0005)) {
            groups.addFirst(Arrays.copyOfRange(group, group.length / 2, group.length));
            groups.addFirst(Arrays.copyOf(group, group.length / 2));
            return;
        }
        Exposure exposure = new Exposure(
                light.mask(),
                group,
                Vectors.of(group.length, light::milliwattsAt),
                light.totalMilliwatts(),
                protocol.train());
        Sweep sweep = camera.before(
                plan.isForOneCell() ? TRACE_NANOS / 2 : Sweep.RESPONSE_NANOS,
                guard.ledger().earliestNanos(exposure.dose(), Math.max(dueNanos, clock.nanos())));
        if (camera.motion.drift().minus(aim).lengthPixels() > STALE_PIXELS) {
            groups.addFirst(group);
            return;
        }
        guard.load(exposure, protocol.settleMillis());
        guard.sleepUnlessTripped(guard.earliestNanos());
        Sweep measured = new Sweep();
        try {
            Pulse pulse = guard.fire(
                    clock.nanos(),
                    false,
                    () -> calibration.requireMatches(rig.camera(), rig.panelWidthPixels(), rig.panelHeightPixels()));
            dueNanos = pulse.startNanos() + Clock.nanosOf(protocol.trialMillis());
            camera.after(sweep, pulse, true, plan.isForOneCell() ? TRACE_NANOS : Sweep.RESPONSE_NANOS);
            measured = sweep;
        } finally {
            Pulse given = guard.lastPulse();
            if (given != null) {
                shots.add(new Shot(group, milliwatts, given, measured, rois.size()));
            }
        }
        if (plan.isForOneCell()) {
            sweep.addChangeTo(change);
            imagedShots++;
        }
    }

    private ShotResults results() {
        float[] image = imagedShots == 0
                ? new float[0]
                : new FloatImage(change.width, change.height).addScaled(1f / imagedShots, change).values;
        return new ShotResults(rois, shots, inTheDark, plan.milliwatts, field, image);
    }
}
