package org.activestim.loop;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.activestim.holography.Calibration;
import org.activestim.linalg.SharedCores;
import org.activestim.loop.decide.OnlineExperiment;
import org.activestim.loop.decide.RefitSetup;
import org.activestim.loop.drive.AcquisitionLoop;
import org.activestim.loop.drive.FrameSaver;
import org.activestim.loop.drive.RunContext;
import org.activestim.loop.drive.RunControls;
import org.activestim.loop.drive.RunSetup;
import org.activestim.loop.drive.RunStatus;
import org.activestim.loop.journal.JournalReader;
import org.activestim.loop.journal.JournalWriter;
import org.activestim.loop.safety.DoseGuard;
import org.activestim.loop.safety.PowerScale;
import org.activestim.loop.support.Checks;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.task.Threads;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/**
 * One run of a protocol on a rig, on threads of its own. It starts once; to carry on after it has ended, build another
 * from its journal. Any thread may call any method.
 */
public final class Run {
    private final RunSetup setup;
    private final Builder given;
    private final RunStatus view;
    private final RunControls controls;
    private final AtomicBoolean started = new AtomicBoolean();
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean armed;
    private @Nullable JournalReader resumed;

    private Run(Builder given, RunSetup setup, @Nullable JournalReader resumed) {
        this.given = given;
        this.setup = setup;
        this.resumed = resumed;
        view = new RunStatus(setup.cells);
        view.fieldWidthPixels = setup.calibration.camera().widthPixels();
        setup.warnings.forEach(view::warn);
        if (resumed != null) {

            view.trialCount = resumed.log().count();
            view.elapsedSeconds = resumed.elapsedSeconds;
            view.totalMillijoules = resumed.millijoules;
            view.cellMillijoules = resumed.cellMillijoules;
            resumed.fits.forEach(fit -> view.addFit((int) fit[0], fit[1]));
        }
        controls = new RunControls(view.copy());
    }

    /** {@code alarm} hears if the gate cannot be closed. */
    public static Builder builder(Rig rig, Clock clock, Calibration calibration, Alarm alarm) {
        return new Builder(rig, clock, calibration, alarm);
    }

    public Protocol protocol() {
        return setup.protocol;
    }

    /** Allows {@link #start}. Call it only on the user's explicit word. */
    public void arm() {
        armed = true;
    }

    /** Starts with the light, and returns at once; refuses unless the run is armed. */
    public void start() {
        if (!armed) {
            throw new SafetyException("The laser is not armed. Arm it, or start a dry run.");
        }
        begin(false);
    }

    /** Starts a run that does everything except raise the power and open the gate, armed or not. */
    public void startDry() {
        begin(true);
    }

    /** No further trial starts; a pulse under way is completed, and imaging goes on. */
    public void pause() {
        controls.pause();
    }

    public void resume() {
        controls.resume();
    }

    /** Ends the run now, even within a pulse. Returns with the gate read back as closed, or the alarm raised. */
    public void stop() {
        end(RunState.STOPPED, "Stopped.");
    }

    /** As {@link #stop}, for a cause that the run cannot see for itself; it ends as failed, with these words. */
    public void abort(String reason) {
        end(RunState.FAILED, reason);
    }

    /** The latest state. It shows an end as soon as the light is cut, even if a device then hangs. */
    public Snapshot snapshot() {
        RunControls.Ending ending = controls.ending();
        Snapshot latest = new Snapshot(controls.published);
        return ending == null ? latest : latest.withState(ending.state, ending.reason);
    }

    /** Waits until the run has ended, its journal is closed and it has let go of the rig. */
    public Snapshot awaitEnd() throws InterruptedException {
        ended.await();
        return snapshot();
    }

    /** As {@link #awaitEnd()}, but gives up after this much real time, and says whether the run had ended. */
    public boolean awaitEnd(long millis) throws InterruptedException {
        return ended.await(millis, TimeUnit.MILLISECONDS);
    }

    public Timing timing() {
        return controls.timing;
    }

    private void end(RunState state, String reason) {
        // Once the run has let go of the rig, the gate may belong to another.
        if (ended.getCount() > 0) {
            controls.end(state, reason);
        }
        if (started.compareAndSet(false, true)) {
            letGoOfSink();
            ended.countDown();
        }
    }

    private void begin(boolean dry) {
        JournalReader earlier = resumed;
        Checks.require(
                earlier == null || earlier.dry == dry,
                "A journal holds either a dry run or a real one, and this is " + (dry ? "a real one." : "a dry run.")
                        + " Start a new journal.");
        if (!started.compareAndSet(false, true)) {
            throw new SafetyException("This run has already been started or stopped. Set up a new one.");
        }
        resumed = null;
        DoseGuard guard = null;
        JournalWriter journal = null;
        try {
            guard = new DoseGuard(
                    setup.rig,
                    setup.clock,
                    protocol().limits(),
                    new PowerScale(setup.calibration.power()),
                    this::raise);
            controls.guard = guard;
            if (!dry) {
                guard.arm();
            }
            journal = earlier == null
                    ? JournalWriter.create(setup.journalFile, given.disk, protocol(), setup.segmentation, dry)
                    : JournalWriter.extend(setup.journalFile, given.disk, earlier.extent);
            launch(guard, dry, journal, earlier);
        } catch (RuntimeException | Error failure) {
            controls.end(RunState.FAILED, Checks.describe(failure));
            try (DoseGuard closedLast = guard;
                    JournalWriter closedFirst = journal) {
                letGoOfSink();
            } catch (RuntimeException another) {
                failure.addSuppressed(another);
            }
            ended.countDown();
            throw failure;
        }
    }

    private void launch(DoseGuard guard, boolean dry, JournalWriter journal, @Nullable JournalReader earlier) {
        boolean realTime = setup.clock.isRealTime();
        FrameSaver saver = given.sink == null
                ? null
                : new FrameSaver(given.sink, Objects.requireNonNull(given.stimulusLogFile), realTime);
        // Otherwise a mask would wait for the refit's threads.
        SharedCores cores = realTime ? SharedCores.open() : null;
        Worker fitting = given.fitting == null ? new Worker("refit", Thread.MIN_PRIORITY, realTime) : given.fitting;
        AcquisitionLoop loop = new AcquisitionLoop(
                new RunContext(setup, controls, guard, dry, journal, saver, view),
                earlier,
                new RefitSetup(fitting, given.fitter));
        Threads.daemon("loop", Thread.MAX_PRIORITY - 1, () -> {
                    try (SharedCores untilTheEnd = cores) {
                        loop.run();
                    } finally {
                        ended.countDown();
                    }
                })
                .start();
    }

    private void raise(String plainWords) {
        controls.alarmed(plainWords);
        Threads.LOG.severe(plainWords);
        given.alarm.raise(plainWords);
    }

    private void letGoOfSink() {
        try {
            if (given.sink != null) {
                given.sink.close();
            }
        } catch (IOException | RuntimeException e) {
            Threads.LOG.warning("An unused store of frames could not be closed: " + e);
        }
    }

    /** Give a protocol, cells and a new journal, or else a journal to resume. It builds one run. */
    public static final class Builder {
        private final Rig rig;
        private final Clock clock;
        private final Calibration calibration;
        private final Alarm alarm;
        private @Nullable Protocol protocol;
        private @Nullable Segmentation cells;
        private float @Nullable [] segmentedImage;
        private @Nullable Path journal;
        private boolean resuming;
        private @Nullable FrameSink sink;
        private @Nullable Path stimulusLogFile;
        private JournalWriter.Disk disk = JournalWriter.Disk.REAL;
        private @Nullable Worker fitting;
        private RefitSetup.Fitter fitter = RefitSetup.BAYES;
        private @Nullable DoseLimits limitsNow;

        private Builder(Rig rig, Clock clock, Calibration calibration, Alarm alarm) {
            this.rig = rig;
            this.clock = clock;
            this.calibration = calibration;
            this.alarm = alarm;
        }

        public Builder protocol(Protocol value) {
            protocol = value;
            return this;
        }

        /** ROIs with their pixels, all of one plane. */
        public Builder cells(Rois value) {
            return cells(Segmentation.of(value, FieldOfView.UNKNOWN));
        }

        /** The same with their mean image, and the other ROIs, which are kept out of the neuropil. */
        public Builder cells(Segmentation value) {
            cells = value;
            return this;
        }

        /** The mean image on which the ROIs were drawn, row by row. It is what finds them in today's image. */
        public Builder segmentedImage(float[] pixels) {
            segmentedImage = pixels.clone();
            return this;
        }

        /** A file that does not exist yet. */
        public Builder journal(Path file) {
            journal = file;
            resuming = false;
            return this;
        }

        /** Today's limits. Where they are stricter than the protocol's or the resumed journal's, they apply. */
        public Builder limits(DoseLimits value) {
            limitsNow = value;
            return this;
        }

        /** Carries on in an existing journal, with its protocol and cells. Of a protocol given too, the limits count. */
        public Builder resumeJournal(Path file) {
            journal = file;
            resuming = true;
            return this;
        }

        /** Also saves the raw frames, with a stimulation log for them in a file that does not exist yet. */
        public Builder saveFrames(FrameSink frames, Path logFile) {
            sink = frames;
            stimulusLogFile = logFile;
            return this;
        }

        Builder disk(JournalWriter.Disk value) {
            disk = value;
            return this;
        }

        Builder fitter(RefitSetup.Fitter value) {
            fitter = value;
            return this;
        }

        Builder fitting(Worker value) {
            fitting = value;
            return this;
        }

        /** Refuses whatever can be known to be wrong before the start. It asks the rig only for its sizes. */
        public Run build() {
            Preflight.requireGiven(calibration, "The rig is not calibrated. Calibrate it first.");
            calibration.requireMatches(rig.camera(), rig.panelWidthPixels(), rig.panelHeightPixels());
            Path file = Preflight.requireGiven(journal, "Choose a file for the run's journal.");
            Preflight.requireNewLog(stimulusLogFile);
            JournalReader earlier = resuming ? Preflight.resumable(file) : null;
            if (earlier == null) {
                Preflight.requireNewJournal(file);
            }
            Protocol stated =
                    earlier == null ? Preflight.requireGiven(protocol, "A run needs a protocol.") : earlier.protocol();
            List<String> notes = new ArrayList<>();
            Protocol chosen = stated;
            if (earlier != null && protocol != null) {
                chosen = Preflight.tightened(chosen, protocol.limits(), "journal", notes::add);
            }
            if (limitsNow != null) {
                chosen = Preflight.tightened(chosen, limitsNow, earlier == null ? "protocol" : "journal", notes::add);
            }
            Segmentation segmentation = Preflight.onCamera(
                    earlier == null
                            ? Preflight.requireGiven(cells, "A run needs cells. Load ROIs first.")
                            : earlier.recording().segmentation(),
                    earlier == null ? segmentedImage : null,
                    calibration.camera());
            OnlineExperiment.requireHeap(chosen, segmentation.cells().size());
            RunSetup setup = new RunSetup(rig, clock, calibration, chosen, segmentation, file);
            setup.warnings.addAll(0, notes);
            return new Run(this, setup, earlier);
        }
    }
}
