package org.activestim.formats.npy;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.activestim.formats.FileErrors;
import org.apache.commons.io.output.NullOutputStream;

/** Writes an .npz archive. The same arrays always give the same bytes. */
public final class NpzWriter implements AutoCloseable {
    private final Path file;
    private final ZipOutputStream zip;

    public NpzWriter(Path file) {
        this.file = file;
        try {
            zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
        zip.setLevel(Deflater.BEST_SPEED);
    }

    /** Stores the array as it is, which suits measured numbers. Each row is asked for twice. */
    public NpzWriter put(String name, NpyData array) {
        return put(name, array, ZipEntry.STORED);
    }

    /** Compresses the array, which suits one that is mostly zeros. */
    public NpzWriter putCompressed(String name, NpyData array) {
        return put(name, array, ZipEntry.DEFLATED);
    }

    private NpzWriter put(String name, NpyData array, int method) {
        ZipEntry entry = new ZipEntry(name + ".npy");
        entry.setMethod(method);
        // Zip files keep local time, so this is the same date everywhere.
        entry.setTime(LocalDate.of(2000, 1, 1)
                .atStartOfDay(ZoneId.systemDefault())
                .toInstant()
                .toEpochMilli());
        try {
            if (method == ZipEntry.STORED) {
                CRC32 checksum = new CRC32();
                array.writeTo(new CheckedOutputStream(NullOutputStream.INSTANCE, checksum));
                entry.setCrc(checksum.getValue());
                entry.setSize(array.sizeBytes());
            }
            zip.putNextEntry(entry);
            array.writeTo(zip);
            zip.closeEntry();
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
        return this;
    }

    @Override
    public void close() {
        FileErrors.write(file, () -> zip.close());
    }
}
