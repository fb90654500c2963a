package org.activestim.loop.drive;

import static org.activestim.loop.support.Checks.plain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.logging.Level;
import org.activestim.design.Limits;
import org.activestim.loop.Clock;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Frame;
import org.activestim.loop.Guard;
import org.activestim.loop.Protocol;
import org.activestim.loop.RunState;
import org.activestim.loop.SafetyException;
import org.activestim.loop.Timing;
import org.activestim.loop.decide.LiveFit;
import org.activestim.loop.decide.OnlineExperiment;
import org.activestim.loop.decide.RefitSetup;
import org.activestim.loop.imaging.BaselineImaging;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.LitFrames;
import org.activestim.loop.imaging.MotionTracker;
import org.activestim.loop.imaging.RoiAlignment;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.journal.JournalReader;
import org.activestim.loop.safety.DoseLedger;
import org.activestim.loop.safety.GateDelay;
import org.activestim.loop.safety.Watchdog;
import org.activestim.loop.support.Checks;
import org.activestim.recording.Roi;
import org.activestim.response.pixels.MaskRule;
import org.activestim.response.pixels.TraceExtractor;
import org.activestim.task.Internal;
import org.activestim.task.Threads;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/**
 * The body of a run's thread. It alone takes frames and asks for light; masks, fits and saving are handed to workers
 * that it never waits for. However it ends, the light is ended first.
 */
@Internal
public final class AcquisitionLoop implements Runnable {
    private static final long POLL_NANOS = 10_000_000;
    private static final long TRIGGER_POLL_NANOS = 1_000_000;
    private static final long GATE_CHECK_NANOS = 250_000_000;
    private static final long GATE_CHECK_ROOM_NANOS = 50_000_000;
    private static final long SEQUENCE_START_NANOS = 30_000_000_000L;
    private static final int WARM_UP_ROUNDS = 30;
    /** A run that has paused itself, with nobody there to see it, does not image for ever. */
    private static final long UNATTENDED_NANOS = 600_000_000_000L;

    private final RunContext session;
    private final Protocol protocol;
    private final Clock clock;
    private final FrameFeed feed;
    private final Watchdog heartbeat;
    private final Worker preparing;
    private final RefitSetup fitting;
    private final long startNanos;

    private final double earlierSeconds;
    private final boolean isNew;
    private volatile @Nullable JournalReader resumed;
    private @Nullable FrameRecorder recorder;
    private long darkSinceNanos;
    private long attendedNanos;
    private long gateCheckedNanos = Long.MIN_VALUE / 2;

    public AcquisitionLoop(RunContext session, @Nullable JournalReader resumed, RefitSetup fitting) {
        this.session = session;
        this.resumed = resumed;
        this.fitting = fitting;
        isNew = resumed == null;
        protocol = session.setup.protocol;
        clock = session.clock;
        feed = new FrameFeed(session.setup.rig, clock, session.setup.calibration.camera(), protocol);
        heartbeat = new Watchdog(clock, reason -> session.controls.end(RunState.FAILED, reason));
        preparing = new Worker("masks", Thread.NORM_PRIORITY + 1, clock.isRealTime());
        startNanos = clock.nanos();
        earlierSeconds = session.view.elapsedSeconds;
    }

    @Override
    public void run() {
        try {
            beat(SEQUENCE_START_NANOS);
            session.setup.requireCalibratedRig();
            checkDevices();
            feed.start();
            session.guard.requireClosed();
            session.controls.end(RunState.FINISHED, runTrials(takeBaseline()));
        } catch (InterruptedException | RuntimeException | Error failure) {
            boolean expected = session.controls.isEnding();
            session.controls.end(RunState.FAILED, Checks.describe(failure));
            Threads.LOG.log(expected || Checks.isPlain(failure) ? Level.FINE : Level.SEVERE, "The run ended", failure);
        } finally {
            closeDown();
        }
    }

    private void checkDevices() throws InterruptedException {
        session.setup.rig.warnings().forEach(session.view::warn);
        session.guard.timeGate();
        darkSinceNanos = clock.nanos();
        DoseLedger ledger = session.guard.ledger();
        ledger.requireRoomToClose(protocol.train());
        if (protocol.shams()) {
            ledger.requireFaint(session.setup.calibration.power().minMilliwatts());
        }
        GateDelay delay = ledger.gateDelay();
        if (Math.max(delay.openingMillis, delay.closingMillis) > Guard.CLOSING_MILLIS) {
            session.view.warn("The gate takes " + Math.round(delay.openingMillis) + " ms to open and "
                    + Math.round(delay.closingMillis)
                    + " ms to close. Each pulse counts as lasting until the gate reads closed.");
        }
    }

    private BaselineImaging takeBaseline() throws InterruptedException {
        BaselineImaging baseline = new BaselineImaging(session.setup.calibration.camera(), protocol);
        while (!baseline.isComplete()) {
            Frame frame = idle();
            if (frame != null) {
                baseline.add(frame);
            }
        }
        long periodNanos = baseline.framePeriodNanos();
        new LitFrames(protocol, periodNanos).requireDarkFrames();
        JournalReader earlier = resumed;
        long earlierNanos = earlier == null ? 0 : earlier.framePeriodNanos;
        Checks.require(
                earlierNanos == 0 || JournalReader.sameFrameRate(earlierNanos, periodNanos),
                "Frames come every " + plain(Clock.millisOf(periodNanos)) + " ms, but came every "
                        + plain(Clock.millisOf(earlierNanos)) + " ms in the journal. Restore the frame rate.");
        return baseline;
    }

    /** Returns why the run is finished. */
    private String runTrials(BaselineImaging baseline) throws InterruptedException {
        List<String> warnings = Collections.synchronizedList(new ArrayList<>());
        Future<FrameRecorder> registering = preparing.submit(() -> register(baseline, warnings));
        while (!registering.isDone()) {
            idle();
        }
        FrameRecorder frames = Worker.result(registering);
        warnings.forEach(session.view::warn);
        OnlineExperiment experiment = frames.experiment;
        HologramPreparer preparer = new HologramPreparer(
                session.setup,
                experiment,
                frames.motion.offset(),
                session.guard.ledger().mostMilliwatts(protocol.train()));
        resumed = null; // its traces are large
        recorder = frames;
        if (session.saver != null) {
            session.saver.begin();
        }
        TrialClock trials = new TrialClock(session, frames, preparer, preparing, firstDueNanos());
        String finished = null;
        while (finished == null || !trials.responseIsOver()) {
            experiment.poll().ifPresent(this::show);
            finished = finished == null
                    ? experiment.finishedBecause(session.view.elapsedSeconds).orElse(null)
                    : finished;
            long freeUntil = finished == null ? trials.advance() : Long.MAX_VALUE;
            session.view.secondsLeft = finished == null ? trials.secondsLeft() : 0;
            session.view.awaitsTrigger = finished == null && trials.awaitsTrigger();
            if (trials.anyGiven()) {
                feed.beStrict();
            }
            Frame frame = nextFrame(freeUntil, state(trials.anyGiven()));
            if (frame != null) {
                frames.record(frame);
            }
        }
        return finished;
    }

    private FrameRecorder register(BaselineImaging baseline, List<String> warnings) {
        RunSetup setup = session.setup;
        FloatImage reference = baseline.reference();
        Shift offset =
                protocol.tracksMotion() ? RoiAlignment.find(setup.segmentation, reference, warnings::add) : Shift.NONE;
        List<Roi> segmented = new ArrayList<>(setup.cells.asList());
        segmented.addAll(setup.segmentation.others().asList());
        TraceExtractor extractor =
                new TraceExtractor(setup.cells, segmented, reference.width, reference.height, MaskRule.DEFAULT);
        MotionTracker motion = new MotionTracker(reference, offset, baseline.usualCorrelation(), protocol);
        warmUp(new MotionTracker(reference, offset, baseline.usualCorrelation(), protocol), extractor, reference);
        session.journal.session(protocol, baseline.framePeriodNanos(), offset, setup.rig.timesPulses(), reference);
        Limits limits = setup.limits(offset);
        warnOfUnreachable(limits, warnings);
        OnlineExperiment experiment = new OnlineExperiment(
                setup.rules,
                limits,
                baseline.framePeriodNanos(),
                session.journal,
                resumed,
                fitting,
                session.view::warn);
        return new FrameRecorder(session, experiment, motion, extractor, baseline.framePeriodNanos());
    }

    /** Has Java compile the work on a frame here, rather than on the loop's thread while frames pile up. */
    private void warmUp(MotionTracker spare, TraceExtractor extractor, FloatImage reference) {
        short[] pixels = new short[reference.values.length];
        for (int pixel = 0; pixel < pixels.length; pixel++) {
            pixels[pixel] = (short) reference.values[pixel];
        }
        float[] values = new float[extractor.cellCount()];
        for (int round = 0; round < WARM_UP_ROUNDS && clock.isRealTime(); round++) {
            extractor.extract(spare.register(pixels, false), values, values);
        }
    }

    /** The guard knows nothing of light given before this run, so any such light is first left to wear off. */
    private long firstDueNanos() {
        DoseLimits dose = protocol.limits();
        long wornOff = darkSinceNanos + Clock.nanosOf(1000 * Math.max(dose.restSeconds(), dose.averagingSeconds()));
        return Math.max(wornOff, clock.nanos() + Clock.nanosOf(2 * protocol.trialMillis()));
    }

    private void warnOfUnreachable(Limits limits, List<String> warnings) {
        int unreachable = session.setup.allowedCellCount();
        for (int cell = 0; cell < session.setup.cells.size(); cell++) {
            unreachable -= limits.mayTarget(cell) ? 1 : 0;
        }
        if (unreachable > 0) {
            warnings.add("Cells that are out of view, out of the SLM's reach or under the zero-order block are"
                    + " not targeted: " + unreachable + " of " + session.setup.allowedCellCount() + ".");
        }
    }

    private void show(LiveFit fit) {
        session.controls.timing.add(Timing.Step.REFIT, fit.workNanos);
        session.view.connectivity = fit.connectivity;
        if (fit.hasNewTrials) {
            session.view.addFit(fit.trialCount, fit.expectedError);
        }
    }

    private RunState state(boolean anyGiven) {
        return session.controls.isPaused() ? RunState.PAUSED : anyGiven ? RunState.RUNNING : RunState.BASELINE;
    }

    private @Nullable Frame idle() throws InterruptedException {
        Frame frame = nextFrame(Long.MAX_VALUE, state(false));
        if (frame != null) {
            session.view.frame = frame.pixels();
        }
        return frame;
    }

    /** Every turn of every loop passes through here, and so through the checks that can end a run. */
    private @Nullable Frame nextFrame(long freeUntilNanos, RunState state) throws InterruptedException {
        if (session.controls.isEnding()) {
            throw new CancellationException();
        }
        session.guard.requireNotTripped();
        beat(Clock.nanosOf(
                2 * protocol.frameTimeoutMillis() + protocol.train().spanMillis() + protocol.settleMillis()));
        long now = clock.nanos();
        if (now - gateCheckedNanos >= GATE_CHECK_NANOS && now + GATE_CHECK_ROOM_NANOS < freeUntilNanos) {
            session.guard.requireDark();
            gateCheckedNanos = now;
        }
        String pauseReason = session.controls.pauseReason();
        attendedNanos = pauseReason.isEmpty() ? now : attendedNanos;
        if (now - attendedNanos > UNATTENDED_NANOS) {
            throw new SafetyException("The run paused itself, and nobody resumed it in 10 minutes. " + pauseReason);
        }
        publish(state);
        return feed.next(Math.min(freeUntilNanos, now + (protocol.triggered() ? TRIGGER_POLL_NANOS : POLL_NANOS)));
    }

    private void beat(long withinNanos) {
        heartbeat.expectBy(
                clock.nanos() + withinNanos,
                "The run stopped responding, and the watchdog closed the gate. A device or the disk may have hung.");
    }

    private void publish(RunState state) {
        RunStatus view = session.view;
        view.state = state;
        view.message = state == RunState.PAUSED
                ? ("Paused, with the gate closed. " + session.controls.pauseReason()).trim()
                : view.awaitsTrigger
                        ? "Waiting for the trigger."
                        : state == RunState.BASELINE ? "Imaging a baseline, with the light off." : "Running.";
        view.elapsedSeconds = earlierSeconds + (clock.nanos() - startNanos) / 1e9;
        view.averageMilliwatts = session.guard.ledger().averageMilliwatts(clock.nanos());
        view.droppedFrames = feed.droppedFrames();
        session.controls.published = view.copy();
    }

    /** Each step is tried whatever became of those before it. */
    private void closeDown() {
        heartbeat.close();
        attempt(session.guard::close);
        attempt(session.setup.rig::stopFrames);
        attempt(fitting::close);
        attempt(preparing::close);
        if (recorder != null) {
            attempt(recorder::concludeTrial);
        }
        if (session.saver != null) {
            attempt(session.saver::finish);
        }
        RunControls.Ending ending = session.controls.ending();
        if (recorder == null && isNew) {
            attempt(session.journal::discard);
        } else {
            if (ending != null) {
                attempt(() -> session.journal.end(ending.state, ending.reason));
            }
            attempt(session.journal::close);
        }
        publish(session.view.state);
    }

    private interface Step {
        void run() throws InterruptedException;
    }

    private void attempt(Step step) {
        try {
            step.run();
        } catch (InterruptedException | RuntimeException | Error failure) {
            session.controls.spoil(Checks.describe(failure));
        }
    }
}
