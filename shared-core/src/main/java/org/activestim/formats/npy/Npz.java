package org.activestim.formats.npy;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.activestim.formats.FileErrors;
import org.activestim.task.BadInputException;

/** An open .npz archive, stored or deflated. Its arrays can be read until it is closed. */
public final class Npz implements AutoCloseable {
    private static final String SUFFIX = ".npy";
    /** No deflated stream expands by more. */
    private static final double GREATEST_EXPANSION = 1032;

    private final Path file;
    private final ZipFile zip;

    private Npz(Path file, ZipFile zip) {
        this.file = file;
        this.zip = zip;
    }

    public static Npz open(Path file) {
        try {
            return new Npz(file, new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1));
        } catch (ZipException e) {
            throw BadInputException.in(
                    file, "is not a whole .npz archive. Copy it again, or choose a file written by numpy.savez.");
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
    }

    public boolean has(String name) {
        return entry(name).size() == 1;
    }

    /** The named array, whatever its letter case, or a refusal that lists what the archive holds. */
    public NpyArray array(String name) {
        ZipEntry entry = requireEntry(name);
        return FileErrors.read(
                file,
                () -> new NpyArray(
                        file,
                        "array \"" + name + "\" ",
                        () -> new Verified(zip.getInputStream(entry), entry),
                        entry.getSize()));
    }

    /** The named array of strings. */
    List<String> texts(String name) {
        ZipEntry entry = requireEntry(name);
        try (InputStream in = new BufferedInputStream(new Verified(zip.getInputStream(entry), entry))) {
            return NpyTexts.read(in, file, name);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
    }

    /** The names of all its arrays. */
    List<String> names() {
        return entries().stream()
                .map(entry -> entry.getName().replaceFirst("\\.npy$", ""))
                .collect(Collectors.toList());
    }

    private ZipEntry requireEntry(String name) {
        List<ZipEntry> matches = entry(name);
        if (matches.size() != 1) {
            String held = names().stream().limit(10).map(FileErrors::quote).collect(Collectors.joining(", "));
            throw BadInputException.in(
                    file,
                    "needs one array named \"" + name + "\", but holds " + (held.isEmpty() ? "nothing" : held)
                            + ". Save it with numpy.savez(file, " + name + "=...).");
        }
        ZipEntry entry = matches.get(0);
        double packedBytes =
                (double) Math.min(entry.getCompressedSize(), file.toFile().length());
        if (entry.getSize() > packedBytes * (entry.getMethod() == ZipEntry.STORED ? 1 : GREATEST_EXPANSION)) {
            throw FileErrors.damaged(file, "array \"" + name + "\" claims more bytes than the archive can hold");
        }
        return entry;
    }

    @Override
    public void close() {
        try {
            zip.close();
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
    }

    private List<ZipEntry> entry(String name) {
        List<ZipEntry> matches = entries();
        matches.removeIf(entry -> !entry.getName().equalsIgnoreCase(name + SUFFIX));
        if (matches.size() > 1) {
            matches.removeIf(entry -> !entry.getName().equals(name + SUFFIX));
        }
        return matches;
    }

    private List<ZipEntry> entries() {
        try {
            return zip.stream().collect(Collectors.toList());
        } catch (IllegalArgumentException e) {
            throw FileErrors.damaged(file, "its list of contents cannot be read");
        }
    }

    /** ZipFile never looks at the checksums, so a flipped bit would otherwise become a wrong number. */
    private static final class Verified extends CheckedInputStream {
        private final ZipEntry entry;
        private long bytesRead;

        Verified(InputStream in, ZipEntry entry) {
            super(in, new CRC32());
            this.entry = entry;
        }

        @Override
        public int read(byte[] buffer, int start, int length) throws IOException {
            int count = super.read(buffer, start, length);
            bytesRead += Math.max(count, 0);
            if (bytesRead == entry.getSize() && getChecksum().getValue() != entry.getCrc()) {
                throw new ZipException("the checksum of " + entry.getName() + " is wrong");
            }
            return count;
        }
    }
}
