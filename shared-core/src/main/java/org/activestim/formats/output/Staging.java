package org.activestim.formats.output;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;

/** A hidden folder inside the output folder, where a run's files wait until all are written. */
final class Staging {
    private static final String PREFIX = ".activestim-unfinished-";
    private static final String LOCK = "lock";
    /** Testing a lock that this process holds would release it, so those are known by name. */
    private static final Set<String> IN_USE = ConcurrentHashMap.newKeySet();

    final Path fresh;
    final Path displaced;
    final Path root;
    private final FileChannel lock;

    Staging(Path folder) throws IOException {
        removeAbandoned(folder);
        String name = PREFIX + UUID.randomUUID().toString().substring(0, 8);
        IN_USE.add(name);
        root = folder.resolve(name);
        fresh = Files.createDirectories(root.resolve("new"));
        displaced = Files.createDirectories(root.resolve("old"));
        lock = FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        tryLock(lock);
    }

    /** Never fails: whatever cannot be removed now is removed by the next run. */
    void remove() {
        IOUtils.closeQuietly(lock);
        FileUtils.deleteQuietly(root.toFile());
        IN_USE.remove(root.getFileName().toString());
    }

    /** What killed runs left behind; the system released their locks. */
    private static void removeAbandoned(Path folder) throws IOException {
        try (DirectoryStream<Path> others = Files.newDirectoryStream(folder, PREFIX + "*")) {
            for (Path other : others) {
                if (!IN_USE.contains(other.getFileName().toString()) && isAbandoned(other)) {
                    FileUtils.deleteQuietly(other.toFile());
                }
            }
        }
    }

    private static boolean isAbandoned(Path other) {
        try (FileChannel channel = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
            return Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS) && tryLock(channel);
        } catch (IOException e) {
            return false;
        }
    }

    /** False also on network drives that have no locks. */
    private static boolean tryLock(FileChannel channel) {
        try {
            FileLock held = channel.tryLock();
            return held != null;
        } catch (IOException | IllegalStateException e) {
            return false;
        }
    }
}
