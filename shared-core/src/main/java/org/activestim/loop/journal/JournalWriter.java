package org.activestim.loop.journal;

import java.io.ByteArrayOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.activestim.formats.FileErrors;
import org.activestim.loop.Clock;
import org.activestim.loop.Protocol;
import org.activestim.loop.Pulse;
import org.activestim.loop.RunState;
import org.activestim.loop.imaging.FloatImage;
import org.activestim.loop.imaging.Shift;
import org.activestim.recording.Segmentation;
import org.activestim.recording.Stimulus;
import org.activestim.task.BadInputException;
import org.activestim.task.Internal;
import org.activestim.task.Threads;

/**
 * Appends to a journal. Each record goes straight to the operating system, so killing the process loses none. It uses
 * a plain file rather than a channel, which an interrupt would close.
 */
@Internal
public final class JournalWriter implements AutoCloseable {
    private final Path path;
    private final RandomAccessFile file;
    private boolean broken;

    /** Opens a file for reading and writing; tests put a failing disk here. */
    public interface Disk {
        Disk REAL = path -> new RandomAccessFile(path.toFile(), "rw");

        RandomAccessFile open(Path path) throws IOException;
    }

    interface Content {
        void writeTo(DataOutput out) throws IOException;
    }

    private JournalWriter(Path path, Disk disk) throws IOException {
        this.path = path;
        file = disk.open(path);
        // The lock lies beyond any data, since on Windows it would keep readers out too.
        boolean locked;
        try {
            locked = file.getChannel().tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException heldHere) {
            locked = false;
        } catch (IOException noLocksOnThisDisk) {
            locked = true;
        }
        if (!locked) {
            file.close();
            throw inUse(path);
        }
    }

    public static JournalWriter create(Path path, Disk disk, Protocol protocol, Segmentation cells, boolean dry) {
        return create(path, disk, JournalRecords.EXPERIMENT, out -> {
            JournalRecords.putText(out, protocol.toJson());
            out.writeBoolean(dry);
            out.writeInt(cells.field().widthPixels());
            out.writeInt(cells.field().heightPixels());
            out.writeDouble(cells.field().micronsPerPixel().orElse(0));
            JournalRecords.putRois(out, cells.cells());
            JournalRecords.putRois(out, cells.others());
        });
    }

    static JournalWriter create(Path path, Disk disk, byte kind, Content first) {
        try {
            Path folder = path.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            if (Files.exists(path)) {
                throw exists(path);
            }
            JournalWriter writer = new JournalWriter(Files.createFile(path), disk);
            try {
                writer.file.write(JournalFile.opening());
                writer.append(kind, first);
            } catch (IOException | RuntimeException failure) {
                writer.discard();
                throw failure;
            }
            return writer;
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    /** Carries on after the last whole record, provided that the file is still as it was read. */
    public static JournalWriter extend(Path path, Disk disk, JournalFile.Extent read) {
        try {
            JournalWriter writer = new JournalWriter(path, disk);
            try {
                if (writer.file.length() != read.fileBytes) {
                    throw inUse(path);
                }
                writer.file.setLength(read.soundBytes);
                writer.file.write(JournalFile.opening()); // what follows is of today's version
                writer.file.seek(read.soundBytes);
            } catch (IOException | RuntimeException failure) {
                writer.file.close();
                throw failure;
            }
            return writer;
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    public static BadInputException exists(Path path) {
        return BadInputException.in(
                path, "already exists, and a journal is never replaced. Resume it, or choose a new name.");
    }

    public void session(
            Protocol protocol, long framePeriodNanos, Shift offset, boolean hardwareTimed, FloatImage reference) {
        append(JournalRecords.SESSION, out -> {
            out.writeLong(System.currentTimeMillis());
            out.writeLong(framePeriodNanos);
            JournalRecords.putShift(out, offset);
            out.writeBoolean(hardwareTimed);
            JournalRecords.putFloats(out, reference.values);
        });
        append(JournalRecords.PROTOCOL, out -> JournalRecords.putText(out, protocol.toJson()));
    }

    /** Returns once the stimulus, and all before it, is on the disk itself. */
    public void planned(Stimulus stimulus, double totalMilliwatts) {
        append(JournalRecords.PLANNED, out -> {
            JournalRecords.putStimulus(out, stimulus);
            out.writeDouble(totalMilliwatts);
        });
        sync();
    }

    public void opening(long nanos) {
        append(JournalRecords.OPENING, out -> out.writeLong(nanos));
    }

    public void fired(long dueNanos, Pulse pulse, boolean whole) {
        append(JournalRecords.FIRED, out -> {
            out.writeLong(dueNanos);
            out.writeLong(pulse.startNanos());
            out.writeLong(pulse.endNanos());
            out.writeBoolean(whole);
            out.writeDouble(pulse.milliwatts());
            out.writeLong(Clock.nanosOf(pulse.litMillis()));
        });
    }

    public void frame(long endNanos, FrameKind kind, Shift shift, float[] fluorescence, float[] neuropil) {
        append(JournalRecords.FRAME, out -> {
            out.writeLong(endNanos);
            out.writeByte(kind.ordinal());
            JournalRecords.putShift(out, shift);
            JournalRecords.putFloats(out, fluorescence);
            JournalRecords.putFloats(out, neuropil);
        });
    }

    public void lateLight(int framesSince) {
        append(JournalRecords.LATE_LIGHT, out -> out.writeInt(framesSince));
    }

    public void failedTrials(int count) {
        append(JournalRecords.FAILED_TRIALS, out -> out.writeInt(count));
    }

    public void note(String plainWords) {
        append(JournalRecords.NOTE, out -> JournalRecords.putText(out, plainWords));
    }

    public void fit(int trialCount, double expectedError) {
        append(JournalRecords.FIT, out -> {
            out.writeInt(trialCount);
            out.writeDouble(expectedError);
        });
    }

    public void end(RunState state, String reason) {
        append(JournalRecords.END, out -> {
            JournalRecords.putText(out, state.name());
            JournalRecords.putText(out, reason);
        });
        sync();
    }

    /** Removes a new journal in which nothing was recorded, so that its name can be used again. */
    public void discard() {
        close();
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            Threads.LOG.warning("An empty journal could not be removed: " + e);
        }
    }

    @Override
    public synchronized void close() {
        broken = true;
        try {
            file.close();
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    /**
     * Returns where the content starts in the file. After one failed write it takes no more, so a partial record can
     * only ever be the last.
     */
    synchronized long append(byte kind, Content content) {
        try {
            if (broken) {
                throw new IOException("an earlier write failed");
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            content.writeTo(new DataOutputStream(bytes));
            long start = file.getFilePointer() + JournalFile.HEAD_BYTES;
            broken = true;
            file.write(JournalFile.record(kind, bytes.toByteArray()));
            broken = false;
            return start;
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    /** Outside the lock, so that a slow disk does not hold up the frames. */
    void sync() {
        try {
            file.getFD().sync();
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    private static BadInputException inUse(Path path) {
        return BadInputException.in(path, "another run is writing this journal. Stop that run first.");
    }
}
