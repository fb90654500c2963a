package org.activestim.loop;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.activestim.formats.FileErrors;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.jspecify.annotations.Nullable;

/** Plays a journal back twice: once for all but the traces, and then for those, whose size is known by then. */
final class JournalReader {
    /** Missing frames between sessions, so that no response window reaches from one into the next. */
    static final int GAP_FRAMES = 120;

    private static final double FRAME_RATE_TOLERANCE = 0.02;

    final Timeline timeline = new Timeline();
    final List<Pulse> pulses = new ArrayList<>();
    final List<double[]> fits = new ArrayList<>();
    final JournalFile.Extent extent;
    boolean dry;
    double millijoules;
    double elapsedSeconds;
    long framePeriodNanos;

    private final Path file;
    private final List<Integer> sessionStarts = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private @Nullable Protocol protocol;
    private Segmentation cells = Segmentation.of(Rois.numbered(0), FieldOfView.UNKNOWN);
    private Stimulus planned = Stimulus.BLANK;
    private double plannedMilliwatts;
    private int movedFrames;
    private boolean ended = true;

    private JournalReader(Path file) throws IOException {
        this.file = file;
        extent = JournalFile.read(file, Files.size(file), this::take);
    }

    static Journal read(Path file) {
        try {
            JournalReader reader = new JournalReader(file);
            if (reader.protocol == null) {
                throw FileErrors.damaged(file, "its settings cannot be read");
            }
            return new Journal(reader, reader.recording());
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw FileErrors.damaged(file, "a record makes no sense");
        }
    }

    static boolean sameFrameRate(long periodNanos, long otherPeriodNanos) {
        return Math.abs(periodNanos - otherPeriodNanos) <= FRAME_RATE_TOLERANCE * periodNanos;
    }

    Protocol protocol() {
        return Objects.requireNonNull(protocol);
    }

    private void take(byte kind, ByteBuffer in) {
        if ((protocol == null) != (kind == Records.EXPERIMENT)) {
            throw new IllegalArgumentException("The experiment comes first, and once");
        }
        switch (kind) {
            case Records.EXPERIMENT:
                experiment(in);
                break;
            case Records.SESSION:
                session(in);
                break;
            case Records.PLANNED:
                planned = Records.stimulus(in, cells.cells().size());
                plannedMilliwatts = in.getDouble();
                break;
            case Records.FIRED:
                fired(in);
                break;
            case Records.FRAME:
                FrameKind frame = FrameKind.values()[in.get(Long.BYTES)];
                timeline.frame(frame == FrameKind.LIT);
                movedFrames += frame == FrameKind.MOVED ? 1 : 0;
                elapsedSeconds += framePeriodNanos / 1e9;
                break;
            case Records.FIT:
                fits.add(new double[] {in.getInt(), in.getDouble()});
                break;
            case Records.END:
                ended = true;
                if (Records.text(in).equals(RunState.FAILED.name())) {
                    notes.add("The run was cut short after " + timeline.trialCount() + " trials: " + Records.text(in));
                }
                break;
            default:
                throw new IllegalArgumentException("An unknown kind of record");
        }
    }

    private void experiment(ByteBuffer in) {
        protocol = Protocol.fromJson(Records.text(in), file.toString());
        dry = in.get() != 0;
        FieldOfView field = FieldOfView.of(in.getInt(), in.getInt()).withMicronsPerPixel(in.getDouble());
        cells = new Segmentation(Records.rois(in), Records.rois(in), Collections.emptyMap(), field);
        if (dry) {
            notes.add("This was a dry run: the light was off, so no response is real.");
        }
    }

    private void session(ByteBuffer in) {
        noteIfUnended();
        ended = false;
        in.getLong(); // the date
        long periodNanos = in.getLong();
        Shift offset = Records.shift(in);
        in.get(); // whether hardware timed the pulses
        if (sessionStarts.isEmpty()) {
            framePeriodNanos = periodNanos;
            int width = cells.field().widthPixels();
            int height = cells.field().heightPixels();
            Picture reference = new Picture(width, height, Records.floats(in, width * height));
            Picture onRois = new Picture(width, height);
            reference.moveBack(offset, onRois);
            FieldOfView field = cells.field().withMeanImage(cells.cells().get(0).plane(), onRois.values);
            cells = new Segmentation(cells.cells(), cells.others(), Collections.emptyMap(), field);
        } else {
            for (int frame = 0; frame < GAP_FRAMES; frame++) {
                timeline.frame(false);
            }
        }
        sessionStarts.add(timeline.frameCount());
    }

    private void fired(ByteBuffer in) {
        in.getLong(); // when it was due
        Pulse pulse = new Pulse(in.getLong(), in.getLong());
        if (!planned.isBlank()) {
            pulses.add(pulse);
            millijoules += plannedMilliwatts * pulse.millis() / 1000;
        }
        if (in.get() != 0) {
            timeline.fired(planned);
        }
    }

    private void noteIfUnended() {
        if (!ended) {
            notes.add("The journal breaks off after " + timeline.trialCount()
                    + " trials: the run was still going, or its program or disk failed. Those trials are sound.");
        }
    }

    private Recording recording() throws IOException {
        if (extent.damaged) {
            notes.add("The journal is damaged at byte " + extent.soundBytes + " of " + extent.fileBytes + ". Only the "
                    + timeline.trialCount() + " trials before that were read. Copy the file again.");
        } else {
            noteIfUnended();
        }
        if (movedFrames > 0) {
            notes.add(movedFrames + " frames were left out because the field had moved.");
        }
        int cellCount = cells.cells().size();
        Heap.require("Reading " + file, 8.0 * cellCount * timeline.frameCount());
        Traces traces = new Traces(cellCount);
        if (JournalFile.read(file, extent.soundBytes, traces).soundBytes != extent.soundBytes) {
            throw BadInputException.in(file, "changed while it was being read. Try again.");
        }
        int[] sessionLengths = new int[sessionStarts.size()];
        Arrays.setAll(
                sessionLengths,
                session ->
                        (session + 1 < sessionLengths.length ? sessionStarts.get(session + 1) : timeline.frameCount())
                                - sessionStarts.get(session));
        return Recording.builder(cells, traces.fluorescence)
                .neuropil(traces.neuropil)
                .frameRateHertz(framePeriodNanos > 0 ? 1e9 / framePeriodNanos : Double.NaN)
                .framesPerFolder(sessionLengths)
                .notes(notes)
                .build();
    }

    private final class Traces implements JournalFile.Listener {
        final float[][] fluorescence;
        final float[][] neuropil;
        private int session;
        private int frame;

        Traces(int cellCount) {
            fluorescence = new float[cellCount][timeline.frameCount()];
            neuropil = new float[cellCount][timeline.frameCount()];
            Arrays.stream(fluorescence).forEach(trace -> Arrays.fill(trace, Float.NaN));
        }

        @Override
        public void record(byte kind, ByteBuffer in) {
            if (kind == Records.SESSION) {
                frame = sessionStarts.get(session++);
            } else if (kind == Records.FRAME) {
                in.getLong(); // when it ended
                boolean moved = in.get() == FrameKind.MOVED.ordinal();
                Records.shift(in);
                float[] cellValues = Records.floats(in, fluorescence.length);
                float[] surroundValues = Records.floats(in, fluorescence.length);
                for (int cell = 0; cell < cellValues.length && !moved; cell++) {
                    fluorescence[cell][frame] = cellValues[cell];
                    neuropil[cell][frame] = surroundValues[cell];
                }
                frame++;
            }
        }
    }
}
