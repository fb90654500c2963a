package org.activestim.formats.saved;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.activestim.formats.FileErrors;
import org.activestim.task.Heap;

/** Bytes left in their file until they are needed. Most of a Suite2p pickle is images and masks that never are. */
final class Blob {
    private final Path file;
    private final long start;
    private final int length;

    Blob(Path file, long start, int length) {
        this.file = file;
        this.start = start;
        this.length = length;
    }

    byte[] read() {
        Heap.require("Reading " + file, length);
        byte[] bytes = new byte[length];
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            in.seek(start);
            in.readFully(bytes);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
        return bytes;
    }
}
