package org.activestim.formats.output;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.activestim.formats.FileErrors;

/**
 * Renames that can be taken back. On Windows one fails while another program has the file open: for a moment when that
 * is a virus scanner or a sync client, and for good when it is Excel.
 */
final class ReversibleRenames {
    /** The pauses double, to about 5 s in all. */
    private static final int ATTEMPTS = 10;

    private static final long FIRST_PAUSE_MILLIS = 10;

    interface Attempt {
        void run() throws IOException;
    }

    private final Deque<Path[]> done = new ArrayDeque<>();

    /** Refuses a file that could not be moved out of the way now. */
    static void requireMovable(Path file) {
        try {
            patiently(() -> {
                // Renaming a file to itself changes nothing, yet needs the same access as a real move.
                if (Files.isRegularFile(file) && !file.toFile().renameTo(file.toFile())) {
                    throw new FileSystemException(file.toString(), null, "it is open in another program, or locked");
                }
            });
        } catch (IOException e) {
            throw FileErrors.writing(file, e);
        }
    }

    /** Tries again after a failure that may pass. */
    static void patiently(Attempt attempt) throws IOException {
        for (int failures = 0; failures < ATTEMPTS - 1; failures++) {
            try {
                attempt.run();
                return;
            } catch (NoSuchFileException | FileAlreadyExistsException lasting) {
                throw lasting;
            } catch (FileSystemException passing) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(FIRST_PAUSE_MILLIS << failures));
            }
        }
        attempt.run();
    }

    /** {@code shown} is the one of the two paths that the user knows. */
    void move(Path from, Path to, Path shown) {
        try {
            Files.createDirectories(to.toAbsolutePath().getParent());
            patiently(() -> Files.move(from, to));
            done.push(new Path[] {from, to});
        } catch (IOException e) {
            throw FileErrors.writing(shown, e);
        }
    }

    /** Whether every file is back where it was. */
    boolean undo() {
        boolean whole = true;
        for (Path[] move : done) {
            try {
                patiently(() -> Files.move(move[1], move[0]));
            } catch (IOException e) {
                whole = false;
            }
        }
        return whole;
    }
}
