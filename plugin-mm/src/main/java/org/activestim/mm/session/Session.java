package org.activestim.mm.session;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.activestim.holography.Calibration;
import org.activestim.loop.DoseLimits;
import org.activestim.loop.Protocol;
import org.activestim.loop.Rig;
import org.activestim.loop.Run;
import org.activestim.loop.Snapshot;
import org.activestim.mm.devices.CoreRig;
import org.activestim.mm.devices.DatastoreSink;
import org.activestim.recording.Segmentation;
import org.activestim.task.BadInputException;
import org.activestim.task.Progress;
import org.activestim.workflow.Fit;
import org.activestim.workflow.FitSettings;
import org.activestim.workflow.Inputs;
import org.jspecify.annotations.Nullable;

/**
 * One run at the microscope, from its checks to its results. {@link #run} and {@link #runDry} block, so they are not
 * for the Swing thread; interrupting them closes the gate. Any thread may pause, resume and stop.
 */
public final class Session {
    private static final long WATCH_MILLIS = 150;
    private static final long ENDING_MILLIS = 40_000;

    private final Microscope microscope;
    private final Calibration calibration;
    private final RunFolder folder;
    private final @Nullable Protocol protocol;
    private final @Nullable Segmentation cells;
    private final @Nullable DoseLimits limits;
    private final boolean saveFrames;
    private final BiConsumer<Snapshot, Protocol> watcher;
    private final AtomicBoolean used = new AtomicBoolean();
    private volatile boolean armed;
    private volatile boolean paused;
    private volatile boolean stopped;
    private volatile boolean worthFitting;
    private volatile @Nullable Run run;

    private Session(Builder builder) {
        microscope = builder.microscope;
        calibration = builder.calibration;
        folder = new RunFolder(builder.folder);
        protocol = builder.protocol;
        cells = builder.cells;
        limits = builder.limits;
        saveFrames = builder.saveFrames;
        watcher = builder.watcher;
    }

    /** {@code folder} gets the journal, the raw frames and the results. */
    public static Builder builder(Microscope microscope, Calibration calibration, Path folder) {
        return new Builder(microscope, calibration, folder);
    }

    /** Allows {@link #run}. Call it only on the user's explicit word. */
    public void arm() {
        armed = true;
    }

    /** Runs with the light, and returns how the run ended, with the gate read back as closed or the alarm raised. */
    public Snapshot run() throws InterruptedException {
        if (!armed) {
            throw new BadInputException("The laser is not armed. Arm it, or start a dry run.");
        }
        return perform(false);
    }

    /** Does everything except raise the power and open the gate. */
    public Snapshot runDry() throws InterruptedException {
        return perform(true);
    }

    public void pause() {
        paused = true;
        current().ifPresent(Run::pause);
    }

    public void resume() {
        paused = false;
        current().ifPresent(Run::resume);
    }

    /** Returns with the gate read back as closed or the alarm raised. */
    public void stop() {
        stopped = true;
        current().ifPresent(Run::stop);
    }

    /**
     * After the run, however it ended, writes all that the fit command writes and returns its folder. There is none
     * after a dry run, with no trial, or when Micro-Manager is closing.
     */
    public Optional<Path> writeResults(Progress progress) {
        if (!worthFitting) {
            return Optional.empty();
        }
        Inputs inputs = Inputs.builder()
                .journals(Collections.singletonList(folder.journal()))
                .build();
        Fit.run(FitSettings.builder(inputs).build(), folder.results(), true, progress);
        return Optional.of(folder.results());
    }

    private Optional<Run> current() {
        return Optional.ofNullable(run);
    }

    private Snapshot perform(boolean dry) throws InterruptedException {
        if (!used.compareAndSet(false, true)) {
            throw new BadInputException("This session has already run. Build a new one.");
        }
        try (MicroscopeLease connection = MicroscopeLease.to(microscope)) {
            Run built = build(connection, dry);
            run = built;
            try {
                connection.haltBy(built::abort);
                folder.begin(calibration);
                start(built, dry);
                while (!built.awaitEnd(WATCH_MILLIS)) {
                    watcher.accept(built.snapshot(), built.protocol());
                }
            } finally {
                end(built);
            }
            Snapshot last = built.snapshot();
            worthFitting = !dry && last.trialCount() > 0 && !connection.isShuttingDown();
            watcher.accept(last, built.protocol());
            return last;
        }
    }

    private Run build(MicroscopeLease connection, boolean dry) {
        Rig rig = connection.rig();
        microscope.requireMatches(calibration, rig);
        Run.Builder builder =
                Run.builder(connection.watch(calibration.power(), !dry), microscope.clock(), calibration, connection);
        if (protocol != null && cells != null) {
            builder.protocol(protocol).cells(withScale(cells, rig)).journal(folder.journal());
        } else {
            builder.resumeJournal(folder.journal());
        }
        if (limits != null) {
            builder.limits(limits);
        }
        if (saveFrames) {
            builder.saveFrames(
                    new DatastoreSink(microscope.studio().data(), folder.frames(), rig.camera()),
                    folder.stimulationLog());
        }
        return builder.build();
    }

    /** The results flag near pairs by their distance in micrometres. */
    private static Segmentation withScale(Segmentation cells, Rig rig) {
        double microns = rig instanceof CoreRig ? ((CoreRig) rig).pixelMicrons() : 0;
        return microns > 0
                ? new Segmentation(
                        cells.cells(),
                        cells.others(),
                        Collections.emptyMap(),
                        cells.field().withMicronsPerPixel(microns))
                : cells;
    }

    private void start(Run built, boolean dry) {
        if (paused) {
            built.pause();
        }
        if (stopped) {
            built.stop();
        } else if (dry) {
            built.startDry();
        } else {
            built.arm();
            built.start();
        }
    }

    /** Whatever became of the calling thread, no run outlives its hold on the microscope. */
    private static void end(Run built) throws InterruptedException {
        boolean interrupted = Thread.interrupted();
        built.abort("The script or window that started the run has ended.");
        built.awaitEnd(ENDING_MILLIS);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Give a protocol and cells for a new run, or ask to resume the one in the folder. */
    public static final class Builder {
        private final Microscope microscope;
        private final Calibration calibration;
        private final Path folder;
        private @Nullable Protocol protocol;
        private @Nullable Segmentation cells;
        private @Nullable DoseLimits limits;
        private boolean resuming;
        private boolean saveFrames;
        private BiConsumer<Snapshot, Protocol> watcher = (snapshot, protocol) -> {};

        private Builder(Microscope microscope, Calibration calibration, Path folder) {
            this.microscope = microscope;
            this.calibration = calibration;
            this.folder = folder;
        }

        public Builder protocol(Protocol value) {
            protocol = value;
            return this;
        }

        /** See {@link Cells}. */
        public Builder cells(Segmentation value) {
            cells = value;
            return this;
        }

        /** Today's limits. Where they are stricter than the protocol's or the resumed journal's, they apply. */
        public Builder limits(DoseLimits value) {
            limits = value;
            return this;
        }

        /** Carries on in the folder's journal, with its protocol and cells. */
        public Builder resumeJournal() {
            resuming = true;
            return this;
        }

        /** Also saves the raw frames of the activity channel, with a stimulation log that matches them. */
        public Builder saveFrames(boolean value) {
            saveFrames = value;
            return this;
        }

        /** Is shown the run several times a second and at its end, on the thread that called run. */
        public Builder watcher(BiConsumer<Snapshot, Protocol> value) {
            watcher = value;
            return this;
        }

        public Session build() {
            if (resuming != (protocol == null) || resuming != (cells == null)) {
                throw new BadInputException("Give a protocol and cells for a new run, or neither to resume a journal.");
            }
            return new Session(this);
        }
    }
}
