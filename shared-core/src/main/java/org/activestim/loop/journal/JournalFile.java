package org.activestim.loop.journal;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.activestim.task.BadInputException;
import org.activestim.task.Heap;
import org.activestim.task.Internal;

/**
 * The journal's framing: a signature and a version, then records, all big-endian. A record is its kind (one byte), its
 * length (four), a checksum of those (four), its content, and a checksum of that (four). The first checksum tells a
 * record that was cut short by a crash from a damaged length.
 */
@Internal
public final class JournalFile {
    private static final int VERSION = 3;
    private static final byte[] SIGNATURE = "ActiveStim journal\n".getBytes(StandardCharsets.US_ASCII);
    static final int HEAD_BYTES = 9;
    static final int CHECKSUM_BYTES = 4;

    private JournalFile() {}

    /** Hears each whole record. */
    public interface Listener {
        public void record(byte kind, ByteBuffer content);
    }

    /** How far a file could be read. */
    public static final class Extent {
        final long fileBytes;
        public final long soundBytes;

        /** Whether there is more after the sound part than an unfinished last write explains. */
        public final boolean damaged;

        Extent(long fileBytes, long soundBytes, boolean damaged) {
            this.fileBytes = fileBytes;
            this.soundBytes = soundBytes;
            this.damaged = damaged;
        }
    }

    public static byte[] opening() {
        return ByteBuffer.allocate(SIGNATURE.length + 4)
                .put(SIGNATURE)
                .putInt(VERSION)
                .array();
    }

    public static byte[] record(byte kind, byte[] content) {
        ByteBuffer record = ByteBuffer.allocate(HEAD_BYTES + content.length + CHECKSUM_BYTES);
        record.put(kind).putInt(content.length);
        record.putInt(checksum(record.array(), 5)).put(content).putInt(checksum(content, content.length));
        return record.array();
    }

    /** Reads the first {@code size} bytes, so that a run may go on writing meanwhile. */
    public static Extent read(Path file, long size, Listener listener) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16))) {
            requireOpening(file, in, size);
            long position = opening().length;
            byte[] head = new byte[HEAD_BYTES];
            while (size - position >= HEAD_BYTES) {
                in.readFully(head);
                int length = ByteBuffer.wrap(head).getInt(1);
                if (ByteBuffer.wrap(head).getInt(5) != checksum(head, 5) || length < 0) {
                    return new Extent(size, position, !onlyZerosRemain(in));
                }
                long end = position + HEAD_BYTES + length + CHECKSUM_BYTES;
                if (end > size) {
                    break;
                }
                if (length > 1 << 24) {
                    Heap.require("Reading " + file, 3.0 * length);
                }
                byte[] content = new byte[length];
                in.readFully(content);
                if (in.readInt() != checksum(content, length)) {
                    return new Extent(size, position, !onlyZerosRemain(in));
                }
                listener.record(head[0], ByteBuffer.wrap(content));
                position = end;
            }
            return new Extent(size, position, false);
        }
    }

    private static void requireOpening(Path file, DataInputStream in, long size) throws IOException {
        byte[] signature = new byte[SIGNATURE.length];
        if (size >= opening().length) {
            in.readFully(signature);
        }
        if (!Arrays.equals(signature, SIGNATURE)) {
            throw BadInputException.in(file, "this is not an ActiveStim journal. Choose the file that a run wrote.");
        }
        int version = in.readInt();
        if (version < 1 || version > VERSION) {
            throw BadInputException.in(file, "a newer ActiveStim wrote this journal. Update ActiveStim to read it.");
        }
    }

    /** After a power cut, a file can be longer than what reached the disk; the rest reads as zeros. */
    private static boolean onlyZerosRemain(DataInputStream in) throws IOException {
        int next = in.read();
        while (next == 0) {
            next = in.read();
        }
        return next < 0;
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
