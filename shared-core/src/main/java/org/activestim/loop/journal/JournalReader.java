package org.activestim.loop.journal;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.activestim.formats.FileErrors;
import org.activestim.linalg.Vectors;
import org.activestim.loop.Clock;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.RunState;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.FramePeriod;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.FieldOfView;
import org.activestim.recording.Recording;
import org.activestim.recording.Rois;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.recording.StimulusLog;
import org.activestim.recording.TrialContext;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Internal;
import org.jspecify.annotations.Nullable;

/** Plays a journal back twice: once for all but the traces, and then for those, whose size is known by then. */
@Internal
public final class JournalReader {
    /** Missing frames between sessions, so that no response window reaches from one into the next. */
    static final int GAP_FRAMES = 120;

    private static final double FRAME_RATE_TOLERANCE = 0.02;

    private final TrialTimeline timeline = new TrialTimeline();
    public final List<Pulse> pulses = new ArrayList<>();
    public final List<double[]> fits = new ArrayList<>();
    public final JournalFile.Extent extent;
    public boolean dry;
    public double millijoules;
    public double[] cellMillijoules = {};
    public double elapsedSeconds;
    public long framePeriodNanos;

    private final Path file;
    private final Recording recording;
    private final List<Integer> sessionStarts = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private @Nullable Protocol protocol;
    private Segmentation cells = Segmentation.of(Rois.numbered(0), FieldOfView.UNKNOWN);
    private Stimulus planned = Stimulus.BLANK;
    private double plannedMilliwatts;
    private final BitSet failedFrames = new BitSet();
    private final FramePeriod firstFrames = new FramePeriod();
    private boolean marksOpenings;
    private boolean mayBeLit;
    private long latestNanos;
    private final BitSet movedFrames = new BitSet();
    private boolean ended = true;

    private JournalReader(Path file) throws IOException {
        this.file = file;
        extent = JournalFile.read(file, Files.size(file), this::take);
        // Version 1 stored a mean, which one slow frame could spoil.
        if (firstFrames.isFull() && !sameFrameRate(firstFrames.nanos(), framePeriodNanos)) {
            framePeriodNanos = firstFrames.nanos();
        }
        if (protocol == null) {
            throw FileErrors.damaged(file, "its settings cannot be read");
        }
        recording = readTraces();
    }

    public static JournalReader read(Path file) {
        try {
            return new JournalReader(file);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw FileErrors.damaged(file, "a record makes no sense");
        }
    }

    public static boolean sameFrameRate(long periodNanos, long otherPeriodNanos) {
        return Math.abs(periodNanos - otherPeriodNanos) <= FRAME_RATE_TOLERANCE * periodNanos;
    }

    public Protocol protocol() {
        return Objects.requireNonNull(protocol);
    }

    public Recording recording() {
        return recording;
    }

    public StimulusLog log() {
        return timeline.log().withContext(context());
    }

    /** Each trial's time from the start of its session, and its session as its block. */
    private TrialContext context() {
        int[] blocks = new int[timeline.trialCount()];
        Arrays.setAll(
                blocks,
                trial -> (int) sessionStarts.stream()
                                .filter(start -> start <= timeline.onsetFrame(trial))
                                .count()
                        - 1);
        return TrialContext.inOrder(blocks.length)
                .withBlocks(blocks)
                .withSeconds(Vectors.of(
                        blocks.length,
                        trial -> (timeline.onsetFrame(trial) - sessionStarts.get(blocks[trial]))
                                * (framePeriodNanos / 1e9)));
    }

    private void take(byte kind, ByteBuffer in) {
        if ((protocol == null) != (kind == JournalRecords.EXPERIMENT)) {
            throw new IllegalArgumentException("The experiment comes first, and once");
        }
        switch (kind) {
            case JournalRecords.EXPERIMENT:
                experiment(in);
                break;
            case JournalRecords.SESSION:
                session(in);
                break;
            case JournalRecords.PROTOCOL:
                protocol = Protocol.fromJson(JournalRecords.text(in), file.toString());
                marksOpenings = true;
                break;
            case JournalRecords.PLANNED:
                planned = JournalRecords.stimulus(in, cells.cells().size());
                plannedMilliwatts = in.getDouble();
                mayBeLit = !marksOpenings;
                break;
            case JournalRecords.OPENING:
                latestNanos = in.getLong();
                mayBeLit = true;
                break;
            case JournalRecords.FIRED:
                fired(in);
                break;
            case JournalRecords.FRAME:
                frame(in);
                break;
            case JournalRecords.LATE_LIGHT:
                int framesSince = in.getInt();
                timeline.extendLight(framesSince);
                // They were not recognised because they were flooded.
                movedFrames.clear(timeline.onsetFrame(timeline.trialCount() - 1), timeline.frameCount() - framesSince);
                break;
            case JournalRecords.FAILED_TRIALS:
                failedFrames.set(timeline.onsetFrame(timeline.trialCount() - in.getInt()), timeline.frameCount());
                break;
            case JournalRecords.NOTE:
                notes.add(JournalRecords.text(in));
                break;
            case JournalRecords.FIT:
                fits.add(new double[] {in.getInt(), in.getDouble()});
                break;
            case JournalRecords.END:
                ended = true;
                if (JournalRecords.text(in).equals(RunState.FAILED.name())) {
                    notes.add("The run was cut short after " + timeline.trialCount() + " trials: "
                            + JournalRecords.text(in));
                }
                break;
            default:
                throw new IllegalArgumentException("An unknown kind of record");
        }
    }

    private void experiment(ByteBuffer in) {
        protocol = Protocol.fromJson(JournalRecords.text(in), file.toString());
        dry = in.get() != 0;
        FieldOfView field = FieldOfView.of(in.getInt(), in.getInt()).withMicronsPerPixel(in.getDouble());
        cells = new Segmentation(JournalRecords.rois(in), JournalRecords.rois(in), Collections.emptyMap(), field);
        cellMillijoules = new double[cells.cells().size()];
        if (dry) {
            notes.add("This was a dry run: the light was off, so no response is real.");
        }
    }

    private void session(ByteBuffer in) {
        noteIfUnended();
        ended = false;
        marksOpenings = false;
        mayBeLit = false;
        in.getLong(); // the date
        long periodNanos = in.getLong();
        Shift offset = JournalRecords.shift(in);
        in.get(); // whether hardware timed the pulses
        if (sessionStarts.isEmpty()) {
            framePeriodNanos = periodNanos;
            int width = cells.field().widthPixels();
            int height = cells.field().heightPixels();
            FloatImage reference = new FloatImage(width, height, JournalRecords.floats(in, width * height));
            FloatImage onRois = new FloatImage(width, height);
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

    private void frame(ByteBuffer in) {
        latestNanos = in.getLong();
        FrameKind kind = FrameKind.values()[in.get()];
        movedFrames.set(timeline.frameCount(), kind == FrameKind.MOVED);
        timeline.frame(kind == FrameKind.LIT);
        elapsedSeconds += framePeriodNanos / 1e9;
        if (sessionStarts.size() == 1 && !firstFrames.isFull()) {
            firstFrames.add(latestNanos);
        }
    }

    private void fired(ByteBuffer in) {
        in.getLong(); // when it was due
        long startNanos = in.getLong();
        long endNanos = in.getLong();
        if (in.get() != 0) {
            timeline.fired(planned);
        }
        double milliwatts = in.hasRemaining() ? in.getDouble() : plannedMilliwatts;
        count(new Pulse(startNanos, endNanos, in.hasRemaining() ? in.getLong() : endNanos - startNanos, milliwatts));
    }

    private void count(Pulse pulse) {
        mayBeLit = false;
        millijoules += pulse.millijoules();
        cellMillijoules =
                CellDoses.plus(cellMillijoules, planned, protocol().cellMilliwatts(), plannedMilliwatts, pulse);
        if (!planned.isBlank()) {
            pulses.add(pulse);
        }
    }

    /** A pulse whose end was never written is counted as the longest that the limits allow. */
    private void noteIfUnended() {
        String cutOff = "";
        if (!ended && mayBeLit && !dry) {
            count(new Pulse(
                    latestNanos, latestNanos + Clock.nanosOf(protocol().limits().pulseMillis()), plannedMilliwatts));
            cutOff = " A pulse may have been under way, and counts towards the dose at the longest length allowed; if"
                    + " no interlock closed the gate, it lasted longer.";
        }
        if (!ended) {
            notes.add("The journal breaks off after " + timeline.trialCount()
                    + " trials: the run was still going, or its program or disk failed. Those trials are sound."
                    + cutOff);
        }
    }

    private Recording readTraces() throws IOException {
        if (extent.damaged) {
            notes.add("The journal is damaged at byte " + extent.soundBytes + " of " + extent.fileBytes + ". Only the "
                    + timeline.trialCount() + " trials before that were read. Copy the file again.");
        } else {
            noteIfUnended();
        }
        if (!movedFrames.isEmpty()) {
            notes.add(movedFrames.cardinality() + " frames were left out because the field had moved.");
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
            if (kind == JournalRecords.SESSION) {
                frame = sessionStarts.get(session++);
            } else if (kind == JournalRecords.FRAME) {
                in.getLong(); // when it ended
                boolean moved = in.get() == FrameKind.MOVED.ordinal();
                JournalRecords.shift(in);
                float[] cellValues = JournalRecords.floats(in, fluorescence.length);
                float[] surroundValues = JournalRecords.floats(in, fluorescence.length);
                for (int cell = 0; cell < cellValues.length && !moved && !failedFrames.get(frame); cell++) {
                    fluorescence[cell][frame] = cellValues[cell];
                    neuropil[cell][frame] = surroundValues[cell];
                }
                frame++;
            }
        }
    }
}
