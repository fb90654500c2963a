package org.activestim.loop.drive;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.activestim.formats.FileErrors;
import org.activestim.loop.Frame;
import org.activestim.loop.FrameSink;
import org.activestim.loop.SafetyException;
import org.activestim.loop.imaging.Shift;
import org.activestim.loop.support.Checks;
import org.activestim.recording.Roi;
import org.activestim.recording.Rois;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Hands raw frames to a sink and keeps a stimulation log that matches them, trial by trial, so that a crash leaves both
 * usable. The log gives positions, because a new segmentation will number its ROIs afresh.
 */
@Internal
public final class FrameSaver {
    private static final long MOST_WAITING_BYTES = 128L << 20;
    private static final long FINISH_MILLIS = 30_000;

    private final FrameSink sink;
    private final Path logFile;
    private final Worker worker;
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicReference<@Nullable BadInputException> failure = new AtomicReference<>();
    private int frameCount;

    private interface Job {
        void run() throws IOException;
    }

    public FrameSaver(FrameSink sink, Path logFile, boolean inBackground) {
        this.sink = sink;
        this.logFile = logFile;
        worker = new Worker("frame saver", Thread.NORM_PRIORITY, inBackground);
    }

    void begin() {
        submit(() -> appendToLog("frame,duration,x,y,power\n", StandardOpenOption.CREATE_NEW));
    }

    public void save(Frame frame) {
        if (waiting.get() * 2L * frame.pixels().length > MOST_WAITING_BYTES) {
            throw new SafetyException("The raw frames are not being saved as fast as they come. Use a faster disk.");
        }
        int index = frameCount++;
        submit(() -> sink.save(index, frame));
        requireSound();
    }

    /** Logs one trial, whose targets lie at their ROIs' centres plus {@code offset}. */
    void log(StimulusLog trial, Rois cells, Shift offset) {
        String onset = trial.onsetFrame(0) + "," + trial.durationFrames(0);
        Stimulus stimulus = trial.stimulus(0);
        StringBuilder rows = new StringBuilder(stimulus.isBlank() ? onset + ",,,\n" : "");
        for (int target = 0; target < stimulus.size(); target++) {
            Roi roi = cells.get(stimulus.cell(target));
            rows.append(String.format(
                    Locale.ROOT,
                    "%s,%.2f,%.2f,%.6f\n",
                    onset,
                    roi.centreXPixels() + offset.xPixels,
                    roi.centreYPixels() + offset.yPixels,
                    stimulus.drive(target)));
        }
        submit(() -> appendToLog(rows.toString(), StandardOpenOption.APPEND));
    }

    /** Saves what is waiting, and closes the sink even after a failure. */
    public void finish() throws InterruptedException {
        worker.submit(() -> attempt(sink::close));
        if (!worker.finish(FINISH_MILLIS)) {
            throw new SafetyException("The last raw frames could not be saved in time. Check the disk.");
        }
        requireSound();
    }

    private void submit(Job job) {
        waiting.incrementAndGet();
        worker.submit(() -> {
            waiting.decrementAndGet();
            return failure.get() == null && attempt(job);
        });
    }

    private boolean attempt(Job job) {
        try {
            job.run();
            return true;
        } catch (IOException | RuntimeException | Error e) {
            String reason = e instanceof IOException ? String.valueOf(e.getMessage()) : Checks.describe(e);
            failure.compareAndSet(
                    null,
                    new BadInputException(
                            "The raw frames could not be saved (" + reason + "). Check that the disk has room.", e));
            return false;
        }
    }

    private void requireSound() {
        BadInputException first = failure.get();
        if (first != null) {
            throw first;
        }
    }

    private void appendToLog(String text, StandardOpenOption mode) {
        try (Writer out = Files.newBufferedWriter(logFile, StandardCharsets.UTF_8, StandardOpenOption.WRITE, mode)) {
            out.write(text);
        } catch (IOException e) {
            throw FileErrors.writing(logFile, e);
        }
    }
}
